package scenario

import (
	"strings"
	"testing"
)

// Peláez Fermoso and García González (2003). The life table is worked back from
// some of their figures, and reproduces the rest to 2e-5.
func TestTheFundingPaper(t *testing.T) {
	r := mustRun(t, "funding-2003")
	for _, c := range []struct {
		method, year, column string
		want                 float64
	}{
		{"aggregate", "0", "normal_cost", 33_544_976.538}, {"individual", "0", "normal_cost", 33_767_918.92},
		{"aggregate", "0", "liability", 119_199_628}, {"individual", "0", "liability", 122_182_791},
		{"aggregate", "25", "liability", 1_912_431_360}, {"individual", "25", "liability", 1_928_945_405},
	} {
		requireCell(t, rowOf(t, r, "valuation", "method=entry-age-"+c.method, "year="+c.year), c.column, c.want, 2e-5*c.want)
	}
	change := rowOf(t, mustRun(t, "funding-2003/scenario-1"), "valuation", "year=5")
	requireCell(t, change, "method_change", 4_756_728, 100)
	// Their z of 0.0625 is not that of their own formula.
	requireCell(t, change, "supplementary_cost", 0.060876*change["unfunded_liability"].Number, 5e-7*change["unfunded_liability"].Number)
}

// De La Peña Esteban (c. 2000): the shares repaid by year 5, at 4% throughout.
func TestTheAmortizationPaper(t *testing.T) {
	r := mustRun(t, "deficit-2000")
	for i, row := range rowsOf(r, "legal") {
		requireCell(t, row, "repaid_by_half_term", []float64{0.5, 0.4511, 0.4138, 0.2993, 0.2561, 0.4132, 0.3707}[i], 5e-5)
		if accrued := strings.HasPrefix(row["method"].Text, "accrued"); row["half_term"].Bool != (i == 0) || row["yearly"].Bool == accrued || (row["first_failing_year"].Number == 1) != accrued {
			t.Errorf("got %v", row)
		}
	}
	requireCell(t, rowOf(t, r, "schedule", "method=level-payment", "year=3"), "payment", 296_372, 0.5)
}

// De la Peña Esteban (c. 1997), with exits weighted by survival.
func TestTheMatchingPaper(t *testing.T) {
	r := mustRun(t, "matching-1997")
	for _, row := range rowsOf(r, "summary") {
		requireCell(t, row, "cost", 6_139_214.36, 0.01) // the account earns the yield
		requireCell(t, row, "duration", 8.0305, 5e-5)
	}
	requireCell(t, rowOf(t, r, "causes", "time=1", "cause=withdrawal"), "amount", 255_821, 0.5)
	twice := mustRun(t, "matching-1997", "account=null", "accounts=[{balance: 6139214.36, age: 55, retirement_age: 65, return: 7%, count: 2}, {balance: 9, age: 60, retirement_age: 62, return: 7%, count: 1}]")
	requireCell(t, rowOf(t, twice, "liability_summary"), "present_value", 2*6_139_214.36+9, 1e-6)
}

func TestSelectImprovementAndClosingReachTheValuation(t *testing.T) {
	const scenario = "kind: funding\npensioners: [{age: 90, pension: 12}]\nretirement_age: 65\ninterest: 0\nmethods: projected-unit-credit\n" +
		"mortality: [{age: 90, qx: 40%}]\nimprovement: {base_year: 2025, valuation_year: 2026, rates: [{age: 90, rate: 50%}]}\n"
	r := mustRun(t, written(t, scenario))
	requireCell(t, rowOf(t, r, "valuation"), "liability", 12-0.2*5.5+0.8*6.5, 1e-13) // monthly, with deaths spread evenly
	if len(r.Run.Warnings) != 1 || !strings.Contains(r.Run.Warnings[0], "ends at age 90") {
		t.Errorf("the warnings are %v", r.Run.Warnings)
	}
	r = mustRun(t, "funding-2003", "members=[{entry_age: 63, age: 63, salary: 10}]", "interest=0", "salary_growth=0", "annuity_factor=10",
		"select=[{age: 63, duration: 0, qx: 0.5}, {age: 63, duration: 1, qx: 0}]")
	requireCell(t, rowOf(t, r, "valuation", "method=entry-age-individual", "year=0"), "normal_cost", 0.5*80/1.5, 1e-13)
}

func TestRenamingOneCauseKeepsTheOthers(t *testing.T) {
	const scenario = "kind: amortization\ndeficit: 3\nyears: 2\ninterest: 0\nmember: {age: 40, retirement_age: 65}\ndecrements: {file: d.csv, columns: {age: Edad, death: Muerte}}\n"
	r := mustRun(t, written(t, scenario, "d.csv", "Edad,Muerte,Other Exits (%)\n40,0.2,30\n"))
	requireCell(t, rowOf(t, r, "schedule", "method=projected-level", "year=1"), "payment", 2, 1e-15)
}

func TestPlanMistakesNameTheirRow(t *testing.T) {
	for _, c := range [][3]string{
		{"funding-2003", "members.1.entry_age=31", "scenario.yaml, line 10: row 2 of members: entry_age is 31 and age is 30"},
		{"funding-2003", "members.2.count=-1", "row 3 of members: count is -1"},
		{"funding-2003", "members.0.salary=5", "both or neither of salary and entry_salary"},
		{"funding-2003", "members.0.entry_age=22", "want it to cover age 22"},
		{"funding-2003", "annuity_factor=null", "want it to cover age 65"},
		{"funding-2003", "methods=[entry-age]", "want entry-age-individual, "},
		{"funding-2003", "benefit.accrual_rate=1%", "both or neither"},
		{"funding-2003", "select=[{age: 25, duration: 0, qx: 0}, {age: 27, duration: 0, qx: 0}]", "row 2 of select is out of place"},
		{"funding-2003/risk", "projection.years=0", "risk has no years"},
		{"deficit-2000", "decrements=[{age: 40, death: 0.6, withdrawal: 0.5}]", "row 1 of decrements: the exits at age 40 add up to 1.1"},
		{"deficit-2000", "decrements=[{age: 40, death: 0.1, total: 0.1}]", "would count them twice"},
		{"funding-2003", "select=[{age: 25, duration: 3, qx: 0}]", "start at 3"},
		{"matching-1997", "bonds.9.bond=Total", "looks like a sum"},
		{"deficit-2000", "member.age=45", "want them to cover age 49"},
		{"deficit-2000", "member.age=65", "want less than retirement_age"},
		{"matching-1997", "bonds=[{bond: b, maturity: 5, coupon: 0, face: 1}]", "cash-flow: no match is possible: all the bonds on offer do not pay enough by year 1"},
		{"matching-1997", "bonds.0.maturity=2.5", `bond "1-year": maturity is "2.5"`},
		{"matching-1997", "liabilities=[{time: 1, amount: 1}]", "none or several"},
	} {
		requireRefusal(t, c[0], []string{c[1]}, c[2])
	}
}
