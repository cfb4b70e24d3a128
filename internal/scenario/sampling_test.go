package scenario

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/halley-risk/halley/internal/report"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/sim"
)

// simulatedKinds has a short run of each kind, its digest under Sobol sampling at 301
// paths, and a tolerance that plain sampling meets after its first look.
var simulatedKinds = []struct {
	name, digest, tolerance string
	sets                    []string
}{
	{"savings-floor", "3cfada8fe090bccf", "0.0003", []string{"years=3"}},
	{"rate-paths", "3ce92360e3653596", "0.002", []string{"years=3", "rates={model: cir, rate: 5%, speed: 0.1, mean: 10%, volatility: 0.1, correlation: 0.3}"}},
	{"us-2026", "8d35ecf3dfaa2f07", "0.00004", []string{"years=12", "uncertainty.spread_paths=100"}},
	{"spain-notional", "67193cf9fa4180e3", "0.003", []string{"years=6"}},
	{"funding-2003/risk", "6d7e82e0ff30a710", "0.004", []string{"projection.years=6"}},
	{"deficit-2000/risk", "325c8078cc93876b", "0.004", nil},
	{"matching-1997/risk", "70d2232e8eea3208", "0.004", nil},
}

func TestSobolDigestsAreTheSameEverywhere(t *testing.T) {
	for _, c := range simulatedKinds {
		plan := mustLoad(t, c.name, append(c.sets, "simulation={paths: 301, sampling: sobol}")...)
		for i, kernel := range vec.Available() {
			r := runOn(t, plan, sim.Config{Kernel: sim.Kernel(kernel), Workers: i + 1})
			if got := report.Digest(r.Tables)[:16]; got != c.digest {
				t.Errorf("%s on %v: digest %s, want %s", c.name, kernel, got, c.digest)
			}
		}
	}
}

// A 95% interval is two standard errors each way, so the half-widths' root sum of
// squares, times 2.5, is five standard errors of the gap.
func TestEveryKindAgreesWithPlainSamplingAndGainsFromSobol(t *testing.T) {
	for _, c := range simulatedKinds {
		percentiles := func(sampling string) []record {
			return rowsOf(mustRun(t, c.name, append(c.sets, "percentiles=[25, 50, 90]", "simulation={paths: 8192, sampling: "+sampling+"}")...), "percentiles")
		}
		var gain float64
		plain := percentiles("plain")
		for i, row := range percentiles("sobol") {
			reach, plainReach := (row["upper"].Number-row["lower"].Number)/2, (plain[i]["upper"].Number-plain[i]["lower"].Number)/2
			if gap := math.Abs(row["value"].Number - plain[i]["value"].Number); gap > 2.5*math.Hypot(reach, plainReach)+1e-9 {
				t.Errorf("%s: Sobol gives %v, and plain sampling %v", c.name, row, plain[i])
			}
			if reach > 0 && plainReach > 0 {
				gain += math.Log(plainReach / reach)
			}
		}
		if gain <= 0 {
			t.Errorf("%s: Sobol's intervals are no narrower", c.name)
		}
	}
}

func TestARunToAToleranceEqualsARunOfItsLength(t *testing.T) {
	for _, c := range simulatedKinds {
		r := runOn(t, mustLoad(t, c.name, append(c.sets, "simulation={tolerance: "+c.tolerance+"}")...), sim.Config{Workers: 3})
		paths := *r.Run.Paths
		fixed := runOn(t, mustLoad(t, c.name, append(c.sets, fmt.Sprintf("simulation={paths: %d}", paths))...), sim.Config{Workers: 1})
		if paths <= 8192 || paths > 50_000 || !slices.Equal(r.Run.PathsUsed, []int64{paths}) || report.Digest(r.Tables) != report.Digest(fixed.Tables) || warnsOf(r, "tolerance") {
			t.Errorf("%s stopped at %d paths, with other tables or the warnings %q", c.name, paths, r.Run.Warnings)
		}
	}
}

func warnsOf(r *result.Result, words string) bool {
	return slices.ContainsFunc(r.Run.Warnings, func(w string) bool { return strings.Contains(w, words) })
}

func TestAToleranceStopsAtTheFirstLookThatMeetsIt(t *testing.T) {
	name := written(t, oneFund)
	stdError := func(r *result.Result) float64 { return rowOf(t, r, "premiums", "level=total")["std_error"].Number }
	for sampling, tolerance := range map[string]float64{"plain": 1.27e-4, "antithetic": 1e-4, "sobol": 1e-6} {
		r := mustRun(t, name, fmt.Sprintf("simulation={tolerance: %v, sampling: %s}", tolerance, sampling))
		before := *r.Run.Paths - 1<<15 // a quarter of 131,072
		if sampling == "sobol" {
			before = *r.Run.Paths / 2
		}
		capped := mustRun(t, name, fmt.Sprintf("simulation={tolerance: %v, sampling: %s, paths: %d}", tolerance, sampling, before))
		if stdError(r) > tolerance || stdError(capped) <= tolerance || *capped.Run.Paths != before || !warnsOf(capped, "was not met within the cap") {
			t.Errorf("%s: an error of %v at %d paths, and of %v at %d with the warnings %q", sampling, stdError(r), *r.Run.Paths, stdError(capped), before, capped.Run.Warnings)
		}
	}
}

// One path in 6,000 pays, so the first look sees a standard error at or near 0.
func TestARarePayoffDoesNotStopEarly(t *testing.T) {
	name := written(t, oneFund)
	const rare, noClosedForm = "guarantees.floor.minimum=-35.4%", "rates={model: cir, rate: 1%, speed: 0.1, mean: 1%, volatility: 0.001}"
	for _, sampling := range []string{"plain", "sobol"} {
		r := mustRun(t, name, rare, "simulation={tolerance: 2e-6, sampling: "+sampling+"}")
		if total := rowOf(t, r, "premiums", "level=total"); *r.Run.Paths < 400_000 || !total["agrees"].Bool {
			t.Errorf("%s: stopped at %d paths with %v", sampling, *r.Run.Paths, total)
		}
	}
	if r := mustRun(t, name, rare, noClosedForm, "simulation={tolerance: 1%, paths: 20000}"); *r.Run.Paths != 20_000 || !warnsOf(r, "too few paths to be trusted") {
		t.Errorf("with no closed form: stopped at %d paths with the warnings %q", *r.Run.Paths, r.Run.Warnings)
	}
	if r := mustRun(t, name, rare, "simulation={tolerance: 1%}"); *r.Run.Paths != 8192 {
		t.Errorf("a closed form far below the tolerance took %d paths", *r.Run.Paths)
	}
}

// A chance of 4 in n shows no event in 2% of runs, and has a standard error of 2 in n.
func TestAChanceThatWasNeverSeenStillHasAnError(t *testing.T) {
	for _, seen := range []int64{0, 10_000} {
		if got := chanceError(sim.Summary{Paths: 10_000, NonZero: seen}); got != 2e-4 {
			t.Errorf("%d of 10,000: got %v", seen, got)
		}
	}
}

func TestEachCombinationOfASweepStopsOnItsOwn(t *testing.T) {
	r := mustRun(t, written(t, oneFund+"sweep: {guarantees.floor.minimum: [-10%, 0]}\n"), "simulation={tolerance: 0.03%}")
	if used := r.Run.PathsUsed; r.Run.Paths != nil || len(used) != 2 || used[0] >= used[1] || !warnsOf(r, "combinations took from 8,192 paths") {
		t.Errorf("got %v paths and the warnings %q", used, r.Run.Warnings)
	}
}

func TestBadTolerancesAreRefused(t *testing.T) {
	for _, value := range []string{"0", "-1e-4", "tight", ".nan", "5"} {
		if _, err := Load(t.Context(), written(t, oneFund), overridesOf("simulation.tolerance="+value)); err == nil || !strings.Contains(err.Error(), "simulation.tolerance is") {
			t.Errorf("%s: got %v", value, err)
		}
	}
}
