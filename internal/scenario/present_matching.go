package scenario

import (
	"fmt"
	"slices"

	"github.com/halley-risk/halley/internal/result"
)

func (j matchingJob) headlines(v view) (all []string) {
	var costs []string
	for _, r := range v.of(summaryTable) {
		costs = append(costs, fmt.Sprintf("%s by strategy %s", r.Show("cost"), r.Text("strategy")))
	}
	for _, owed := range v.of(owedTable) {
		all = append(all, fmt.Sprintf("The payments have a present value of %s and a duration of %s years. The cheapest bonds that match them cost %s.",
			owed.Show("present_value"), owed.Show("duration"), listed(costs)))
	}
	for _, rows := range v.of(shortfallChances).By("strategy") {
		r := rows[len(rows)-1]
		all = append(all, fmt.Sprintf("On risk-neutral paths, strategy %s ends year %s with a negative surplus on %s, and has had to borrow on %s.",
			r.Text("strategy"), r.Show("year"), chanceWords(r, "negative", "negative_std_error"), chanceWords(r, "borrowed", "borrowed_std_error")))
	}
	return all
}

func (j matchingJob) caveat(v view) string {
	if len(v.rows[surplusTable.Name]) == 0 {
		return ""
	}
	return "The rate model both prices the bonds and moves the paths, so the chances and percentiles are risk-neutral, and are not a forecast."
}

func (j matchingJob) charts(v view) []result.Chart {
	flows := result.Chart{Title: "Payments, and each portfolio's inflows", X: elapsedAxis, Y: moneyAxis("A year"),
		Series: []result.Series{curve("Payments", result.Bars, v.of(liabilitiesTable), "time", "amount")}}
	held := v.of(holdingsTable).Filter(func(r result.Record) bool { return r.Number("weight") >= 1e-9 })
	// An exact match has a surplus of 0 throughout, and nothing to draw.
	var atRisk result.Records
	for _, rows := range v.of(surplusTable).By("strategy") {
		if slices.ContainsFunc(rows, func(r result.Record) bool { return r.Number("value") != 0 }) {
			atRisk = append(atRisk, rows...)
		}
	}
	return slices.Concat(
		[]result.Chart{withCurves(flows, v.of(cashFlowsTable), "strategy", func(name string, rows result.Records) result.Series {
			return curve(name, result.Line, rows, "time", "inflow")
		})},
		chartsBy(held, "strategy", holdingsChart),
		chartsBy(atRisk, "strategy", func(name string, rows result.Records) result.Chart {
			return fan("Surplus on risk-neutral paths: "+name, elapsedAxis, moneyAxis("Surplus"), rows)
		}),
		chartsBy(atRisk, "strategy", func(name string, rows result.Records) result.Chart {
			return v.histogram("Final surplus on risk-neutral paths: "+name, moneyAxis("Surplus"), rows.Last("year"), name)
		}),
		[]result.Chart{withCurves(result.Chart{Title: "Chance of a negative surplus, on risk-neutral paths", X: elapsedAxis, Y: chanceAxis, Note: errorBarsNote},
			v.of(shortfallChances), "strategy", func(name string, rows result.Records) result.Series {
				return chanceCurve(name, rows, "negative", "negative_std_error")
			})},
	)
}

func holdingsChart(strategy string, rows result.Records) result.Chart {
	note := cutNote(mostCategories, len(rows), "largest")
	if note != "" {
		rows = rows.Ascending(func(r result.Record) float64 { return -r.Number("weight") })[:mostCategories]
	}
	return noting(bars("Holdings: "+strategy, result.Axis{Label: "% of the portfolio's cost", Percent: true}, rows,
		func(r result.Record) (string, result.Point) {
			return r.Text("bond"), result.Point{X: r.Number("weight")}
		}), note)
}

func (j matchingJob) figures(v view) (all []figure) {
	for _, r := range v.of(summaryTable) {
		all = append(all, measure{"cost of the match", "", moneyAxis("Cost")}.exact(r, "cost", r.Text("strategy")))
	}
	for _, rows := range v.of(shortfallChances).By("strategy") {
		r := rows[len(rows)-1]
		all = append(all, measure{"risk-neutral chance of a negative final surplus", "", chanceAxis}.chance(r, "negative", "negative_std_error", r.Text("strategy")))
	}
	return all
}
