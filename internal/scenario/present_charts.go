package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/result"
)

const (
	mostCurves     = 8  // on one chart, and charts of one sort
	mostCategories = 40 // rows of a chart that lies on its side
	// A 95% interval reaches this many standard errors each way.
	errorsIn95 = 1.959964

	errorBarsNote = "Error bars are 95% confidence intervals of the simulation."
)

var (
	calendarAxis = result.Axis{Label: "Year", Whole: true}
	elapsedAxis  = result.Axis{Label: "Years from today", Whole: true}
	chanceAxis   = result.Axis{Label: "% of paths", Percent: true, Reference: new(0.0)}
	ratioAxis    = result.Axis{Label: "Assets over liabilities", Reference: new(1.0)}
)

// moneyAxis cannot name a currency, as scenarios have none.
func moneyAxis(what string) result.Axis {
	return result.Axis{Label: what + ", in the inputs' money", Reference: new(0.0)}
}

// curve draws one column against another.
func curve(name string, style result.Style, rows result.Records, x, y string) result.Series {
	s := result.Series{Name: name, Style: style}
	for _, r := range rows {
		p := result.Point{X: r.Number(x), Y: r.Number(y)}
		if r.Text(y) == "0" {
			p.Y = 0 // the table shows it so, as it is only rounding
		}
		s.Points = append(s.Points, p)
	}
	return s
}

// chanceCurve draws a probability by year, with error bars.
func chanceCurve(name string, rows result.Records, column, errorColumn string) result.Series {
	s := curve(name, result.Line, rows, "year", column)
	for i, r := range rows {
		lower, upper := within95(r.Number(column), r.Number(errorColumn))
		s.Points[i].Lower, s.Points[i].Upper = max(lower, 0), min(upper, 1)
	}
	return s
}

func within95(mean, stdError float64) (lower, upper float64) {
	reach := float64(errorsIn95 * stdError)
	return mean - reach, mean + reach
}

// withCurves adds a series for each of the first few values of a column.
func withCurves(c result.Chart, rows result.Records, column string, draw func(name string, rows result.Records) result.Series) result.Chart {
	groups := rows.By(column)
	for _, group := range groups[:min(len(groups), mostCurves)] {
		c.Series = append(c.Series, draw(group[0].Text(column), group))
	}
	return noting(c, cutNote(mostCurves, len(groups), "first"))
}

// chartsBy makes a chart for each of the first few values of a column.
func chartsBy(rows result.Records, column string, draw func(name string, rows result.Records) result.Chart) (charts []result.Chart) {
	groups := rows.By(column)
	for _, group := range groups[:min(len(groups), mostCurves)] {
		charts = append(charts, draw(group[0].Text(column), group))
	}
	if rest := len(groups) - mostCurves; rest > 0 {
		charts[mostCurves-1] = noting(charts[mostCurves-1], fmt.Sprintf("The tables have %s, with no chart.", result.Count(rest, "more "+column)))
	}
	return charts
}

func noting(c result.Chart, note string) result.Chart {
	c.Note = strings.TrimSpace(c.Note + " " + note)
	return c
}

// cutNote is empty if nothing is cut.
func cutNote(shown, all int, which string) string {
	if all <= shown {
		return ""
	}
	return fmt.Sprintf("Only the %s %d of %s are drawn.", which, shown, result.Count(all, "item"))
}

// fan draws one quantity's percentiles by year. They are paired into bands from
// the outside in, and one that is left over is a line.
func fan(title string, x, y result.Axis, percentiles result.Records, more ...result.Series) result.Chart {
	const mostBands = 5
	c := result.Chart{Title: title, X: x, Y: y}
	levels := percentiles.By("percentile")
	if len(levels) == 0 {
		return c
	}
	var below, above []result.Records
	for _, level := range levels {
		switch percent := level[0].Number("percentile"); {
		case percent < 50:
			below = append(below, level)
		case percent > 50:
			above = slices.Insert(above, 0, level)
		default:
			c.Series = append(c.Series, curve("Median", result.Line, level, "year", "value"))
		}
	}
	pairs := min(len(below), len(above))
	for _, i := range evenly(pairs, mostBands) {
		band := result.Band{Name: ordinal(below[i][0].Number("percentile")) + " to " + ordinal(above[i][0].Number("percentile"))}
		for year, low := range below[i] {
			band.Points = append(band.Points, result.Point{X: low.Number("year"), Lower: low.Number("value"), Upper: above[i][year].Number("value")})
		}
		c.Bands = append(c.Bands, band)
	}
	unpaired := slices.Concat(below[pairs:], above[pairs:])
	for _, i := range evenly(len(unpaired), mostBands) {
		c.Series = append(c.Series, curve(percentileName(unpaired[i][0]), result.Line, unpaired[i], "year", "value"))
	}
	c.Series, c.Note = append(c.Series, more...), "Percentiles of each year by itself: no one path follows an edge."
	if pairs > mostBands || len(unpaired) > mostBands {
		c.Note += " The table has more of them."
	}
	return c
}

// evenly picks at most so many of the numbers below n, with the first and the last.
func evenly(n, most int) (picked []int) {
	count := min(n, most)
	for i := range count {
		picked = append(picked, i*(n-1)/max(count-1, 1))
	}
	return picked
}

// ranges compares distributions, with a row for each value of a column.
func ranges(title string, x result.Axis, percentiles result.Records, column string) result.Chart {
	c := result.Chart{Title: title, X: x, Series: []result.Series{{Style: result.Dots}}}
	groups := percentiles.By(column)
	for i, group := range groups[:min(len(groups), mostCategories)] {
		middle := middleOf(group)
		low, high := endsOf(group)
		c.Categories = append(c.Categories, group[0].Text(column))
		c.Series[0].Points = append(c.Series[0].Points, result.Point{X: middle.Number("value"), Y: float64(i), Lower: low.Number("value"), Upper: high.Number("value")})
		c.Note = fmt.Sprintf("The dot is the %s, and the line runs from the %s to the %s.", percentileName(middle), percentileName(low), percentileName(high))
	}
	return noting(c, cutNote(mostCategories, len(groups), "first"))
}

// bars has a row for each record, which place gives a name, a value and an interval.
func bars(title string, x result.Axis, rows result.Records, place func(result.Record) (string, result.Point)) result.Chart {
	c := result.Chart{Title: title, X: x, Series: []result.Series{{Style: result.Bars}}}
	for i, r := range rows {
		name, p := place(r)
		p.Y = float64(i)
		c.Categories, c.Series[0].Points = append(c.Categories, name), append(c.Series[0].Points, p)
	}
	return c
}

// meanPoint is a bar's value with its 95% interval.
func meanPoint(r result.Record, column string) (p result.Point) {
	p.X = r.Number(column)
	p.Lower, p.Upper = within95(p.X, r.Number("std_error"))
	return p
}
