package payg

import (
	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/balance/internal/world"
	"github.com/halley-risk/halley/internal/vec"
)

// A run turns the world's paths into flows, a year at a time.
type run struct {
	*world.Paths
	system *prepared
	// bases are the cohorts' benefits over index, by years since they were set. A
	// benefit in payment is then its base times this year's index.
	bases [][]float64
	index []float64
	// Per unit of a weighted headcount.
	earnings, disabilityBenefit []float64
	flows                       flows
}

type flows struct{ payroll, oldAge, disability, cost, benefitTax, income []float64 }

func (p *prepared) start(l world.Lanes, deviating []cohort.Source) *run {
	r := &run{
		Paths: p.plan.Start(l, max(p.Scheme.WageLag, p.Scheme.DisabilityWageYears), deviating), system: p,
		bases: l.Vectors(p.plan.LastAge + 1 - p.benefitAge), index: l.Vector(), earnings: l.Vector(), disabilityBenefit: l.Vector(),
		flows: flows{l.Vector(), l.Vector(), l.Vector(), l.Vector(), l.Vector(), l.Vector()},
	}
	for back, base := range r.bases {
		price, realWage := p.plan.Past(-1 - back - p.Scheme.WageLag)
		indexPrice, indexWage := p.plan.Past(-2 - back)
		r.Fill(base, price*realWage/(indexPrice*vec.Exp(p.Scheme.WageIndexation*vec.Log(indexWage))))
	}
	return r
}

func (r *run) next() bool {
	if !r.Next() {
		return false
	}
	s := r.system.Scheme
	if copy(r.index, r.Prices[1]); s.WageIndexation != 0 {
		r.Log(r.index, r.RealWages[1])
		r.Exp(r.index, s.WageIndexation, r.index, 0)
		r.Mul(r.index, r.index, r.Prices[1])
	}
	world.Age(r.bases)
	r.Mul(r.bases[0], r.Prices[s.WageLag], r.RealWages[s.WageLag])
	r.Div(r.bases[0], r.bases[0], r.index)

	r.Mul(r.earnings, r.Prices[0], r.RealWages[0])
	r.Mul(r.earnings, r.earnings, r.Employed)
	r.Fill(r.disabilityBenefit, 0)
	for _, realWage := range r.RealWages[:s.DisabilityWageYears] {
		r.AddProduct(r.disabilityBenefit, 1/float64(s.DisabilityWageYears), realWage, r.Prices[0])
	}
	r.Mul(r.disabilityBenefit, r.disabilityBenefit, r.Prevalence)
	return true
}

// flowsOf returns a variant's flows this year, in vectors that the next call reuses.
func (r *run) flowsOf(variant int) flows {
	w, f := r.system.variants[variant][r.Year], r.flows
	r.Fill(f.payroll, 0)
	r.Fill(f.oldAge, 0)
	r.Fill(f.disability, 0)
	r.AddWeighted(f.payroll, w.earning, r.People)
	r.AddWeighted(f.disability, w.disabled, r.People)
	for age, people := range r.People {
		if w.claiming[age] != 0 {
			r.AddProduct(f.oldAge, w.claiming[age], people, r.bases[max(age-r.system.benefitAge, 0)])
		}
	}
	r.Mul(f.payroll, f.payroll, r.earnings)
	r.Mul(f.oldAge, f.oldAge, r.index)
	r.Mul(f.disability, f.disability, r.disabilityBenefit)
	r.Linear2(f.cost, 1, f.oldAge, 1, f.disability, 0)
	r.Linear(f.benefitTax, w.benefitTax, f.cost, 0)
	r.Linear2(f.income, w.contributionRate, f.payroll, 1, f.benefitTax, 0)
	return f
}
