package scenario

import (
	"fmt"
	"slices"

	"github.com/halley-risk/halley/internal/result"
)

var fundedAxis = result.Axis{Label: "Fund, % of the liability", Percent: true, Reference: new(1.0)}

func todaysValuations(v view) result.Records {
	return v.of(valuationTable).Filter(func(r result.Record) bool { return r.Number("year") == 0 })
}

func (j fundingJob) headlines(v view) []string {
	all := sentences(todaysValuations(v), "method", valuationTable, func(r result.Record) string {
		words := fmt.Sprintf("By method %s, the liability today is %s, the fund %s, and this year's normal cost %s.",
			r.Text("method"), r.Show("liability"), r.Show("fund"), r.Show("normal_cost"))
		for _, chance := range v.of(underfundingTable).Where("method", r.Text("method")).Last("year") {
			words += fmt.Sprintf(" Within %s the fund is at some time below %s of the liability on %s.",
				result.Count(j.study.Years, "year"), chance.Show("threshold"), chanceWords(chance, "ever_below", "ever_below_std_error"))
		}
		return words
	})
	if methods := v.of(methodPercentilesTable).Where("quantity", "funded_ratio").Last("year").By("method"); len(methods) == 1 {
		all = append(all, fmt.Sprintf("In year %d the funded ratio has %s.", j.study.Years, spreadWords(methods[0])))
	}
	return all
}

func (j fundingJob) caveat(v view) string { return simulatedCaveat(v) }

func (j fundingJob) charts(v view) []result.Chart {
	valuations := v.of(valuationTable)
	central := func(title, column string) result.Chart {
		if j.study.Years == 0 {
			return bars(title+" today", moneyAxis("Amount"), valuations,
				func(r result.Record) (string, result.Point) {
					return r.Text("method"), result.Point{X: r.Number(column)}
				})
		}
		return withCurves(result.Chart{Title: title + " in the central projection", X: elapsedAxis, Y: moneyAxis("Amount")}, valuations, "method",
			func(name string, rows result.Records) result.Series {
				return curve(name, result.Line, rows, "year", column)
			})
	}
	fans := func(title, quantity string, y result.Axis) []result.Chart {
		return chartsBy(v.of(methodPercentilesTable).Where("quantity", quantity), "method", func(name string, rows result.Records) result.Chart {
			return fan(title+": "+name, elapsedAxis, y, rows, curve("Central", result.DashedLine, valuations.Where("method", name), "year", quantity))
		})
	}
	return slices.Concat(
		fans("Funded ratio", "funded_ratio", fundedAxis),
		chartsBy(v.of(methodPercentilesTable).Where("quantity", "funded_ratio").Last("year"), "method", func(name string, rows result.Records) result.Chart {
			return v.histogram(fmt.Sprintf("Funded ratio in year %d: %s", j.study.Years, name), fundedAxis, rows, name)
		}),
		chartsBy(v.of(underfundingTable), "method", func(name string, rows result.Records) result.Chart {
			return result.Chart{Title: fmt.Sprintf("Chance of a funded ratio below %s: %s", rows[0].Show("threshold"), name), X: elapsedAxis, Y: chanceAxis, Note: errorBarsNote,
				Series: []result.Series{chanceCurve("In that year", rows, "below", "below_std_error"), chanceCurve("At some time by then", rows, "ever_below", "ever_below_std_error")}}
		}),
		fans("Contribution", "contribution", moneyAxis("A year")),
		[]result.Chart{central("Liability", "liability"), central("Normal cost", "normal_cost"), central("Contribution", "contribution"), central("Unfunded liability", "unfunded_liability")},
	)
}

func (j fundingJob) figures(v view) (all []figure) {
	for _, r := range todaysValuations(v) {
		all = append(all, measure{"liability today", "", moneyAxis("Amount")}.exact(r, "liability", r.Text("method")),
			measure{"normal cost today", "", moneyAxis("A year")}.exact(r, "normal_cost", r.Text("method")))
	}
	for _, r := range v.of(underfundingTable).Last("year") {
		all = append(all, measure{"chance of ever being below the threshold", "", chanceAxis}.chance(r, "ever_below", "ever_below_std_error", r.Text("method")))
	}
	return all
}
