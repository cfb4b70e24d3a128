package processes

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/limits"
)

// An Autoregression is a set of series that start at 0, each following a linear
// equation with a normal error. An equation with terms in its own past alone is
// an ARMA, and equations with terms in each other's form a VAR.
type Autoregression struct {
	Equations []Equation
	// Correlations are between the errors of one step. Pairs not listed have none.
	Correlations []Correlation
}

// An Equation gives one series: its terms, plus its error, plus its moving average
// of earlier errors. The zero Equation stays at 0.
type Equation struct {
	Name          string
	Terms         []Term
	MovingAverage []float64 // coefficients of the errors 1, 2, ... steps back
	StdDev        float64   // of the error
	// MeanStdDev makes the long-run mean uncertain. Each path draws one, and moves
	// to it in a straight line over MeanSteps steps. Terms do not see it.
	MeanStdDev float64
	MeanSteps  int
}

// A Term is a coefficient times a series, Lag steps back. A Lag of 0 is allowed
// for a series whose equation comes earlier.
type Term struct {
	Series, Lag int
	Coefficient float64
}

// A Correlation is between two series, by their positions among the equations.
type Correlation struct {
	A, B  int
	Value float64
}

func (a Autoregression) validate() error {
	if err := a.validateParts(); err != nil {
		return err
	}
	return a.checkRoots()
}

func (a Autoregression) validateParts() error {
	if len(a.Equations) > limits.Equations {
		return fmt.Errorf("there are %d equations; want at most %d", len(a.Equations), limits.Equations)
	}
	for i, e := range a.Equations {
		if err := a.validateEquation(i, e); err != nil {
			return fmt.Errorf("the equation of %s: %w", e.Name, err)
		}
	}
	for i, c := range a.Correlations {
		if min(c.A, c.B) < 0 || max(c.A, c.B) >= len(a.Equations) || c.A == c.B {
			return fmt.Errorf("a correlation is between series %d and %d; want two different ones from 0 to %d", c.A, c.B, len(a.Equations)-1)
		}
		name := fmt.Sprintf("the correlation of %s and %s", a.Equations[c.A].Name, a.Equations[c.B].Name)
		if slices.ContainsFunc(a.Correlations[:i], func(d Correlation) bool { return min(c.A, c.B) == min(d.A, d.B) && max(c.A, c.B) == max(d.A, d.B) }) {
			return fmt.Errorf("%s is given twice; want it once", name)
		}
		if err := limits.Correlation.Check(name, c.Value); err != nil {
			return err
		}
	}
	return nil
}

func (a Autoregression) validateEquation(i int, e Equation) error {
	err := cmp.Or(limits.Amount.Check("standard deviation", e.StdDev), limits.Amount.Check("standard deviation of the mean", e.MeanStdDev),
		limits.Amount.Check("steps to the mean", float64(e.MeanSteps)))
	if len(e.MovingAverage) > limits.Lags {
		return fmt.Errorf("the moving average has %d terms; want at most %d", len(e.MovingAverage), limits.Lags)
	}
	for _, c := range e.MovingAverage {
		err = cmp.Or(err, limits.Coefficient.Check("a coefficient", c))
	}
	for _, t := range e.Terms {
		switch {
		case t.Series < 0 || t.Series >= len(a.Equations) || t.Lag < 0 || t.Lag > limits.Lags:
			return fmt.Errorf("a term is in series %d at lag %d; want a series from 0 to %d and a lag up to %d", t.Series, t.Lag, len(a.Equations)-1, limits.Lags)
		case t.Lag == 0 && t.Series >= i:
			return fmt.Errorf("it has a term in %s of the same step; want that only for a series that comes before it", a.Equations[t.Series].Name)
		}
		err = cmp.Or(err, limits.Coefficient.Check("a coefficient", t.Coefficient))
	}
	return err
}

// errorLoadings returns, for each equation, its error's dependence on independent
// normals: a Cholesky factor that, unlike gonum's, takes a singular matrix and has
// the same bits everywhere.
func (a Autoregression) errorLoadings() ([][]float64, error) {
	n := len(a.Equations)
	factor := make([][]float64, n)
	for i := range factor {
		factor[i] = make([]float64, i+1)
		factor[i][i] = 1
	}
	for _, c := range a.Correlations {
		factor[max(c.A, c.B)][min(c.A, c.B)] = c.Value
	}
	if err := a.checkCorrelations(factor); err != nil {
		return nil, err
	}
	for i, row := range factor {
		for j := range row {
			for k := range j {
				row[j] = math.FMA(-row[k], factor[j][k], row[j])
			}
			switch {
			case j < i && factor[j][j] > 0:
				row[j] /= factor[j][j]
			case j == i && row[j] > singular:
				row[j] = math.Sqrt(row[j])
			default:
				row[j] = 0
			}
		}
	}
	for i, row := range factor {
		for j := range row {
			row[j] *= a.Equations[i].StdDev
		}
	}
	return factor, nil
}
