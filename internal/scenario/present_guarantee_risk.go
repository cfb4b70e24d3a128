package scenario

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/pricing"
)

// unitWords names what a guarantee's figures are a share of.
func unitWords(v view, guarantee string) string {
	if v.of(premiumsTable).Where("guarantee", guarantee)[0].Text("per") == "contributions" {
		return "the contributions' present value"
	}
	return "today's assets"
}

// inWorld turns such words into those for payments that are not discounted.
func inWorld(words string) string { return strings.Replace(words, "present value", "sum", 1) }

// retitle corrects the tables' unit for maturity guarantees.
func (j guaranteeJob) retitle(title string) string {
	const assets = "today's assets"
	unit := "the contributions' present value"
	if strings.HasPrefix(title, "Real world") {
		unit = inWorld(unit)
	}
	switch all := j.scheme.Guarantees; {
	case !slices.ContainsFunc(all, is[pricing.Maturity]):
		return title
	case slices.ContainsFunc(all, func(g pricing.Guarantee) bool { return unitOf(g) == "assets" }):
		unit = assets + ", or for a maturity guarantee of " + unit
	}
	return strings.Replace(title, assets, unit, 1)
}

func isTotal(r result.Record) bool { return !r.Has("year") }

func worldHeadlines(v view) []string {
	var ends result.Records
	for _, years := range v.of(callsTable).By("guarantee") {
		ends = append(ends, last(years))
	}
	return sentences(ends, "guarantee", callsTable, func(r result.Record) string {
		name := r.Text("guarantee")
		atSolvency := func(t result.Table) result.Record {
			return v.of(t).Where("guarantee", name).Filter(func(r result.Record) bool { return isTotal(r) && r.Number("percentile") == solvencyPercentile })[0]
		}
		words := fmt.Sprintf("In the real world, %s is called by year %s on %s.", inQuotes(name), r.Show("year"), chanceWords(r, "cumulative_probability", "cumulative_probability_std_error"))
		if tail, beyond := atSolvency(worldPaymentsTable), atSolvency(worldShortfallTable); r.Number("cumulative_probability") > 0 {
			words += fmt.Sprintf(" Its payments, not discounted, reach %s of %s at the 99.5th percentile (%s), and average %s beyond it.",
				tail.Show("value"), inWorld(unitWords(v, name)), intervalWords(tail), beyond.Show("value"))
		}
		return words
	})
}

func historyHeadlines(v view) (all []string) {
	rules := v.of(replayTable).By("guarantee")
	for _, funds := range rules[:min(len(rules), mostNamed)] {
		closest := funds.Ascending(func(r result.Record) float64 { return r.Number("least_margin") })[0]
		name, fund, margin := inQuotes(closest.Text("guarantee")), inQuotes(closest.Text("fund")), strings.Trim(closest.Show("least_margin"), "-%")
		if topped := funds.Filter(func(r result.Record) bool { return r.Number("top_ups") > 0 }); len(topped) > 0 {
			all = append(all, fmt.Sprintf("On the history, %s would have topped up %d of %s. The furthest below its floor was %s, by %s points a year in %s.",
				name, len(topped), result.Count(len(funds), "fund"), fund, margin, closest.Text("least_margin_month")))
		} else {
			all = append(all, fmt.Sprintf("On the history, %s would never have paid. The closest was %s, %s points a year above its floor in %s.", name, fund, margin, closest.Text("least_margin_month")))
		}
	}
	return all
}

func worldCharts(v view) []result.Chart {
	payments := func(name string) result.Axis {
		return result.Axis{Label: "Not discounted, % of " + inWorld(unitWords(v, name)), Percent: true, Reference: new(0.0)}
	}
	overYears := func(rows result.Records) bool { return len(rows.By("year")) > 1 }
	return slices.Concat(
		chartsBy(v.of(callsTable), "guarantee", func(name string, rows result.Records) result.Chart {
			if !overYears(rows) {
				return result.Chart{}
			}
			return result.Chart{Title: "Real world: the chance that " + inQuotes(name) + " is called", Note: errorBarsNote, X: elapsedAxis, Y: chanceAxis, Series: []result.Series{
				chanceCurve("By the year's end", rows, "cumulative_probability", "cumulative_probability_std_error"), chanceCurve("In the year", rows, "probability", "probability_std_error")}}
		}),
		chartsBy(v.of(worldPaymentsTable), "guarantee", func(name string, rows result.Records) result.Chart {
			if rows = rows.Filter(func(r result.Record) bool { return !isTotal(r) }); !overYears(rows) {
				return result.Chart{}
			}
			return fan("Real world: payments under "+inQuotes(name)+" in each year", elapsedAxis, payments(name), rows)
		}),
		chartsBy(v.of(worldPaymentsTable).Filter(isTotal), "guarantee", func(name string, rows result.Records) result.Chart {
			return noting(v.histogram("Real world: all payments under "+inQuotes(name), payments(name), rows, name), "These are not prices.")
		}),
	)
}

func subsidyChart(name string, rows result.Records) result.Chart {
	if len(rows) < 2 {
		return result.Chart{}
	}
	largest := rows.Ascending(func(r result.Record) float64 { return -math.Abs(r.Number("overpayment")) })[:min(len(rows), mostCategories)]
	c := bars("Who overpays a flat premium for "+inQuotes(name), result.Axis{Label: "Flat less own risk-neutral premium, points", Percent: true, Reference: new(0.0)},
		largest.Ascending(func(r result.Record) float64 { return -r.Number("overpayment") }), func(r result.Record) (string, result.Point) {
			if r.Has("std_error") {
				return r.Text("fund"), meanPoint(r, "overpayment")
			}
			return r.Text("fund"), result.Point{X: r.Number("overpayment")}
		})
	c.Note = "Funds to the right of 0 would pay for the risk of those to the left."
	return noting(c, cutNote(mostCategories, len(rows), "largest"))
}

func historyChart(name string, rows result.Records) result.Chart {
	c := result.Chart{Title: "History: each fund's margin over the floor of " + inQuotes(name), X: calendarAxis,
		Y: result.Axis{Label: "Yearly return less the floor, points", Percent: true, Reference: new(0.0)}, Note: "A fund below 0 is topped up."}
	return withCurves(c, rows, "fund", func(fund string, tests result.Records) result.Series {
		s := result.Series{Name: fund}
		for _, r := range tests {
			year, _ := strconv.Atoi(r.Text("month")[:4])
			month, _ := strconv.Atoi(r.Text("month")[5:])
			s.Points = append(s.Points, result.Point{X: float64(year) + float64(month)/12, Y: r.Number("margin")})
		}
		return s
	})
}
