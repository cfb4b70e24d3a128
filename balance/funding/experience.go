package funding

import (
	"cmp"
	"math"

	"github.com/halley-risk/halley/balance/internal/world"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/processes"
)

// Experience is how the future departs from the assumptions. The zero value is no
// departure. Mortality is never random.
type Experience struct {
	// The fund's mean return is the year's valuation rate plus ExcessReturn. In a
	// simulation it is lognormal around that, with Volatility.
	ExcessReturn, Volatility float64
	// Wages grow by a common lognormal factor around the assumption. WageCorrelation
	// is that of its shock with the return's.
	WageVolatility, WageCorrelation float64
	// Rates is optional. In a simulation the valuation rate moves by PassThrough times
	// the short rate's change since today, by at most 8 points either way.
	// RateCorrelation is that of the short rate's shock with the return's.
	Rates                        processes.ShortRate
	PassThrough, RateCorrelation float64
}

func (e Experience) validate() error {
	return cmp.Or(
		limits.Valuation.Check("the excess return", e.ExcessReturn), limits.Share.Check("the return's volatility", e.Volatility),
		limits.Share.Check("the wages' volatility", e.WageVolatility), limits.Correlation.Check("the wages' correlation", e.WageCorrelation),
		limits.Share.Check("the pass-through", e.PassThrough), limits.Correlation.Check("the rates' correlation", e.RateCorrelation),
	)
}

// market has the return's shock as its sector's, and the wages as its one fund.
func (e Experience) market() processes.Market {
	m := processes.Market{
		Funds:  []processes.Fund{{Name: "wages", Assets: 1, Volatility: e.WageVolatility, Correlation: e.WageCorrelation}},
		Sector: processes.Sector{Volatility: e.Volatility}, Rates: e.Rates, RateCorrelation: e.RateCorrelation,
	}
	if m.Rates == nil {
		m.Rates = processes.Constant{}
	}
	return m
}

// The plan is valued exactly at these shifts of the valuation rate, and a path's
// values come from the polynomial through them. Chebyshev's points keep its error
// near 1e-10 for durations up to a century.
const (
	widestShift = 0.08
	shiftCount  = 33
)

var shifts = func() (nodes [shiftCount]float64) {
	for j := range nodes {
		// Rounding makes the nodes the same on every platform, and the middle one 0.
		nodes[j] = widestShift * math.Round(1e6*math.Cos(math.Pi*float64(j)/(shiftCount-1))) / 1e6
	}
	return nodes
}()

// setWeights sets Lagrange's weight of each node, for each path's shift.
func setWeights(l world.Lanes, weights [][]float64, shift, product, x []float64) {
	vec.Fill(product, 1)
	for j := range shifts {
		copy(weights[j], product)
		l.Linear(x, 1, shift, -shifts[j])
		l.Mul(product, product, x)
	}
	vec.Fill(product, 1)
	for j := shiftCount - 1; j >= 0; j-- {
		l.Mul(weights[j], weights[j], product)
		l.Linear(weights[j], nodeScales[j], weights[j], 0)
		l.Linear(x, 1, shift, -shifts[j])
		l.Mul(product, product, x)
	}
}

var nodeScales = func() (scales [shiftCount]float64) {
	for j := range scales {
		scales[j] = 1
		for k, other := range shifts {
			if k != j {
				scales[j] /= shifts[j] - other
			}
		}
	}
	return scales
}()
