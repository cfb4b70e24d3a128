// Package schema writes a JSON Schema from the shapes that a reader of scenarios was
// seen to accept. It knows no key of any model.
package schema

import "slices"

// AnyName stands for a key or an option that the user chooses, such as a fund's name.
const AnyName = "*"

// A Shape is all that one place in a scenario may hold. The zero Shape takes anything.
type Shape struct {
	Keys  map[string]*Shape // if it may be a mapping
	Item  *Shape            // if it may be a list
	Text  bool
	Truth bool
	// A Number may also be written with a per-cent sign, or as a ratio.
	Number, Percent, Ratio bool
	Options                []string

	Description string
	Default     any
}

// Key returns the shape of a key's value, and adds the key if it is new.
func (s *Shape) Key(name string) *Shape {
	if s.Keys == nil {
		s.Keys = map[string]*Shape{}
	}
	if s.Keys[name] == nil {
		s.Keys[name] = &Shape{}
	}
	return s.Keys[name]
}

// Items returns the shape of a list's items, and so lets s be a list.
func (s *Shape) Items() *Shape {
	if s.Item == nil {
		s.Item = &Shape{}
	}
	return s.Item
}

// Offer adds options, and keeps their order.
func (s *Shape) Offer(options ...string) {
	for _, option := range options {
		if option == AnyName {
			s.Text = true
		} else if !slices.Contains(s.Options, option) {
			s.Options = append(s.Options, option)
		}
	}
}

// Blank reports whether nothing is known of the value.
func (s *Shape) Blank() bool {
	return s.Keys == nil && s.Item == nil && s.Options == nil && !s.Text && !s.Truth && !s.Number
}
