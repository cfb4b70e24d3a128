package scenario

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"

	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/schema"
)

var errSurveyed = errors.New("the scenario is made up")

// Schema returns a JSON Schema of scenarios, found by surveying each kind's reader.
// It fails if a kind allows a key that the survey did not see read.
func Schema() ([]byte, error) {
	shapes := map[string]*schema.Shape{}
	for name, k := range kinds {
		top, err := shapeOf(name, k)
		if err != nil {
			return nil, err
		}
		shapes[name] = top
	}
	return schema.Scenarios(shapes)
}

func shapeOf(name string, k kind) (*schema.Shape, error) {
	// These are read before the kind is known.
	top := &schema.Shape{Keys: map[string]*schema.Shape{
		"format":  {Number: true, Default: 1, Description: fmt.Sprintf("The version of the scenario format, up to %d.", format)},
		"kind":    {Options: []string{name}, Description: "The model."},
		"extends": {Text: true, Description: "A scenario in the same folder, which gives every top-level key that this one lacks. A null drops one."},
		"sweep":   {Keys: map[string]*schema.Shape{}},
	}}
	s := &survey{facts: map[*schema.Shape]*facts{}}
	for s.sample = range samples {
		for _, s.full = range []bool{false, true} {
			s.explore(k, top)
		}
	}
	return top, s.finish(name, top)
}

// explore reads a kind once for each way at each fork.
func (s *survey) explore(k kind, top *schema.Shape) {
	s.asked, s.shapes = map[question]int{}, map[*document.Node]*schema.Shape{}
	for s.queue = []map[question]int{{}}; len(s.queue) > 0; s.queue = s.queue[1:] {
		clear(s.shapes)
		s.root, s.answers = &document.Node{Kind: document.Mapping}, s.queue[0]
		s.shapes[s.root] = top
		f := (&reader{survey: s, err: errSurveyed}).mapping(s.root, "", "", slices.Concat(k.keys, commonKeys)...)
		k.read(f)
		readSettings(f)
	}
}

// finish writes the descriptions and defaults, and checks that no key was missed.
func (s *survey) finish(path string, shape *schema.Shape) error {
	f := s.about(shape)
	if shape.Blank() && !f.column {
		return fmt.Errorf("the schema's survey never saw %s read; want it read through fields, past any check of stopped", path)
	}
	if f.defaults[0] != nil && reflect.DeepEqual(f.defaults[0], f.defaults[1]) {
		shape.Default = f.defaults[0]
	}
	if shape.Description == "" {
		shape.Description = f.describe(shape)
	}
	maps.DeleteFunc(shape.Keys, func(_ string, value *schema.Shape) bool { return value.Blank() && s.about(value).refused })
	var faults []error
	for key, value := range shape.Keys {
		faults = append(faults, s.finish(path+"."+key, value))
	}
	if shape.Item != nil {
		faults = append(faults, s.finish(path+".0", shape.Item))
	}
	return errors.Join(faults...)
}

func (f *facts) describe(shape *schema.Shape) string {
	var want string
	switch r := f.ranges[0]; {
	case shape.Keys["file"] != nil && shape.Item != nil:
		want = "a table: " + wantTable
	case r == nil:
	case !reflect.DeepEqual(r, f.ranges[1]):
		want = "a number, whose range depends on other keys"
	case f.whole && r.Max >= math.MaxUint64:
		want = fmt.Sprintf("a whole number from %.0f", r.Min)
	case f.whole:
		want = fmt.Sprintf("a whole number from %.0f to %.0f", r.Min, r.Max)
	case r.Percent:
		want = r.String() + ", written as 0.02 or 2%"
	case shape.Ratio:
		want = r.String() + ", which may be a ratio such as 1/12"
	default:
		want = r.String()
	}
	if want == "" {
		return ""
	}
	if want = "A" + want[1:] + "."; shape.Default != nil {
		want += fmt.Sprintf(" The default is %s.", shape.Default)
	}
	return want
}
