package scenario

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/halley-risk/halley/internal/crosscheck"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/sim"
)

// A session is what a job needs while it runs.
type session struct {
	settings
	place     input.Place
	threshold crosscheck.Threshold
	record    *result.Run
	samples   []sample
	engine    Engine
	// needsSummaries makes simulate end the job, where a share of a run would get none.
	needsSummaries bool
}

func (s *session) warn(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(s.record.Warnings, text) {
		s.record.Warnings = append(s.record.Warnings, text)
	}
}

// Rehearse computes all that needs no simulation, and so finds the faults that
// reading cannot.
func (p *Plan) Rehearse(ctx context.Context) error {
	for _, c := range p.combinations {
		if _, err := c.job.run(ctx, &session{place: input.Place{Source: p.Inputs[0].File}, record: &result.Run{}}); err != nil {
			return err
		}
	}
	return nil
}

// Run runs every combination. Of machine it uses the workers, the kernel and the
// progress function, none of which changes the tables.
func (p *Plan) Run(ctx context.Context, machine sim.Config, version string) (*result.Result, error) {
	return p.RunOn(ctx, machine, version, InMemory)
}

// RunOn is Run with the simulations left to an engine.
func (p *Plan) RunOn(ctx context.Context, machine sim.Config, version string, engine Engine) (*result.Result, error) {
	start := time.Now()
	machine, err := machine.Resolve()
	if err != nil {
		return nil, err
	}
	asked, err := p.Record()
	if err != nil {
		return nil, err
	}
	r := &result.Result{Kind: p.Kind, Description: p.Describe(), Tables: p.emptyTables(), Run: result.Run{
		Version: version, StreamVersion: sim.StreamVersion, Kernel: machine.Kernel.String(), Workers: machine.Workers,
		Seed:     common(p, func(c sim.Config) uint64 { return c.Seed }),
		Paths:    common(p, func(c sim.Config) int64 { return c.Paths }),
		Sampling: common(p, func(c sim.Config) string { return c.Sampling.String() }),
		Warnings: append([]string{}, p.Warnings...), Inputs: asked.Inputs, Overrides: asked.Overrides, Scenario: asked.Scenario,
	}}
	shown := presentation{plan: p}
	for position, c := range p.combinations {
		s := p.newSession(c, machine, engine, &r.Run)
		tables, err := c.job.run(ctx, s)
		if err != nil {
			return nil, err
		}
		p.combinations[position].settings.config.Paths = s.config.Paths // fewer, if it met a tolerance
		shown.add(position, view{tables, s.samples})
		for i, t := range r.Tables {
			for _, row := range tables[t.Name] {
				row.Cells = slices.Concat(c.labels, row.Cells)
				r.Tables[i].Rows = append(r.Tables[i].Rows, row)
			}
		}
	}
	for _, t := range r.Tables {
		markAlerts(t)
	}
	p.recordStops(&r.Run)
	shown.fill(r)
	r.Run.Seconds = time.Since(start).Seconds()
	return r, nil
}

// emptyTables gives the kind's tables a leading column for each swept key.
func (p *Plan) emptyTables() []result.Table {
	var swept []result.Column
	for _, a := range p.axes {
		swept = append(swept, result.Column{Name: a.key})
	}
	tables := slices.Clone(p.kind.tables)
	for i := range tables {
		tables[i].Columns = slices.Concat(swept, tables[i].Columns)
	}
	return tables
}

// common returns a setting, or nil if the sweep varies it.
func common[T comparable](p *Plan, of func(sim.Config) T) *T {
	first := of(p.combinations[0].settings.config)
	if slices.ContainsFunc(p.combinations, func(c combination) bool { return of(c.settings.config) != first }) {
		return nil
	}
	return &first
}
