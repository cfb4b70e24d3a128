package sim

import (
	"context"
	"errors"
	"math"
	"strings"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/halley-risk/halley/internal/vec"
)

func TestWorkersAndKernelsChangeNothing(t *testing.T) {
	model := modelOf(same, put0, math.Round)
	for _, config := range []Config{
		{Paths: 5001}, {Paths: 5001, Sampling: Antithetic}, {Paths: 140_001}, {Paths: 140_001, Sampling: Antithetic},
	} {
		want := fingerprint(t, mustRun(t, model, config))
		for i, kernel := range vec.Available() {
			config.Kernel, config.Workers = Kernel(kernel), []int{7, 1, 33}[i]
			if got := fingerprint(t, mustRun(t, model, config)); got != want {
				t.Errorf("%+v gives\n%s, want\n%s", config, got, want)
			}
		}
	}
}

func requireClose(t *testing.T, name string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s is %v, want %v", name, got, want)
	}
}

// A mean a million times the spread costs six of the sixteen digits in the
// variance and more in the skewness, here and in gonum alike.
func TestMomentsMatchATwoPassCalculation(t *testing.T) {
	for _, paths := range []int64{3, 255, 257, 1025, 7777} {
		model := modelOf(math.Exp, put0, func(z float64) float64 { return 1e6 + z*z }).keeping(paths)
		for i, s := range mustRun(t, model, Config{Paths: paths, Seed: 2}) {
			x, n := model.kept[i], float64(paths)
			mean, stdDev := stat.MeanStdDev(x, nil)
			requireClose(t, "mean", s.Mean, mean, 1e-13)
			requireClose(t, "standard deviation", s.StdDev, stdDev, 1e-9)
			requireClose(t, "standard error", s.StdError, stdDev/math.Sqrt(n), 1e-9)
			requireClose(t, "skewness", s.MeanSkewness, stat.Moment(3, x, nil)/math.Pow(stat.Moment(2, x, nil), 1.5)/math.Sqrt(n), 1e-6)
			var nonZero int64
			for _, v := range x {
				if v != 0 {
					nonZero++
				}
			}
			if s.Paths != paths || s.NonZero != nonZero {
				t.Errorf("%d paths, %d not zero; want %d and %d", s.Paths, s.NonZero, paths, nonZero)
			}
		}
	}
}

func TestAConstantIsExact(t *testing.T) {
	s := mustRun(t, modelOf(func(float64) float64 { return 0.1 }), Config{Paths: 3333})[0]
	if s.Mean != 0.1 || s.StdError != 0 || s.MeanSkewness != 0 {
		t.Errorf("got %+v", s)
	}
}

func TestAnAntitheticPairIsOneSample(t *testing.T) {
	const paths = 4000
	model := modelOf(math.Exp, same).keeping(paths)
	summaries := mustRun(t, model, Config{Paths: paths, Sampling: Antithetic})
	var pairs []float64
	for i := 0; i < paths; i += 2 {
		pairs = append(pairs, (model.kept[0][i]+model.kept[0][i+1])/2)
	}
	requireClose(t, "standard error", summaries[0].StdError, stat.StdDev(pairs, nil)/math.Sqrt(paths/2), 1e-12) // rounding
	if summaries[1].StdError != 0 {
		t.Errorf("a linear output has a standard error of %v", summaries[1].StdError)
	}
	// With an odd count, a linear output's whole error is the lone path's.
	odd := mustRun(t, modelOf(same), Config{Paths: paths + 1, Sampling: Antithetic})[0]
	requireClose(t, "standard error with a lone path", odd.StdError, odd.StdDev/(paths+1), 1e-12)
}

func TestOneSampleHasNoStandardError(t *testing.T) {
	for _, c := range []Config{{Paths: 1}, {Paths: 1, Sampling: Antithetic}, {Paths: 3, Sampling: Antithetic}} {
		s := mustRun(t, modelOf(square), c)[0]
		median := mustPercentiles(t, s, 50)[0]
		if !math.IsInf(s.StdError, 1) || !math.IsInf(median.Lower, -1) || !math.IsInf(median.Upper, 1) || math.IsNaN(median.Value) {
			t.Errorf("%+v: standard error %v, median %+v", c, s.StdError, median)
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	one := []Output{{Name: "loss"}}
	good := custom{one, func(t *Tile) { t.Record(0, t.Vector()) }}
	for _, c := range []struct {
		model  Model
		config Config
		want   string
	}{
		{good, Config{}, "paths is 0"},
		{good, Config{Paths: -1}, "paths is -1"},
		{good, Config{Paths: MaxPaths + 1}, "paths is"},
		{good, Config{Paths: 1, Workers: -2}, "workers is -2"},
		{good, Config{Paths: 1, Sampling: 9}, "sampling"},
		{good, Config{Paths: 1, Kernel: 9}, "kernel"},
		{custom{one, func(*Tile) {}}, Config{Paths: 9}, `did not record output "loss"`},
		{custom{one, func(t *Tile) { t.Record(1, t.Vector()) }}, Config{Paths: 9}, "output 1"},
		{custom{one, func(t *Tile) { t.Record(0, nil) }}, Config{Paths: 9}, "0 values"},
		{custom{one, func(t *Tile) { good.simulate(t); good.simulate(t) }}, Config{Paths: 9}, "twice"},
		{custom{one, func(t *Tile) {
			x := t.Vector()
			if t.FirstPath() == 2048 {
				x[5] = math.NaN()
			}
			t.Record(0, x)
		}}, Config{Paths: 9000}, `"loss" is NaN on path 2053`},
	} {
		if _, err := Run(t.Context(), c.model, c.config); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got error %v, want one with %q", err, c.want)
		}
	}
}

func TestCancellingStopsARunInsideATile(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	endless := custom{[]Output{{Name: "x"}}, func(t *Tile) {
		for !t.Stopped() {
			cancel()
		}
	}}
	if _, err := Run(ctx, endless, Config{Paths: MaxPaths, Workers: 3}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAPanicStopsTheOtherWorkersAndReachesTheCaller(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	mustRun(t, custom{nil, func(t *Tile) {
		if t.FirstPath() == 4096 {
			panic("bug")
		}
	}}, Config{Paths: MaxPaths, Workers: 3})
}

func TestProgressAddsUpToThePaths(t *testing.T) {
	var done atomic.Int64
	mustRun(t, modelOf(same), Config{Paths: 12345, Progress: func(paths int) { done.Add(int64(paths)) }})
	if done.Load() != 12345 {
		t.Errorf("progress reached %d", done.Load())
	}
}

func TestAllocationDoesNotGrowWithThePaths(t *testing.T) {
	model := custom{[]Output{{Name: "z", Percentiles: true}}, func(t *Tile) {
		z := t.Vectors(40)[39]
		t.Normals(z, 0, 0)
		z[0] += float64(t.Stream(0).Uint64() % 2)
		t.Record(0, z)
	}}
	allocations := func(paths int64) float64 {
		return testing.AllocsPerRun(1, func() { mustRun(t, model, Config{Paths: paths, Workers: 1}) })
	}
	// The merge tree has one more level for each doubling.
	if small, large := allocations(1<<18), allocations(1<<20); large > small+12 {
		t.Errorf("%v allocations for 2^18 paths, and %v for 2^20", small, large)
	}
}
