package processes

import (
	"math"
	"strings"
	"testing"

	"github.com/halley-risk/halley/sim"
)

// lastTwo keeps every series at the last step, and the one before.
type lastTwo struct {
	recursion    *Recursion
	steps        int
	last, before [][]float64
}

func (*lastTwo) Outputs() []sim.Output { return nil }

func (m *lastTwo) Simulate(t *sim.Tile) {
	series := m.recursion.Start(t)
	for range m.steps {
		series.Next()
		for i := range m.last {
			last := m.last[i][t.FirstPath():][:t.Len()]
			copy(m.before[i][t.FirstPath():], last)
			series.Value(last, i)
		}
	}
}

func lastTwoOf(t *testing.T, a Autoregression, steps int) *lastTwo {
	t.Helper()
	r, err := a.Recursion()
	if err != nil {
		t.Fatal(err)
	}
	m := &lastTwo{recursion: r, steps: steps}
	for range a.Equations {
		m.last, m.before = append(m.last, make([]float64, tracedPaths)), append(m.before, make([]float64, tracedPaths))
	}
	if _, err := sim.Run(t.Context(), m, sim.Config{Paths: tracedPaths}); err != nil {
		t.Fatal(err)
	}
	return m
}

func TestSeriesHaveTheirTextbookMoments(t *testing.T) {
	const phi, theta = 0.6, 0.4
	m := lastTwoOf(t, Autoregression{Equations: []Equation{
		{Terms: []Term{{0, 1, phi}}, MovingAverage: []float64{theta}, StdDev: 2},
		{Terms: []Term{{0, 0, 3}, {0, 1, -1}}},
		{Terms: []Term{{2, 1, 1}}, StdDev: 1, MeanStdDev: 5, MeanSteps: 100},
		{StdDev: 1}, {StdDev: 2}, {},
	}, Correlations: []Correlation{{3, 4, 1}, {2, 3, -0.5}, {4, 2, -0.5}}}, 50)
	variance := 4 * (1 + 2*phi*theta + theta*theta) / (1 - phi*phi)
	covariance := phi*variance + 4*theta
	requireCovariance(t, "an ARMA's variance", m.last[0], m.last[0], variance)
	requireCovariance(t, "its autocovariance", m.last[0], m.before[0], covariance)
	requireCovariance(t, "a series that follows it", m.last[1], m.last[0], 3*variance-covariance)
	requireCovariance(t, "a random walk, half way to its mean", m.last[2], m.last[2], 50+2.5*2.5)
	requireCovariance(t, "correlated errors", m.last[2], m.last[4], -1)
	for i, x := range m.last[3] {
		if math.Abs(m.last[4][i]-2*x) > 1e-14 || m.last[5][i] != 0 { // rounding
			t.Fatalf("path %d: a correlation of 1 gives %v and %v", i, x, m.last[4][i])
		}
	}
}

// SSA's Actuarial Study 117. Its impulse response gives a standard deviation of
// 0.567 in year 75.
func TestTheFertilityEquation(t *testing.T) {
	m := lastTwoOf(t, Autoregression{Equations: []Equation{{
		Terms: []Term{{0, 1, 1.991694}, {0, 2, -1.508138}, {0, 3, 0.914735}, {0, 4, -0.419396}}, MovingAverage: []float64{-0.665162}, StdDev: 0.090936,
	}}}, 75)
	requireCovariance(t, "the variance", m.last[0], m.last[0], 0.567*0.567)
}

func TestImpossibleAutoregressionsAreRefusedByName(t *testing.T) {
	named := func(terms ...[]Term) (equations []Equation) {
		for i, own := range terms {
			equations = append(equations, Equation{Name: "abcdef"[i : i+1], Terms: own, StdDev: 1})
		}
		return equations
	}
	var allNegative []Correlation
	for i := range 5 {
		for j := range i {
			allNegative = append(allNegative, Correlation{i + 1, j + 1, -0.5})
		}
	}
	for want, a := range map[string]Autoregression{
		"the equation of b is explosive: its largest root has modulus 1.1;":          {Equations: named([]Term{{1, 1, 9}}, []Term{{1, 2, 1.21}})},
		"the equation of a, c is explosive":                                          {Equations: named([]Term{{0, 1, 0.7}, {2, 1, 0.6}}, nil, []Term{{0, 0, 0.6}})},
		"b, c, d, e, f are impossible together: their matrix has the eigenvalue -1;": {Equations: named(make([][]Term, 6)...), Correlations: allNegative},
		"the equation of a: it has a term in b of the same step":                     {Equations: named([]Term{{1, 0, 1}}, nil)},
		"the correlation of b and a is given twice":                                  {Equations: named(nil, nil), Correlations: []Correlation{{0, 1, 0}, {1, 0, 0}}},
		"a coefficient is NaN":                                                       {Equations: named([]Term{{0, 1, math.NaN()}})},
	} {
		if _, err := a.Recursion(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := (Autoregression{Equations: named([]Term{{0, 1, 2}, {0, 2, -1}})}).Recursion(); err != nil {
		t.Errorf("a repeated unit root: %v", err)
	}
}
