package processes

import (
	"cmp"
	"fmt"
	"math"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/sim"
)

// A ShortRate is a model of the instantaneous interest rate: [Constant],
// [Vasicek], [CIR] or [HullWhite].
type ShortRate interface {
	// Bond returns today's price of 1 paid at the maturity. The formulas hold as
	// speed or volatility goes to 0.
	Bond(maturity float64) (float64, error)

	validate() error
	logBond(maturity float64) float64
	stepper(step float64, steps int) rateStepper
}

func bond(r ShortRate, maturity float64) (float64, error) {
	if err := cmp.Or(r.validate(), limits.Expiry.Check("maturity", maturity)); err != nil {
		return 0, err
	}
	price := vec.Exp(r.logBond(maturity))
	if math.IsInf(price, 0) {
		return 0, fmt.Errorf("the %v-year bond's price overflows; want a lower rate volatility or a higher speed", maturity)
	}
	return price, nil
}

// A rateStepper moves a tile's short rates along a grid.
type rateStepper interface {
	// random is false if advance ignores the shock.
	random() bool
	// details is the number of addresses of rateDetailFactor that a step takes.
	details() int
	start(state []float64)
	advance(t *sim.Tile, step int, v rateVectors)
	// offset is the short rate less the state, after so many steps.
	offset(steps int) float64
	// law is the distribution of a step's interest, if that is normal.
	law(step int) (normalInterest, bool)
	// futureBond is the price, after so many steps, of 1 paid a term later.
	futureBond(steps int, term float64) FutureBond
	// bias bounds the relative error of the mean discount factor to a maturity.
	bias(maturity float64) float64
}

type rateVectors struct {
	state    []float64
	interest []float64 // out: the short rate's integral over the step
	shock    []float64 // in: the step's Brownian increment, standardised; may be overwritten
	scratch  [3][]float64
}

// normalInterest describes one step's interest in terms of the rate's own
// Brownian motion.
type normalInterest struct {
	mean          float64
	earlier       float64 // covariance with the motion up to the step's start
	shock         float64 // covariance with the step's standardised increment
	otherVariance float64 // what that increment leaves unexplained
}

// Constant is a short rate that never moves.
type Constant struct{ Rate float64 }

// Bond implements [ShortRate].
func (c Constant) Bond(maturity float64) (float64, error) { return bond(c, maturity) }

func (c Constant) validate() error { return limits.Rate.Check("rate", c.Rate) }

func (c Constant) logBond(maturity float64) float64 { return -c.Rate * maturity }

func (c Constant) stepper(step float64, steps int) rateStepper {
	return Vasicek{Rate: c.Rate, Mean: c.Rate}.stepper(step, steps)
}
