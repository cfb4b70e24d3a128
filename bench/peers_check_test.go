package main

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// The reference is max(z, 0) for a normal z, so half of its paths tie at 0.
func TestCheckTellsAWrongPeerFromARightOne(t *testing.T) {
	const paths = 20_000
	mean := 1 / math.Sqrt(2*math.Pi)
	r := reference{totals: []total{{"floor", estimate{Value: mean}}}}
	r.Run.Paths = math.MaxInt32
	for _, percent := range []float64{10, 75, 97.5} {
		r.Tables.Percentiles = append(r.Tables.Percentiles, percentile{Guarantee: "floor", Percentile: percent, Value: max(distuv.UnitNormal.Quantile(percent/100), 0)})
	}
	for _, c := range []struct {
		name, quantity string
		paths          int
		pay            func(z float64) float64
		want           string
	}{
		{"right", "floor", paths, func(z float64) float64 { return max(z, 0) }, ""},
		{"a tenth too high", "floor", paths, func(z float64) float64 { return 1.1 * max(z, 0) }, "premium"},
		{"right on average alone", "floor", paths, func(z float64) float64 { return mean + z }, "percentile"},
		{"not a number", "floor", paths, math.Sqrt, "not finite"},
		{"too few paths", "floor", paths / 2, func(z float64) float64 { return max(z, 0) }, "not 20000 paths"},
		{"nothing to compare with", "cap", paths, func(z float64) float64 { return max(z, 0) }, "no percentiles"},
	} {
		random, samples := rand.New(rand.NewPCG(1, 1)), make([]float64, c.paths)
		for i := range samples {
			samples[i] = c.pay(random.NormFloat64())
		}
		err := r.check([]string{c.quantity}, [][]float64{samples}, paths)
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: the error is %v; want %q", c.name, err, c.want)
		}
	}
}
