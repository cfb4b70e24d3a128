package processes

import (
	"cmp"
	"math"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/sim"
)

// CIR is Cox, Ingersoll and Ross's short rate,
// dr = Speed (Mean - r) dt + Volatility sqrt(r) dW, from Rate. It is never
// negative, and Feller's condition need not hold. It is simulated by Andersen's
// QE scheme in steps of a month or less, whatever the grid; see [Grid.DiscountBias].
type CIR struct{ Rate, Speed, Mean, Volatility float64 }

// Bond implements [ShortRate].
func (c CIR) Bond(maturity float64) (float64, error) { return bond(c, maturity) }

func (c CIR) validate() error {
	return cmp.Or(limits.Share.Check("rate", c.Rate), limits.Share.Check("mean rate", c.Mean), Vasicek(c).validate())
}

// logBond is the textbook formula, rearranged so that nothing is divided by the
// volatility.
func (c CIR) logBond(maturity float64) float64 {
	variance := float64(c.Volatility * c.Volatility)
	if variance == 0 {
		return Vasicek(c).logBond(maturity)
	}
	gamma := math.Sqrt(math.FMA(c.Speed, c.Speed, 2*variance))
	b := decay(gamma, maturity)
	x := float64(variance / (gamma + c.Speed) * b)
	logRatio := 1.0
	if x > 0 {
		logRatio = -vec.Log1p(-x) / x
	}
	return math.FMA(-2*c.Speed*c.Mean/(gamma+c.Speed), math.FMA(-b, logRatio, maturity), -c.Rate*b/(1-x))
}

// A cirStepper cuts each step into substeps.
type cirStepper struct {
	CIR
	substeps int
	substep  float64
	// The next rate's mean and variance are linear in the present one.
	meanSlope, meanBase, varianceSlope, varianceBase float64
	// A substep's interest is endWeight times the rates at both ends, plus
	// interestBase: the trapezoid rule, bent so that its mean is exact.
	endWeight, interestBase float64
}

func (c CIR) stepper(step float64, steps int) rateStepper {
	if c.Volatility == 0 {
		return Vasicek(c).stepper(step, steps)
	}
	// The scheme's error grows with the substep times speed or volatility.
	perYear := max(12, 4*c.Speed, 24*c.Volatility)
	substeps := max(1, int(math.Ceil(math.FMA(step, perYear, -1e-9))))
	dt := step / float64(substeps)
	kept, b, variance := vec.Exp(-c.Speed*dt), decay(c.Speed, dt), c.Volatility*c.Volatility
	return &cirStepper{
		CIR: c, substeps: substeps, substep: dt,
		meanSlope: kept, meanBase: c.Mean * c.Speed * b,
		varianceSlope: variance * kept * b, varianceBase: variance * c.Mean * c.Speed * b * b / 2,
		endWeight: b / (1 + kept), interestBase: c.Mean * max(dt-2*b/(1+kept), 0),
	}
}

func (c *cirStepper) random() bool                   { return true }
func (c *cirStepper) details() int                   { return c.substeps }
func (c *cirStepper) start(state []float64)          { vec.Fill(state, c.Rate) }
func (c *cirStepper) offset(int) float64             { return 0 }
func (c *cirStepper) law(int) (normalInterest, bool) { return normalInterest{}, false }

func (c *cirStepper) futureBond(_ int, term float64) FutureBond {
	atZero, atOne := CIR{0, c.Speed, c.Mean, c.Volatility}, CIR{1, c.Speed, 0, c.Volatility}
	return FutureBond{atZero.logBond(term), -atOne.logBond(term)}
}

// bias has the form of the scheme's leading errors: the variance of the interest
// between a substep's ends, which is left out, and the skewness near 0. The
// tests hold it against the scheme's expectation, computed by quadrature.
func (c *cirStepper) bias(maturity float64) float64 {
	return c.substep * c.substep * c.Volatility * (c.Volatility + c.Speed) * max(c.Rate, c.Mean) * maturity / 4
}

func (c *cirStepper) advance(t *sim.Tile, step int, v rateVectors) {
	k, z, mean, variance := vec.Kernel(t.Kernel()), v.scratch[0], v.scratch[1], v.scratch[2]
	// A Brownian bridge shares the step's shock out among the substeps, which
	// keeps its correlation with the sector.
	remaining := v.shock
	k.Linear(remaining, math.Sqrt(float64(c.substeps)), remaining, 0)
	clear(v.interest)
	for i := 0; i < c.substeps && !t.Stopped(); i++ {
		if left := float64(c.substeps - i); left > 1 {
			t.Normals(z, step*c.substeps+i, rateDetailFactor)
			k.Linear2(z, 1/left, remaining, math.Sqrt(1-1/left), z, 0)
			k.Linear2(remaining, 1, remaining, -1, z, 0)
		} else {
			z = remaining
		}
		k.Linear(mean, c.meanSlope, v.state, c.meanBase)
		k.Linear(variance, c.varianceSlope, v.state, c.varianceBase)
		k.Linear2(v.interest, 1, v.interest, c.endWeight, v.state, c.interestBase)
		k.QuadraticExponential(v.state, mean, variance, z)
		k.Linear2(v.interest, 1, v.interest, c.endWeight, v.state, 0)
	}
}
