package funding

import (
	"github.com/halley-risk/halley/balance/amortize"
	"github.com/halley-risk/halley/balance/internal/world"
	"github.com/halley-risk/halley/balance/life"
)

// unitSchedule repays a deficit of 1. An internal method shares it among today's
// actives by salary, and counts on their dying as the ultimate table says.
func (p Plan) unitSchedule(groups []group) (amortize.Schedule, error) {
	debt := amortize.Debt{Deficit: 1, Years: p.Repayment.Years, Interest: p.Interest, SalaryGrowth: p.SalaryGrowth,
		Decrements: life.Decrements{FirstAge: p.Mortality.Table.FirstAge, Causes: []string{"death"}}}
	for _, q := range p.Mortality.Table.Rates {
		debt.Decrements.Rates = append(debt.Decrements.Rates, []float64{q})
	}
	for _, g := range groups {
		if g.active() && g.age < p.RetirementAge {
			debt.Members = append(debt.Members, amortize.Member{Age: g.age, RetirementAge: p.RetirementAge, Weight: g.amount})
		}
	}
	return debt.Schedule(p.Repayment.Method)
}

// spreadFactor is the paper's z: one over the actives' mean future service, at the
// assumed interest. With no actives left, all is due at once.
func (v yearValues) spreadFactor() float64 {
	if v.service == 0 {
		return 1
	}
	return v.actives / v.service
}

// supplement sets the account's supplementary cost from its unfunded liability.
func (r *run) supplement(a *account) {
	if r.Repayment.Years == 0 {
		r.Linear(a.supplementary, r.central[r.year].spreadFactor(), a.unfunded, 0)
		return
	}
	// What the running schedules do not still cover starts a new one.
	world.Age(a.layers)
	copy(a.layers[0], a.unfunded)
	clear(a.supplementary)
	for k := len(a.layers) - 1; k >= 0; k-- {
		if k > 0 {
			r.Add(a.layers[0], -r.schedule.ExpectedDeficits[k], a.layers[k])
		}
		r.Add(a.supplementary, r.schedule.ExpectedPayments[k], a.layers[k])
	}
}
