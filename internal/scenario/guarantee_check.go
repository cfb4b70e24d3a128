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
		if !c.simulated() || !c.hasClosedForm {
			continue
		}
		firstFund := i - i%perGuarantee
		if p.Level == pricing.FundLevel {
			c.LogDeviation = j.logDeviation(j.scheme.Guarantees[i/perGuarantee], funds[i-firstFund], interest)
			c.verdict = threshold.Judge(c.Row)
			continue
		}
		var parts []crosscheck.Part
		for k, f := range funds {
			if member := comparisons[firstFund+k]; p.Level == pricing.TotalLevel || f.Segment == p.Name {
				parts = append(parts, crosscheck.Part{Row: member.Row, Weight: f.Assets / p.Assets, Verdict: member.verdict})
			}
		}
		c.verdict = threshold.JudgeAverage(c.Row, parts)
	}
	return comparisons, nil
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
