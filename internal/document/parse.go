package document

import (
	"cmp"
	"errors"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/halley-risk/halley/internal/input"
)

// Limits on a document. Values are counted with aliases expanded.
const (
	MaxBytes   = 1 << 20
	maxValues  = 200_000
	maxAliases = 10_000
	maxDepth   = 32
	maxKeys    = 1000 // in one mapping: the parser's time grows with their square
)

// Parse reads the one YAML document in a file's text.
func Parse(source, text string) (*Node, error) {
	return (&converter{source: source, numbered: true}).parse(text)
}

// ParseFlag reads a value from the command line. Its places have no lines.
func ParseFlag(flag, text string) (*Node, error) { return (&converter{source: flag}).parse(text) }

type converter struct {
	source   string
	numbered bool
	anchors  map[string]*Node
	values   int
}

func (c *converter) place(t *token.Token) input.Place {
	if c.numbered && t != nil && t.Position != nil {
		return input.Place{Source: c.source, Line: t.Position.Line}
	}
	return input.Place{Source: c.source}
}

func (c *converter) parse(text string) (root *Node, err error) {
	defer func() {
		if recover() != nil { // the parser is not proof against every input
			root, err = nil, c.place(nil).Errorf("this is not valid YAML")
		}
	}()
	tokens := lexer.Tokenize(text)
	if err := c.checkSize(tokens); err != nil {
		return nil, err
	}
	file, err := parser.Parse(tokens, 0)
	if syntax, ok := errors.AsType[yaml.Error](err); ok {
		return nil, c.place(syntax.GetToken()).Errorf("this is not valid YAML: %s%s", input.Shorten(syntax.GetMessage()), tabHint(text))
	} else if err != nil {
		return nil, c.place(nil).Errorf("this is not valid YAML: %v", err)
	}
	c.anchors = map[string]*Node{}
	for _, doc := range file.Docs {
		if doc.Body == nil || doc.Body.Type() == ast.DirectiveType {
			continue
		}
		if root != nil {
			return nil, c.place(doc.Body.GetToken()).Errorf("a second document starts here; want one in a file")
		}
		if root, err = c.convert(doc.Body, 0); err != nil {
			return nil, err
		}
	}
	return cmp.Or(root, &Node{Place: c.place(nil)}), nil
}

func tabHint(text string) string {
	if strings.Contains(text, "\n\t") {
		return "; indent with spaces, not tabs"
	}
	return ""
}

func (c *converter) convert(from ast.Node, depth int) (*Node, error) {
	n := &Node{Kind: Scalar, Place: c.place(from.GetToken())}
	if err := c.count(n.Place, depth); err != nil {
		return nil, err
	}
	switch from := from.(type) {
	case *ast.NullNode:
		n.Kind = Null
	case *ast.StringNode:
		n.Text = from.Value
	case *ast.LiteralNode:
		n.Text = from.Value.Value
	case *ast.IntegerNode, *ast.FloatNode, *ast.BoolNode, *ast.NanNode, *ast.InfinityNode:
		n.Text = from.GetToken().Value
	case *ast.SequenceNode:
		n.Kind = List
		for _, item := range from.Values {
			converted, err := c.convert(item, depth+1)
			if err != nil {
				return nil, err
			}
			n.Items = append(n.Items, converted)
		}
	case *ast.MappingNode:
		return n, c.fillMapping(n, from.Values, depth+1)
	case *ast.AnchorNode:
		value, err := c.convert(from.Value, depth)
		c.anchors[from.Name.GetToken().Value] = value
		return value, err
	case *ast.AliasNode:
		name := from.Value.GetToken().Value
		if c.anchors[name] == nil {
			return nil, n.Place.Errorf("the alias %s has no anchor; want one that ends above it", input.Quote(name))
		}
		return c.copyOf(c.anchors[name], n.Place, depth)
	default:
		return nil, n.Place.Errorf("%s is a YAML tag or directive; want a plain value, list or mapping", input.Quote(from.GetToken().Value))
	}
	return n, nil
}

func (c *converter) fillMapping(n *Node, pairs []*ast.MappingValueNode, depth int) error {
	n.Kind = Mapping
	if len(pairs) > maxKeys {
		return tooManyKeys(n.Place)
	}
	var merged []*Node
	for _, pair := range pairs {
		value, err := c.convert(pair.Value, depth)
		if err != nil {
			return err
		}
		if pair.Key.IsMergeKey() {
			if value.Kind != List {
				value = &Node{Items: []*Node{value}}
			}
			merged = append(merged, value.Items...)
			continue
		}
		key, err := c.convert(pair.Key, depth)
		switch {
		case err != nil:
			return err
		case key.Kind != Scalar:
			return key.Place.Errorf("a key is %s; want a name", key.Describe())
		case n.Get(key.Text) != nil && strings.Trim(key.Text, "0123456789") == "" && value.Kind == Null:
			return key.Place.Errorf("%s stands alone; want numbers with no commas, as a comma ends a value", key.Describe())
		case n.Get(key.Text) != nil:
			return key.Place.Errorf("the key %s is given twice; want it once", key.Describe())
		}
		n.Entries = append(n.Entries, Entry{key.Text, key.Place, value})
	}
	for _, m := range merged {
		if m.Kind != Mapping {
			return m.Place.Errorf("<< merges %s; want a mapping", m.Describe())
		}
		for _, e := range m.Entries {
			if n.Get(e.Key) == nil {
				n.Entries = append(n.Entries, e)
			}
		}
	}
	return nil
}
