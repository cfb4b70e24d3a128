// Package document holds a YAML file as a tree that remembers where each value
// was written. Scalars stay text until a reader says what they are, so a fund
// named 007 or no is not turned into a number or a truth value.
package document

import (
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/input"
)

// A Kind is the shape of a node.
type Kind int

// The kinds.
const (
	Null Kind = iota
	Scalar
	List
	Mapping
)

// A Node is one value.
type Node struct {
	Kind    Kind
	Place   input.Place
	Text    string
	Items   []*Node
	Entries []Entry
	// Number is a scalar's JSON spelling, once a reader has taken it for a number or a truth value.
	Number string
}

// An Entry is a key of a mapping, with its value.
type Entry struct {
	Key   string
	Place input.Place
	Value *Node
}

// Get returns the value of a key, or nil.
func (n *Node) Get(key string) *Node {
	if i := n.index(key); i >= 0 {
		return n.Entries[i].Value
	}
	return nil
}

func (n *Node) index(key string) int {
	return slices.IndexFunc(n.Entries, func(e Entry) bool { return e.Key == key })
}

// Describe names the value for a message.
func (n *Node) Describe() string {
	if n.Kind == Scalar {
		return input.Quote(n.Text)
	}
	return [...]string{Null: "empty", List: "a list", Mapping: "a mapping"}[n.Kind]
}

// String writes the value on one line, for people to read.
func (n *Node) String() string {
	var parts []string
	for _, item := range n.Items {
		parts = append(parts, item.String())
	}
	for _, e := range n.Entries {
		parts = append(parts, e.Key+": "+e.Value.String())
	}
	inside := strings.Join(parts, ", ")
	return [...]string{Null: "null", Scalar: n.Text, List: "[" + inside + "]", Mapping: "{" + inside + "}"}[n.Kind]
}
