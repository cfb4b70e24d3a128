package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/schema"
	"github.com/halley-risk/halley/internal/table"
)

// A reader keeps the first fault that it meets. After one, reads give zero
// values, so a kind is read from top to bottom and checked once.
type reader struct {
	scenario location
	file     input.Place
	err      error
	warnings []string
	inputs   []result.Input
	files    map[location]*table.File
	tables   map[string][]*document.Node // rows of files, which a sweep reads again
	survey   *survey                     // nil but for Schema
}

// stopped is for skipping keys after a fault. Skipping a model's work takes only err,
// which a survey has too.
func (r *reader) stopped() bool { return r.err != nil && r.survey == nil }

func (r *reader) fail(place input.Place, format string, args ...any) {
	if r.err == nil {
		r.err = place.Errorf(format, args...)
	}
}

func (r *reader) warn(place input.Place, format string, args ...any) {
	const most = 20
	if text := place.String() + ": " + fmt.Sprintf(format, args...); len(r.warnings) < most && !slices.Contains(r.warnings, text) {
		r.warnings = append(r.warnings, text)
	}
}

func (r *reader) warnAll(warnings []*input.Error) {
	for _, w := range warnings {
		r.warn(w.Place, "%s", w.Message)
	}
}

// fields reads the keys of one mapping.
type fields struct {
	*reader
	node   *document.Node
	prefix string // before a key's name in messages, as in "rates."
	title  string // the mapping's own name in messages
}

// mapping refuses keys other than the given ones. With none given, it takes any.
func (r *reader) mapping(n *document.Node, prefix, title string, keys ...string) fields {
	if n.Kind != document.Mapping {
		r.fail(n.Place, "%s is %s; want a mapping, written {key: value, ...}", title, n.Describe())
	}
	f := fields{r, n, prefix, title}
	if len(keys) > 0 {
		f.allow(keys...)
	}
	return f
}

func (f fields) allow(keys ...string) {
	f.survey.allow(f.node, keys)
	for _, e := range f.node.Entries {
		if slices.Contains(keys, e.Key) {
			continue
		}
		if _, isNumber := input.ParseNumber(e.Key); isNumber {
			f.fail(e.Place, "%s has a stray %s; want a decimal point, as a comma ends a value", f.title, input.Quote(e.Key))
		}
		nearest, _ := input.Nearest(e.Key, keys)
		f.fail(e.Place, "%s has an unknown key %s; the nearest valid key is %s (it takes %s)",
			f.title, input.Quote(e.Key), nearest, input.OneOf(keys))
	}
}

// only refuses keys that are known, but belong to another variant.
func (f fields) only(variant string, keys ...string) {
	f.survey.only(f.node, keys)
	for _, e := range f.node.Entries {
		if !slices.Contains(keys, e.Key) {
			f.fail(e.Place, "%s%s does not apply to %s; want only %s", f.prefix, e.Key, variant, strings.Join(keys, ", "))
		}
	}
}

func (f fields) has(key string) bool {
	f.survey.offer(f.node, key)
	return f.node.Get(key) != nil
}

// entries are those of a mapping whose keys the user names.
func (f fields) entries() []document.Entry {
	f.survey.supply(f.node, schema.AnyName)
	return f.node.Entries
}

// get fails if the key is missing, and then returns an empty node.
func (f fields) get(key, want string) *document.Node {
	f.survey.supply(f.node, key)
	if n := f.node.Get(key); n != nil {
		return n
	}
	for _, e := range f.node.Entries {
		if _, likely := input.Nearest(e.Key, []string{key}); likely && len(e.Key) >= len(key)-1 {
			f.fail(e.Place, "%s has %s but no %s; want %s", f.title, input.Quote(e.Key), key, want)
		}
	}
	f.fail(f.node.Place, "%s%s is missing; want %s", f.prefix, key, want)
	return &document.Node{Place: f.node.Place}
}

// setDefault writes a default into the tree, which makes the tree the resolved
// scenario of the run record.
func (f fields) setDefault(key string, value *document.Node) {
	if f.node.Get(key) == nil {
		f.survey.noteDefault(f.node, key, value)
		value.Place = f.node.Place
		f.node.Entries = append(f.node.Entries, document.Entry{Key: key, Place: value.Place, Value: value})
	}
}

func scalar(text string) *document.Node { return &document.Node{Kind: document.Scalar, Text: text} }

// or sets a key's default, and returns f for reading it.
func (f fields) or(key, text string) fields {
	f.setDefault(key, scalar(text))
	return f
}

// child reads a mapping that must be there.
func (f fields) child(key string, keys ...string) fields {
	return f.mapping(f.get(key, "a mapping"), f.prefix+key+".", f.prefix+key, keys...)
}

// optionalChild reads a mapping that is empty by default.
func (f fields) optionalChild(key string, keys ...string) fields {
	f.setDefault(key, &document.Node{Kind: document.Mapping})
	return f.child(key, keys...)
}

func (f fields) text(key string) string {
	n := f.get(key, "a name")
	f.survey.text(n)
	text := strings.TrimSpace(n.Text)
	if n.Kind != document.Scalar || text == "" {
		f.fail(n.Place, "%s%s is %s; want a name", f.prefix, key, n.Describe())
	}
	return text
}

// name checks a key that is a user's own name for something.
func (f fields) name(e document.Entry) string {
	if strings.TrimSpace(e.Key) == "" {
		f.fail(e.Place, "a key of %s is %s; want a name", f.title, input.Quote(e.Key))
	}
	return e.Key
}

func (f fields) choice(key string, options ...string) string {
	n := f.get(key, input.OneOf(options))
	f.survey.choice(n, options)
	if !slices.Contains(options, n.Text) {
		f.fail(n.Place, "%s%s is %s; want %s", f.prefix, key, n.Describe(), input.OneOf(options))
	}
	return n.Text
}

// placeNamedIn finds the line for a fault that only the whole model can see, by the
// first of the scenario's keys or terms that its message has.
func placeNamedIn(top fields, err error) input.Place {
	for _, term := range [][2]string{
		{"select", "select"}, {"improvement", "improvement"}, {"life table", "mortality"}, {"changes", "change"}, {"decrements", "decrements"}, {"leaves", "decrements"},
		{"calibration", "calibration"}, {"reform", "reforms"}, {"bounds", "uncertainty"}, {"equation", "uncertainty"}, {"benefit", "scheme"},
		{"retirement", "scheme"}, {"death", "population"}, {"population", "population"}, {"fertility", "population"}, {"migration", "population"},
	} {
		if strings.Contains(err.Error(), term[0]) && top.has(term[1]) {
			return top.node.Get(term[1]).Place
		}
	}
	return top.file
}
