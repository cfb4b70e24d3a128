// Package matching buys bonds against a pension plan's payments at the least cost,
// by cash-flow, duration or horizon matching, and simulates each portfolio's surplus
// under random interest rates.
//
// It follows De la Peña Esteban. Flows fall at the end of whole years, rates are yearly
// effective fractions, and amounts are in any one unit.
package matching

import (
	"cmp"
	"fmt"
	"math"

	"github.com/halley-risk/halley/balance/life"
	"github.com/halley-risk/halley/internal/limits"
)

// Flows are amounts by year: element 0 falls a year from now.
type Flows []float64

// Measures describe flows at a flat yield.
type Measures struct {
	PresentValue float64
	Duration     float64 // Macaulay's, in years
	Convexity    float64 // the second derivative by the yield, over the value
}

// At returns the measures at a yield above -1. All are 0 if the present value is.
func (f Flows) At(yield float64) Measures {
	var value, first, second float64
	discount := 1.0
	for i, amount := range f {
		discount /= 1 + yield
		t, present := float64(i+1), float64(amount*discount)
		value, first, second = value+present, math.FMA(t, present, first), math.FMA(t*(t+1), present, second)
	}
	if value == 0 {
		return Measures{}
	}
	return Measures{value, first / value, second / value / ((1 + yield) * (1 + yield))}
}

func (f Flows) in(year int) float64 {
	if year > len(f) {
		return 0
	}
	return f[year-1]
}

// A Bond pays its coupon, a share of Face, each year and its face at Maturity. An
// Accumulating one pays them all at maturity, with interest at the coupon rate.
type Bond struct {
	Name         string
	Maturity     int
	Coupon, Face float64
	Accumulating bool
	Price        float64 // 0 prices it at the problem's yield
	// Limits on the number held, which may be fractional. A nil Max is no limit.
	Min float64
	Max *float64
}

func (b Bond) most() float64 { return *cmp.Or(b.Max, new(math.Inf(1))) }

func (b Bond) validate() error {
	err := cmp.Or(limits.Years.Check("maturity", float64(b.Maturity)), limits.Share.Check("the coupon", b.Coupon), limits.Flow.Check("the face", b.Face),
		limits.Amount.Check("the price", b.Price), limits.Amount.Check("the least holding", b.Min))
	if err == nil && !(b.most() >= b.Min) {
		err = fmt.Errorf("the largest holding is %v; want at least the least, %v", b.most(), b.Min)
	}
	if err != nil {
		return fmt.Errorf("bond %q: %w", b.Name, err)
	}
	return nil
}

// Flows returns what one bond pays. It is empty unless Maturity is 1 or more.
func (b Bond) Flows() Flows {
	if b.Maturity < 1 {
		return nil
	}
	f, owed := make(Flows, b.Maturity), b.Face
	for i := range f {
		if b.Accumulating {
			owed = float64(owed * (1 + b.Coupon))
		} else {
			f[i] = b.Face * b.Coupon
		}
	}
	f[b.Maturity-1] += owed
	return f
}

// An Account is a defined-contribution balance with no further contributions. It is
// paid out whole at the end of the year in which its holder leaves or retires.
type Account struct {
	Balance            float64
	Age, RetirementAge int
	Return             float64
}

// Payments returns the expected payments for each of the decrements' causes, and
// last those of retirement.
func (a Account) Payments(d life.Decrements) ([]Flows, error) {
	years := a.RetirementAge - a.Age
	if years < 1 || years > limits.MaxAge {
		return nil, fmt.Errorf("the holder is %d and retires at %d; want an age below retirement", a.Age, a.RetirementAge)
	}
	if err := cmp.Or(limits.Amount.Check("the balance", a.Balance), limits.Rate.Check("the return", a.Return)); err != nil {
		return nil, err
	}
	byCause := make([]Flows, len(d.Causes)+1)
	for c := range byCause {
		byCause[c] = make(Flows, years)
	}
	expected := a.Balance // of the account, if its holder is still there
	for k := range years {
		stay, err := d.Stay(a.Age + k)
		if err != nil {
			return nil, err
		}
		expected *= 1 + a.Return
		for c, rate := range d.Rates[a.Age+k-d.FirstAge] {
			byCause[c][k] = expected * rate
		}
		expected *= stay
	}
	byCause[len(d.Causes)][years-1] = expected
	return byCause, nil
}
