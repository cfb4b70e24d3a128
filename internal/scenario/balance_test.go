package scenario

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/halley-risk/halley/internal/result"
)

func requireCell(t *testing.T, row record, column string, want, tolerance float64) {
	t.Helper()
	if c := row[column]; c.Kind != result.NumberCell || math.Abs(c.Number-want) > tolerance {
		t.Errorf("%s is %+v, want %v", column, c, want)
	}
}

// Figures of the 2026 Trustees Report. docs/payg.md explains each gap.
func TestTheUSExamplesAgainstTheTrustees(t *testing.T) {
	for _, c := range []struct {
		name                           string
		balance, tolerance             float64
		thousands, agedThousands, near float64 // the population in 2100
	}{
		{"us-2026", -0.0442, 0.0003, 394_894, 103_134, 0.01},
		{"us-2026-low-cost", -0.0066, 0.0025, 519_167, 100_033, 0.02},
		{"us-2026-high-cost", -0.0943, 0.0025, 295_736, 106_436, 0.02},
	} {
		r := mustRun(t, c.name, "simulation.paths=0")
		requireCell(t, rowOf(t, r, "balance", "horizon=75"), "balance", c.balance, c.tolerance)
		people := rowOf(t, r, "population", "year=2100")
		requireCell(t, people, "total", 1000*c.thousands, 1000*c.thousands*c.near)
		requireCell(t, people, "from_65", 1000*c.agedThousands, 1000*c.agedThousands*c.near)
	}
	r := mustRun(t, "us-2026", "simulation.paths=0")
	requireCell(t, rowOf(t, r, "balance", "horizon=25"), "depletion_year", 2034, 0)
	requireCell(t, rowOf(t, r, "annual", "year=2050"), "cost_rate", 0.1693, 5e-5)
}

// The UN's own projection, in thousands. Its migration by age changes over time,
// and the example's does not.
func TestSpainsPopulationAgainstTheUN(t *testing.T) {
	people := rowOf(t, mustRun(t, "spain", "simulation.paths=0"), "population", "year=2100")
	requireCell(t, people, "total", 33_127e3, 0.01*33_127e3)
	requireCell(t, people, "from_65", 12_017e3, 0.01*12_017e3)
}

func TestAChangeToACalibratedScenarioIsNotCalibratedAway(t *testing.T) {
	before := rowOf(t, mustRun(t, "us-2026", "simulation.paths=0"), "balance", "horizon=75")["balance"].Number
	after := rowOf(t, mustRun(t, "us-2026", "simulation.paths=0", "scheme.contribution_rate=14.4%"), "balance", "horizon=75")
	requireCell(t, after, "balance", before+0.02, 1e-4) // collections run a little under the rate
}

func TestPathsThatNeverRunOutCountAsSuch(t *testing.T) {
	r := mustRun(t, "us-2026-low-cost", "simulation.paths=2000", "uncertainty.spread_paths=0")
	chance := rowOf(t, r, "depletion", "year=2100")["probability"].Number
	if chance < 0.5 || chance > 0.97 {
		t.Fatalf("the chance of depletion is %v", chance)
	}
	for _, row := range rowsOf(r, "percentiles", "quantity=depletion_year") {
		never := row["percentile"].Number > 100*chance
		if row["beyond_horizon"].Bool != never || (row["value"].Kind == result.NullCell) != never {
			t.Errorf("with a chance of %v, got %v", chance, row)
		}
	}
}

// Run as a reform on the same paths, the rise must leave just that share solvent.
func TestTheSolvedRateGivesItsProbability(t *testing.T) {
	sets := []string{"simulation.paths=1001", "uncertainty.spread_paths=0", "solvency={probability: 80%, from: 2029}"}
	row := rowOf(t, mustRun(t, "us-2026", sets...), "solvency")
	rise := row["rise"].Number
	requireCell(t, row, "contribution_rate", 0.124+rise, 0)
	r := mustRun(t, "us-2026", append(sets, fmt.Sprintf("reforms={fix: {contribution_rate: {change: %v, from: 2029}}}", rise+1e-12))...)
	requireCell(t, rowOf(t, r, "depletion", "reform=fix", "year=2100"), "probability", 200.0/1001, 1e-15)
	requireCell(t, rowOf(t, r, "percentiles", "quantity=balance_change", "percentile=50"), "value",
		rowOf(t, r, "reform_balance", "horizon=75")["balance_change"].Number, 2e-4) // the median path is close to the central one

	late := mustRun(t, "us-2026", append(sets, "solvency.from=2040")...)
	if rowOf(t, late, "solvency")["rise"].Kind != result.NullCell || len(late.Run.Warnings) != 1 {
		t.Errorf("a rise after depletion gives %v", late.Run.Warnings)
	}
}

const flows = `kind: payg
reserve: 3
flows:
  - {year: 2030, payroll: 100, income: 12, cost: 14, interest: 0}
  - {year: 2031, payroll: 100, income: 12, cost: 14, interest: 0}
  - {year: 2032, payroll: 100, income: 12, cost: 14, interest: 0}
`

func TestFlows(t *testing.T) {
	r := mustRun(t, written(t, flows), "infinite_horizon.growth=-20%")
	requireCell(t, rowOf(t, r, "balance", "horizon=3"), "balance", (3.0-6-14)/300, 1e-16)
	requireCell(t, rowOf(t, r, "balance", "horizon=infinite"), "balance", (3.0-14)/700, 1e-16) // the later years weigh as four
	requireCell(t, rowOf(t, r, "annual", "year=2031"), "payable", 13.0/14, 1e-16)
	if *r.Run.Paths != 0 || len(rowsOf(r, "balance")) != 2 {
		t.Errorf("%d paths, balances %v", *r.Run.Paths, rowsOf(r, "balance"))
	}
}

// Table 4 of Boado-Penas, Settergren and Vidal-Meliá.
func TestSwedensBalanceSheets(t *testing.T) {
	r := mustRun(t, "sweden-2008")
	for i, row := range rowsOf(r, "balance_sheet") {
		requireCell(t, row, "balance_ratio", []float64{1.0090, 1.0097, 1.0014, 1.0044, 1.0149, 1.0026, 0.9672}[i], 5e-5)
		requireCell(t, row, "contributors_share", []float64{0.726, 0.721, 0.718, 0.714, 0.709, 0.702, 0.694}[i], 5e-4)
		if i > 0 {
			requireCell(t, row, "opening_surplus", []float64{0, 51_645, 57_812, 8783, 28_392, 99_565, 17_958}[i], 0)
		}
	}
	requireCell(t, rowOf(t, r, "income_statement", "year=2008", "section=result"), "value", -261_327, 0)
	requireCell(t, rowOf(t, mustRun(t, "sweden-2008/by-age"), "turnover"), "turnover_duration", 24.5+10.767341, 1e-6)
}

func TestBalanceMistakesAreRefused(t *testing.T) {
	for _, c := range [][3]string{
		{"year: 2031", "year: 2033", "line 5: row 2 of flows: year 2033 follows 2030; want every year once"},
		{"interest: 0}", "interest: 2.7}", "line 4: row 1 of flows: interest is 2.7, which would be 270%"},
		{"payroll: 100", "payroll: 0", "payroll is 0"},
		{"interest: 0}", "interest: 0, benefit_tax: 1}", "line 5: row 2 of flows: benefit_tax is missing"},
		{"reserve: 3", "reserve: 3\ninfinite_horizon: {growth: 1%}", "line 3: growth is 0.01; want less than the last year's interest"},
		{"reserve: 3", "reserve: 3\nreforms: {}", "reforms does not apply to a scenario with flows"},
		{"reserve: 3", "extends: s.yaml", "in a chain of at most 8"},
		{"reserve: 3", "extends: ../s.yaml", "in the same folder"},
		{"reserve: 3", "extends: none.yaml", "none.yaml: no such file"},
	} {
		requireRefusal(t, written(t, strings.Replace(flows, c[0], c[1], 1)), nil, c[2])
	}
	for _, c := range [][3]string{
		{"us-2026", "uncertainty.migration.ar=[0.9, 0.2]", "the equation of migration is explosive"},
		{"us-2026", "uncertainty.inflation.ar=[1, 1]", "the equation of unemployment, inflation, interest is explosive"},
		{"us-2026", "uncertainty.correlations.1.value=-0.9", "the correlations of unemployment, inflation, interest are impossible together"},
		{"us-2026", "uncertainty.wages.std_dev=1.8", "write 1.8%"},
		{"us-2026", "uncertainty.fertility.max=1.7", "the bounds on fertility"},
		{"us-2026", "years=80", "calibration: the official projection has no year 2101"},
		{"us-2026", "first_year=2020", "assumptions start in 2026"},
		{"us-2026", "scheme.claiming={62: 20}", "write 20%"},
		{"us-2026-reform", "reforms.age.retirement_age.from=2000", "from 2026 to 2100"},
		{"sweden-2008", "movements.0.pensions_paid=199206", "with pensions and costs negative"},
		{"sweden-2008", "first_year=2009", "both accounts and keys of a projection"},
		{"spain-notional", "scheme.retirement_age=10", "the retirement age is 10"},
	} {
		requireRefusal(t, c[0], []string{c[1]}, c[2])
	}
}
