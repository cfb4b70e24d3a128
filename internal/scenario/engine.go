package scenario

import (
	"context"
	"errors"

	"github.com/halley-risk/halley/internal/crosscheck"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/sim"
)

// An Engine carries out a plan's simulations, which come one at a time and always in
// the same order. With enough set, it runs to a tolerance as sim.RunUntil does.
type Engine func(ctx context.Context, model sim.Model, config sim.Config, enough func([]sim.Summary) bool) ([]sim.Summary, error)

// InMemory is the engine that saves nothing, unless config has a checkpoint.
func InMemory(ctx context.Context, model sim.Model, config sim.Config, enough func([]sim.Summary) bool) ([]sim.Summary, error) {
	if enough != nil {
		return sim.RunUntil(ctx, model, config, enough)
	}
	return sim.Run(ctx, model, config)
}

// errNoSummaries ends a job that cannot go on without summaries, which a share never has.
var errNoSummaries = errors.New("a share of a run has no summaries")

// A sequel is a job that simulates again after a simulation whose summaries it needs.
type sequel interface {
	simulateRest(ctx context.Context, s *session) error
}

// The spread's model owes nothing to the main run's summaries. Its paths do under a
// tolerance, which is why such a run cannot be split.
func (j paygJob) simulateRest(ctx context.Context, s *session) error {
	s.needsSummaries = true
	return j.addSpread(ctx, s, tableRows{})
}

// RunShare gives the engine the simulations that Run would, and makes no result. The
// engine returns no summaries. The plan must have no tolerance.
func (p *Plan) RunShare(ctx context.Context, machine sim.Config, engine Engine) error {
	for _, c := range p.combinations {
		s := p.newSession(c, machine, engine, &result.Run{})
		_, err := c.job.run(ctx, s)
		if more, ok := c.job.(sequel); ok && errors.Is(err, errNoSummaries) {
			err = more.simulateRest(ctx, s)
		}
		if err != nil && !errors.Is(err, errNoSummaries) {
			return err
		}
	}
	return nil
}

func (p *Plan) newSession(c combination, machine sim.Config, engine Engine, record *result.Run) *session {
	s := &session{settings: c.settings, place: input.Place{Source: p.Inputs[0].File}, threshold: crosscheck.For(p.checks), record: record, engine: engine}
	s.config.Workers, s.config.Kernel, s.config.Progress = machine.Workers, machine.Kernel, machine.Progress
	return s
}
