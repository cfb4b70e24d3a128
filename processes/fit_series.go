package processes

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// An AutoregressionFit has the estimates, and their standard errors in the same places.
type AutoregressionFit struct {
	Estimate, StdError Autoregression
	// By equation: the constant, which the deviations of an Autoregression do without,
	// and the number of steps that were used.
	Constants []Estimate
	Steps     []int
}

// FitAutoregression fits the terms, moving averages and correlations that shape lists,
// whatever values it gives them. History has a series for each equation, all at the same
// dates, with NaN for what is missing; an equation whose series is nil is left as it is.
//
// Each equation is fitted with a constant, by least squares given its first observations.
func FitAutoregression(shape Autoregression, history [][]float64) (fit AutoregressionFit, err error) {
	if err := shape.checkShape(history); err != nil {
		return fit, err
	}
	residuals := make([][]float64, len(history))
	for i, e := range shape.Equations {
		own := equationFit{estimate: e, stdError: Equation{Name: e.Name}}
		if history[i] != nil {
			if own, err = (regression{e, history, history[i]}).fit(); err != nil {
				return AutoregressionFit{}, fmt.Errorf("the equation of %s: %w", e.Name, err)
			}
		}
		fit.Estimate.Equations, fit.StdError.Equations = append(fit.Estimate.Equations, own.estimate), append(fit.StdError.Equations, own.stdError)
		fit.Constants, fit.Steps, residuals[i] = append(fit.Constants, own.constant), append(fit.Steps, own.steps), own.residuals
	}
	for _, c := range shape.Correlations {
		var a, b []float64
		for t := range min(len(residuals[c.A]), len(residuals[c.B])) {
			if !math.IsNaN(residuals[c.A][t] + residuals[c.B][t]) {
				a, b = append(a, residuals[c.A][t]), append(b, residuals[c.B][t])
			}
		}
		if len(a) < 3 {
			return AutoregressionFit{}, fmt.Errorf("%s and %s share %d steps; want at least 3 for a correlation", shape.Equations[c.A].Name, shape.Equations[c.B].Name, len(a))
		}
		rho := correlationOf(a, b)
		fit.Estimate.Correlations = append(fit.Estimate.Correlations, Correlation{c.A, c.B, rho.Value})
		fit.StdError.Correlations = append(fit.StdError.Correlations, Correlation{c.A, c.B, rho.StdError})
	}
	return fit, nil
}

func (a Autoregression) checkShape(history [][]float64) error {
	if len(history) != len(a.Equations) {
		return fmt.Errorf("there are %d series and %d equations; want a series for each", len(history), len(a.Equations))
	}
	dates := 0
	for i, series := range history {
		if dates == 0 {
			dates = len(series)
		}
		if series != nil && len(series) != dates || slices.ContainsFunc(series, func(x float64) bool { return math.Abs(x) > 1e30 }) {
			return fmt.Errorf("the series of %s has %d values; want %d, each finite or NaN", a.Equations[i].Name, len(series), dates)
		}
	}
	return a.validateParts()
}

// A regression's parameters are the constant, the terms' coefficients, and the moving average's.
type regression struct {
	Equation
	history [][]float64
	series  []float64
}

type equationFit struct {
	estimate, stdError Equation
	constant           Estimate
	residuals          []float64 // by date; NaN where there is none
	steps              int
}

// linearise returns the residuals by date, and for those that exist, their values and the
// negatives of their gradients, by rows.
func (r regression) linearise(parameters []float64) (byDate, residuals, gradients []float64) {
	k, firstMA := len(parameters), 1+len(r.Terms)
	byDate, slopes := make([]float64, len(r.series)), make([][]float64, len(r.series))
	for t, y := range r.series {
		x := make([]float64, k)
		x[0] = 1
		for j, term := range r.Terms {
			if x[1+j] = math.NaN(); t >= term.Lag && r.history[term.Series] != nil {
				x[1+j] = r.history[term.Series][t-term.Lag]
			}
		}
		for lag := 1; lag <= min(k-firstMA, t); lag++ {
			if slopes[t-lag] != nil { // an error that is not known is taken as 0
				x[firstMA+lag-1] = byDate[t-lag]
			}
		}
		if byDate[t] = y - dot(parameters, x); math.IsNaN(byDate[t]) {
			continue
		}
		for lag := 1; lag <= min(k-firstMA, t); lag++ {
			if slopes[t-lag] != nil {
				addScaled(x, x, -parameters[firstMA+lag-1], slopes[t-lag])
			}
		}
		slopes[t], residuals, gradients = x, append(residuals, byDate[t]), append(gradients, x...)
	}
	return byDate, residuals, gradients
}

// fit takes Gauss-Newton steps, of which the first is exact if there is no moving average.
func (r regression) fit() (equationFit, error) {
	const mostSteps = 500
	plain := r
	plain.MovingAverage = nil
	parameters := make([]float64, 1+len(r.Terms))
	change, _, err := plain.step(parameters)
	if err != nil {
		return equationFit{}, err
	}
	parameters = slices.Concat(change, make([]float64, len(r.MovingAverage)))
	for range mostSteps {
		change, stdErrors, err := r.step(parameters)
		if err != nil {
			return equationFit{}, err
		}
		if !r.descend(parameters, change) {
			return r.describe(parameters, stdErrors), nil
		}
	}
	return equationFit{}, errors.New("the fit does not settle; want fewer terms")
}

func (r regression) squares(parameters []float64) float64 {
	_, residuals, _ := r.linearise(parameters)
	return dot(residuals, residuals)
}

// descend moves the parameters as far along a change as helps, and reports whether any way did.
func (r regression) descend(parameters, change []float64) bool {
	now, next := r.squares(parameters), make([]float64, len(parameters))
	for share := 1.0; share > 1e-6; share /= 2 {
		if addScaled(next, parameters, share, change); invertible(next[1+len(r.Terms):]) && r.squares(next) < now*(1-1e-13) {
			copy(parameters, next)
			return true
		}
	}
	return false
}

// invertible steps a moving average down by Levinson's recursion. Without this, residuals explode.
func invertible(coefficients []float64) bool {
	for n := len(coefficients); n > 0; n-- {
		last, shorter := coefficients[n-1], make([]float64, n-1)
		if !(math.Abs(last) < 1) {
			return false
		}
		for j := range shorter {
			shorter[j] = math.FMA(-last, coefficients[n-2-j], coefficients[j]) / math.FMA(-last, last, 1)
		}
		coefficients = shorter
	}
	return true
}

func (r regression) step(parameters []float64) (change, stdErrors []float64, err error) {
	_, residuals, gradients := r.linearise(parameters)
	n, k := len(residuals), len(parameters)
	if n < 2*k+3 {
		return nil, nil, fmt.Errorf("the history has %d usable steps; want at least %d for %d parameters", n, 2*k+3, k)
	}
	x, sizes := mat.NewDense(n, k, gradients), make([]float64, k)
	for j := range sizes {
		sizes[j] = max(mat.Norm(x.ColView(j), 2), 1e-300)
	}
	x.Apply(func(_, j int, value float64) float64 { return value / sizes[j] }, x) // people and rates differ by 1e8
	var qr mat.QR
	var solution mat.VecDense
	var triangle, inverse mat.Dense
	qr.Factorize(x)
	qr.RTo(&triangle)
	if qr.Cond() > 1e10 || qr.SolveVecTo(&solution, false, mat.NewVecDense(n, residuals)) != nil || inverse.Inverse(triangle.Slice(0, k, 0, k)) != nil {
		return nil, nil, errors.New("its terms cannot be told apart; want fewer, and series that vary")
	}
	deviation := floats.Norm(residuals, 2) / math.Sqrt(float64(n-k))
	for j, size := range sizes {
		change, stdErrors = append(change, solution.AtVec(j)/size), append(stdErrors, deviation*floats.Norm(inverse.RawRowView(j), 2)/size)
	}
	return change, stdErrors, nil
}

func (r regression) describe(parameters, stdErrors []float64) equationFit {
	byDate, residuals, _ := r.linearise(parameters)
	with := func(values []float64, deviation float64) Equation {
		e := r.Equation
		e.Terms, e.MovingAverage, e.StdDev = slices.Clone(r.Terms), slices.Clone(values[1+len(r.Terms):]), deviation
		for j := range e.Terms {
			e.Terms[j].Coefficient = values[1+j]
		}
		return e
	}
	freedom := float64(len(residuals) - len(parameters))
	deviation := floats.Norm(residuals, 2) / math.Sqrt(freedom)
	return equationFit{with(parameters, deviation), with(stdErrors, deviation/math.Sqrt(2*freedom)), Estimate{parameters[0], stdErrors[0]}, byDate, len(residuals)}
}

// These two spell out their multiply-adds, as gonum's do not.

func dot(x, y []float64) (sum float64) {
	for i := range x {
		sum = math.FMA(x[i], y[i], sum)
	}
	return sum
}

func addScaled(dst, x []float64, a float64, y []float64) {
	for i := range dst {
		dst[i] = math.FMA(a, y[i], x[i])
	}
}
