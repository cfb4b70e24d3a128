// Package scenario turns a scenario file into models, runs them, and returns a
// result. Each kind has a file here, and an entry in kinds.
package scenario

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/builtin"
	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
)

// maxRows bounds a result, over all its tables and all of a sweep.
const maxRows = 500_000

// A kind is one model that scenarios can ask for.
type kind struct {
	keys   []string // beside commonKeys
	tables []result.Table
	read   func(top fields) job
}

var (
	kinds = map[string]kind{
		"guarantee": guaranteeKind, "paths": pathsKind, "payg": paygKind, "notional": notionalKind,
		"funding": fundingKind, "amortization": amortizationKind, "matching": matchingKind,
	}
	commonKeys = []string{"format", "kind", "simulation", "percentiles", "cautions", "sweep"}
)

// A job is a kind's model, read and checked.
type job interface {
	describe() string
	// size bounds the rows of the tables, and those that are cross-checked.
	size(percentiles int) (rows, checks int)
	// simulated is false if the job has nothing random in it.
	simulated() bool
	run(ctx context.Context, s *session) (tableRows, error)
	presenter
}

// tableRows are a job's rows, by the name of their table.
type tableRows map[string][]result.Row

func (t tableRows) add(table result.Table, detail bool, cells ...result.Cell) {
	t[table.Name] = append(t[table.Name], result.Row{Cells: cells, Detail: detail})
}

// A Plan is a scenario that has been read and checked, with every combination of
// its sweep.
type Plan struct {
	Kind     string
	Warnings []string
	Inputs   []result.Input
	Contents Contents // of the inputs

	overrides    []Override
	kind         kind
	axes         []axis
	combinations []combination
	checks       int
	resolved     *document.Node
}

type combination struct {
	labels   []result.Cell // by axis
	settings settings
	job      job
}

// An Override is a value from the command line, which replaces the scenario's.
type Override struct {
	Flag       string // as messages should name it
	Key, Value string // a dotted path, and YAML
}

// Load reads a scenario file, a folder with a scenario.yaml, or a built-in
// example. Faults in them are reported as an *input.Error.
func Load(ctx context.Context, name string, overrides []Override) (*Plan, error) {
	r, root, err := open(name)
	if err != nil {
		return nil, err
	}
	return r.plan(ctx, root, overrides)
}

// LoadExample reads a built-in example, even if a user's file has its name.
func LoadExample(ctx context.Context, name string, overrides []Override) (*Plan, error) {
	file, _ := builtin.Find(name) // an unknown one fails to open
	r, root, err := openAt(location{path: file, builtIn: true, shelf: &shelf{contents: Contents{}}})
	if err != nil {
		return nil, err
	}
	return r.plan(ctx, root, overrides)
}

func (r *reader) plan(ctx context.Context, root *document.Node, overrides []Override) (*Plan, error) {
	root, err := r.override(root, overrides)
	if err != nil {
		return nil, err
	}
	top := fields{r, root, "", "the scenario"}
	p := &Plan{Kind: top.choice("kind", slices.Sorted(maps.Keys(kinds))...), axes: readSweep(top, overrides)}
	if r.err != nil {
		return nil, r.err
	}
	p.kind = kinds[p.Kind]
	rows := 0
	for positions := range combinationsOf(p.axes) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c, err := p.read(r, root, positions)
		if err != nil {
			return nil, err
		}
		moreRows, moreChecks := c.job.size(len(c.settings.percentiles))
		if rows, p.checks = rows+moreRows, p.checks+moreChecks; rows > maxRows {
			return nil, r.file.Errorf("the result would have over %d rows; want a smaller sweep, or fewer funds or years", maxRows)
		}
		p.combinations = append(p.combinations, c)
	}
	p.Warnings, p.Inputs, p.Contents, p.overrides = r.warnings, r.inputs, r.scenario.shelf.contents, overrides
	return p, nil
}

// read reads one combination of the sweep.
func (p *Plan) read(r *reader, root *document.Node, positions []int) (c combination, err error) {
	for i, a := range p.axes {
		if root, err = root.With(a.key, a.values[positions[i]], a.place); err != nil {
			return c, err
		}
	}
	if err := checkFormat(root); err != nil {
		return c, err
	}
	top := r.mapping(root, "", "the scenario", slices.Concat(p.kind.keys, commonKeys)...)
	c.job, c.settings = p.kind.read(top), readSettings(top)
	if !c.job.simulated() {
		c.settings.config.Paths = 0
	}
	for i, a := range p.axes {
		c.labels = append(c.labels, labelOf(a.values[positions[i]]))
	}
	if p.resolved == nil {
		p.resolved = root
	}
	return c, r.err
}

func (r *reader) override(root *document.Node, overrides []Override) (*document.Node, error) {
	for _, o := range overrides {
		value, err := document.ParseFlag(o.Flag, o.Value)
		if err != nil {
			return nil, err
		}
		place := input.Place{Source: o.Flag}
		if swept, ok := strings.CutPrefix(o.Key, "sweep."); ok {
			o.Key, value = "sweep", withAxis(root.Get("sweep"), swept, value, place)
		}
		if root, err = root.With(o.Key, value, place); err != nil {
			return nil, err
		}
	}
	return root, checkFormat(root)
}

// Describe says in a line what the plan models.
func (p *Plan) Describe() string {
	description := p.combinations[0].job.describe()
	if len(p.axes) == 0 {
		return description
	}
	if slices.ContainsFunc(p.combinations, func(c combination) bool { return c.job.describe() != description }) {
		description = "kind " + p.Kind
	}
	return fmt.Sprintf("%s; a sweep of %d", description, len(p.combinations))
}

// Paths is the number of paths to simulate, over all of the sweep.
func (p *Plan) Paths() (total int64) {
	for _, c := range p.combinations {
		total += c.settings.config.Paths
	}
	return total
}

// Tables names the tables that the result will have, the main one first.
func (p *Plan) Tables() []string {
	var names []string
	for _, t := range p.kind.tables {
		names = append(names, t.Name)
	}
	return names
}
