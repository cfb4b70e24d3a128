package scenario

import (
	"math"

	"github.com/halley-risk/halley/internal/crosscheck"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/pricing"
	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

// compare judges each fund's premium, and then each average with its funds'
// verdicts in hand.
func (j guaranteeJob) compare(threshold crosscheck.Threshold, premiums []pricing.Premium, summaries []sim.Summary) ([]comparison, error) {
	interest, err := j.lastInterest()
	if err != nil {
		return nil, err
	}
	funds, perGuarantee := j.scheme.Market.Funds, len(premiums)/len(j.scheme.Guarantees)
	comparisons := make([]comparison, len(premiums))
	for i, p := range premiums {
		c := &comparisons[i]
		c.Estimate, c.Expected, c.hasClosedForm = summaryAt(summaries, i), p.ClosedForm, p.HasClosedForm
		if !c.simulated() {
			continue
		}
		firstFund := i - i%perGuarantee
		var parts []crosscheck.Part
		if p.Level == pricing.FundLevel {
			c.Cap, c.LogDeviation = j.capOf(p), j.logDeviation(j.scheme.Guarantees[i/perGuarantee], funds[i-firstFund], interest)
		} else {
			for k, f := range funds {
				if member := comparisons[firstFund+k]; p.Level == pricing.TotalLevel || f.Segment == p.Name {
					parts = append(parts, crosscheck.Part{Row: member.Row, Weight: f.Assets / p.Assets, Verdict: member.verdict})
				}
			}
		}
		c.verdict = verdictOf(threshold, *c, parts)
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
	return float64((s.Years/s.Period*max(math.Pow(1+s.Growth, s.Years), 1))*(1+p.ClosedForm)) + p.ClosedForm
}

// lastInterest is the last period's, which is the most uncertain.
func (j guaranteeJob) lastInterest() (processes.NormalInterest, error) {
	periods, err := limits.Periods(j.scheme.Years, j.scheme.Period)
	if err != nil {
		return processes.NormalInterest{}, err
	}
	grid, err := j.scheme.Market.Grid(j.scheme.Years/float64(periods), periods)
	if err != nil {
		return processes.NormalInterest{}, err
	}
	interest, _ := grid.NormalInterest(periods - 1)
	return interest, nil
}

// logDeviation is that of the last payment's upper bound: the fund's opening value
// times the discounted floor.
func (j guaranteeJob) logDeviation(g pricing.Guarantee, f processes.Fund, interest processes.NormalInterest) float64 {
	s, fund, sector := j.scheme, f.Volatility, 0.0
	if isRelative(g) {
		sector = s.Market.Sector.Volatility
	}
	if s.TopUp == pricing.Credited {
		fund = max(fund, sector) // the fund is topped up to the sector
	}
	return math.Sqrt(float64(fund*fund*max(s.Years-s.Period, 0)) + float64(sector*sector*s.Period) +
		float64(interest.BySector*interest.BySector) + float64(interest.ByOther*interest.ByOther))
}
