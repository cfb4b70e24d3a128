package sim

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

// transforms is a model whose outputs are functions of one normal draw. If
// kept is set, it receives every value, by output and path.
type transforms struct {
	of   []func(z float64) float64
	kept [][]float64
}

func modelOf(of ...func(float64) float64) *transforms { return &transforms{of: of} }

func (m *transforms) keeping(paths int64) *transforms {
	for range m.of {
		m.kept = append(m.kept, make([]float64, paths))
	}
	return m
}

func (m *transforms) Outputs() []Output {
	outputs := make([]Output, len(m.of))
	for i := range outputs {
		outputs[i] = Output{Name: fmt.Sprint("f", i), Percentiles: true}
	}
	return outputs
}

func (m *transforms) Simulate(t *Tile) {
	z, x := t.Vector(), t.Vector()
	t.Normals(z, 0, 0)
	for output, f := range m.of {
		for i := range z {
			x[i] = f(z[i])
		}
		t.Record(output, x)
		if m.kept != nil {
			copy(m.kept[output][t.FirstPath():], x)
		}
	}
}

// custom is a model with the given outputs and body.
type custom struct {
	outputs  []Output
	simulate func(*Tile)
}

func (m custom) Outputs() []Output { return m.outputs }
func (m custom) Simulate(t *Tile)  { m.simulate(t) }

func same(z float64) float64   { return z }
func square(z float64) float64 { return z * z }
func put0(z float64) float64   { return max(0.5-z, 0) }

func mustRun(t testing.TB, m Model, c Config) []Summary {
	t.Helper()
	summaries, err := Run(t.Context(), m, c)
	if err != nil {
		t.Fatal(err)
	}
	return summaries
}

func mustPercentiles(t testing.TB, s Summary, percents ...float64) []Percentile {
	t.Helper()
	percentiles, err := s.Percentiles(percents...)
	if err != nil {
		t.Fatal(err)
	}
	return percentiles
}

func mustShortfall(t testing.TB, s Summary, percent float64) (value, stdError float64) {
	t.Helper()
	shortfall, err := s.ExpectedShortfall(percent)
	if err != nil {
		t.Fatal(err)
	}
	return shortfall.Value, shortfall.StdError
}

var usualPercents = []float64{0.5, 2.5, 10, 25, 50, 75, 90, 97.5, 99.5}

// fingerprint prints every figure that summaries can give, in full.
func fingerprint(t testing.TB, summaries []Summary) string {
	t.Helper()
	var text []byte
	for _, s := range summaries {
		value, stdError := mustShortfall(t, s, 97.5)
		text = fmt.Appendln(text, s.Name, s.Paths, s.NonZero, s.Mean, s.StdError, s.StdDev, s.MeanSkewness,
			mustPercentiles(t, s, usualPercents...), value, stdError)
	}
	return string(text)
}

func sorted(x []float64) []float64 { return slices.Sorted(slices.Values(x)) }

// type7 is Hyndman and Fan's definition, as they write it.
func type7(sorted []float64, percent float64) float64 {
	h := float64(len(sorted)-1) * percent / 100
	low := int(math.Floor(h))
	return sorted[low] + (h-float64(low))*(sorted[min(low+1, len(sorted)-1)]-sorted[low])
}
