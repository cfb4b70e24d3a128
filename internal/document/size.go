package document

import (
	"github.com/goccy/go-yaml/token"

	"github.com/halley-risk/halley/internal/input"
)

// checkSize refuses, before parsing, the shapes that the parser is slow on.
func (c *converter) checkSize(tokens token.Tokens) error {
	type block struct{ column, keys int }
	var blocks []block
	var flowDepth, aliases int
	for _, t := range tokens {
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			flowDepth++
		case token.SequenceEndType, token.MappingEndType:
			flowDepth = max(flowDepth-1, 0)
		case token.AliasType:
			aliases++
		}
		if isKey := t.NextType() == token.MappingValueType; flowDepth == 0 && (isKey || t.Type == token.SequenceEntryType || t.Type == token.MappingKeyType) {
			for len(blocks) > 0 && blocks[len(blocks)-1].column > t.Position.Column {
				blocks = blocks[:len(blocks)-1]
			}
			if len(blocks) == 0 || blocks[len(blocks)-1].column < t.Position.Column {
				blocks = append(blocks, block{column: t.Position.Column})
			}
			if current := &blocks[len(blocks)-1]; t.Type != token.SequenceEntryType {
				if current.keys++; current.keys > maxKeys {
					return tooManyKeys(c.place(t))
				}
			}
		}
		if aliases > maxAliases {
			return c.place(t).Errorf("there are over %d aliases; want at most that many", maxAliases)
		}
		if flowDepth+len(blocks) > maxDepth {
			return tooDeep(c.place(t))
		}
	}
	return nil
}

func tooManyKeys(place input.Place) error {
	return place.Errorf("a mapping has over %d keys; want at most that many", maxKeys)
}

func tooDeep(place input.Place) error {
	return place.Errorf("values are nested over %d deep; want at most that", maxDepth)
}

// count admits one more value.
func (c *converter) count(place input.Place, depth int) error {
	if c.values++; c.values > maxValues {
		return place.Errorf("the YAML has over %d values once its aliases are expanded; want at most that many", maxValues)
	}
	if depth > maxDepth {
		return tooDeep(place)
	}
	return nil
}

// copyOf expands an alias, counting every value that it stands for. Long text
// counts as many values, so that the expansion's size is bounded too.
func (c *converter) copyOf(n *Node, alias input.Place, depth int) (*Node, error) {
	const bytesPerValue = 64
	c.values += len(n.Text) / bytesPerValue
	if err := c.count(alias, depth); err != nil {
		return nil, err
	}
	copied := &Node{Kind: n.Kind, Place: n.Place, Text: n.Text}
	for _, item := range n.Items {
		item, err := c.copyOf(item, alias, depth+1)
		if err != nil {
			return nil, err
		}
		copied.Items = append(copied.Items, item)
	}
	for _, e := range n.Entries {
		c.values += len(e.Key) / bytesPerValue
		value, err := c.copyOf(e.Value, alias, depth+1)
		if err != nil {
			return nil, err
		}
		copied.Entries = append(copied.Entries, Entry{e.Key, e.Place, value})
	}
	return copied, nil
}
