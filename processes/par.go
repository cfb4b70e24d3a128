package processes

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
)

// A ParYield is the yearly coupon rate at which a bond is worth its face today.
type ParYield struct{ Maturity, Yield float64 }

// NewParCurve bootstraps the curve that prices each of the bonds at par. Coupons fall
// couponsPerYear times a year, back from maturity, and a short first period earns
// simple interest. US Treasury yields have 2.
func NewParCurve(yields []ParYield, couponsPerYear int) (Curve, error) {
	const mostYields, mostCoupons = 1000, 12
	if len(yields) == 0 || len(yields) > mostYields || couponsPerYear < 1 || couponsPerYear > mostCoupons {
		return Curve{}, fmt.Errorf("the curve has %d par yields and %d coupons a year; want 1 to %d, and 1 to %d", len(yields), couponsPerYear, mostYields, mostCoupons)
	}
	var c Curve
	var start, logPrice float64
	for _, y := range slices.SortedFunc(slices.Values(yields), func(a, b ParYield) int { return cmp.Compare(a.Maturity, b.Maturity) }) {
		if err := cmp.Or(limits.Years.Check("maturity", y.Maturity), limits.Rate.Check("par yield", y.Yield)); err != nil {
			return Curve{}, fmt.Errorf("curve: %w", err)
		}
		if y.Maturity == start {
			return Curve{}, fmt.Errorf("the curve has maturity %v twice; want each once", start)
		}
		c.maturities, c.logPrices, c.forwards = append(c.maturities, start), append(c.logPrices, logPrice), append(c.forwards, 0)
		if !c.solveLastForward(y, 1/float64(couponsPerYear)) {
			return Curve{}, fmt.Errorf("no forward rate from -100%% to 100%% prices the bond of maturity %v at par; want yields that fit together", y.Maturity)
		}
		start, logPrice = y.Maturity, c.logDiscount(y.Maturity)
	}
	return c, nil
}

// solveLastForward bisects, as a bond's price falls while the rate rises.
func (c Curve) solveLastForward(y ParYield, period float64) (solved bool) {
	forward, low, high := &c.forwards[len(c.forwards)-1], -1.0, 1.0
	var price float64
	for range 64 {
		*forward = float64((low + high) / 2)
		price = vec.Exp(c.logDiscount(y.Maturity))
		for n, t := 1.0, y.Maturity; t > 1e-9; n, t = n+1, math.FMA(-n, period, y.Maturity) {
			price = math.FMA(y.Yield*min(t, period), vec.Exp(c.logDiscount(t)), price)
		}
		if price > 1 {
			low = *forward
		} else {
			high = *forward
		}
	}
	return math.Abs(price-1) < 1e-10
}
