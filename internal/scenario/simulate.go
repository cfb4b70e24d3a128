package scenario

import (
	"context"
	"errors"

	"github.com/halley-risk/halley/sim"
)

// simulate returns no summaries if the scenario asks for no paths.
func (s *session) simulate(ctx context.Context, model sim.Model) ([]sim.Summary, error) {
	if s.config.Paths == 0 {
		return nil, ctx.Err()
	}
	summaries, err := sim.Run(ctx, model, s.config)
	return summaries, s.explain(err)
}

// explain treats an overflow as bad input.
func (s *session) explain(err error) error {
	if errors.Is(err, sim.ErrNotFinite) {
		return s.place.Errorf("%v; want fewer years, or lower rates, growth or volatility", err)
	}
	return err
}

// A riskModel arranges its own summaries.
type riskModel[Risk any] interface {
	Model() (sim.Model, error)
	Risk([]sim.Summary) (Risk, error)
}

func simulateRisk[Risk any](ctx context.Context, s *session, m riskModel[Risk]) (none Risk, err error) {
	model, err := m.Model()
	if err != nil {
		return none, err
	}
	summaries, err := s.simulate(ctx, model)
	if err != nil {
		return none, err
	}
	return m.Risk(summaries)
}
