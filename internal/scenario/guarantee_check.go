package scenario

import (
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/crosscheck"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/pricing"
	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

// compare judges each fund's premium, and then each average with its funds'
// verdicts in hand.
func (j guaranteeJob) compare(threshold crosscheck.Threshold, premiums []pricing.Premium, estimates []pricing.Outcome) ([]comparison, error) {
	deviations, err := j.logDeviations()
	if err != nil {
		return nil, err
	}
	funds, perGuarantee := j.scheme.Market.Funds, len(premiums)/len(j.scheme.Guarantees)
	comparisons := make([]comparison, len(premiums))
	for i, p := range premiums {
		c := &comparisons[i]
		c.Estimate, c.Expected, c.hasClosedForm = estimates[i].Premium, p.ClosedForm, p.HasClosedForm
		c.Estimate.NonZero = estimates[i].Payments.NonZero // a control makes every path look as if it paid
		if !c.simulated() {
			continue
		}
		firstFund := i - i%perGuarantee
		var parts []crosscheck.Part
		if p.Level == pricing.FundLevel {
			c.Cap, c.LogDeviation = j.capOf(p), deviations[i/perGuarantee][i-firstFund]
		} else {
			for k, f := range funds {
				if member := comparisons[firstFund+k]; p.Level == pricing.TotalLevel || f.Segment == p.Name {
					parts = append(parts, crosscheck.Part{Row: member.Row, Weight: f.Assets / p.Assets, Verdict: member.verdict})
				}
			}
		}
		c.verdict = verdictOf(threshold, *c, parts)
		if tooFewJumps(j.scheme.Market.Jumps, j.scheme.Years, c.Estimate) {
			c.verdict = crosscheck.TooRare
		}
		// An estimate is no surer than the controls that were taken off it.
		for _, control := range estimates[firstFund+perGuarantee-1].Controls {
			if own := compareControl(threshold, control, slices.Max(deviations[i/perGuarantee])); control.Coefficient != 0 && !own.verdict.Checked() {
				c.verdict = own.verdict
			}
		}
	}
	return comparisons, nil
}

func verdictOf(threshold crosscheck.Threshold, c comparison, parts []crosscheck.Part) crosscheck.Verdict {
	switch {
	case c.hasClosedForm && parts == nil:
		return threshold.Judge(c.Row)
	case c.hasClosedForm:
		return threshold.JudgeAverage(c.Row, parts)
	}
	// A skewed part puts the average in doubt, unless it is lost in the average's error.
	for _, p := range parts {
		if p.Verdict == crosscheck.TooSkewed && p.Weight*p.Estimate.Mean > c.Estimate.StdError {
			return crosscheck.TooSkewed
		}
	}
	if reason, doubtful := c.Doubt(); doubtful {
		return reason
	}
	return crosscheck.Agrees
}

// capOf bounds the mean of what would be paid if every period paid its whole floor.
func (j guaranteeJob) capOf(p pricing.Premium) float64 {
	s := j.scheme
	if s.Period == 0 { // only a single contribution has a closed form then
		s.Period = s.Years
	}
	return float64((s.Years/s.Period*max(math.Pow(1+s.Growth, s.Years), 1))*(1+p.ClosedForm)) + p.ClosedForm
}

func compareControl(threshold crosscheck.Threshold, control pricing.Control, logDeviation float64) comparison {
	c := comparison{hasClosedForm: true}
	c.Estimate, c.Expected, c.LogDeviation = control.Estimate, control.ClosedForm, logDeviation
	c.verdict = judgeSigned(threshold, c.Row)
	return c
}

// judgeSigned is for an output that may be negative, of which a doubtful sample shows nothing.
func judgeSigned(threshold crosscheck.Threshold, row crosscheck.Row) crosscheck.Verdict {
	if reason, doubtful := row.Doubt(); doubtful {
		return reason
	}
	return threshold.Judge(row)
}

// derivativeRounding is that of a difference of two closed forms, over the distance between them.
const derivativeRounding = 1e-9

func (j guaranteeJob) judgeDerivative(threshold crosscheck.Threshold, c *comparison) crosscheck.Verdict {
	if c.Allowance = derivativeRounding * j.capOf(pricing.Premium{}); tooFewJumps(j.scheme.Market.Jumps, j.scheme.Years, c.Estimate) {
		return crosscheck.TooRare
	}
	if c.hasClosedForm && c.Estimate.NonZero == 0 && c.Expected == 0 {
		return crosscheck.Agrees // the guarantee does not depend on the parameter
	}
	if !c.hasClosedForm {
		c.Expected = c.Estimate.Mean
	}
	// A derivative can be the same on every path that pays, and so on all but a few.
	c.Sticky = true
	return judgeSigned(threshold, c.Row)
}

// tooFewJumps is true of a run whose standard error may not show what its jumps add.
func tooFewJumps(j processes.Jumps, years float64, e sim.Summary) bool {
	const fewest = 1000
	return j.Intensity > 0 && j.Intensity*years*float64(e.Paths) < fewest
}

// logVariance is that of the lognormal with the same mean square as a year's return.
func logVariance(volatility, exposure float64, j processes.Jumps) float64 {
	return math.FMA(volatility, volatility, math.FMA(-2, j.Drift(exposure), j.Drift(2*exposure)))
}

// lastInterest is that of the horizon's last stretch of the given length, which is the most uncertain.
func (j guaranteeJob) lastInterest(length float64) (variance float64, err error) {
	periods, err := limits.Periods(j.scheme.Years, length)
	if err != nil {
		return 0, err
	}
	grid, err := processes.Market{Rates: j.scheme.Market.Rates}.Grid(j.scheme.Years/float64(periods), periods)
	if err != nil {
		return 0, err
	}
	interest, _ := grid.NormalInterest(periods - 1)
	return float64(interest.ByOther * interest.ByOther), nil
}

// logDeviations are, by guarantee and fund, those of the last payment's upper bound: the
// fund's opening value times the discounted floor.
func (j guaranteeJob) logDeviations() (all [][]float64, err error) {
	s := j.scheme
	exposures, sectorExposure := s.Market.JumpExposures()
	for _, g := range s.Guarantees {
		period, credited, sector := s.Period, s.TopUp == pricing.Credited, 0.0
		if is[pricing.Maturity](g) {
			period = s.Years
		} else if is[pricing.Statutory](g) {
			period, credited = 1.0/12, true
		}
		if followsSector(g) {
			sector = logVariance(s.Market.Sector.Volatility, sectorExposure, s.Market.Jumps)
		}
		interest, err := j.lastInterest(period)
		if err != nil {
			return nil, err
		}
		var byFund []float64
		for i, f := range s.Market.Funds {
			fund := logVariance(f.Volatility, exposures[i], s.Market.Jumps)
			if credited {
				fund = max(fund, sector) // the fund is topped up to the sector
			}
			byFund = append(byFund, math.Sqrt(math.FMA(fund, max(s.Years-period, 0), math.FMA(sector, period, interest))))
		}
		all = append(all, byFund)
	}
	return all, nil
}
