package processes

import (
	"cmp"
	"errors"
	"math"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/sim"
)

// Vasicek is the short rate dr = Speed (Mean - r) dt + Volatility dW, from Rate.
// It is simulated exactly, whatever the step.
type Vasicek struct{ Rate, Speed, Mean, Volatility float64 }

// Bond implements [ShortRate].
func (v Vasicek) Bond(maturity float64) (float64, error) { return bond(v, maturity) }

func (v Vasicek) validate() error {
	return cmp.Or(limits.Rate.Check("rate", v.Rate), limits.Rate.Check("mean rate", v.Mean), v.deviation().validate())
}

func (v Vasicek) deviation() deviation { return deviation{v.Speed, v.Volatility} }

func (v Vasicek) expectedRate(t float64) float64 {
	return math.FMA(v.Rate-v.Mean, vec.Exp(-v.Speed*t), v.Mean)
}

func (v Vasicek) expectedInterest(from, length float64) float64 {
	return math.FMA(v.expectedRate(from)-v.Mean, decay(v.Speed, length), v.Mean*length)
}

func (v Vasicek) logBond(maturity float64) float64 {
	return v.deviation().convexity(maturity) - v.expectedInterest(0, maturity)
}

func (v Vasicek) stepper(step float64, steps int) rateStepper {
	return newGaussianStepper(v.deviation(), step, steps, v.expectedRate, v.expectedInterest)
}

// HullWhite is a Vasicek rate whose mean moves so that today's bond prices are
// those of Curve. It is simulated exactly, whatever the step.
type HullWhite struct {
	Speed, Volatility float64
	Curve             Curve
}

// Bond implements [ShortRate].
func (h HullWhite) Bond(maturity float64) (float64, error) { return bond(h, maturity) }

func (h HullWhite) validate() error {
	if len(h.Curve.maturities) == 0 {
		return errors.New("the Hull-White model has no curve; want one from NewCurve")
	}
	return h.deviation().validate()
}

func (h HullWhite) deviation() deviation { return deviation{h.Speed, h.Volatility} }

func (h HullWhite) logBond(maturity float64) float64 { return h.Curve.logDiscount(maturity) }

func (h HullWhite) expectedRate(t float64) float64 {
	spread := h.Volatility * decay(h.Speed, t)
	return math.FMA(spread/2, spread, h.Curve.forward(t))
}

func (h HullWhite) expectedInterest(from, length float64) float64 {
	until := func(t float64) float64 { return h.deviation().convexity(t) - h.logBond(t) }
	return until(from+length) - until(from)
}

func (h HullWhite) stepper(step float64, steps int) rateStepper {
	return newGaussianStepper(h.deviation(), step, steps, h.expectedRate, h.expectedInterest)
}

// A deviation is a Gaussian short rate less its expected value: the process
// dx = -speed x dt + volatility dW, from 0.
type deviation struct{ speed, volatility float64 }

func (d deviation) validate() error {
	return cmp.Or(limits.Speed.Check("speed", d.speed), limits.Volatility.Check("rate volatility", d.volatility))
}

// convexity is half the variance of the deviation's integral up to t.
func (d deviation) convexity(t float64) float64 {
	return float64(d.volatility * d.volatility * decaySquaredIntegral(d.speed, t) / 2)
}

// A gaussianStepper draws the deviation and its integral jointly. Two normals
// are enough, as the deviation's change is volatility dW - speed times its integral.
type gaussianStepper struct {
	deviation
	step           float64
	rates          []float64                          // expected, by steps taken
	interest       []float64                          // expected, by step
	expected       func(from, length float64) float64 // interest
	carry          float64                            // the integral's dependence on the opening deviation
	byShock, byOwn float64                            // and on the two normals
}

func newGaussianStepper(d deviation, step float64, steps int, rate func(t float64) float64, interest func(from, length float64) float64) *gaussianStepper {
	byShock := decayIntegral(d.speed, step) / math.Sqrt(step)
	g := &gaussianStepper{
		deviation: d, step: step, expected: interest, rates: []float64{rate(0)}, carry: decay(d.speed, step), byShock: d.volatility * byShock,
		byOwn: d.volatility * math.Sqrt(max(math.FMA(-byShock, byShock, decaySquaredIntegral(d.speed, step)), 0)),
	}
	for i := range steps {
		g.interest = append(g.interest, interest(float64(i)*step, step))
		g.rates = append(g.rates, rate(float64(i+1)*step))
	}
	return g
}

func (g *gaussianStepper) random() bool             { return g.volatility > 0 }
func (g *gaussianStepper) details() int             { return 1 }
func (g *gaussianStepper) start(state []float64)    { clear(state) }
func (g *gaussianStepper) offset(steps int) float64 { return g.rates[steps] }
func (g *gaussianStepper) bias(float64) float64     { return 0 }

func (g *gaussianStepper) advance(t *sim.Tile, step int, v rateVectors) {
	if !g.random() {
		vec.Fill(v.interest, g.interest[step])
		return
	}
	k, integral := vec.Kernel(t.Kernel()), v.scratch[0]
	t.Normals(integral, step, rateDetailFactor)
	k.Linear2(integral, g.byShock, v.shock, g.byOwn, integral, 0)
	k.Linear2(integral, g.carry, v.state, 1, integral, 0)
	k.Linear2(v.state, 1, v.state, -g.speed, integral, 0)
	k.Linear2(v.state, 1, v.state, g.volatility*math.Sqrt(g.step), v.shock, 0)
	k.Linear(v.interest, 1, integral, g.interest[step])
}

func (g *gaussianStepper) futureBond(steps int, term float64) FutureBond {
	byRate := decay(g.speed, term)
	return FutureBond{math.FMA(byRate, g.rates[steps], g.convexity(term)-g.expected(float64(float64(steps)*g.step), term)), byRate}
}

func (g *gaussianStepper) law(step int) (normalInterest, bool) {
	opening, carried := float64(step)*g.step, g.volatility*g.carry
	return normalInterest{
		mean: g.interest[step], earlier: carried * decay(g.speed, opening), shock: g.byShock,
		otherVariance: math.FMA(carried*carried, decay(2*g.speed, opening), g.byOwn*g.byOwn),
	}, true
}
