package scenario

import (
	"context"
	"encoding/json"
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/result"
)

// Contents are the bytes of files, by their SHA-256.
type Contents map[string][]byte

// A shelf keeps what a scenario reads. In a replay it stands in for the disk.
type shelf struct {
	contents Contents
	recorded []result.Input // nil but in a replay
}

// Replay reads a scenario as an earlier run did, from the inputs and overrides in its
// record, and touches no file. contents must have every input.
func Replay(ctx context.Context, record result.Run, contents Contents) (*Plan, error) {
	first := record.Inputs[0]
	r, root, err := openAt(location{path: slashed(first.File), builtIn: first.BuiltIn, shelf: &shelf{contents, record.Inputs}})
	if err == nil && record.Overrides == nil {
		// A record without overrides has them only as part of its scenario.
		root, err = document.Parse("the recorded scenario", string(record.Scenario))
	}
	if err != nil {
		return nil, err
	}
	overrides := make([]Override, len(record.Overrides))
	for i, o := range record.Overrides {
		overrides[i] = Override(o)
	}
	return r.plan(ctx, root, overrides)
}

// slashed lets a record from Windows be read elsewhere.
func slashed(name string) string { return strings.ReplaceAll(name, `\`, "/") }

// find also tries the name without the scenario's folder: one that was absolute on
// another system, or came from a flag that is not on record, has had that put in front.
func (s *shelf) find(at, scenario location) (result.Input, error) {
	name := path.Clean(slashed(at.path))
	for _, name := range []string{name, strings.TrimPrefix(name, path.Dir(scenario.path)+"/")} {
		for _, builtIn := range []bool{at.builtIn, false} {
			if i := slices.IndexFunc(s.recorded, func(in result.Input) bool { return path.Clean(slashed(in.File)) == name && in.BuiltIn == builtIn }); i >= 0 {
				return s.recorded[i], nil
			}
		}
	}
	return result.Input{}, errors.New("it is not among the run's recorded inputs")
}

// Record returns the part of a run's record that says what was asked for.
func (p *Plan) Record() (record result.Run, err error) {
	record.Inputs, record.Overrides = p.Inputs, []result.Override{}
	for _, o := range p.overrides {
		record.Overrides = append(record.Overrides, result.Override(o))
	}
	record.Scenario, err = json.Marshal(p.resolved)
	return record, err
}
