package sim

import (
	"flag"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/halley-risk/halley/internal/vec"
)

var (
	coverageRuns  = flag.Int("coverage-runs", 400, "runs for measuring how often intervals cover the truth")
	coveragePaths = flag.Int64("coverage-paths", 5000, "paths in each")
)

// A known output has a mean, a quantile function, and a mean beyond the 95th percentile.
type known struct {
	name            string
	mean, shortfall float64
	quantile        func(p float64) float64
	// oneDimension marks an output whose Sobol intervals are only a few paths wide.
	oneDimension bool
}

// knownOutputs go from one that Sobol gains most on to one that it gains little on.
func knownOutputs() (Model, []known) {
	const steps, s = 8, 0.3
	normal, z95 := distuv.UnitNormal, distuv.UnitNormal.Quantile(0.95)
	lognormal := known{"lognormal of 8 draws", math.Exp(s * s / 2), math.Exp(s*s/2) * normal.CDF(s-z95) / 0.05, distuv.LogNormal{Sigma: s}.Quantile, false}
	single := lognormal
	single.name, single.oneDimension = "lognormal of 1 draw", true
	chi := distuv.ChiSquared{K: steps}
	truths := []known{
		single, lognormal,
		{"call on 8 draws", normal.Prob(0), normal.Prob(z95) / 0.05, func(p float64) float64 { return max(normal.Quantile(p), 0) }, false},
		{"sum of 8 squares", steps, steps * distuv.ChiSquared{K: steps + 2}.Survival(chi.Quantile(0.95)) / 0.05, chi.Quantile, false},
	}
	outputs := make([]Output, len(truths))
	for i := range outputs {
		outputs[i].Percentiles = true
	}
	return custom{outputs, func(t *Tile) {
		k, z, sum, squares := vec.Kernel(t.Kernel()), t.Vector(), t.Vector(), t.Vector()
		for step := range steps {
			t.Normals(z, step, 0)
			k.Linear2(sum, 1, sum, 1/math.Sqrt(steps), z, 0)
			k.AddProduct(squares, 1, z, z)
		}
		k.Exp(z, s, z, 0)
		t.Record(0, z)
		k.Exp(z, s, sum, 0)
		t.Record(1, z)
		k.Clamp(z, sum, 0, math.Inf(1))
		t.Record(2, z)
		t.Record(3, squares)
	}}, truths
}

func TestIntervalsCoverTheTruthUnderEverySampling(t *testing.T) {
	model, truths := knownOutputs()
	runs, percents := float64(*coverageRuns), []float64{60, 90, 99.5}
	// 3.5 standard errors for 60 figures, and a point for skewness and whole ranks.
	slack := 3.5*math.Sqrt(0.95*0.05/runs) + 0.01
	for _, sampling := range []Sampling{Plain, Antithetic, Sobol} {
		reach := z975
		if sampling == Sobol {
			reach = distuv.StudentsT{Sigma: 1, Nu: scrambles - 1}.Quantile(0.975)
			requireClose(t, "t975", t975, reach, 1e-12) // gonum's root finding
		}
		covered := make([][5]float64, len(truths)) // mean, shortfall, percentiles
		for seed := range uint64(runs) {
			for i, s := range mustRun(t, model, Config{Paths: *coveragePaths, Seed: seed, Sampling: sampling, Workers: 1}) {
				shortfall, stdError := mustShortfall(t, s, 95)
				inside := []bool{math.Abs(s.Mean-truths[i].mean) <= reach*s.StdError, math.Abs(shortfall-truths[i].shortfall) <= reach*stdError}
				for _, p := range mustPercentiles(t, s, percents...) {
					want := truths[i].quantile(p.Percent / 100)
					inside = append(inside, p.Lower <= want && want <= p.Upper)
				}
				for j := range inside {
					if inside[j] {
						covered[i][j] += 1 / runs
					}
				}
			}
		}
		for i, truth := range truths {
			t.Logf("%v, %s: mean, shortfall and percentiles %v: %.3f", sampling, truth.name, percents, covered[i])
			for j, share := range covered[i] {
				mayExceed := sampling == Sobol && truth.oneDimension && j >= 2
				if share < 0.95-slack || share > 0.94+slack && !mayExceed {
					t.Errorf("%v, %s: figure %d is covered in %.3f of runs", sampling, truth.name, j, share)
				}
			}
		}
	}
}
