package scenario

import (
	"math"
	"strings"
	"testing"

	"github.com/halley-risk/halley/internal/report"
)

const twoFunds = `kind: guarantee
funds:
  - {fund: a, assets: 3, volatility: 10%, mean_return: 5%}
  - {fund: b, assets: 1, volatility: 20%, mean_return: 8%}
correlations: [[1], [0.5, 1]]
rates: {model: constant, rate: 1%}
guarantees:
  peers: {type: relative, alpha: 1%, beta: 100%}
simulation: {paths: 20000}
`

func TestAMatrixInAnyFormGivesTheSector(t *testing.T) {
	name := written(t, twoFunds, "m.csv", ",b,a\nb,1,\na,50%,1\n", "n.txt", "Correlations\nName;A;B\na;1;0,5\nb;0,5;1\n")
	r := mustRun(t, name)
	requireCell(t, rowOf(t, r, "sector"), "volatility", math.Sqrt(0.075*0.075+0.05*0.05+0.075*0.05), 1e-16)
	folder := strings.TrimSuffix(name, "s.yaml")
	for _, matrix := range []string{"[[1, 0.5], [0.5, 1]]", "[{fund: b, a: 0.5}]", folder + "m.csv", folder + "n.txt"} {
		if report.Digest(mustRun(t, name, "correlations="+matrix).Tables) != report.Digest(r.Tables) {
			t.Errorf("%s gives other tables", matrix)
		}
	}
}

func TestMistakesInTheNewerKeysAreNamed(t *testing.T) {
	for set, want := range map[string]string{
		"correlations=[[1, 0.4], [0.5, 1]]": "is 0.4; want 0.5, as the matrix is symmetric",
		"correlations=[[1], [0.5, 0.9]]":    "with 1 on its diagonal",
		"correlations=[[1]]":                "want 2 rows",
		"correlations=[{fund: a}]":          `the correlation of "a" and "b" is missing`,
		"funds=[{fund: a, assets: 1, volatility: 1%, correlation: 0.9}, {fund: b, assets: 1, volatility: 1%, correlation: -0.9}]": "has the eigenvalue -0.5",
		"funds.1.mean_return=null":                                             `fund "b": mean_return is missing`,
		"guarantees.law={type: statutory, window_months: 36, spread: 2%}":      "want a horizon of at least the window",
		"guarantees.law={type: statutory, window_months: 3, alpha: 2%}":        "alpha does not apply to a statutory guarantee",
		"guarantees.m={type: maturity, minimum: 0, asset_fee: 0.8}":            "asset_fee is 0.8",
		"guarantees.m={type: maturity, minimum: 0, contributions_per_year: 5}": "want 0, 1, 2, 3, 4, 6 or 12",
		"sector.jumps={intensity: 0.1, mean: -20}":                             "write -20%",
		"sensitivities=[vega]":                                                 "want volatility, sector_volatility, correlation or rate",
		"history={unit_values: s.yaml}":                                        "no rule to replay",
	} {
		requireRefusal(t, written(t, twoFunds+"real_world: true"), []string{set}, want)
	}
}

func TestOverpaymentsAddUpToNothing(t *testing.T) {
	for _, average := range []string{"index", "weighted"} {
		r := mustRun(t, written(t, twoFunds), "sector.average="+average, "controls=true")
		a, b := rowOf(t, r, "cross_subsidy", "fund=a"), rowOf(t, r, "cross_subsidy", "fund=b")
		requireCell(t, a, "amount", -b["amount"].Number, 1e-15)
		requireCell(t, b, "overpayment", b["flat_premium"].Number-b["premium"].Number, 1e-15)
		if a["overpayment"].Number <= 0 || (a["std_error"].Number > 0) != (average == "weighted") || (len(rowsOf(r, "controls")) > 0) != (average == "weighted") {
			t.Errorf("%s: got %v", average, a)
		}
	}
}

func TestTheRealWorldAndSensitivitiesLeaveThePricesAlone(t *testing.T) {
	name := written(t, twoFunds+"years: 3\npercentiles: [50]\nsector: {jumps: {intensity: 1/5, mean: -10%, volatility: 5%}}")
	plain, full := mustRun(t, name), mustRun(t, name, "real_world=true", "sensitivities=true")
	if report.Digest(plain.Tables[:5]) != report.Digest(full.Tables[:5]) || full.Run.CrossCheck.Agree != 5*plain.Run.CrossCheck.Agree {
		t.Errorf("the checks are %+v and %+v", plain.Run.CrossCheck, full.Run.CrossCheck)
	}
	if len(rowsOf(full, "real_world_percentiles", "percentile=99.5")) != 4 || len(rowsOf(full, "real_world_shortfall", "percentile=99.5")) != 4 {
		t.Error("percentile 99.5 is missing for a year or the total")
	}
	for _, c := range full.Charts() {
		if len(c.Bands)+len(c.Marks) > 0 && strings.Contains(c.Title, "risk-neutral") == strings.Contains(c.Title, "Real world") {
			t.Errorf("chart %q does not say which it is", c.Title)
		}
	}
}

func TestAMaturityGuaranteeIsNeverSaidToBeOfAssets(t *testing.T) {
	r := mustRun(t, "maturity", "years=2", "simulation.paths=1000")
	words := strings.Join(r.Headlines, " ")
	for _, table := range r.Tables {
		words += table.Title
	}
	for _, c := range r.Charts() {
		words += c.X.Label + c.Y.Label
	}
	if strings.Contains(words, "assets") {
		t.Error(words)
	}
}

func TestAHistoryIsReplayed(t *testing.T) {
	const values = "date,a,b\n2020-01,100,100\n2020-02,110,90\n2020-03,110,90\n2020-04,110,99\n"
	r := mustRun(t, written(t, twoFunds+"history: {unit_values: v.csv, to: 2020-03}", "v.csv", values),
		"guarantees={law: {type: statutory, window_months: 1, spread: 0, reserve: 5%}}", "simulation.paths=0")
	b := rowOf(t, r, "history", "fund=b", "first_top_up=2020-02", "tests=2")
	requireCell(t, b, "topped_up", 1.0/9, 1e-15)
	requireCell(t, b, "from_guarantor", 1.0/9-0.05, 1e-15)
	requireCell(t, rowOf(t, r, "history_tests", "fund=a", "month=2020-02"), "margin", math.Pow(1.1, 12)-1, 1e-13)
}

func TestARunWithFewJumpsIsNeitherJudgedNorStopped(t *testing.T) {
	name := written(t, oneFund+"sector: {jumps: {intensity: 0.01, mean: -40%}}")
	if r := mustRun(t, name); r.Run.CrossCheck.Agree > 0 {
		t.Errorf("20 jumps were enough for %+v", r.Run.CrossCheck)
	}
	if r := mustRun(t, name, "simulation={tolerance: 1%}"); *r.Run.Paths < 100_000 || *r.Run.Paths > 200_000 || r.Run.CrossCheck.Agree == 0 {
		t.Errorf("the run took %d paths, with %+v", *r.Run.Paths, r.Run.CrossCheck)
	}
}
