package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/result"
)

var yearOfTermAxis = result.Axis{Label: "Year of the schedule", Whole: true}

func firstPayments(v view) result.Records {
	return v.of(scheduleTable).Filter(func(r result.Record) bool { return r.Number("year") == 1 })
}

func (j amortizationJob) headlines(v view) []string {
	if j.debt.Deficit <= 0 {
		return []string{"There is no deficit to repay."}
	}
	first := firstPayments(v).Ascending(func(r result.Record) float64 { return r.Number("payment") })
	least, most := first[0], first[len(first)-1]
	payments := fmt.Sprintf("Repaying a deficit of %s within %s takes a first payment of %s (%s)",
		result.Grouped(result.Number(j.debt.Deficit).Digits(false, 0)), result.Count(j.debt.Years, "year"), least.Show("payment"), least.Text("method"))
	if len(first) > 1 {
		payments += fmt.Sprintf(" to %s (%s)", most.Show("payment"), most.Text("method"))
	}
	all := []string{payments + ".", legalWords(v.of(legalTable))}
	if both := v.of(complianceTable).Where("test", "both"); len(both) > 0 {
		best, rank := both.Ascending(func(r result.Record) float64 { return -r.Number("probability") })[0], ""
		if len(both) > 1 {
			rank = ", and no other method on more"
		}
		all = append(all, fmt.Sprintf("Under random returns, %s meets both the half-term and the yearly test on %s%s.",
			best.Text("method"), chanceWords(best, "probability", "std_error"), rank))
	}
	return all
}

func legalWords(tests result.Records) string {
	var passing []string
	for _, r := range tests {
		if r.Cell("half_term").Bool && r.Cell("yearly").Bool && r.Cell("term").Bool {
			passing = append(passing, r.Text("method"))
		}
	}
	if len(passing) == 0 {
		return "No schedule here meets all three tests of Royal Decree 1588/1999."
	}
	return fmt.Sprintf("All three tests of Royal Decree 1588/1999 are met by %d of %s: %s.", len(passing), result.Count(len(tests), "schedule"), listed(passing))
}

func (j amortizationJob) caveat(v view) string {
	return strings.TrimSpace("The tests are the decree's as a paper reports them, and are not legal advice. " + simulatedCaveat(v))
}

func (j amortizationJob) charts(v view) []result.Chart {
	schedules, deficits := v.of(scheduleTable), v.of(methodPercentilesTable)
	byMethod := func(title, column string) result.Chart {
		return withCurves(result.Chart{Title: title, X: yearOfTermAxis, Y: moneyAxis("Amount")}, schedules, "method",
			func(name string, rows result.Records) result.Series {
				return curve(name, result.Line, rows, "year", column)
			})
	}
	// Internal methods may end early, so each has its own last year.
	var atEnd result.Records
	for _, rows := range deficits.By("method") {
		atEnd = append(atEnd, rows.Last("year")...)
	}
	charts := []result.Chart{
		byMethod("Payment at the start of each year", "payment"), byMethod("Deficit left at the end of each year", "deficit"),
		noting(bars("Chance of meeting both the half-term and the yearly test", chanceAxis, v.of(complianceTable).Where("test", "both"),
			func(r result.Record) (string, result.Point) {
				return r.Text("method"), meanPoint(r, "probability")
			}), errorBarsNote),
	}
	if methods := atEnd.By("method"); len(methods) > 0 {
		name := methods[0][0].Text("method")
		charts = append(charts, v.histogram("Deficit left at the end: "+name, moneyAxis("Deficit"), methods[0], name))
		if len(methods) > 1 {
			charts = append(charts, ranges("Deficit left at the end, by method", moneyAxis("Deficit"), atEnd, "method"))
		}
	}
	return slices.Concat(charts, chartsBy(deficits, "method", func(name string, rows result.Records) result.Chart {
		return fan("Deficit under random returns: "+name, yearOfTermAxis, moneyAxis("Deficit"), rows,
			curve("Scheduled", result.DashedLine, schedules.Where("method", name), "year", "deficit"))
	}))
}

func (j amortizationJob) figures(v view) (all []figure) {
	for _, r := range firstPayments(v) {
		all = append(all, measure{"first payment", "", moneyAxis("Amount")}.exact(r, "payment", r.Text("method")))
	}
	for _, r := range v.of(complianceTable).Where("test", "both") {
		all = append(all, measure{"chance of meeting both tests", "", chanceAxis}.chance(r, "probability", "std_error", r.Text("method")))
	}
	return all
}
