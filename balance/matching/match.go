package matching

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/lp"
)

// A Strategy is a set of constraints on a portfolio.
type Strategy int

const (
	// CashFlow meets every payment from the bonds' flows and cash carried forward.
	CashFlow Strategy = iota
	// Duration has at least the payments' present value and convexity, and their duration.
	Duration
	// Horizon is Duration that also meets the first years' payments in cash.
	Horizon
)

// String returns the name that scenarios use.
func (s Strategy) String() string {
	if s < CashFlow || s > Horizon {
		return "unknown"
	}
	return [...]string{"cash-flow", "duration", "horizon"}[s]
}

// A Problem is payments to match, and the bonds on offer.
type Problem struct {
	Payments Flows
	Bonds    []Bond
	Yield    float64 // for measures, and for bonds with no price
	Reinvest float64 // the rate on cash carried forward
	Horizon  int     // the years that strategy Horizon meets in cash
}

// A Portfolio is a match. Its measures are at the problem's yield.
type Portfolio struct {
	Quantities, Prices []float64 // by bond
	Cost               float64
	Flows              Flows
	Measures
	Redington Redington
}

// Redington has his conditions for immunity to a small parallel shift in the yield,
// each within rounding: a present value of at least the payments', their duration,
// and at least their convexity.
type Redington struct{ PresentValue, Duration, Convexity bool }

// ErrNoMatch is wrapped by the error for constraints that the bonds cannot meet,
// which names the year or the constraint.
var ErrNoMatch = errors.New("no match is possible")

// rounding is how far a solution may miss a constraint, as a share of the payments' value.
const rounding = 1e-8

func (p Problem) validate(s Strategy) error {
	switch {
	case s < CashFlow || s > Horizon:
		return fmt.Errorf("the strategy is %d; want CashFlow, Duration or Horizon", s)
	case len(p.Bonds) == 0 || len(p.Bonds) > limits.Bonds:
		return fmt.Errorf("there are %d bonds; want 1 to %d", len(p.Bonds), limits.Bonds)
	case s == Horizon && p.Horizon < 1:
		return fmt.Errorf("the horizon is %d years; want at least 1", p.Horizon)
	}
	err := cmp.Or(limits.Years.Check("the last payment's year", float64(len(p.Payments))), limits.Valuation.Check("the yield", p.Yield), limits.Valuation.Check("the rate on cash", p.Reinvest))
	for i, amount := range p.Payments {
		err = cmp.Or(err, limits.Amount.Check(fmt.Sprint("the payment of year ", i+1), amount))
	}
	for _, b := range p.Bonds {
		err = cmp.Or(err, b.validate())
	}
	return cmp.Or(err, limits.Flow.Check("the payments' present value", p.Payments.At(p.Yield).PresentValue))
}

// Match returns the cheapest portfolio under a strategy, after verifying it against
// the constraints. Where several cost the same, it returns the same one every time.
func (p Problem) Match(ctx context.Context, s Strategy) (Portfolio, error) {
	if err := p.validate(s); err != nil {
		return Portfolio{}, err
	}
	cashYears := [...]int{CashFlow: len(p.Payments), Horizon: min(p.Horizon, len(p.Payments))}[s]
	immunising := len(immunity)
	if s == CashFlow {
		immunising = 0
	}
	program := p.newProgram()
	most := make([]float64, len(p.Bonds))
	for j, b := range p.Bonds {
		most[j] = min(b.most(), 1e100)
	}
	if year := p.firstShortYear(program.flowsOf(most), cashYears); year > 0 {
		return Portfolio{}, fmt.Errorf("%v: %w: all the bonds on offer do not pay enough by year %d", s, ErrNoMatch, year)
	}
	quantities, err := program.solve(ctx, cashYears, immunising)
	if errors.Is(err, lp.ErrInfeasible) {
		err = program.diagnose(ctx, cashYears, immunising)
	}
	if err != nil {
		return Portfolio{}, fmt.Errorf("%v: %w", s, err)
	}
	program.topUp(quantities, cashYears)
	f := Portfolio{Quantities: quantities, Prices: program.prices, Flows: program.flowsOf(quantities)}
	for j, quantity := range quantities {
		f.Cost = math.FMA(quantity, f.Prices[j], f.Cost)
	}
	f.Measures = f.Flows.At(p.Yield)
	owed := program.owed
	f.Redington = Redington{
		f.PresentValue >= owed.PresentValue*(1-rounding), math.Abs(f.Duration-owed.Duration) <= rounding*owed.Duration, f.Convexity >= owed.Convexity*(1-rounding),
	}
	if year := p.firstShortYear(f.Flows, cashYears); year > 0 {
		return Portfolio{}, fmt.Errorf("%v: the solver's portfolio fails verification: it is short of cash in year %d", s, year)
	}
	if immunising > 0 && f.Redington != (Redington{true, true, true}) {
		return Portfolio{}, fmt.Errorf("%v: the solver's portfolio fails verification: it misses Redington's conditions", s)
	}
	return f, nil
}

// firstShortYear returns 0 if the inflows meet the payments of so many years.
func (p Problem) firstShortYear(inflows Flows, years int) int {
	var cash float64
	for year := 1; year <= years; year++ {
		cash = math.FMA(cash, 1+p.Reinvest, inflows.in(year)-p.Payments.in(year))
		if cash < -rounding*slices.Max(p.Payments) || cash < 0 && !slices.ContainsFunc(inflows[:min(year, len(inflows))], func(x float64) bool { return x > 0 }) {
			return year
		}
	}
	return 0
}
