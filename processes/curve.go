package processes

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
)

// A ZeroRate is the yearly effective yield of a zero-coupon bond, whose price is
// (1 + Rate) to the power -Maturity.
type ZeroRate struct{ Maturity, Rate float64 }

// A Curve is today's bond prices. The forward rate is constant between its
// maturities, and the last one goes on beyond them.
type Curve struct {
	// By interval: its start, the log price there, and its forward rate.
	maturities, logPrices, forwards []float64
}

// NewCurve takes one or more zero rates, in any order.
func NewCurve(rates []ZeroRate) (Curve, error) {
	if len(rates) == 0 {
		return Curve{}, errors.New("the curve has no rates; want at least one")
	}
	var c Curve
	var maturity, logPrice float64
	for _, z := range slices.SortedFunc(slices.Values(rates), func(a, b ZeroRate) int { return cmp.Compare(a.Maturity, b.Maturity) }) {
		if err := cmp.Or(limits.Maturity.Check("maturity", z.Maturity), limits.Rate.Check("rate", z.Rate)); err != nil {
			return Curve{}, fmt.Errorf("curve: %w", err)
		}
		if z.Maturity == maturity {
			return Curve{}, fmt.Errorf("the curve has maturity %v twice; want each once", maturity)
		}
		next := float64(-z.Maturity * vec.Log1p(z.Rate))
		c.maturities, c.logPrices = append(c.maturities, maturity), append(c.logPrices, logPrice)
		c.forwards = append(c.forwards, (logPrice-next)/(z.Maturity-maturity))
		maturity, logPrice = z.Maturity, next
	}
	return c, nil
}

// interval finds t's interval. A t that is a maturity but for rounding belongs
// to the one that starts there.
func (c Curve) interval(t float64) int {
	return sort.Search(len(c.maturities), func(i int) bool { return c.maturities[i] > t*(1+1e-14) }) - 1
}

func (c Curve) forward(t float64) float64 { return c.forwards[c.interval(t)] }

func (c Curve) logDiscount(t float64) float64 {
	i := c.interval(t)
	return math.FMA(-c.forwards[i], t-c.maturities[i], c.logPrices[i])
}
