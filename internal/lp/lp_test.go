package lp

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"
)

// byVertices tries every way of making as many bounds and constraints tight as
// there are variables. It returns +Inf if none is feasible.
func byVertices(variables []Variable, constraints []Constraint) float64 {
	n := len(variables)
	var planes [][]float64 // coefficients, then the least value
	add := func(sign, least float64, coefficient func(j int) float64) {
		plane := make([]float64, n, n+1)
		for j := range plane {
			plane[j] = sign * coefficient(j)
		}
		planes = append(planes, append(plane, sign*least))
	}
	for k, v := range variables {
		own := func(j int) float64 { return float64(1 - min((j-k)*(j-k), 1)) }
		if add(1, v.Min, own); !math.IsInf(v.Max, 1) {
			add(-1, v.Max, own)
		}
	}
	for i, c := range constraints {
		row := func(j int) float64 { return variables[j].Column[i] }
		if add(1, c.Least, row); c.Exact {
			add(-1, c.Least, row)
		}
	}
	best := math.Inf(1)
	for _, tight := range combin.Combinations(len(planes), n) {
		a, b, x := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil), mat.NewVecDense(n, nil)
		for i, p := range tight {
			a.SetRow(i, planes[p][:n])
			b.SetVec(i, planes[p][n])
		}
		feasible, cost := math.Abs(mat.Det(a)) > 1e-9 && x.SolveVec(a, b) == nil, 0.0
		for _, p := range planes {
			feasible = feasible && mat.Dot(mat.NewVecDense(n, p[:n]), x) >= p[n]-1e-9
		}
		for j, v := range variables {
			cost += v.Cost * x.AtVec(j)
		}
		if feasible {
			best = min(best, cost)
		}
	}
	return best
}

// Small whole numbers make ties and degenerate vertices common.
func TestSolveMatchesEveryVertex(t *testing.T) {
	r, solved := rand.New(rand.NewPCG(1, 1)), 0
	small := func(from, to int) float64 { return float64(from + r.IntN(to-from+1)) }
	for trial := range 1500 {
		constraints, variables := make([]Constraint, 3), make([]Variable, 4)
		for i := range constraints {
			constraints[i] = Constraint{small(-1, 3), r.IntN(4) == 0}
		}
		for j := range variables {
			least := small(0, 1) * small(0, 1)
			variables[j] = Variable{small(0, 2), least, least + []float64{0, 1, 2, math.Inf(1), math.Inf(1)}[r.IntN(5)], []float64{small(-1, 2), small(-1, 2), small(-1, 2)}}
		}
		x, err := Solve(t.Context(), variables, constraints)
		var cost float64
		for j := range x {
			cost += variables[j].Cost * x[j]
		}
		switch want := byVertices(variables, constraints); {
		case math.IsInf(want, 1) && errors.Is(err, ErrInfeasible):
		case err == nil && math.Abs(cost-want) < 1e-8: // the perturbation's size
			solved++
		default:
			t.Fatalf("trial %d: cost %v and error %v, want %v", trial, cost, err, want)
		}
	}
	if solved < 500 || solved > 1400 {
		t.Errorf("%d problems were feasible", solved)
	}
}

func TestSolveStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Solve(ctx, []Variable{{1, 0, 2, []float64{1}}}, []Constraint{{Least: 1}}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
