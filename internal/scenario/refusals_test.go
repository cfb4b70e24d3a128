package scenario

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/sim"
)

func requireRefusal(t *testing.T, name string, sets []string, want string) {
	t.Helper()
	p, err := Load(t.Context(), name, overridesOf(sets...))
	if err == nil {
		_, err = p.Run(t.Context(), sim.Config{}, "test")
	}
	if _, isInput := errors.AsType[*input.Error](err); !isInput || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want bad input with %q", err, want)
	}
}

func TestMistakesInTheFileNameTheirLineValueAndRule(t *testing.T) {
	for _, c := range [][3]string{
		{"10%", "13.8", `s.yaml, line 3: fund "mixed": volatility is 13.8, which would be 1380%; want a fraction or a percentage: for 13.8 per cent, write 13.8%`},
		{"rate: 1%", "rate: 3.5", "line 4: rates.rate is 3.5, which would be 350%; want a fraction or a percentage: for 3.5 per cent, write 3.5%"},
		{"10%", ".nan", `line 3: fund "mixed": volatility is ".nan"; want a number from 0 to 500%`},
		{"10%", "-1%", "volatility is -1%; want a number from 0"},
		{"10%", "'0,1'", "want a number with a decimal point"},
		{"10%", "0,1", `has a stray "1"; want a decimal point`},
		{"0.9", "1.3", `line 3: fund "mixed": correlation is 1.3; want a number from -1 to 1`},
		{"assets: 5", "assets: 0", "assets is 0; want a number above 0"},
		{"assets: 5", "assets: 5%", `assets is "5%"`},
		{"assets: 5, ", "", `line 3: fund "mixed": assets is missing`},
		{"minimum", "minimun", `line 6: guarantees.floor has an unknown key "minimun"; the nearest valid key is minimum`},
		{"minimum: 0", "minimum: 0, alpha: 0", "guarantees.floor.alpha does not apply to a fixed guarantee"},
		{"fixed, minimum: 0", "relative, alpha: 2%, beta: 50", "beta is 50; want a number from 0 to 100%: for 50 per cent, write 50%"},
		{"fixed", "fxed", `type is "fxed"; want fixed, relative, statutory or maturity`},
		{"rate: 1%", "rate: 1%, speed: 1", "rates.speed does not apply to the constant model"},
		{"constant, rate: 1%", "cir, rate: -1%, speed: 1, mean: 1%, volatility: 0.1", "rates.rate is -1%; want a number from 0"},
		{"constant, rate: 1%", "hull-white, speed: 0, volatility: 0, curve: [{maturity: 1, rate: 0}, {maturity: 1, rate: 0}]", "row 2 of rates.curve: maturity 1 is given twice"},
		{"kind: guarantee", "kind: guarantees", `line 1: kind is "guarantees"; want amortization, funding, guarantee`},
		{"kind:", "knd:", `line 1: the scenario has "knd" but no kind`},
		{"rates: {model: constant, rate: 1%}", "", "rates is missing"},
		{"rates: {model: constant, rate: 1%}", "rates: 1%", `line 4: rates is "1%"; want a mapping`},
		{"rates:", "  - {fund: mixed, assets: 1, volatility: 0, correlation: 0}\nrates:", `line 4: fund "mixed" is already at`},
		{"rates:", "  - {fund: b, segment: x, assets: 1, volatility: 0, correlation: 0}\nrates:", "want one for every fund or for none"},
		{"paths: 2000", "paths: 1.5", `simulation.paths is "1.5"; want a whole number from 0 to 1000000000000`},
		{"paths: 2000", "seed: -1", "simulation.seed"},
		{"paths: 2000", "sampling: magic", "want plain, antithetic or sobol"},
		{"rates:", "years: 1000000000\nrates:", "line 4: years is 1000000000; want a number above 0 and at most 200"},
		{"rates:", "years:\nrates:", "years is empty"},
		{"rates:", "period: 0.3\nrates:", "line 4: years is 1 and period is 0.3; want a whole number of periods"},
		{"rates:", "period: 1e-9\nrates:", "want at most 75000"},
		{"rates:", "period: 0/0\nrates:", "period is 0/0"},
		{"rates:", "percentiles: [101]\nrates:", "is 101; want a number from 0 to 100"},
		{"rates:", "sweep: {growth: []}\nrates:", "want a list of one or more values"},
		{"rates:", "sweep: {grwth: [0]}\nrates:", "line 4: the scenario has an unknown key \"grwth\"; the nearest valid key is growth"},
		{"rates:", "sweep:\n  growth:\n    - 0\n    - 3\nrates:", "line 7: growth is 3"},
		{"rates:", "sweep: {kind: [paths]}\nrates:", "any key but kind and sweep"},
		{"rates:", "sweep: {rates.rate: [0], rates: [{}]}\nrates:", "want the outer key first"},
		{oneFund, "- 1", "the scenario is a list"},
		{oneFund, "", "the scenario is empty"},
	} {
		requireRefusal(t, written(t, strings.Replace(oneFund, c[0], c[1], 1)), nil, c[2])
	}
}

func TestMistakesInTablesNameTheirFile(t *testing.T) {
	const header = "fund,assets,volatility,correlation\na,1,0.1,0.5\n"
	scenario := strings.Replace(oneFund, "\n  - {fund: mixed, assets: 5, volatility: 10%, correlation: 0.9}", " f.csv", 1)
	for text, want := range map[string]string{
		header + "b,1,13.8,0.5":                                 `f.csv, line 3: fund "b": volatility is 13.8`,
		header + "b,,0.1,0.5":                                   `f.csv, line 3: fund "b": assets is missing`,
		header + "Total,3,0.1,0.5":                              "looks like a total or an average",
		header + "Total bonds,7,0,0\nb,3,0,0\nc,4,0,0\nd,9,0,0": "looks like a sum of the other rows",
		header + "Total sector,1,0.1,0.5":                       "looks like a sum of the other rows",
		"segment," + header[:35] + "x,a,1,0,0\nX,b,1,0,0":       "differ only in letter case",
		header[:35]:     "funds has 0 rows",
		"fund,assets\n": `f.csv, line 1: the header has no column "volatility"`,
		"PK\x03\x04":    "workbook",
	} {
		requireRefusal(t, written(t, scenario, "f.csv", text), nil, want)
	}
	requireRefusal(t, written(t, scenario), nil, "s.yaml, line 2: funds: cannot read")
}

func TestSizesPastTheLimitsAreRefused(t *testing.T) {
	list := func(n int) string { return "[" + strings.Repeat("0, ", n) + "]" }
	funds := "fund,assets,volatility,correlation\n"
	for i := range 5001 {
		funds += fmt.Sprintf("f%d,1,0,0\n", i)
	}
	name := written(t, oneFund, "f.csv", funds)
	requireRefusal(t, name, []string{"funds=" + strings.TrimSuffix(name, "s.yaml") + "f.csv"}, "line 5002: the table goes on past 5000 rows")
	requireRefusal(t, name, []string{"sweep={growth: " + list(101) + ", rates.rate: " + list(100) + "}"}, "at most 10000 combinations")
	requireRefusal(t, "spain-2003", []string{"sweep.growth=" + list(6000)}, "over 500000 rows")
	requireRefusal(t, written(t, oneFund+strings.Repeat("# padding\n", 120_000)), nil, "over 1 MB")
}

func TestWhatCannotBeComputedIsBadInput(t *testing.T) {
	name := written(t, oneFund)
	explosive := []string{"years=200", "growth=99%", "top_up=credited", "guarantees.floor.minimum=99%"}
	requireRefusal(t, name, explosive, "over 1e100")
	requireRefusal(t, name, append(explosive, "rates={model: cir, rate: 0, speed: 0, mean: 0, volatility: 1%}"), "not a finite number")
	requireRefusal(t, name, []string{"funds.0.correlation=-1", "guarantees.g={type: relative, alpha: 0, beta: 0}"}, "which is negative")
	requireRefusal(t, "rate-paths", []string{"years=200", "rates={model: vasicek, rate: 0, speed: 0, mean: 0, volatility: 50%}"}, "overflows")
	requireRefusal(t, "rate-paths", []string{"years=1.3"}, "want a whole number of steps")
	requireRefusal(t, "spain-2003/table-9", []string{"rates.rate=2%"}, "would have no effect")
	requireRefusal(t, "spain2003", nil, "did you mean spain-2003?")
}

func TestDoubtfulInputIsWarnedOf(t *testing.T) {
	for set, want := range map[string]string{
		"years=30":               "the curve ends at maturity 20",
		"rates.volatility=0.8":   "read as 80%; for 0.8 per cent, write 0.8%",
		"funds.0.volatility=0.9": "read as 90%",
		"percentiles=[0.995]":    "percentiles run from 0 to 100",
		"funds.1.correlation=-1": "the sector has no percentiles",
	} {
		if got := mustLoad(t, "rate-paths", "years=1", set).Warnings; len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("%s: got %q", set, got)
		}
	}
}
