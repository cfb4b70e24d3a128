package processes

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat"

	"github.com/halley-risk/halley/internal/limits"
)

// A RateFit is the exact maximum likelihood of a short rate's parameters, given its first
// observation. They describe history, and so have no price of risk in them. In samples of
// T years the speed comes out too high by about 4/T.
type RateFit struct {
	Speed, Mean, Volatility Estimate
	LogLikelihood           float64
	Steps                   int // the pairs of observations that were used
}

// transitions pairs each rate with the next, where neither is NaN.
func transitions(rates []float64, step float64) (from, to []float64, err error) {
	const fewest = 10
	for t, r := range rates {
		if !math.IsNaN(r) && !limits.Rate.Holds(r) {
			return nil, nil, limits.Rate.Check(fmt.Sprint("rate ", t), r)
		}
		if t > 0 && !math.IsNaN(r+rates[t-1]) {
			from, to = append(from, rates[t-1]), append(to, r)
		}
	}
	if len(from) < fewest {
		return nil, nil, fmt.Errorf("the rates have %d steps; want at least %d", len(from), fewest)
	}
	return from, to, limits.Years.Check("the step", step)
}

// FitVasicek fits rates that are a step of years apart. NaN marks a gap.
func FitVasicek(rates []float64, step float64) (RateFit, error) {
	from, to, err := transitions(rates, step)
	if err != nil {
		return RateFit{}, err
	}
	n := float64(len(from))
	a, b := stat.LinearRegression(from, to, nil, false)
	centre, spread := stat.PopMeanVariance(from, nil)
	var variance float64
	for t := range from {
		e := to[t] - math.FMA(b, from[t], a)
		variance = math.FMA(e, e/n, variance)
	}
	switch {
	case !(spread > 1e-20 && variance > 1e-24):
		return RateFit{}, errors.New("the rates have no random movement; want a history in which they vary")
	case !(b > 0 && b < 1):
		return RateFit{}, fmt.Errorf("each rate is %.4g times the last, plus a constant, so the rates do not revert to a mean; want a longer history", b)
	}
	speed, mean, slopeError := -math.Log(b)/step, a/(1-b), math.Sqrt(variance/(n*spread))
	volatility := math.Sqrt(variance * 2 * speed / ((1 - b) * (1 + b)))
	bySlope := float64(1/(2*b*math.Log(b))) + b/((1-b)*(1+b)) // the derivative of the volatility's logarithm
	return RateFit{
		Speed:         Estimate{speed, slopeError / (b * step)},
		Mean:          Estimate{mean, math.Hypot(math.Sqrt(variance/n), (mean-centre)*slopeError) / (1 - b)},
		Volatility:    Estimate{volatility, volatility * math.Hypot(math.Sqrt(1/(2*n)), bySlope*slopeError)},
		LogLikelihood: -n / 2 * (math.Log(2*math.Pi*variance) + 1), Steps: len(from),
	}, nil
}

// FitCIR is FitVasicek for the CIR model, whose rates must be above 0.
func FitCIR(rates []float64, step float64) (RateFit, error) {
	from, to, err := transitions(rates, step)
	if err != nil {
		return RateFit{}, err
	}
	var variance float64
	for t := range from {
		if !(min(from[t], to[t]) > 0) {
			return RateFit{}, fmt.Errorf("a rate is %v; want rates above 0 for the CIR model", min(from[t], to[t]))
		}
		variance += (to[t] - from[t]) * (to[t] - from[t]) / (from[t] * step * float64(len(from)))
	}
	if !(variance > 1e-20) {
		return RateFit{}, errors.New("the rates have no random movement; want a history in which they vary")
	}
	// The search is in logarithms, which keeps the parameters positive.
	loss := func(logs []float64) (sum float64) {
		model := CIR{Speed: math.Exp(logs[0]), Mean: math.Exp(logs[1]), Volatility: math.Exp(logs[2])}
		for t := range from {
			sum -= model.logDensity(from[t], to[t], step)
		}
		if math.IsNaN(sum) {
			return math.Inf(1)
		}
		return sum
	}
	start := []float64{math.Log(0.2), math.Log(stat.Mean(to, nil)), math.Log(variance) / 2}
	best, err := optimize.Minimize(optimize.Problem{Func: loss}, start,
		&optimize.Settings{FuncEvaluations: 3000, Converger: &optimize.FunctionConverge{Absolute: 1e-10, Iterations: 60}}, &optimize.NelderMead{SimplexSize: 0.5})
	noMaximum := errors.New("the likelihood has no clear maximum, as the rates do not revert to a mean above 0; want a longer history")
	if err != nil || best.Status != optimize.FunctionConvergence {
		return RateFit{}, noMaximum
	}
	var curvature, covariance mat.SymDense
	var factor mat.Cholesky
	fd.Hessian(&curvature, loss, best.X, &fd.Settings{Formula: fd.Central, Step: 2e-3})
	if !factor.Factorize(&curvature) || factor.InverseTo(&covariance) != nil || !(max(covariance.At(0, 0), covariance.At(1, 1)) < 100) {
		return RateFit{}, noMaximum
	}
	estimate := func(i int) Estimate {
		value := math.Exp(best.X[i])
		return Estimate{value, value * math.Sqrt(covariance.At(i, i))}
	}
	return RateFit{estimate(0), estimate(1), estimate(2), -best.F, len(from)}, nil
}

// logDensity is that of a scaled non-central chi-squared variable.
func (c CIR) logDensity(from, to, step float64) float64 {
	variance := c.Volatility * c.Volatility
	scale := 2 * c.Speed / (variance * -math.Expm1(-c.Speed*step))
	u, v, order := scale*from*math.Exp(-c.Speed*step), scale*to, 2*c.Speed*c.Mean/variance-1
	gap := math.Sqrt(u) - math.Sqrt(v)
	return math.Log(scale) - float64(gap*gap) + float64(order/2*math.Log(v/u)) + logScaledBessel(order, 2*math.Sqrt(u*v))
}

// logScaledBessel is log(I(z)) - z, for the modified Bessel function of an order above
// -1. Neither gonum nor the standard library has it.
func logScaledBessel(order, z float64) float64 {
	if radius := math.Hypot(order, z); !(radius < 200) {
		// Debye's expansion, to an error under 1e-10. Below 0, the order's sign no longer matters.
		p := float64(order * order / (radius * radius))
		first, second := math.FMA(-5, p, 3)/24, math.FMA(math.FMA(385, p, -462), p, 81)/1152
		third := math.FMA(math.FMA(math.FMA(-425425, p, 765765), p, -369603), p, 30375) / 414720
		series := math.Log1p((first + (second+third/radius)/radius) / radius)
		return order*order/(radius+z) - float64(order*math.Asinh(order/z)) - float64(math.Log(2*math.Pi*radius)/2) + series
	}
	term, sum := 1.0, 1.0
	for k := 1.0; term > 1e-17*sum; k++ {
		term = float64(term * (z * z / (4 * k * (k + order))))
		sum += term
	}
	logGamma, _ := math.Lgamma(order + 1)
	return float64(order*math.Log(z/2)) - logGamma + math.Log(sum) - z
}
