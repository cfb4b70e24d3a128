package processes

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/halley-risk/halley/internal/limits"
)

// A Fund is a geometric Brownian motion, with the market's jumps on top.
type Fund struct {
	Name        string
	Segment     string  // a group of funds to report on; optional
	Assets      float64 // today's value in any one unit, which sets the fund's weight
	Volatility  float64
	Correlation float64 // with the sector's index
	// JumpExposure multiplies each jump in the fund's log value. Nil means 1.
	JumpExposure *float64
}

// Average is the way that a sector's return is measured.
type Average int

const (
	// Index takes the sector for one more geometric Brownian motion.
	Index Average = iota
	// Weighted averages the funds' own returns by their values on each path.
	Weighted
)

// A Sector is the benchmark that funds are compared with.
type Sector struct {
	Volatility float64 // of the index; see SectorVolatility
	Average    Average
}

// SectorVolatility returns the volatility that the funds' asset-weighted average
// must have, given their correlations with it: the weighted sum of correlation
// times volatility. It is negative if the correlations cannot be those of such
// an average, and 0 without funds.
func SectorVolatility(funds []Fund) float64 {
	var assets, sum float64
	for _, f := range funds {
		assets += f.Assets
	}
	for _, f := range funds {
		sum += float64(f.Assets / assets * f.Correlation * f.Volatility)
	}
	return sum
}

// A Market is funds, which may be none, their sector and a short rate.
type Market struct {
	Funds  []Fund
	Sector Sector
	Rates  ShortRate
	// RateCorrelation ties the short rate's shock to the sector's. A fund's
	// correlation with the rate is this times its own with the sector.
	RateCorrelation float64
	// Correlations, if not nil, is the full matrix between the funds. It may be singular.
	// Without it, funds are related only through the sector.
	Correlations [][]float64
	Jumps        Jumps
}

func (m Market) validate() error {
	switch {
	case m.Rates == nil:
		return errors.New("the market has no rates; want Constant, Vasicek, CIR or HullWhite")
	case len(m.Funds) > limits.Funds:
		return fmt.Errorf("the market has %d funds; want at most %d", len(m.Funds), limits.Funds)
	case m.Sector.Average != Index && m.Sector.Average != Weighted:
		return fmt.Errorf("sector average is %d; want Index or Weighted", m.Sector.Average)
	case m.Sector.Average == Weighted && len(m.Funds) == 0:
		return errors.New("the sector is a weighted average of no funds; want at least one")
	}
	exposures, _ := m.JumpExposures()
	for i, f := range m.Funds {
		if err := cmp.Or(
			limits.JumpExposure.Check("jump exposure", exposures[i]),
			limits.Assets.Check("assets", f.Assets),
			limits.Volatility.Check("volatility", f.Volatility),
			limits.Correlation.Check("correlation", f.Correlation),
		); err != nil {
			return fmt.Errorf("fund %q: %w", f.Name, err)
		}
	}
	return cmp.Or(
		limits.Volatility.Check("sector volatility", m.Sector.Volatility),
		limits.Correlation.Check("rate correlation", m.RateCorrelation),
		m.Rates.validate(),
	)
}
