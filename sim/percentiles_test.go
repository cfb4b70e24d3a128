package sim

import (
	"flag"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

var binnedPaths = flag.Int64("binned-paths", 1_000_000, "paths for measuring the histogram's error")

func TestPercentilesOfFourValues(t *testing.T) {
	s := mustRun(t, custom{[]Output{{Percentiles: true}}, func(t *Tile) { t.Record(0, []float64{9, 2, 5, 3}) }}, Config{Paths: 4})[0]
	for i, p := range mustPercentiles(t, s, 0, 25, 50, 75, 100) {
		if want := []float64{2, 2.75, 4, 6, 9}[i]; p.Value != want {
			t.Errorf("percentile %v is %v, want %v", p.Percent, p.Value, want)
		}
	}
	// The worst 37.5% are the 9 and half of the 5.
	if got, stdError := mustShortfall(t, s, 62.5); math.Abs(got-11.5/1.5) > 1e-15 || !math.IsInf(stdError, 1) {
		t.Errorf("the expected shortfall is %v, %v", got, stdError)
	}
}

func TestSmallRunsAreExact(t *testing.T) {
	model := modelOf(math.Exp, put0, math.Round, func(z float64) float64 { return z + 0.3 }).keeping(exactPaths)
	for i, s := range mustRun(t, model, Config{Paths: exactPaths}) {
		values := sorted(model.kept[i])
		for _, p := range mustPercentiles(t, s, usualPercents...) {
			requireClose(t, "percentile", p.Value, type7(values, p.Percent), 1e-15) // the last rounding
		}
		got, _ := mustShortfall(t, s, 75)
		requireClose(t, "expected shortfall", got, stat.Mean(values[exactPaths/4*3:], nil), 1e-12) // 32,768 additions
	}
}

func TestBinnedErrorIsWellInsideTheInterval(t *testing.T) {
	shapes := []func(float64) float64{
		same, put0,
		func(z float64) float64 { return 0.979 + 1e-6*z },  // narrow
		func(z float64) float64 { return math.Exp(4 * z) }, // many orders of magnitude
		func(z float64) float64 { return -z * z },          // an infinite density at 0
		func(z float64) float64 { // narrow, with far outliers
			if z > 4 {
				return -1e30 * z
			}
			return 100 + z/100
		},
	}
	var ratios []float64
	for i, shape := range shapes {
		model := modelOf(shape).keeping(*binnedPaths)
		s := mustRun(t, model, Config{Paths: *binnedPaths, Seed: uint64(i)})[0]
		values := model.kept[0]
		slices.Sort(values)
		for _, p := range mustPercentiles(t, s, usualPercents...) {
			gap, halfWidth := math.Abs(p.Value-type7(values, p.Percent)), (p.Upper-p.Lower)/2
			if gap > halfWidth/5 {
				t.Errorf("shape %d: %+v is off by %v", i, p, gap)
			}
			if halfWidth > 0 {
				ratios = append(ratios, gap/halfWidth)
			}
		}
		if ends := mustPercentiles(t, s, 0, 100); ends[0].Value != values[0] || ends[1].Value != values[len(values)-1] {
			t.Errorf("shape %d: the extremes are %+v", i, ends)
		}
		got, stdError := mustShortfall(t, s, 99)
		if want := stat.Mean(values[len(values)/100*99:], nil); math.Abs(got-want) > stdError/5 {
			t.Errorf("shape %d: the expected shortfall is %v, want %v; its standard error is %v", i, got, want, stdError)
		}
	}
	slices.Sort(ratios)
	t.Logf("error over half-width: median %.4f, worst %.4f", type7(ratios, 50), type7(ratios, 100))
	if type7(ratios, 50) > 0.02 {
		t.Error("the median error is above the stated fiftieth of the half-width")
	}
}

func TestSharedValuesComeBackExactly(t *testing.T) {
	flatten := func(value, from, to float64) func(float64) float64 {
		return func(z float64) float64 {
			if z > from && z < to {
				return value
			}
			return z
		}
	}
	year := func(z float64) float64 { return math.Round(2050 + 9*z) }
	const paths = 300_001
	model := modelOf(flatten(0.01234, -0.026, 0.026), flatten(0, -0.01, 0.01), func(z float64) float64 { return min(z, -0.1) }, year).keeping(paths)
	summaries := mustRun(t, model, Config{Paths: paths})
	for i, want := range []float64{0.01234, 0, -0.1, 2050} {
		if p := mustPercentiles(t, summaries[i], 50)[0]; p.Value != want || p.Lower != want || p.Upper != want {
			t.Errorf("got %+v, want %v", p, want)
		}
	}
	years := sorted(model.kept[3])
	for _, p := range mustPercentiles(t, summaries[3], 0.001, 0.01, 0.5, 99.99) {
		requireClose(t, "a rare year", p.Value, type7(years, p.Percent), 1e-15)
	}
}

// Half the paths fall inside one cell, where interpolation knows nothing.
func TestTheIntervalOwnsUpToAClusterThatBinningCannotResolve(t *testing.T) {
	const paths = 300_000
	model := modelOf(func(z float64) float64 {
		if math.Abs(z) < 0.67 {
			return 0.3 + 1e-9*z
		}
		return z
	}).keeping(paths)
	p := mustPercentiles(t, mustRun(t, model, Config{Paths: paths})[0], 60)[0]
	if want := type7(sorted(model.kept[0]), 60); want < p.Lower || want > p.Upper {
		t.Errorf("%+v leaves out %v", p, want)
	}
	// Here the cluster is the whole upper tail, but for a few paths above it.
	model = modelOf(func(z float64) float64 {
		if z > 0 && z < 4 {
			return 0.3 + 1e-9*z
		}
		return min(z, 0.31)
	}).keeping(paths)
	got, stdError := mustShortfall(t, mustRun(t, model, Config{Paths: paths})[0], 90)
	if want := stat.Mean(sorted(model.kept[0])[paths/10*9:], nil); math.Abs(got-want) > 4*stdError {
		t.Errorf("the expected shortfall is %v with an error of %v, want %v", got, stdError, want)
	}
}

// With the values 0, 1, 2, ... the bounds are ranks, whose coverage is binomial.
func TestIntervalRanksCoverAtLeast95Percent(t *testing.T) {
	for _, n := range []int{20, 100, 737, 1000, 5000, 100_000} {
		ranks := make(exactRanking, n)
		for i := range ranks {
			ranks[i] = float64(i)
		}
		for _, percent := range usualPercents {
			p := tails{count: int64(n), paths: ranks}.percentile(percent)
			below := distuv.Binomial{N: float64(n), P: percent / 100}
			coverage := below.CDF(min(p.Upper, float64(n))) - below.CDF(max(p.Lower, -1))
			// Whole ranks make small samples cover more than they need to.
			if coverage < 0.949 || n >= 100_000 && coverage > 0.958 {
				t.Errorf("%d paths: %+v covers %.4f", n, p, coverage)
			}
		}
	}
}

// 600 runs put a standard error of 0.9 points on a 95% coverage. Under
// antithetic sampling exp(z) gains from pairing, and z^2 loses half its paths.
func TestIntervalsCoverTheTruthAsOftenAsTheyClaim(t *testing.T) {
	const runs = 600
	normal := distuv.UnitNormal
	z75, z95 := normal.Quantile(0.75), normal.Quantile(0.95)
	z875, z975 := normal.Quantile(0.875), normal.Quantile(0.975)
	truths := [2][3]float64{ // mean, 75th percentile, shortfall beyond the 95th
		{math.Exp(0.045), math.Exp(0.3 * z75), math.Exp(0.045) * normal.CDF(0.3-z95) / 0.05},
		{1, z875 * z875, 1 + 2*z975*normal.Prob(z975)/0.05},
	}
	model := modelOf(func(z float64) float64 { return math.Exp(0.3 * z) }, square)
	for _, sampling := range []Sampling{Plain, Antithetic} {
		var covered [2][3]float64
		for seed := range uint64(runs) {
			for i, s := range mustRun(t, model, Config{Paths: 4000, Seed: seed, Sampling: sampling}) {
				p := mustPercentiles(t, s, 75)[0]
				shortfall, stdError := mustShortfall(t, s, 95)
				for j, inside := range [...]bool{
					math.Abs(s.Mean-truths[i][0]) <= 1.96*s.StdError,
					p.Lower <= truths[i][1] && truths[i][1] <= p.Upper,
					math.Abs(shortfall-truths[i][2]) <= 1.96*stdError,
				} {
					if inside {
						covered[i][j] += 1.0 / runs
					}
				}
			}
		}
		if all := slices.Concat(covered[0][:], covered[1][:]); slices.Min(all) < 0.92 || slices.Max(all) > 0.98 {
			t.Errorf("%v: coverage is %.3f", sampling, covered)
		}
	}
}

func TestPercentileMistakes(t *testing.T) {
	s := mustRun(t, modelOf(same), Config{Paths: 10})[0]
	_, outside := s.Percentiles(101)
	_, nan := s.Percentiles(math.NaN())
	_, whole := s.ExpectedShortfall(100)
	_, undeclared := Summary{Name: "x"}.Percentiles(50)
	if slices.Contains([]error{outside, nan, whole, undeclared}, nil) {
		t.Errorf("got %v, %v, %v and %v", outside, nan, whole, undeclared)
	}
}
