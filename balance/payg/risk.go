package payg

import (
	"fmt"
	"slices"

	"github.com/halley-risk/halley/sim"
)

// Never is the value of an Outcome on paths where no year, or no rise, would do.
const Never = 1e9

// Risk arranges the summaries of a simulation. Its slices are by year.
type Risk struct {
	Baseline Outcome
	Reforms  []Outcome
	// The baseline's yearly figures, as in Year, with percentiles.
	CostRate, IncomeRate, TrustFundRatio []sim.Summary
}

// An Outcome is the baseline or a reform over the whole horizon. All its summaries
// but DepletedBy have percentiles.
type Outcome struct {
	Balance, UnfundedObligation sim.Summary
	// The changes are from the baseline, path by path.
	BalanceChange, UnfundedObligationChange sim.Summary
	// DepletionYear is Never on a path whose reserve lasts.
	DepletionYear sim.Summary
	// RequiredRise is the least constant rise in the contribution rate, from
	// SolvencyFrom, with which a path's reserve never ends a year below 0. Its 90th
	// percentile keeps 90% of paths solvent. It is Never if the reserve runs out earlier.
	RequiredRise sim.Summary
	// DepletedBy is 1 once the reserve has run out, so its mean is a probability.
	DepletedBy []sim.Summary
}

// The outputs are the yearly fans, then each variant's figures and DepletedBy.
const (
	costRateFan = iota
	incomeRateFan
	fundRatioFan
	fans
)

const (
	balanceOutput = iota
	unfundedOutput
	balanceChangeOutput
	unfundedChangeOutput
	depletionOutput
	riseOutput
	firstDepletedOutput
)

func (s System) fanOutput(fan, year int) int { return fan*s.Outlook.Years + year }

func (s System) variantOutput(variant, slot int) int {
	return fans*s.Outlook.Years + variant*(firstDepletedOutput+s.Outlook.Years) + slot
}

func (m model) Outputs() []sim.Output {
	var outputs []sim.Output
	byYear := func(name string, percentiles bool) {
		for _, a := range m.plan.Central {
			outputs = append(outputs, sim.Output{Name: fmt.Sprint(name, " in ", a.Year), Percentiles: percentiles})
		}
	}
	for _, name := range [fans]string{"cost rate", "income rate", "trust fund ratio"} {
		byYear(name, true)
	}
	for _, r := range slices.Concat([]Reform{{Name: "baseline"}}, m.Reforms) {
		for _, name := range [firstDepletedOutput]string{"balance", "unfunded obligation", "change in balance", "change in unfunded obligation", "depletion year", "required rise"} {
			outputs = append(outputs, sim.Output{Name: r.Name + ": " + name, Percentiles: true})
		}
		byYear(r.Name+": depleted", false)
	}
	return outputs
}

// Risk arranges what sim.Run returned for the system's Model.
func (s System) Risk(summaries []sim.Summary) (Risk, error) {
	if want := s.variantOutput(1+len(s.Reforms), 0); len(summaries) != want || s.Outlook.Years < 1 {
		return Risk{}, fmt.Errorf("there are %d summaries; want the %d of this system's model", len(summaries), want)
	}
	var outcomes []Outcome
	for variant := range 1 + len(s.Reforms) {
		own := summaries[s.variantOutput(variant, 0):s.variantOutput(variant+1, 0)]
		outcomes = append(outcomes, Outcome{
			own[balanceOutput], own[unfundedOutput], own[balanceChangeOutput], own[unfundedChangeOutput],
			own[depletionOutput], own[riseOutput], own[firstDepletedOutput:],
		})
	}
	fan := func(fan int) []sim.Summary { return summaries[s.fanOutput(fan, 0):s.fanOutput(fan+1, 0)] }
	return Risk{outcomes[0], outcomes[1:], fan(costRateFan), fan(incomeRateFan), fan(fundRatioFan)}, nil
}
