package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/result"
)

// assumptions lists the resolved scenario under the dotted keys that --set takes.
// A list of rows has a line for each.
func (p *Plan) assumptions() (all []result.Assumption) {
	var walk func(key string, n *document.Node)
	walk = func(key string, n *document.Node) {
		switch {
		case slices.ContainsFunc(p.axes, func(a axis) bool { return a.key == key }):
			all = append(all, result.Assumption{Key: key, Value: "varied by the sweep"})
		case len(n.Entries) > 0 && (!isRow(key) || p.sweepsInside(key)):
			for _, e := range n.Entries {
				walk(key+"."+e.Key, e.Value)
			}
		case len(n.Items) > 0 && (n.Items[0].Kind == document.Mapping || p.sweepsInside(key)):
			for i, item := range n.Items {
				walk(fmt.Sprint(key, ".", i), item)
			}
		default:
			all = append(all, result.Assumption{Key: key, Value: n.String()})
		}
	}
	for _, e := range p.resolved.Entries {
		walk(e.Key, e.Value)
	}
	return all
}

// isRow reports whether a dotted key ends in a position in a list.
func isRow(key string) bool { return strings.HasSuffix(strings.TrimRight(key, "0123456789"), ".") }

func (p *Plan) sweepsInside(key string) bool {
	return slices.ContainsFunc(p.axes, func(a axis) bool { return within(a.key, key) })
}
