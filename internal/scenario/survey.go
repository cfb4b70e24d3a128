package scenario

import (
	"maps"
	"slices"

	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/schema"
)

// A survey learns what a kind accepts by having it read a scenario that is made up as
// it is asked for. The reader has failed from the start, so no model runs.
//
// A reader that is not surveyed has a nil survey, whose methods do nothing.
type survey struct {
	shapes map[*document.Node]*schema.Shape
	facts  map[*schema.Shape]*facts

	root    *document.Node
	sample  int  // picks the numbers that are made up
	full    bool // optional keys are there unless an answer drops them
	answers map[question]int
	asked   map[question]int   // how many ways are planned
	queue   []map[question]int // the answers of the readings to come
}

// A question is a fork in a kind's reader. Without an answer, the survey takes the first way.
type question struct {
	of    *schema.Shape
	about string
}

// facts has ranges and defaults by sample. One that follows another key's value differs
// between the samples, and so can be left out.
type facts struct {
	ranges   [samples]*limits.Range
	defaults [samples]any
	whole    bool
	column   bool // of a table, whose rows may have it unread
	refused  bool // by some variant of its mapping
}

const samples = 2

// shape also serves the nodes that a reader builds for itself, which are not recorded.
func (s *survey) shape(n *document.Node) *schema.Shape {
	if s == nil || s.shapes[n] == nil {
		return &schema.Shape{}
	}
	return s.shapes[n]
}

func (s *survey) about(shape *schema.Shape) *facts {
	if s.facts[shape] == nil {
		s.facts[shape] = &facts{}
	}
	return s.facts[shape]
}

// ask also plans a reading for each other way, with the answers that first led here.
func (s *survey) ask(n *document.Node, about string, ways int) int {
	q := question{s.shapes[n], about}
	if q.of != nil && s.asked[q] < ways {
		for way := max(s.asked[q], 1); way < ways; way++ {
			answers := maps.Clone(s.answers)
			answers[q] = way
			s.queue = append(s.queue, answers)
		}
		s.asked[q] = ways
	}
	return min(s.answers[q], ways-1)
}

// supply makes up a key's value, which its reader then gives a shape.
func (s *survey) supply(parent *document.Node, key string) {
	if s == nil {
		return
	}
	if parent.Get(key) == nil {
		parent.Entries = append(parent.Entries, document.Entry{Key: key, Value: scalar(schema.AnyName)})
	}
	if s.shapes[parent] != nil {
		s.shapes[parent.Get(key)] = s.shapes[parent].Key(key)
	}
}

// offer supplies an optional key in some readings.
func (s *survey) offer(parent *document.Node, key string) {
	if s == nil || s.shape(parent).Keys[key] == nil || parent.Get(key) != nil {
		return
	}
	// Only top-level keys rule each other out, so a full survey need drop no other.
	if s.full && parent != s.root || s.full != (s.ask(parent, key, 2) == 1) {
		s.supply(parent, key)
	}
}

func (s *survey) allow(n *document.Node, keys []string) {
	if s != nil {
		for _, key := range keys {
			s.shape(n).Key(key)
		}
	}
}

func (s *survey) only(n *document.Node, keys []string) {
	if s != nil {
		for key, shape := range s.shape(n).Keys {
			s.about(shape).refused = s.about(shape).refused || !slices.Contains(keys, key)
		}
	}
}

func (s *survey) columns(row *document.Node, keys []string) {
	if s != nil {
		for _, key := range keys {
			s.about(s.shape(row).Key(key)).column = true
		}
	}
}

// noteDefault keeps the first, which is that of the plainest scenario.
func (s *survey) noteDefault(parent *document.Node, key string, value *document.Node) {
	if s != nil && value.Kind != document.Mapping {
		if known := &s.about(s.shape(parent).Key(key)).defaults[s.sample]; *known == nil {
			*known = literalOf(value)
		}
	}
}

func literalOf(n *document.Node) any {
	if n.Kind != document.List {
		return schema.Literal(n.Text)
	}
	var items []any
	for _, item := range n.Items {
		items = append(items, literalOf(item))
	}
	return items
}

// items returns a list's items. A survey makes up one.
func (s *survey) items(list *document.Node) []*document.Node {
	if s == nil {
		return list.Items
	}
	item := scalar(schema.AnyName)
	s.shapes[item], list.Items = s.shape(list).Items(), []*document.Node{item}
	return list.Items
}

// either returns which of two forms a value has. A survey tries both.
func (s *survey) either(n *document.Node, isFirst bool) bool {
	if s == nil {
		return isFirst
	}
	return s.ask(n, "its form", 2) == 0
}

func (s *survey) text(n *document.Node) {
	if s != nil {
		s.shape(n).Text = true
	}
}

func (s *survey) choice(n *document.Node, options []string) {
	if s != nil {
		s.shape(n).Offer(options...)
		n.Text = options[s.ask(n, "its value", len(options))]
	}
}

func (s *survey) truth(n *document.Node) {
	if s != nil {
		s.shape(n).Truth = true
		n.Text = []string{"true", "false"}[s.ask(n, "its truth", 2)]
	}
}

// number widens the range that is known, and returns a sample. s is not nil.
func (s *survey) number(n *document.Node, q quantity, whole bool) float64 {
	shape := s.shape(n)
	shape.Number, shape.Percent, shape.Ratio = true, shape.Percent || q.percentAllowed, shape.Ratio || q.ratioAllowed
	f := s.about(shape)
	if f.whole = whole; f.ranges[s.sample] == nil {
		f.ranges[s.sample] = &q.Range
	}
	known := f.ranges[s.sample]
	if q.Min < known.Min || q.Min == known.Min && !q.AboveMin {
		known.Min, known.AboveMin = q.Min, q.AboveMin
	}
	known.Max = max(known.Max, q.Max)
	return min(max(float64(s.sample+1), q.Min), q.Max)
}
