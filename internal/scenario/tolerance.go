package scenario

import (
	"context"
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/sim"
)

// A headline is the figure, or the figures, that a tolerance applies to.
type headline struct {
	name string // as a warning should put it
	// stdError returns the largest of their standard errors, or +Inf if one cannot
	// be trusted yet.
	stdError func([]sim.Summary) (float64, error)
}

// simulateToTolerance leaves the number of paths that it took in the settings.
func (s *session) simulateToTolerance(ctx context.Context, model sim.Model, h headline) ([]sim.Summary, error) {
	var reached float64
	var failure error
	summaries, err := s.onEngine(ctx, model, func(summaries []sim.Summary) bool {
		reached, failure = h.stdError(summaries)
		s.foresee(summaries[0].Paths, reached)
		return failure != nil || reached <= s.tolerance
	})
	if err != nil {
		return nil, err
	}
	s.config.Paths = summaries[0].Paths
	const notMet = "the tolerance of %v was not met within the cap of %s: "
	switch paths := result.Count(s.config.Paths, "path"); {
	case reached <= s.tolerance:
	case reached < math.Inf(1):
		s.warn(notMet+"the standard error of %s is %.2g; --paths raises the cap", s.tolerance, paths, h.name, reached)
	default:
		s.warn(notMet+"the standard error of %s rests on too few paths to be trusted; --paths raises the cap", s.tolerance, paths, h.name)
	}
	return summaries, failure
}

// foresee extrapolates from the error so far, as if it fell with the paths' square root.
func (s *session) foresee(paths int64, stdError float64) {
	expected := float64(paths)
	if ratio := stdError / s.tolerance; ratio > 1 {
		expected *= max(ratio*ratio, 1.25)
	}
	s.expected.Store(int64(min(expected, float64(s.config.Paths))))
}

// ExpectedPaths is Paths, with a forecast for each run to a tolerance. One that has yet
// to look is taken to be like the one before. It may be called during Run.
func (p *Plan) ExpectedPaths() (total int64) {
	var latest int64
	for i := range p.combinations {
		expected := p.combinations[i].settings.expected.Load()
		if expected > 0 {
			latest = expected
		}
		total += latest
	}
	return total
}

// HasTolerance reports whether any simulation stops at a number of paths not known in advance.
func (p *Plan) HasTolerance() bool {
	return slices.ContainsFunc(p.combinations, func(c combination) bool { return c.settings.tolerance > 0 })
}

// recordStops puts in the record how many paths each combination took to its
// tolerance, once Run has left that in its settings.
func (p *Plan) recordStops(record *result.Run) {
	if !p.HasTolerance() {
		return
	}
	for _, c := range p.combinations {
		record.PathsUsed = append(record.PathsUsed, c.settings.config.Paths)
	}
	if record.Paths = common(p, func(c sim.Config) int64 { return c.Paths }); record.Paths == nil {
		(&session{record: record}).warn("the sweep's combinations took from %s to %s, so the gaps between them are noisier than with one number of paths",
			result.Count(slices.Min(record.PathsUsed), "path"), result.Count(slices.Max(record.PathsUsed), "path"))
	}
}

// medianError is the half-width of the median's 95% interval, in standard errors.
func medianError(s sim.Summary) (float64, error) {
	const z975 = 1.959963984540054
	median, err := s.Percentiles(50)
	if err != nil {
		return 0, err
	}
	return (median[0].Upper - median[0].Lower) / (2 * z975), nil
}

// chanceError is the largest standard error among outputs that are 0 or 1. Where
// either outcome is rare the sample may have missed it, so the error is at least
// that of a count two standard deviations higher.
func chanceError(chances ...sim.Summary) (largest float64) {
	const rare = 100
	for _, s := range chances {
		largest = max(largest, s.StdError)
		if count := float64(min(s.NonZero, s.Paths-s.NonZero)); count < rare {
			largest = max(largest, (1+math.Sqrt(count+1))/float64(s.Paths))
		}
	}
	return largest
}
