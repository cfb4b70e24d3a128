package schema

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
)

type object = map[string]any

// YAML hands an editor 2%, 1/12 and sometimes 1e7 or 10_000 as strings. These patterns
// are a little wider than what Halley reads, so that they never refuse a valid value.
const (
	numberPattern = "[-+\u22120-9_.eE\\s\u00a0\u202f]+"
	truthPattern  = "true|True|TRUE|false|False|FALSE"
)

// value describes a shape. Most keywords bind only values of their own type, so one
// object can describe every form, and editors then give plainer messages than for anyOf.
func (d *definitions) value(path string, s *Shape, orNull bool) any {
	o := object{}
	var types []string
	if s.Keys != nil {
		types = append(types, "object")
		o["properties"], o["additionalProperties"] = d.properties(path, s, false), false
		if named := s.Keys[AnyName]; named != nil {
			o["additionalProperties"] = d.value(path+".NAME", named, false)
		}
	}
	if s.Item != nil {
		types, o["items"] = append(types, "array"), d.value(path+".0", s.Item, false)
	}
	types = append(types, scalars(s, o)...)
	options := enum(s.Options)
	switch {
	case orNull && types != nil:
		types = append(types, "null")
	case orNull && options != nil:
		options = append(options, nil)
	}
	switch {
	case types != nil && options != nil:
		o["type"] = types
		o = object{"anyOf": []any{object{"enum": options}, o}}
	case types != nil:
		o["type"] = types
	case options != nil:
		o["enum"] = options
	}
	if s.Description != "" {
		o["description"] = s.Description
	}
	if s.Default != nil {
		o["default"] = s.Default
	}
	if s.Keys == nil {
		return o
	}
	return d.define(path, o)
}

func (d *definitions) properties(path string, s *Shape, orNull bool) object {
	properties := object{}
	for _, key := range slices.Sorted(maps.Keys(s.Keys)) {
		if key != AnyName {
			properties[key] = d.value(path+"."+key, s.Keys[key], orNull)
		}
	}
	return properties
}

// scalars returns the types of a single value, and gives o the pattern of its strings.
func scalars(s *Shape, o object) (types []string) {
	var patterns []string
	if s.Number {
		patterns = append(patterns, numberForms(s))
	}
	if s.Truth {
		patterns = append(patterns, truthPattern)
	}
	if s.Text || s.Number { // YAML takes a fund named 007 for a number
		types = append(types, "number")
	}
	if s.Text || s.Truth {
		types = append(types, "boolean")
	}
	if s.Text || patterns != nil {
		types = append(types, "string")
	}
	if !s.Text && patterns != nil {
		o["pattern"] = "^(" + strings.Join(patterns, "|") + ")$"
	}
	return types
}

func numberForms(s *Shape) string {
	pattern := numberPattern
	if s.Percent {
		pattern += `%?\s*`
	}
	if s.Ratio {
		pattern += "(/" + numberPattern + ")?"
	}
	return pattern
}

// enum has an option such as 12 both as a number and as a string.
func enum(options []string) (values []any) {
	for _, option := range options {
		if json.Valid([]byte(option)) {
			values = append(values, Literal(option))
		}
	}
	for _, option := range options {
		values = append(values, option)
	}
	return values
}

// Literal returns the number, truth value or string that YAML would take a text for.
func Literal(text string) any {
	if json.Valid([]byte(text)) {
		return json.RawMessage(text)
	}
	return text
}
