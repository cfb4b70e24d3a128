package notional

import (
	"math"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/balance/internal/world"
	"github.com/halley-risk/halley/internal/vec"
)

// fundFactor addresses the buffer fund's own shocks, clear of the outlook's.
const fundFactor = 1 << 16

// A book is every cohort's rights. Amounts are kept over the index, so that
// indexation is one multiplication and not one for each cohort.
type book struct {
	index    []float64
	accounts [][]float64 // by age
	pensions [][]float64 // by years since retirement
	paid     []float64   // this year, in money
}

type run struct {
	*world.Paths
	system *prepared
	// unbalanced is the same system with no balancing, to measure its cost by.
	actual, unbalanced book

	// By years since retirement: survival to it, less the norm; and the value of the
	// later pensions per unit of this year's, by this year's life table.
	continuing, later [][]float64
	credits           [][]float64 // by age

	fund, asset, toContributors, toPensioners, liabilities, ratio []float64
	contributions, fundReturn, indexation, longevity, duration    []float64
	balanceIndex, x, y                                            []float64
}

func (p *prepared) start(l world.Lanes) *run {
	r := &run{
		Paths: p.plan.Start(l, 0, cohort.Sources()), system: p, actual: p.openBook(l), unbalanced: p.openBook(l),
		continuing: l.Vectors(len(p.pensions)), later: l.Vectors(len(p.pensions)), credits: l.Vectors(len(p.accounts)),
		fund: l.Filled(p.BufferFund), ratio: l.Filled(1), balanceIndex: l.Filled(1),
	}
	for _, v := range []*[]float64{
		&r.asset, &r.toContributors, &r.toPensioners, &r.liabilities, &r.contributions, &r.fundReturn, &r.indexation, &r.longevity, &r.duration, &r.x, &r.y,
	} {
		*v = l.Vector()
	}
	r.setAnnuities(p.dying[0], l.Filled(1))
	r.value()
	return r
}

func (p *prepared) openBook(l world.Lanes) book {
	b := book{l.Filled(1), l.Vectors(len(p.accounts)), l.Vectors(len(p.pensions)), l.Vector()}
	for age, amount := range p.accounts {
		vec.Fill(b.accounts[age], amount)
	}
	for i, amount := range p.pensions {
		vec.Fill(b.pensions[i], amount)
	}
	return b
}

func (r *run) next() bool {
	if !r.Next() {
		return false
	}
	r.applyIndexation()
	r.setAnnuities(r.system.dying[r.Year], r.Hazard)
	r.Linear(r.duration, 1, r.duration, r.system.payIn[r.Year])

	clear(r.contributions)
	r.Mul(r.x, r.unbalanced.index, r.Employed)
	for age, perPerson := range r.system.credited {
		clear(r.credits[age])
		r.AddProduct(r.credits[age], perPerson, r.People[age], r.x)
		r.Add(r.contributions, 1, r.credits[age])
	}
	r.settle(r.actual)
	r.settle(r.unbalanced)
	r.invest()

	// What the flows and indexation leave unexplained is the change of life table.
	r.Linear2(r.longevity, -1, r.liabilities, -1, r.indexation, 0)
	r.value()
	r.Add(r.longevity, 1, r.liabilities)
	r.Add(r.longevity, -1, r.contributions)
	r.Add(r.longevity, 1, r.actual.paid)
	r.Mul(r.asset, r.contributions, r.duration)
	r.Linear2(r.ratio, 1, r.fund, 1, r.asset, 0)
	r.Div(r.ratio, r.ratio, r.liabilities)
	return true
}

func (r *run) applyIndexation() {
	// leastRatio keeps the index above 0 where a fund's debt exceeds the contribution asset.
	const leastRatio, rounding = 0.01, 1e-12
	if weight := [...]float64{FullBalancing: 1, DampedBalancing: 1.0 / 3, NoBalancing: 0}[r.system.Balancing]; weight > 0 {
		r.Linear(r.x, weight, r.ratio, 1-weight)
		r.Clamp(r.x, r.x, leastRatio, math.MaxFloat64)
		r.Mul(r.balanceIndex, r.balanceIndex, r.x)
		r.Linear(r.x, -1, r.balanceIndex, 0)
		r.MarkBelow(r.balanceIndex, r.x, rounding-1, 1) // it has caught up
	}
	r.Mul(r.unbalanced.index, r.Prices[0], r.RealWages[0])
	r.Mul(r.x, r.unbalanced.index, r.balanceIndex)
	r.Div(r.indexation, r.x, r.actual.index)
	r.Linear(r.indexation, 1, r.indexation, -1)
	r.Mul(r.indexation, r.indexation, r.liabilities)
	copy(r.actual.index, r.x)
}

// setAnnuities also sets duration to the pay-out duration, which is the sum of a
// new pension's later values over the annuity.
func (r *run) setAnnuities(dying, hazard []float64) {
	discount := 1 / (1 + r.system.Norm)
	clear(r.duration)
	for i := len(r.later) - 1; i > 0; i-- {
		r.Linear(r.continuing[i], -discount*dying[r.system.RetirementAge+i], hazard, discount)
		r.Clamp(r.continuing[i], r.continuing[i], 0, 1)
		r.Linear(r.x, 1, r.later[i], 1)
		r.Mul(r.later[i-1], r.continuing[i], r.x)
		r.Add(r.duration, 1, r.x)
		r.Mul(r.duration, r.duration, r.continuing[i])
	}
	r.Linear(r.x, 1, r.later[0], 1)
	r.Div(r.duration, r.duration, r.x)
}

// settle credits the year's contributions, retires a cohort and pays the pensions.
func (r *run) settle(b book) {
	vec.Fill(r.x, 1)
	r.Div(r.x, r.x, b.index)
	world.Age(b.accounts)
	for age, credits := range r.credits {
		r.AddProduct(b.accounts[age], 1, credits, r.x)
	}
	world.Age(b.pensions)
	retiring := b.accounts[len(b.accounts)-1]
	r.Linear(r.x, 1, r.later[0], 1)
	r.Div(b.pensions[0], retiring, r.x)
	clear(retiring)
	copy(b.paid, b.pensions[0])
	for i := 1; i < len(b.pensions); i++ {
		r.Mul(b.pensions[i], b.pensions[i], r.continuing[i])
		r.Add(b.paid, 1, b.pensions[i])
	}
	r.Mul(b.paid, b.paid, b.index)
}

func (r *run) invest() {
	s := r.system
	if vec.Fill(r.x, 1); r.Tile != nil && s.FundVolatility > 0 {
		r.Tile.Normals(r.x, r.Year, fundFactor)
		r.Exp(r.x, s.FundVolatility, r.x, -s.FundVolatility*s.FundVolatility/2)
	}
	// A fund in debt pays the yield, and has no investments to earn more on.
	r.Linear(r.x, 1+s.FundPremium, r.x, 0)
	r.MarkBelow(r.x, r.fund, 0, 1)
	r.Linear(r.y, 1, r.Yield, 1)
	r.Mul(r.x, r.x, r.y)
	r.Linear(r.x, 1, r.x, -1)
	r.Mul(r.fundReturn, r.fund, r.x)
	r.Linear2(r.x, 1, r.contributions, -1, r.actual.paid, 0)
	r.Add(r.x, 1, r.fundReturn)
	r.Add(r.fund, 1, r.x)
}

func (r *run) value() {
	clear(r.toContributors)
	for _, account := range r.actual.accounts {
		r.Add(r.toContributors, 1, account)
	}
	clear(r.toPensioners)
	for i, pension := range r.actual.pensions {
		r.AddProduct(r.toPensioners, 1, pension, r.later[i])
	}
	r.Mul(r.toContributors, r.toContributors, r.actual.index)
	r.Mul(r.toPensioners, r.toPensioners, r.actual.index)
	r.Linear2(r.liabilities, 1, r.toContributors, 1, r.toPensioners, 0)
}
