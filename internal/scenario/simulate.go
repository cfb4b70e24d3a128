package scenario

import (
	"context"
	"errors"

	"github.com/halley-risk/halley/sim"
)

// simulate is the one way from a scenario to the engine. It returns no summaries if
// the scenario asks for no paths, or if only a share of the run is wanted. So which
// simulations a job asks for, and their models, must not depend on earlier summaries.
func (s *session) simulate(ctx context.Context, model sim.Model, h headline) (summaries []sim.Summary, err error) {
	switch {
	case s.config.Paths == 0:
		err = ctx.Err()
	case s.tolerance > 0:
		summaries, err = s.simulateToTolerance(ctx, model, h)
	default:
		if summaries, err = s.onEngine(ctx, model, nil); err == nil && summaries == nil && s.needsSummaries {
			err = errNoSummaries
		}
	}
	return summaries, s.explain(err)
}

func (s *session) onEngine(ctx context.Context, model sim.Model, enough func([]sim.Summary) bool) ([]sim.Summary, error) {
	if s.engine == nil {
		return InMemory(ctx, model, s.config, enough)
	}
	return s.engine(ctx, model, s.config, enough)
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

func simulateRisk[Risk any](ctx context.Context, s *session, m riskModel[Risk], h riskHeadline[Risk]) (none Risk, err error) {
	model, err := m.Model()
	if err != nil {
		return none, err
	}
	summaries, err := s.simulate(ctx, model, headline{h.name, func(summaries []sim.Summary) (float64, error) {
		risk, err := m.Risk(summaries)
		if err != nil {
			return 0, err
		}
		return h.stdError(risk)
	}})
	if err != nil {
		return none, err
	} else if summaries == nil {
		return none, errNoSummaries
	}
	return m.Risk(summaries)
}
