package lp

import (
	"errors"
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/vec"
)

// A tableau has the variables, then one for each constraint that equals its sum.
// Every row of it times x is 0.
type tableau struct {
	kernel         vec.Kernel
	original, rows [][]float64
	basic          []int // by row
	// By variable.
	cost, reduced, min, max, x []float64
	sinceRebuild               int
}

func newTableau(variables []Variable, constraints []Constraint) *tableau {
	t := &tableau{kernel: vec.Available()[0]}
	add := func(cost, least, most float64) {
		// A fixed, uneven nudge makes ties unlikely, and is the same on every run.
		_, spread := math.Modf(float64(float64(len(t.cost)+1) * math.Phi))
		t.cost, t.min, t.max = append(t.cost, math.FMA(perturbation, 1+spread, cost)), append(t.min, least), append(t.max, most)
	}
	for _, v := range variables {
		add(v.Cost, v.Min, v.Max)
	}
	for i, c := range constraints {
		most := math.Inf(1)
		if c.Exact {
			most = c.Least
		}
		add(0, c.Least, most)
		t.cost[len(variables)+i] = 0
		row := make([]float64, len(variables)+len(constraints))
		for j, v := range variables {
			row[j] = -v.Column[i]
		}
		row[len(variables)+i] = 1
		t.original, t.rows, t.basic = append(t.original, row), append(t.rows, slices.Clone(row)), append(t.basic, len(variables)+i)
	}
	t.reduced, t.x = slices.Clone(t.cost), slices.Clone(t.min)
	t.setBasicValues()
	return t
}

func (t *tableau) setBasicValues() {
	for _, j := range t.basic {
		t.x[j] = 0
	}
	values := make([]float64, len(t.rows))
	for j, x := range t.x {
		for i := 0; x != 0 && i < len(values); i++ {
			values[i] = math.FMA(-t.rows[i][j], x, values[i])
		}
	}
	for i, j := range t.basic {
		t.x[j] = values[i]
	}
}

// choose returns the row that breaks its bounds most, or -1; and the variable that
// mends it at the least cost, or -1.
func (t *tableau) choose() (row, column int) {
	row, column = -1, -1
	worst, direction := feasibility, 0.0
	for i, j := range t.basic {
		if below, above := t.min[j]-t.x[j], t.x[j]-t.max[j]; max(below, above) > worst {
			row, worst, direction = i, max(below, above), math.Copysign(1, below)
		}
	}
	if row < 0 {
		return row, column
	}
	// Harris's two passes: among the ratios within rounding of the least, the largest pivot.
	helps := func(j int) float64 {
		gain := -direction * t.rows[row][j]
		if j == t.basic[row] || t.min[j] == t.max[j] {
			return 0
		} else if t.x[j] == t.max[j] {
			return -gain
		}
		return gain
	}
	least, largest := math.Inf(1), 0.0
	for j, reduced := range t.reduced {
		if pivot := helps(j); pivot > smallestStep {
			least = min(least, (math.Abs(reduced)+perturbation/100)/pivot)
		}
	}
	for j, reduced := range t.reduced {
		if pivot := helps(j); pivot > max(smallestStep, largest) && math.Abs(reduced)/pivot <= least {
			column, largest = j, pivot
		}
	}
	return row, column
}

func (t *tableau) step(row, column int) {
	leaving := t.basic[row]
	t.x[leaving] = min(max(t.x[leaving], t.min[leaving]), t.max[leaving])
	t.pivot(row, column)
	t.setBasicValues()
	t.sinceRebuild++
}

func (t *tableau) pivot(row, column int) {
	pivot := t.rows[row]
	t.kernel.Linear(pivot, 1/pivot[column], pivot, 0)
	eliminate := func(other []float64) {
		if factor := other[column]; factor != 0 {
			t.kernel.Linear2(other, 1, other, -factor, pivot, 0)
			other[column] = 0
		}
	}
	for i, other := range t.rows {
		if i != row {
			eliminate(other)
		}
	}
	eliminate(t.reduced)
	pivot[column], t.basic[row] = 1, column
}

// rebuild computes the tableau afresh for the same basic variables.
func (t *tableau) rebuild() error {
	for i, row := range t.original {
		copy(t.rows[i], row)
	}
	copy(t.reduced, t.cost)
	for row, column := range slices.Clone(t.basic) {
		best := row
		for i := row; i < len(t.rows); i++ {
			if math.Abs(t.rows[i][column]) > math.Abs(t.rows[best][column]) {
				best = i
			}
		}
		if t.rows[row], t.rows[best] = t.rows[best], t.rows[row]; t.rows[row][column] == 0 {
			return errors.New("the solver met a singular basis")
		}
		t.pivot(row, column)
	}
	t.setBasicValues()
	t.sinceRebuild = 0
	return nil
}
