package result

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/halley-risk/halley/internal/input"
)

// A Change is a dotted key whose value differs between two JSON documents.
type Change struct{ Key, Old, New string }

// Absent stands in a Change for the value of a key that a document lacks.
const Absent = "absent"

// Changes compares two JSON documents by value, whatever the order of their keys and the
// spelling of their numbers. One that cannot be read counts as absent.
func Changes(before, after json.RawMessage) []Change {
	return changes("", decoded(before), decoded(after))
}

type absent struct{}

func decoded(data json.RawMessage) (value any) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	if decoder.UseNumber(); decoder.Decode(&value) != nil {
		return absent{}
	}
	return value
}

func changes(key string, before, after any) (all []Change) {
	oldList, _ := before.([]any)
	if newList, _ := after.([]any); len(oldList) > 0 && len(oldList) == len(newList) {
		for i := range oldList {
			all = append(all, changes(fmt.Sprint(key, ".", i), oldList[i], newList[i])...)
		}
		return all
	}
	old, _ := before.(map[string]any)
	now, _ := after.(map[string]any)
	if old == nil || now == nil {
		if a, b := spelled(before), spelled(after); a != b {
			return []Change{{key, input.Shorten(a), input.Shorten(b)}}
		}
		return nil
	}
	for name := range now {
		if _, ok := old[name]; !ok {
			old[name] = absent{}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(old)) {
		value, ok := now[name]
		if !ok {
			value = absent{}
		}
		all = append(all, changes(strings.TrimPrefix(key+"."+name, "."), old[name], value)...)
	}
	return all
}

func spelled(value any) string {
	switch value := value.(type) {
	case absent:
		return Absent
	case json.Number:
		// A seed has more digits than a float.
		if x, err := value.Float64(); err == nil && strings.ContainsAny(string(value), ".eE") {
			return strconv.FormatFloat(x, 'f', -1, 64)
		}
	case string:
		return strconv.Quote(value)
	case nil:
		return "null"
	case []any:
		return "a list of " + strconv.Itoa(len(value))
	case map[string]any:
		return "a mapping"
	}
	return fmt.Sprint(value)
}
