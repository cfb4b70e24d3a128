package scenario

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/halley-risk/halley/internal/builtin"
	"github.com/halley-risk/halley/internal/crosscheck"
	"github.com/halley-risk/halley/internal/report"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/sim"
)

func TestEveryExampleRunsCleanly(t *testing.T) {
	for _, name := range builtin.Names() {
		r := mustRun(t, name, "simulation.paths=1000")
		if len(r.Run.Warnings) > 0 || !slices.ContainsFunc(r.Tables, func(t result.Table) bool { return len(t.Rows) > 0 }) || builtin.Title(name) == "" {
			t.Errorf("%s: no rows, no title, or warnings %v", name, r.Run.Warnings)
		}
	}
}

// A stored result must be reproducible on any machine, years later. These digests
// record today's bits; the other tests say that the figures are right. They may
// change only to correct a wrong result, or to add columns.
func TestDigestsAreTheSameEverywhere(t *testing.T) {
	const cir = "rates={model: cir, rate: 5%, speed: 0.1, mean: 10%, volatility: 0.5, correlation: 0.3}"
	const vasicek = "rates={model: vasicek, rate: 1%, speed: 0.15, mean: 3%, volatility: 1.2%, correlation: -0.5}"
	for _, c := range []struct {
		want, name string
		sets       []string
	}{
		{"724b71c2839740a1", "spain-2003", []string{"simulation.paths=3001", "years=3", "growth=2%", vasicek}},
		{"78e663fa85e28f8d", "savings-floor", []string{"simulation.paths=140001", "years=2"}},
		{"7a0ce5e0ab972fa7", "rate-paths", []string{"simulation.paths=3001"}},
		{"867815c06d4bb1d6", "rate-paths", []string{"simulation.paths=3001", "years=3", "steps_per_year=2", cir}},
		{"8776b0709a78ae35", "us-2026-reform", []string{"simulation.paths=301", "years=30", "uncertainty.spread_paths=100", "infinite_horizon.growth=3%"}},
		{"0745ff680597b459", "spain-notional", []string{"simulation.paths=301", "years=30"}},
		{"c41fa69ba7c34dd1", "funding-2003/risk", []string{"simulation.paths=301"}},
		{"2b43e2419b9692b2", "deficit-2000/risk", []string{"simulation.paths=301"}},
		{"8d2f2356a6f984ad", "matching-1997/risk", []string{"simulation.paths=301"}},
		{"080e3ce224ddcea9", "poland", []string{"simulation.paths=1001", "years=4", "sensitivities=true"}},
		{"b9fd16e0191e4484", "maturity", []string{"simulation.paths=1001", "years=3", cir}},
		{"51f225a0e6e5a9ed", "unit-values/history", []string{"simulation.paths=301", "years=3", "guarantees.year={type: relative, alpha: 2%, beta: 50%}", "sector.average=weighted"}},
		{"3f7c81484e16c9ad", "sweden-2008/by-age", nil},
	} {
		plan := mustLoad(t, c.name, c.sets...)
		for i, kernel := range vec.Available() {
			r := runOn(t, plan, sim.Config{Kernel: sim.Kernel(kernel), Workers: []int{7, 1, 2}[i]})
			if got := report.Digest(r.Tables)[:16]; got != c.want {
				t.Errorf("%s on %v: digest %s, want %s", c.name, kernel, got, c.want)
			}
		}
	}
}

// Were the funds independent, the total's error would be under half of this.
func TestTheTotalsErrorAllowsForCorrelation(t *testing.T) {
	r := mustRun(t, "spain-2003", "simulation.paths=50000")
	total := rowOf(t, r, "premiums", "guarantee=floor", "level=total")
	var independent, comonotone float64
	for _, fund := range rowsOf(r, "premiums", "guarantee=floor", "level=fund") {
		part := fund["assets"].Number / total["assets"].Number * fund["std_error"].Number
		independent, comonotone = math.Hypot(independent, part), comonotone+part
	}
	if got := total["std_error"].Number; got < 2*independent || got > comonotone || !total["agrees"].Bool {
		t.Errorf("the total's error is %v; independent funds give %v, and identical ones %v", got, independent, comonotone)
	}
}

// One fund's payment falls as its shock rises, so its percentiles are known.
func TestPaymentPercentiles(t *testing.T) {
	r := mustRun(t, written(t, oneFund), "simulation.paths=400000", "percentiles=[99.5, 25]")
	const z = 2.5758293035489004
	row := rowOf(t, r, "percentiles", "quantity=discounted_payments", "guarantee=floor", "percentile=99.5")
	stdError := (row["upper"].Number - row["lower"].Number) / 3.92
	if want := math.Exp(-0.01) - math.Exp(-0.005-0.1*z); math.Abs(row["value"].Number-want) > 4*stdError || row["year"].Kind != result.NullCell {
		t.Errorf("got %v, want %v", row, want)
	}
	if low := rowOf(t, r, "percentiles", "percentile=25"); low["value"].Number != 0 || low["upper"].Number != 0 {
		t.Errorf("got %v, want 0", low)
	}
	row = rowOf(t, r, "expected_shortfall")
	if want := math.Exp(-0.01) - math.Erfc((z+0.1)/math.Sqrt2)/2/0.005; math.Abs(row["value"].Number-want) > 4*row["std_error"].Number {
		t.Errorf("got %v, want %v", row, want)
	}
}

func TestPathsReproduceTheirCurveAndKeepFundsFair(t *testing.T) {
	r := mustRun(t, "rate-paths", "simulation.paths=50000", "steps_per_year=2", "years=12.5")
	if row := rowOf(t, r, "bonds", "maturity=12"); math.Abs(row["closed_form"].Number-math.Pow(1.029, -12)) > 1e-15 || !row["agrees"].Bool {
		t.Errorf("got %v", row)
	}
	if want := (result.CrossCheck{Agree: 3 * 13}); r.Run.CrossCheck != want {
		t.Errorf("got %+v, want %+v", r.Run.CrossCheck, want)
	}
	r = mustRun(t, "rate-paths", "simulation.paths=50000", "rates={model: constant, rate: 2%}", "sector.volatility=10%")
	for _, c := range []struct {
		where      []string
		volatility float64
	}{{[]string{"fund=shares"}, 0.16}, {[]string{"quantity=sector_value"}, 0.1}} {
		row := rowOf(t, r, "percentiles", append(c.where, "year=20", "percentile=50")...)
		if want := math.Exp(20 * (0.02 - c.volatility*c.volatility/2)); math.Abs(row["value"].Number-want) > row["upper"].Number-row["lower"].Number {
			t.Errorf("got %v, want %v within 4 standard errors", row, want)
		}
	}
}

func TestRowsThatCannotBeJudgedSaySo(t *testing.T) {
	for want, sets := range map[string][]string{
		"not checked: too few paths":       {"guarantees.floor.minimum=-35%"},
		"not checked: too skewed":          {"years=100", "funds.0.volatility=60%"},
		"no closed form; error unreliable": {"years=100", "funds.0.volatility=60%", "rates={model: cir, rate: 1%, speed: 0.1, mean: 2%, volatility: 5%}"},
		"no closed form":                   {"rates={model: cir, rate: 1%, speed: 0.1, mean: 2%, volatility: 5%}"},
	} {
		r := mustRun(t, written(t, oneFund), sets...)
		row := rowOf(t, r, "premiums", "level=total")
		if (len(r.Run.Warnings) == 0) != (want == "no closed form") || row["check"].Text != want || row["agrees"].Kind != result.NullCell || row["estimate"].Kind != result.NumberCell {
			t.Errorf("%v: got %v", sets, row)
		}
	}
}

func TestCorrectRunsRaiseNoAlarm(t *testing.T) {
	var seeds []string
	for seed := range 300 {
		seeds = append(seeds, fmt.Sprint(seed))
	}
	r := mustRun(t, "spain-2003", "simulation.paths=3000", "sweep.simulation.seed=["+strings.Join(seeds, ",")+"]")
	if c := r.Run.CrossCheck; c.Agree < 300*40 || c.NotChecked == 0 || r.Run.Seed != nil {
		t.Errorf("got %+v, seed %v", c, r.Run.Seed)
	}
}

// On most seeds, every path's rate stays at 0 for the first year.
func TestARateStuckAtZeroRaisesNoAlarm(t *testing.T) {
	r := mustRun(t, written(t, "kind: paths\nrates: {model: cir, rate: 0, mean: 0.1%, speed: 0.01, volatility: 0.5}\n"),
		"simulation.paths=100", "sweep.simulation.seed=[0, 1, 2, 3, 4, 5, 6, 7]")
	if r.Run.CrossCheck.NotChecked != 8 || !strings.Contains(r.Run.Warnings[0], "Feller") {
		t.Errorf("got %+v, %v", r.Run.CrossCheck, r.Run.Warnings)
	}
}

// Simulating one fund with 3% too much volatility stands for a bug.
func TestABiasedSimulationDisagrees(t *testing.T) {
	j := mustLoad(t, "spain-2003").combinations[0].job.(guaranteeJob)
	premiums, err := j.scheme.Premiums(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	j.scheme.Market.Funds[26].Volatility *= 1.03
	model, err := j.scheme.Estimator(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	s := &session{settings: settings{config: sim.Config{Paths: 300_000}}, record: &result.Run{}}
	summaries, err := s.simulate(t.Context(), model, headline{})
	if err != nil {
		t.Fatal(err)
	}
	estimates, err := model.Outcomes(summaries)
	if err != nil {
		t.Fatal(err)
	}
	comparisons, err := j.compare(crosscheck.For(66), premiums, estimates)
	if err != nil {
		t.Fatal(err)
	}
	if s.row(comparisons[26], true).Detail || !s.row(comparisons[25], true).Detail || s.record.CrossCheck != (result.CrossCheck{Agree: 1, Disagree: 1}) {
		t.Errorf("got %+v", s.record.CrossCheck)
	}
}

func TestASweepEqualsItsRunsOneByOne(t *testing.T) {
	name := written(t, oneFund+"sweep:\n  guarantees.floor.minimum: [1%, -0.02]\n  top_up: [paid, credited]\nyears: 3\n")
	swept := mustRun(t, name)
	for _, minimum := range []string{"0.01", "-0.02"} {
		for _, topUp := range []string{"paid", "credited"} {
			sets := []string{"guarantees.floor.minimum=" + minimum, "top_up=" + topUp}
			single := mustRun(t, name, append(sets, "sweep=null")...)
			for _, table := range single.Tables {
				got := rowsOf(swept, table.Name, sets...)
				for _, row := range got {
					delete(row, "guarantees.floor.minimum")
					delete(row, "top_up")
				}
				if want := rowsOf(single, table.Name); !slices.EqualFunc(got, want, maps.Equal) || len(want) == 0 && table.Name == "premiums" {
					t.Errorf("%v, table %s: got %v, want %v", sets, table.Name, got, want)
				}
			}
		}
	}
}

func TestTheRecordedScenarioRunsAgainToTheSameDigest(t *testing.T) {
	const funds = "Plan;Assets;Vol (%);correlation\n007;2;150;0.5\nno;1;4;0.1\n"
	name := written(t, oneFund+"sweep: {period: [1/12, 0.5]}\n", "f.csv", funds)
	first := mustRun(t, name, fmt.Sprintf("funds={file: %q, columns: {fund: Plan, volatility: Vol (%%)}}", strings.TrimSuffix(name, "s.yaml")+"f.csv"),
		"sector.volatility=120%", "simulation.seed=18446744073709551615")
	again := mustRun(t, written(t, string(first.Run.Scenario)))
	if report.Digest(first.Tables) != report.Digest(again.Tables) || len(rowsOf(first, "premiums", "name=007")) != 2 {
		t.Errorf("another result from %s", first.Run.Scenario)
	}
	if !strings.Contains(string(first.Run.Scenario), `"top_up":"paid"`) || first.Run.Inputs[1].SHA256 != fmt.Sprintf("%x", sha256.Sum256([]byte(funds))) {
		t.Errorf("the record is %s, %v", first.Run.Scenario, first.Run.Inputs)
	}
}
