package amortize

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/halley-risk/halley/balance/internal/world"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/sim"
)

// A Study pays fixed schedules into a fund whose return is uncertain. The
// deficit left is the scheduled one, plus what the fund lacks against one that
// earned Interest. All the schedules see the same returns.
type Study struct {
	Schedules []Schedule
	Interest  float64 // that the schedules assumed
	Assets    float64 // when repayment starts
	// The fund's yearly return is lognormal, with this mean and log volatility.
	Return, Volatility float64
}

// A Risk is one schedule under those returns.
type Risk struct {
	Deficits []sim.Summary // at the end of each year, with percentiles
	// The means of these are the chances of meeting each test of Legality, of meeting
	// both, and of ending with no deficit. A year that opens with none is not tested.
	HalfTerm, Yearly, Both, Repaid sim.Summary
}

const chances = 4

// Model returns a model for sim.Run. Pass the summaries to Risk.
func (v Study) Model() (sim.Model, error) {
	if slices.ContainsFunc(v.Schedules, func(s Schedule) bool { return len(s.Payments) == 0 || len(s.Deficits) != len(s.Payments)+1 }) {
		return nil, errors.New("a schedule is empty or incomplete; want those that Debt.Schedule gives")
	}
	if err := cmp.Or(limits.Rate.Check("interest", v.Interest), limits.Amount.Check("assets", v.Assets),
		limits.Rate.Check("the return", v.Return), limits.Volatility.Check("volatility", v.Volatility)); err != nil {
		return nil, err
	}
	return model{v}, nil
}

type model struct{ Study }

func (m model) Outputs() (outputs []sim.Output) {
	for i, s := range m.Schedules {
		for k := range s.Payments {
			outputs = append(outputs, sim.Output{Name: fmt.Sprintf("schedule %d: deficit after year %d", i+1, k+1), Percentiles: true})
		}
		outputs = append(outputs, slices.Repeat([]sim.Output{{Name: fmt.Sprintf("schedule %d: a test", i+1)}}, chances)...)
	}
	return outputs
}

func (m model) Factors() []sim.Factor {
	var years int
	for _, s := range m.Schedules {
		years = max(years, len(s.Payments))
	}
	return []sim.Factor{{Steps: years, Bridge: true}}
}

func (m model) Simulate(t *sim.Tile) {
	l, output := world.LanesOf(t), 0
	record := func(values []float64) {
		t.Record(output, values)
		output++
	}
	for _, s := range m.Schedules {
		n, opening, planned := len(s.Payments), s.Deficits[0], m.Assets
		slack := float64(tolerance * max(opening, m.Assets*1e-3))
		fund, deficit, yearly, half, before, x := l.Filled(m.Assets), l.Filled(opening), l.Filled(1), l.Vector(), l.Vector(), l.Vector()
		for k := 0; k <= n; k++ {
			if k > 0 {
				t.Normals(x, k-1, 0)
				l.Exp(x, m.Volatility, x, -m.Volatility*m.Volatility/2)
				l.Linear(fund, 1, fund, s.Payments[k-1])
				l.Linear(fund, 1+m.Return, fund, 0)
				l.Mul(fund, fund, x)
				planned = float64((planned + s.Payments[k-1]) * (1 + m.Interest))
				copy(before, deficit)
				l.Linear(deficit, -1, fund, planned)
				l.Linear(deficit, 1, deficit, s.Deficits[k])
				record(deficit)
				l.Linear2(x, 1, before, -1, deficit, 0)
				l.MarkBelow(x, before, slack, limits.Finite.Max)
				l.MarkBelow(yearly, x, float64(leastYearlyFall*opening)-slack, 0)
			}
			for _, middle := range [...]int{n / 2, (n + 1) / 2} {
				if k == middle {
					l.Add(half, 0.5, deficit)
				}
			}
		}
		clear(x)
		l.MarkBelow(x, half, float64(opening/2)+slack, 1)
		record(x)
		record(yearly)
		l.Mul(x, x, yearly)
		record(x)
		clear(x)
		l.MarkBelow(x, deficit, slack, 1)
		record(x)
	}
}

// Risk arranges what sim.Run returned for the Model, by schedule.
func (v Study) Risk(summaries []sim.Summary) (outcomes []Risk, err error) {
	if want := len(model{v}.Outputs()); len(summaries) != want {
		return nil, fmt.Errorf("there are %d summaries; want the %d of this model", len(summaries), want)
	}
	for _, s := range v.Schedules {
		n := len(s.Payments)
		outcomes = append(outcomes, Risk{summaries[:n], summaries[n], summaries[n+1], summaries[n+2], summaries[n+3]})
		summaries = summaries[n+chances:]
	}
	return outcomes, nil
}
