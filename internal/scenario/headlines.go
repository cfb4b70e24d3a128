package scenario

import (
	"math"
	"slices"

	"github.com/halley-risk/halley/balance/amortize"
	"github.com/halley-risk/halley/balance/funding"
	"github.com/halley-risk/halley/balance/matching"
	"github.com/halley-risk/halley/balance/notional"
	"github.com/halley-risk/halley/balance/payg"
	"github.com/halley-risk/halley/pricing"
	"github.com/halley-risk/halley/sim"
)

// A riskHeadline is a headline that reads a riskModel's arrangement of the summaries.
type riskHeadline[Risk any] struct {
	name     string
	stdError func(Risk) (float64, error)
}

func last[T any](list []T) T { return list[len(list)-1] }

// chancesHeadline covers the chosen chances of every outcome.
func chancesHeadline[Outcome any](name string, chances func(Outcome) []sim.Summary) riskHeadline[[]Outcome] {
	return riskHeadline[[]Outcome]{name, func(outcomes []Outcome) (largest float64, _ error) {
		for _, o := range outcomes {
			largest = max(largest, chanceError(chances(o)...))
		}
		return largest, nil
	}}
}

var (
	paygHeadline = riskHeadline[payg.Risk]{"the median balance", func(r payg.Risk) (float64, error) {
		return medianError(r.Baseline.Balance)
	}}
	notionalHeadline = riskHeadline[notional.Risk]{"the chance that balancing starts", func(r notional.Risk) (float64, error) {
		return chanceError(last(r.BalancedBy)), nil
	}}
	fundingHeadline = chancesHeadline("the chance of ever falling below the threshold", func(o funding.Risk) []sim.Summary {
		return []sim.Summary{last(o.BelowBy)}
	})
	amortizationHeadline = chancesHeadline("the chance of meeting a test", func(o amortize.Risk) []sim.Summary {
		return []sim.Summary{o.HalfTerm, o.Yearly, o.Both, o.Repaid}
	})
	matchingHeadline = chancesHeadline("the chance of a deficit", func(o matching.Risk) []sim.Summary {
		return slices.Concat(o.Negative, o.Borrowed)
	})
)

// trustedError is a mean's standard error, unless the cross-check doubts it. Then a
// closed form may still show that the mean is too small to matter.
func (c comparison) trustedError(tolerance float64) float64 {
	e := c.Estimate
	switch {
	// With no closed form, a constant may be a payoff that has yet to vary.
	case c.verdict.Checked() && (c.hasClosedForm || e.StdDev > 1e-12*math.Abs(e.Mean)):
		return e.StdError
	case c.hasClosedForm && max(c.Expected, e.Mean) <= tolerance:
		return max(e.StdError, c.Expected, e.Mean)
	}
	return math.Inf(1)
}

func (j guaranteeJob) headline(s *session, premiums []pricing.Premium, estimator *pricing.Estimator) headline {
	return headline{"a total premium", func(summaries []sim.Summary) (largest float64, _ error) {
		estimates, err := estimator.Outcomes(summaries)
		if err != nil {
			return 0, err
		}
		comparisons, err := j.compare(s.threshold, premiums, estimates)
		for i, c := range comparisons {
			if premiums[i].Level == pricing.TotalLevel && !j.certain() {
				largest = max(largest, c.trustedError(s.tolerance))
			}
		}
		return largest, err
	}}
}

// headline covers the horizon's rows of the bonds and of the martingale test.
func (m pathsModel) headline(s *session) headline {
	return headline{"a discounted value at the horizon", func(summaries []sim.Summary) (largest float64, _ error) {
		horizon := []comparison{last(m.bondComparisons(s.threshold, summaries))}
		for fund := range m.market.Funds {
			horizon = append(horizon, m.martingaleComparison(s.threshold, summaries, fund, len(m.dates)-1))
		}
		for _, c := range horizon {
			largest = max(largest, c.trustedError(s.tolerance))
		}
		return largest, nil
	}}
}
