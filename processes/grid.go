package processes

import (
	"cmp"
	"fmt"
	"math"

	"github.com/halley-risk/halley/internal/limits"
)

// A Grid is a market prepared for equal steps. It is safe for concurrent use.
type Grid struct {
	steps           int
	rates           rateStepper
	rateCorrelation float64
	average         Average
	index           logReturn
	funds           []logReturn
	assets          []float64
	loadings        [][]float64 // by fund, if their own shocks are correlated
	jumps           *jumpStepper
}

// logReturn gives a step's discounted log return from two standard normals and the jumps.
type logReturn struct{ deviation, bySector, byOwn, byJump, mean float64 }

func (m Market) logReturn(volatility, correlation, exposure, step float64) logReturn {
	deviation := volatility * math.Sqrt(step)
	return logReturn{deviation, deviation * correlation, deviation * complement(correlation), exposure, math.FMA(-m.Jumps.Drift(exposure), step, -deviation*deviation/2)}
}

// complement is sqrt(1 - correlation^2), accurate near 1 and -1.
func complement(correlation float64) float64 { return math.Sqrt((1 - correlation) * (1 + correlation)) }

// Grid checks the market and prepares it for so many steps of the given length.
func (m Market) Grid(step float64, steps int) (*Grid, error) {
	if steps < 1 || steps > limits.Steps {
		return nil, fmt.Errorf("steps is %d; want 1 to %d", steps, limits.Steps)
	}
	horizon := float64(float32(step * float64(steps))) // 200 years may be 200.00000000000003
	if err := cmp.Or(m.validate(), m.Jumps.validate(step), limits.Years.Check("step", step), limits.Years.Check("step times steps", horizon)); err != nil {
		return nil, err
	}
	exposures, sectorExposure := m.JumpExposures()
	g := &Grid{
		steps: steps, rates: m.Rates.stepper(step, steps), rateCorrelation: m.RateCorrelation, jumps: newJumpStepper(m.Jumps, step),
		average: m.Sector.Average, index: m.logReturn(m.Sector.Volatility, 1, sectorExposure, step),
	}
	for i, f := range m.Funds {
		g.funds = append(g.funds, m.logReturn(f.Volatility, f.Correlation, exposures[i], step))
		g.assets = append(g.assets, f.Assets)
	}
	if m.Correlations == nil || len(m.Funds) == 0 {
		return g, nil
	}
	var err error
	if g.loadings, err = m.ownLoadings(); err != nil {
		return nil, err
	}
	return g, nil
}

// ownShocks is the number of normals that the funds take in a step, beside the sector's.
func (g *Grid) ownShocks() int {
	if g.loadings != nil {
		return len(g.loadings[0])
	}
	return len(g.funds)
}

// NormalInterest is the distribution of one step's interest, the integral of a
// Gaussian short rate, as seen from today.
type NormalInterest struct {
	Mean float64
	// EarlierCovariance is with the sector's Brownian motion at the step's start.
	EarlierCovariance float64
	// The interest is Mean, plus BySector times the sector's standard normal
	// shock in the step, plus ByOther times a normal that is independent of all
	// the step's shocks to funds.
	BySector, ByOther float64
}

// NormalInterest returns the distribution of the interest in a step, counted
// from 0. It reports false if that is not normal, as under CIR.
func (g *Grid) NormalInterest(step int) (NormalInterest, bool) {
	law, ok := g.rates.law(step)
	own := law.shock * complement(g.rateCorrelation)
	return NormalInterest{
		Mean: law.mean, EarlierCovariance: g.rateCorrelation * law.earlier,
		BySector: g.rateCorrelation * law.shock, ByOther: math.Sqrt(math.FMA(own, own, law.otherVariance)),
	}, ok
}

// A FutureBond is a bond's price on a path: exp(LogPrice - ByRate times its short rate).
type FutureBond struct{ LogPrice, ByRate float64 }

// FutureBond returns the price, after so many of the grid's steps, of 1 paid a term later.
func (g *Grid) FutureBond(steps int, term float64) FutureBond { return g.rates.futureBond(steps, term) }

// DiscountBias bounds the relative gap between the expected simulated discount
// factor and the bond's price. It is 0 except under CIR.
func (g *Grid) DiscountBias(maturity float64) float64 { return g.rates.bias(maturity) }
