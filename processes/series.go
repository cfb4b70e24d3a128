package processes

import (
	"slices"

	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/sim"
)

// Factors of an autoregression's draws, clear of a market's.
const (
	firstErrorFactor = 1 << 15
	firstMeanFactor  = firstErrorFactor + 1<<10
)

// A Recursion is an autoregression prepared for simulation. It is safe for
// concurrent use.
type Recursion struct {
	equations []Equation
	loadings  [][]float64
	drawn     []bool // by series: some error depends on its normal
	depth     int    // steps kept, the present one included
}

// Recursion checks the equations and prepares them. It refuses, by name, an
// explosive equation and correlations that are impossible together.
func (a Autoregression) Recursion() (*Recursion, error) {
	if err := a.validate(); err != nil {
		return nil, err
	}
	loadings, err := a.errorLoadings()
	if err != nil {
		return nil, err
	}
	r := &Recursion{slices.Clone(a.Equations), loadings, make([]bool, len(loadings)), a.longestLag() + 1}
	for _, row := range loadings {
		for j, loading := range row {
			r.drawn[j] = r.drawn[j] || loading != 0
		}
	}
	return r, nil
}

// Factors lists all the draws that [Series] makes in so many steps, for a model's
// Factors method; see [sim.Ranked]. A bridge pays if outputs add the series up.
func (r *Recursion) Factors(steps int, bridge bool) (factors []sim.Factor) {
	for i, e := range r.equations {
		if e.MeanStdDev > 0 {
			factors = append(factors, sim.Factor{Number: firstMeanFactor + i, Steps: 1})
		}
		if r.drawn[i] {
			factors = append(factors, sim.Factor{Number: firstErrorFactor + i, Steps: steps, Bridge: bridge})
		}
	}
	return factors
}

// Series is a tile's autoregression at one step. Its draws use factors below
// 2^16, and none that [Paths] does.
type Series struct {
	recursion      *Recursion
	tile           *sim.Tile
	taken          int
	values, errors [][]float64 // by series, then step modulo the depth
	normals, means [][]float64 // by series
}

// Start places the tile's series at 0, before their first step.
func (r *Recursion) Start(t *sim.Tile) Series {
	n := len(r.equations)
	s := Series{recursion: r, tile: t, values: t.Vectors(n * r.depth), errors: t.Vectors(n * r.depth), normals: t.Vectors(n), means: t.Vectors(n)}
	for i, e := range r.equations {
		if e.MeanStdDev > 0 {
			t.Normals(s.means[i], 0, firstMeanFactor+i)
		}
	}
	return s
}

// slot is where a series keeps the step that is lag steps back.
func (s *Series) slot(series, lag int) int {
	depth := s.recursion.depth
	return series*depth + (s.taken+depth-lag)%depth
}

// Next takes a step.
func (s *Series) Next() {
	r, k := s.recursion, vec.Kernel(s.tile.Kernel())
	add := func(dst []float64, coefficient float64, x []float64) {
		if coefficient != 0 {
			k.Linear2(dst, 1, dst, coefficient, x, 0)
		}
	}
	step := s.taken
	s.taken++
	for i, e := range r.equations {
		if r.drawn[i] {
			s.tile.Normals(s.normals[i], step, firstErrorFactor+i)
		}
		value, shock := s.values[s.slot(i, 0)], s.errors[s.slot(i, 0)]
		k.Fill(shock, 0)
		for j, loading := range r.loadings[i] {
			add(shock, loading, s.normals[j])
		}
		copy(value, shock)
		for lag, coefficient := range e.MovingAverage {
			add(value, coefficient, s.errors[s.slot(i, lag+1)])
		}
		for _, t := range e.Terms {
			add(value, t.Coefficient, s.values[s.slot(t.Series, t.Lag)])
		}
	}
}

// Value sets dst to a series at the last step, with its share of its long-run mean.
func (s *Series) Value(dst []float64, series int) {
	e := s.recursion.equations[series]
	reached := min(float64(s.taken)/float64(max(e.MeanSteps, 1)), 1)
	vec.Kernel(s.tile.Kernel()).Linear2(dst, 1, s.values[s.slot(series, 0)], reached*e.MeanStdDev, s.means[series], 0)
}
