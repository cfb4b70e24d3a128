package schema

import (
	"maps"
	"regexp"
	"slices"
	"strings"
)

// sweep describes a mapping from dotted paths into a scenario to lists of values.
func sweep(top *Shape) object {
	swept := &Shape{Keys: maps.Clone(top.Keys)}
	for _, key := range []string{"kind", "extends", "sweep"} {
		delete(swept.Keys, key)
	}
	return object{
		"description":       "Runs every combination of some keys' values, as in rates.rate: [0%, 1%, 2%].",
		"type":              []string{"object", "null"},
		"propertyNames":     object{"pattern": "^(" + strings.Join(slices.Sorted(maps.Keys(swept.Keys)), "|") + `)(\.|$)`},
		"patternProperties": object{"^" + paths(swept) + "$": object{"type": "array", "minItems": 1}},
		// Any other path can only end in a user's name with a dot in it, which holds a mapping.
		"additionalProperties": object{
			"type": "array", "minItems": 1,
			"items": object{"type": "object", "errorMessage": "The scenario has no such key to sweep."},
		},
	}
}

// paths returns a pattern of the dotted paths inside a shape, which is empty if it has none.
func paths(s *Shape) string {
	var forms []string
	keysByRest := map[string][]string{} // which keeps the pattern short
	for _, key := range slices.Sorted(maps.Keys(s.Keys)) {
		switch rest := paths(s.Keys[key]); {
		case key != AnyName:
			keysByRest[rest] = append(keysByRest[rest], regexp.QuoteMeta(key))
		case rest == "":
			forms = append(forms, ".+")
		default:
			forms = append(forms, "[^.]+", `.+\.`+rest)
		}
	}
	if s.Item != nil {
		rest := paths(s.Item)
		keysByRest[rest] = append(keysByRest[rest], "[0-9]+")
	}
	for _, rest := range slices.Sorted(maps.Keys(keysByRest)) {
		form := group(keysByRest[rest])
		if rest != "" {
			form += `(\.` + rest + ")?"
		}
		forms = append(forms, form)
	}
	return group(forms)
}

func group(alternatives []string) string {
	if len(alternatives) < 2 {
		return strings.Join(alternatives, "")
	}
	return "(" + strings.Join(alternatives, "|") + ")"
}
