package document

import (
	"slices"
	"strconv"
	"strings"

	"github.com/halley-risk/halley/internal/input"
)

// With returns a copy of the tree with the value at a dotted path, in which a
// number picks an item of a list, from 0. It makes any mappings that are missing,
// and a null value removes the key. Nodes off the path are shared with the
// original. place is where the path was written.
func (n *Node) With(path string, value *Node, place input.Place) (*Node, error) {
	if parts := strings.Split(path, "."); slices.Contains(parts, "") || len(parts) > maxDepth {
		return nil, place.Errorf("the key is %s; want a few names joined by dots, such as rates.rate", input.Quote(path))
	}
	return n.with("", path, value, place)
}

func (n *Node) with(walked, path string, value *Node, place input.Place) (*Node, error) {
	key, rest := n.firstKey(path)
	changed := *n
	var slot **Node
	switch n.Kind {
	case List:
		i, err := strconv.Atoi(key)
		if err != nil || i < 0 || i >= len(n.Items) {
			return nil, place.Errorf("%s has no item %s; want a position from 0 to %d", walked, input.Quote(key), len(n.Items)-1)
		}
		changed.Items = slices.Clone(n.Items)
		slot = &changed.Items[i]
	case Mapping:
		changed.Entries = slices.Clone(n.Entries)
		i := n.index(key)
		if i >= 0 && rest == "" && value.Kind == Null {
			changed.Entries = slices.Delete(changed.Entries, i, i+1)
			return &changed, nil
		}
		if i < 0 && rest == "" && value.Kind == Null {
			return nil, place.Errorf("there is no key %s to remove; want one that the scenario has", input.Quote(key))
		}
		if i < 0 {
			i = len(n.Entries)
			changed.Entries = append(changed.Entries, Entry{key, place, &Node{Kind: Mapping, Place: place}})
		}
		slot = &changed.Entries[i].Value
	default:
		return nil, place.Errorf("%s is %s, which has no key %s; want a key of a mapping or of a list written in the scenario",
			walked, n.Describe(), input.Quote(key))
	}
	var err error
	if rest != "" {
		value, err = (*slot).with(strings.TrimPrefix(walked+"."+key, "."), rest, value, place)
	}
	*slot = value
	return &changed, err
}

// firstKey prefers the longest existing key, as keys may contain dots.
func (n *Node) firstKey(path string) (key, rest string) {
	key, rest, _ = strings.Cut(path, ".")
	for _, e := range n.Entries {
		if after, ok := strings.CutPrefix(path+".", e.Key+"."); ok && len(e.Key) > len(key) {
			key, rest = e.Key, strings.TrimSuffix(after, ".")
		}
	}
	return key, rest
}
