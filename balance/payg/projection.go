package payg

import (
	"cmp"
	"fmt"
	"math"

	"github.com/halley-risk/halley/balance/internal/world"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
)

// Timing is when in a year its flows fall.
type Timing int

// The timings.
const (
	MidYear Timing = iota
	StartOfYear
)

func (t Timing) validate() error {
	if t != MidYear && t != StartOfYear {
		return fmt.Errorf("timing is %d; want MidYear or StartOfYear", t)
	}
	return nil
}

// A Flow is one year of a system's finances.
type Flow struct {
	Year    int
	Payroll float64
	Income  float64 // all but interest
	// BenefitTax is the part of Income that falls when benefits are cut.
	BenefitTax float64
	Cost       float64
	Interest   float64 // the year's yield on the reserve
}

// A Projection is a system's finances for two or more consecutive years.
type Projection struct {
	Reserve float64 // at the start of the first year
	Timing  Timing
	Flows   []Flow
}

func (p Projection) validate() error {
	if n := len(p.Flows); n < 2 || float64(n) > limits.Years.Max {
		return fmt.Errorf("the flows cover %d years; want 2 to %v", n, limits.Years.Max)
	}
	for i, f := range p.Flows {
		if i > 0 && f.Year != p.Flows[i-1].Year+1 {
			return fmt.Errorf("in the flows, %d follows %d; want every year once, in order", f.Year, p.Flows[i-1].Year)
		}
		err := cmp.Or(limits.Flow.Check("payroll", f.Payroll), limits.Flow.Check("cost", f.Cost), limits.Signed.Check("income", f.Income),
			limits.Amount.Check("tax on benefits", f.BenefitTax), limits.Rate.Check("interest", f.Interest))
		if err == nil && f.BenefitTax >= f.Cost {
			err = fmt.Errorf("tax on benefits is %v; want less than the cost, %v", f.BenefitTax, f.Cost)
		}
		if err != nil {
			return fmt.Errorf("year %d: %w", f.Year, err)
		}
	}
	return cmp.Or(limits.Signed.Check("reserve", p.Reserve), p.Timing.validate())
}

// A Year is a flow with what follows from it.
type Year struct {
	Flow
	IncomeRate, CostRate float64 // shares of payroll
	// Reserve is at the year's end, and TrustFundRatio is the opening one over the
	// cost. Both assume that benefits are paid in full, and so go negative.
	Reserve, TrustFundRatio float64
	// Payable is the share of benefits that can be paid if the fund may not borrow.
	Payable float64
}

// A Balance sums up a horizon.
type Balance struct {
	// IncomeRate includes the opening reserve, and CostRate a closing one of a year's
	// cost. Both are shares of payroll, and Balance is their difference.
	IncomeRate, CostRate, Balance float64
	// UnfundedObligation is the present value of cost less income and the reserve.
	UnfundedObligation float64
	// The first year that cost exceeds income, and the first that ends with a reserve
	// below 0. Each is 0 if there is none within the horizon.
	FirstDeficit, Depletion int
	// Either of these, from the first year, brings Balance to 0: a rise in the
	// contribution rate, or a cut in every benefit as a share of it. They are
	// negative in a surplus.
	TaxRise, BenefitCut float64
}

// A walk is a ledger of one path, with what only the central figures need.
type walk struct {
	ledger
	years                   []Year
	benefitTax              float64 // present value
	firstDeficit, depletion int
}

func (p Projection) walk(years int) (walk, error) {
	if err := p.validate(); err != nil {
		return walk{}, err
	}
	if years < 1 || years > len(p.Flows) {
		return walk{}, fmt.Errorf("the horizon is %d years; want 1 to %d, which the flows cover", years, len(p.Flows))
	}
	w := walk{ledger: newLedger(newDiscounter(world.CentralLane(), p.Timing), p.Reserve)}
	ratio, unspent := w.Vector(), max(p.Reserve, 0) // unspent is a present value, of a fund that may not borrow
	for _, f := range p.Flows[:years] {
		w.next([]float64{f.Interest})
		w.fundRatio(ratio, []float64{f.Cost})
		w.add([]float64{f.Payroll}, []float64{f.Income}, []float64{f.Cost})
		w.benefitTax = math.FMA(f.BenefitTax, w.flows[0], w.benefitTax)
		payable := (unspent/w.flows[0] + f.Income - f.BenefitTax) / (f.Cost - f.BenefitTax)
		unspent = max(math.FMA(f.Income-f.Cost, w.flows[0], unspent), 0)
		w.years = append(w.years, Year{f, f.Income / f.Payroll, f.Cost / f.Payroll, w.surplus[0] / w.closing[0], ratio[0], min(max(payable, 0), 1)})
		if f.Cost > f.Income {
			w.firstDeficit = cmp.Or(w.firstDeficit, f.Year)
		}
		if w.surplus[0] < 0 {
			w.depletion = cmp.Or(w.depletion, f.Year)
		}
	}
	return w, nil
}

// Annual returns each year's rates, reserve and share of benefits payable.
func (p Projection) Annual() ([]Year, error) {
	w, err := p.walk(len(p.Flows))
	return w.years, err
}

// Balance sums up the first so many years. The target reserve is the next year's
// cost, which past the last flow repeats its growth.
func (p Projection) Balance(years int) (Balance, error) {
	w, err := p.walk(years)
	if err != nil {
		return Balance{}, err
	}
	nextCost := w.Vector()
	if years < len(p.Flows) {
		nextCost[0] = p.Flows[years].Cost
	} else {
		extrapolate(w.Lanes, nextCost, []float64{p.Flows[years-1].Cost}, []float64{p.Flows[years-2].Cost})
	}
	return w.summary(nextCost), nil
}

func (w walk) summary(nextCost []float64) Balance {
	balance := w.Vector()
	w.balance(balance, nextCost)
	payroll, cost := w.payroll[0], math.FMA(nextCost[0], w.closing[0], w.cost[0])
	return Balance{
		IncomeRate: (w.surplus[0] + w.cost[0]) / payroll, CostRate: cost / payroll, Balance: balance[0], UnfundedObligation: -w.surplus[0],
		FirstDeficit: w.firstDeficit, Depletion: w.depletion, TaxRise: -balance[0], BenefitCut: -balance[0] * payroll / (cost - w.benefitTax),
	}
}

// InfiniteBalance sums up all time, with no target reserve. After the last year
// every flow grows at the given rate, which must be below that year's interest.
func (p Projection) InfiniteBalance(growth float64) (Balance, error) {
	w, err := p.walk(len(p.Flows))
	if err = cmp.Or(err, limits.Rate.Check("growth", growth)); err != nil {
		return Balance{}, err
	}
	last := p.Flows[len(p.Flows)-1]
	if !(last.Interest-growth > 1e-9) {
		return Balance{}, fmt.Errorf("growth is %v; want less than the last year's interest, %v, or the present values are infinite", growth, last.Interest)
	}
	// Later years are a geometric series, in multiples of the last one's present value.
	later := w.flows[0] * (1 + growth) / (last.Interest - growth)
	closingSurplus := w.surplus[0]
	w.flows[0] = later
	w.add([]float64{last.Payroll}, []float64{last.Income}, []float64{last.Cost})
	w.benefitTax = math.FMA(last.BenefitTax, later, w.benefitTax)
	if w.depletion == 0 && w.surplus[0] < 0 {
		// After n more years, the share 1 - ratio^n of the later deficit has fallen due.
		unspentShare := w.surplus[0] / (w.surplus[0] - closingSurplus)
		w.depletion = last.Year + 1 + int(vec.Log(unspentShare)/vec.Log((1+growth)/(1+last.Interest)))
	}
	return w.summary(w.Vector()), nil
}
