package scenario

import (
	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/result"
)

// Peek returns a scenario's keys, unchecked, and the files that they came from.
func Peek(name string) (*document.Node, []result.Input, error) {
	r, root, err := open(name)
	if err != nil {
		return nil, nil, err
	}
	return root, r.inputs, nil
}
