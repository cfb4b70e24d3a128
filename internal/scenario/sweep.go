package scenario

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
)

const (
	maxCombinations = 10_000
	maxAxes         = 16
)

// An axis is one swept key.
type axis struct {
	key    string
	place  input.Place
	values []*document.Node
}

// within reports whether a dotted path is, or lies under, another.
func within(path, outer string) bool { return strings.HasPrefix(path+".", outer+".") }

func readSweep(top fields, overrides []Override) []axis {
	if !top.has("sweep") {
		return nil
	}
	var axes []axis
	combinations := 1
	for _, e := range top.child("sweep").node.Entries {
		key := input.Quote(e.Key)
		switch combinations *= max(len(e.Value.Items), 1); {
		case len(e.Value.Items) == 0:
			top.fail(e.Value.Place, "the sweep of %s is %s; want a list of one or more values", key, input.Shorten(e.Value.String()))
		case slices.ContainsFunc(e.Value.Items, func(n *document.Node) bool { return n.Kind == document.Null }):
			top.fail(e.Value.Place, "the sweep of %s has an empty value; want each written out", key)
		case within(e.Key, "kind") || within(e.Key, "sweep"):
			top.fail(e.Place, "the sweep varies %s; want any key but kind and sweep", key)
		case combinations > maxCombinations || len(axes) == maxAxes:
			top.fail(e.Place, "the sweep is too large once it varies %s; want at most %d combinations of %d keys", key, maxCombinations, maxAxes)
		case slices.ContainsFunc(axes, func(a axis) bool { return within(a.key, e.Key) }):
			top.fail(e.Place, "the sweep varies %s after a key inside it, which would have no effect; want the outer key first", key)
		}
		for _, o := range overrides {
			if within(o.Key, e.Key) {
				top.fail(input.Place{Source: o.Flag}, "the sweep varies %s, so this would have no effect; want --set 'sweep.%s=[VALUES]'", key, e.Key)
			}
		}
		if top.err != nil {
			return nil
		}
		axes = append(axes, axis{e.Key, e.Place, e.Value.Items})
	}
	return axes
}

// withAxis returns a sweep, which may be nil, with one key's values replaced. The
// key keeps its dots, and null values remove it.
func withAxis(sweep *document.Node, key string, values *document.Node, place input.Place) *document.Node {
	changed := &document.Node{Kind: document.Mapping, Place: place}
	if sweep != nil {
		changed.Entries = slices.Clone(sweep.Entries)
	}
	i := slices.IndexFunc(changed.Entries, func(e document.Entry) bool { return e.Key == key })
	switch entry := (document.Entry{Key: key, Place: place, Value: values}); {
	case i < 0:
		changed.Entries = append(changed.Entries, entry)
	case values.Kind == document.Null:
		changed.Entries = slices.Delete(changed.Entries, i, i+1)
	default:
		changed.Entries[i] = entry
	}
	return changed
}

// combinationsOf yields a position on each axis, the last varying fastest. With
// no axes it yields once.
func combinationsOf(axes []axis) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		positions := make([]int, len(axes))
		for yield(positions) {
			i := len(axes) - 1
			for ; i >= 0 && positions[i] == len(axes[i].values)-1; i-- {
				positions[i] = 0
			}
			if i < 0 {
				return
			}
			positions[i]++
		}
	}
}

// labelOf is a swept value as a table shows it, after it has been read.
func labelOf(value *document.Node) result.Cell {
	x, err := strconv.ParseFloat(value.Number, 64)
	if number, ok := input.ParseNumber(value.Text); err != nil && ok && number.Percent {
		x, err = number.Float(), nil
	}
	if err != nil {
		return result.Text(value.String())
	}
	label := result.Number(x)
	label.Text = value.Text
	return label
}
