package funding

import (
	"fmt"

	"github.com/halley-risk/halley/balance/amortize"
	"github.com/halley-risk/halley/balance/internal/world"
	"github.com/halley-risk/halley/internal/limits"
)

// prepared is a checked plan with its values by year.
type prepared struct {
	Plan
	groups   []group
	central  []yearValues
	byNode   [][]yearValues // at each of shifts if rates move, else central alone
	schedule amortize.Schedule
	// negligible is a liability too small for a ratio: that of new entrants, or of the last few pensioners.
	negligible float64
}

func (p Plan) prepare() (*prepared, error) {
	err := p.validate()
	if err != nil {
		return nil, err
	}
	ready := &prepared{Plan: p}
	if ready.groups, err = p.groups(); err != nil {
		return nil, err
	}
	if ready.central, err = p.valuesAt(ready.groups, p.Interest); err != nil {
		return nil, err
	}
	ready.negligible = limits.Flow.Min
	for _, g := range ready.groups {
		ready.negligible += float64(1e-9 * g.amount)
	}
	if ready.byNode = [][]yearValues{ready.central}; p.Repayment.Years > 0 {
		ready.schedule, err = p.unitSchedule(ready.groups)
	}
	return ready, err
}

// An account is one method's fund. Its other vectors are this year's figures.
type account struct {
	fund, liability, normalCost, unfunded, supplementary, contribution []float64
	layers                                                             [][]float64 // deficits, by years since they arose
}

// A run values and funds the plan on vectors of paths.
type run struct {
	*prepared
	world.Lanes
	year     int
	weights  [][]float64 // by node
	wages    [][]float64 // over the assumed: by tranche, and last the actives'
	accounts []account

	retired, benefits []float64
	unowed, x         []float64 // scratch
}

func (p *prepared) start(l world.Lanes) *run {
	r := &run{prepared: p, Lanes: l, weights: l.Vectors(len(p.byNode)), wages: [][]float64{l.Filled(1), l.Filled(1), l.Filled(1)},
		retired: l.Vector(), benefits: l.Vector(), unowed: l.Vector(), x: l.Vector()}
	copy(r.weights[len(r.weights)/2], r.wages[0])
	for range p.Methods {
		r.accounts = append(r.accounts, account{l.Vector(), l.Vector(), l.Vector(), l.Vector(), l.Vector(), l.Vector(), l.Vectors(len(p.schedule.Payments))})
	}
	return r
}

// addValue adds a value, at each path's rate and times its wages, to dst.
func (r *run) addValue(dst, wages []float64, of func(*yearValues) float64) {
	if of(&r.central[r.year]) == 0 && of(&r.byNode[0][r.year]) == 0 {
		return
	}
	clear(r.x)
	for node, weight := range r.weights {
		r.Add(r.x, of(&r.byNode[node][r.year]), weight)
	}
	r.AddProduct(dst, 1, r.x, wages)
}

func (p Plan) methodIn(year int, first Method) Method {
	if p.Change != nil && year >= p.Change.Year {
		return p.Change.Method
	}
	return first
}

// value works out this year's figures.
func (r *run) value() {
	clear(r.retired)
	clear(r.benefits)
	for tranche := range r.central[r.year].benefits {
		r.addValue(r.retired, r.wages[tranche], func(v *yearValues) float64 { return v.retiredLiability[tranche] })
		r.addValue(r.benefits, r.wages[tranche], func(v *yearValues) float64 { return v.benefits[tranche] })
	}
	for i := range r.accounts {
		a, m, wages := &r.accounts[i], r.methodIn(r.year, r.Methods[i]), r.wages[r.year+2]
		copy(a.liability, r.retired)
		clear(a.normalCost)
		r.addValue(a.liability, wages, func(v *yearValues) float64 { return v.liability[m] })
		r.addValue(a.normalCost, wages, func(v *yearValues) float64 { return v.normalCost[m] })
		if r.year == 0 {
			if copy(a.fund, a.liability); r.Fund != nil {
				r.Linear(a.fund, 0, a.fund, *r.Fund)
			}
		}
		r.Linear2(a.unfunded, 1, a.liability, -1, a.fund, 0)
		r.supplement(a)
		if r.Linear2(a.contribution, 1, a.normalCost, 1, a.supplementary, 0); !r.Repayment.AllowRefunds {
			r.Clamp(a.contribution, a.contribution, 0, limits.Finite.Max)
		}
	}
}

// advance takes the year's gross return, and the growth of wages over the assumed.
func (r *run) advance(growth, wageGrowth []float64) {
	for _, a := range r.accounts {
		r.Add(a.fund, 1, a.contribution)
		r.Add(a.fund, -1, r.benefits)
		r.Mul(a.fund, a.fund, growth)
	}
	wages := r.Vector()
	r.Mul(wages, r.wages[r.year+2], wageGrowth)
	r.wages = append(r.wages, wages)
	r.year++
}

// A Valuation is a plan at the start of a year, before its flows.
type Valuation struct {
	Year                        int // from 0
	Method                      Method
	Actives, Payroll            float64
	NormalCost, Liability, Fund float64
	// FundedRatio is Fund over Liability, or with no liability 1, or 0 if the fund is in debt.
	FundedRatio float64
	// Contribution is the normal and the supplementary cost, unless that is a refund
	// and refunds are not allowed. Benefits are at their value at the year's start.
	SupplementaryCost, Contribution, Benefits float64
	// Gain is how much less the unfunded liability is than last year's assumptions
	// foresaw, apart from MethodChange: the rise in the liability from a new method.
	Gain, MethodChange float64
}

// Central returns the valuations of each year, for each of Methods. Experience is
// as assumed, but for its ExcessReturn.
func (p Plan) Central() ([][]Valuation, error) {
	ready, err := p.prepare()
	if err != nil {
		return nil, err
	}
	all := make([][]Valuation, len(p.Methods))
	r := ready.start(world.CentralLane())
	for t, values := range ready.central {
		r.value()
		for i, a := range r.accounts {
			v := Valuation{
				Year: t, Method: p.methodIn(t, p.Methods[i]), Actives: values.actives, Payroll: values.payroll, NormalCost: a.normalCost[0], Liability: a.liability[0],
				Fund: a.fund[0], SupplementaryCost: a.supplementary[0], Contribution: a.contribution[0], Benefits: r.benefits[0],
			}
			if v.FundedRatio = 1; v.Liability >= ready.negligible {
				v.FundedRatio = v.Fund / v.Liability
			} else if v.Fund < -ready.negligible {
				v.FundedRatio = 0
			}
			if t > 0 {
				last := all[i][t-1]
				v.MethodChange = values.liability[v.Method] - values.liability[last.Method]
				v.Gain = float64((last.Liability-last.Fund+last.NormalCost-last.Contribution)*(1+p.Interest)) - (v.Liability - v.MethodChange - v.Fund)
			}
			if !limits.Finite.Holds(v.Liability + v.Fund + v.Contribution + v.Gain) {
				return nil, fmt.Errorf("the valuation overflows in year %d; want fewer years or lower rates", t)
			}
			all[i] = append(all[i], v)
		}
		r.advance([]float64{1 + p.Interest + p.Experience.ExcessReturn}, []float64{1})
	}
	return all, nil
}
