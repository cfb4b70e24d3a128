// Package lp solves small dense linear programs whose costs are never negative.
//
// gonum's simplex cannot be cancelled, and can hang or fail on the ties that bonds
// priced off one yield always have. This is a dual simplex with bounds, which breaks
// ties by perturbing the costs and proves its answer by duality.
package lp

import (
	"context"
	"errors"
	"fmt"
	"math"
)

// A Variable lies from Min, which is finite, to Max. Its Cost is 0 or more.
type Variable struct {
	Cost, Min, Max float64
	Column         []float64 // by constraint
}

// A Constraint wants its row's sum to be at least Least, or exactly that.
type Constraint struct {
	Least float64
	Exact bool
}

// ErrInfeasible means that nothing meets the constraints.
var ErrInfeasible = errors.New("the constraints cannot all be met")

// The caller scales costs, coefficients and the solution to about 1.
const (
	feasibility  = 1e-11
	smallestStep = 1e-9 // pivots below this are taken for 0
	perturbation = 1e-10
	dualityGap   = 1e-7
)

// Solve returns the variables' values at the least cost.
func Solve(ctx context.Context, variables []Variable, constraints []Constraint) ([]float64, error) {
	t := newTableau(variables, constraints)
	limit := 100 * (len(variables) + len(constraints))
	for range limit {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		row, column := t.choose()
		if row >= 0 && column >= 0 && t.sinceRebuild < 2*len(constraints)+50 {
			t.step(row, column)
			continue
		}
		// Nothing is concluded from a tableau that has gathered rounding errors.
		if t.sinceRebuild > 0 {
			if err := t.rebuild(); err != nil {
				return nil, err
			}
			continue
		}
		if row >= 0 {
			return nil, ErrInfeasible
		}
		return t.solution()
	}
	return nil, fmt.Errorf("the solver did not finish in %d steps", limit)
}

// solution checks the cost against the lower bound that the reduced costs give.
func (t *tableau) solution() ([]float64, error) {
	var cost, gap, largest float64
	for j := range t.x {
		t.x[j] = min(max(t.x[j], t.min[j]), t.max[j])
		cost, largest = math.FMA(t.cost[j], t.x[j], cost), max(largest, t.x[j])
	}
	for j, reduced := range t.reduced {
		// Moving j the way that lowers the cost could save at most this.
		gap += max(float64(reduced*(t.x[j]-t.min[j])), float64(-reduced*min(t.max[j]-t.x[j], largest+cost)))
	}
	if !(gap <= dualityGap*max(cost, 1)) {
		return nil, fmt.Errorf("the solver cannot prove its answer the cheapest: the gap is %.2g", gap)
	}
	return t.x[:len(t.x)-len(t.rows)], nil
}
