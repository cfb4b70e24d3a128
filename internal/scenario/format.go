package scenario

import (
	"strconv"

	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/input"
)

// format is the newest version of the scenario format. A scenario that names none has version 1.
const format = 1

// checkFormat comes before any other key is read, as a newer scenario's may mean something else.
func checkFormat(root *document.Node) error {
	n := root.Get("format")
	if n == nil {
		return nil
	}
	number, ok := input.ParseNumber(n.Text)
	version, whole := number.Whole()
	switch {
	case !ok || !whole || version < 1:
		return n.Place.Errorf("format is %s; want a whole number, such as %d", n.Describe(), format)
	case version > format:
		return n.Place.Errorf("the scenario has format %d, and this release reads up to %d; upgrade Halley", version, format)
	}
	n.Number = strconv.FormatUint(version, 10)
	return nil
}
