package scenario

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/halley-risk/halley/internal/result"
)

var (
	payrollAxis = result.Axis{Label: "% of payroll", Percent: true}
	balanceAxis = result.Axis{Label: "Actuarial balance, % of payroll", Percent: true, Reference: new(0.0)}
	reserveAxis = result.Axis{Label: "Reserve, in years of cost", Reference: new(0.0)}
)

// wholeHorizon keeps the rows of a table of balances that cover all the projection's years.
func (j paygJob) wholeHorizon(balances result.Records) result.Records {
	return balances.Filter(func(r result.Record) bool { return r.Number("horizon") == float64(j.years) })
}

func reserveWords(balance result.Record) string {
	if balance.Has("depletion_year") {
		return "the reserve runs out in " + balance.Show("depletion_year")
	}
	return "the reserve lasts to " + balance.Show("last_year")
}

func (j paygJob) headlines(v view) []string {
	b := j.wholeHorizon(v.of(balanceTable))[0]
	central := fmt.Sprintf("In the central projection, the actuarial balance over the %s to %s is %s of payroll, and %s.",
		result.Count(j.years, "year"), b.Show("last_year"), b.Show("balance"), reserveWords(b))
	if b.Number("balance") < 0 && b.Has("benefit_cut") {
		central += fmt.Sprintf(" From %d, further contributions of %s of payroll or a cut of %s in benefits would close the gap.", j.first, b.Show("tax_rise"), b.Show("benefit_cut"))
	}
	all := []string{central}
	if rows := v.of(paygPercentilesTable).Where("quantity", "balance"); len(rows) > 0 {
		depleted := v.of(depletionTable).Where("reform", "").Last("year")[0]
		all = append(all, fmt.Sprintf("Under uncertainty the balance has %s.", spreadWords(rows)),
			fmt.Sprintf("The reserve has run out by %s on %s.", depleted.Show("year"), chanceWords(depleted, "probability", "std_error")))
	}
	for _, r := range v.of(solvencyTable).Where("reform", "") {
		if r.Number("rise") > 0 {
			all = append(all, fmt.Sprintf("To keep it from running out on %s of paths, contributions must rise from %s by %s of payroll (%s).",
				r.Show("probability"), r.Show("from"), r.Show("rise"), intervalWords(r)))
		}
	}
	return append(all, sentences(j.wholeHorizon(v.of(reformBalanceTable)), "reform", reformBalanceTable, func(r result.Record) string {
		return fmt.Sprintf("With reform %s the central balance is %s, and %s.", inQuotes(r.Text("reform")), r.Show("balance"), reserveWords(r))
	})...)
}

func (j paygJob) caveat(v view) string { return simulatedCaveat(v) }

func (j paygJob) charts(v view) []result.Chart {
	annual, percentiles := v.of(annualTable), v.of(paygPercentilesTable)
	of := func(quantity string) result.Records { return percentiles.Where("quantity", quantity) }
	central := func(name, column string) result.Series { return curve(name, result.DashedLine, annual, "year", column) }
	reserve := result.Chart{Title: "Reserve in the central projection, if benefits are paid in full", X: calendarAxis, Y: reserveAxis,
		Series: []result.Series{curve("Baseline", result.Line, annual, "year", "trust_fund_ratio")}}
	return []result.Chart{
		fan("Cost under uncertainty", calendarAxis, payrollAxis, of("cost_rate"), central("Central cost", "cost_rate"), central("Central income", "income_rate")),
		fan("Reserve under uncertainty, if benefits are paid in full", calendarAxis, reserveAxis, of("trust_fund_ratio"), central("Central", "trust_fund_ratio")),
		v.histogram(fmt.Sprintf("Actuarial balance over %s", result.Count(j.years, "year")), balanceAxis, of("balance"), ""),
		withCurves(result.Chart{Title: "Chance that the reserve has run out", X: calendarAxis, Y: chanceAxis, Note: errorBarsNote},
			v.of(depletionTable), "reform", func(name string, rows result.Records) result.Series {
				return chanceCurve(cmp.Or(name, "Baseline"), rows, "probability", "std_error")
			}),
		{Title: "Cost and income in the central projection", X: calendarAxis, Y: payrollAxis,
			Series: []result.Series{curve("Cost", result.Line, annual, "year", "cost_rate"), curve("Income", result.Line, annual, "year", "income_rate")}},
		withCurves(reserve, v.of(reformAnnualTable), "reform", func(name string, rows result.Records) result.Series {
			return curve(name, result.Line, rows, "year", "trust_fund_ratio")
		}),
		ranges("Actuarial balance with each reform", balanceAxis, of("reformed_balance"), "reform"),
		noting(bars("What makes the balance uncertain", result.Axis{Label: "% of its variance", Percent: true, Reference: new(0.0)}, v.of(spreadTable),
			func(r result.Record) (string, result.Point) {
				return r.Text("source"), meanPoint(r, "share")
			}), errorBarsNote),
		{Title: "Ageing in the central projection", X: calendarAxis, Y: result.Axis{Label: "Aged 65 and over, % of 20 to 64", Percent: true},
			Series: []result.Series{curve("", result.Line, v.of(populationTable), "year", "aged_dependency_ratio")}},
	}
}

func (j paygJob) figures(v view) (all []figure) {
	central, baseline := measure{"central actuarial balance", " of payroll", balanceAxis}, ""
	reforms := j.wholeHorizon(v.of(reformBalanceTable))
	if len(reforms) > 0 {
		baseline = "baseline"
	}
	for _, r := range reforms {
		f := central.exact(r, "balance", inQuotes(r.Text("reform")))
		f.minor = true
		all = append(all, f)
	}
	all = slices.Insert(all, 0, central.exact(j.wholeHorizon(v.of(balanceTable))[0], "balance", baseline))
	if rows := v.of(paygPercentilesTable).Where("quantity", "balance"); len(rows) > 0 {
		all = append(all, measure{"actuarial balance", " of payroll", balanceAxis}.middle(rows, baseline),
			measure{"chance that the reserve runs out", "", chanceAxis}.chance(v.of(depletionTable).Where("reform", "").Last("year")[0], "probability", "std_error", baseline))
	}
	return all
}
