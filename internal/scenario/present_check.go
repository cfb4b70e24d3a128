package scenario

import (
	"fmt"

	"github.com/halley-risk/halley/internal/result"
)

func disagrees(r result.Record) bool { return r.Cell("agrees") == result.Bool(false) }

// gapPoint is a row's estimate less its closed form, with the 95% interval.
func gapPoint(r result.Record) (gap float64, p result.Point) {
	gap = r.Number("estimate") - r.Number("closed_form")
	// An estimate with no z-score has no error but rounding, which must not fill the axis.
	if r.Cell("agrees").Bool && !r.Has("z_score") {
		return 0, p
	}
	p.Lower, p.Upper = within95(gap, r.Number("std_error"))
	p.Alert = disagrees(r)
	return gap, p
}

func compared(rows result.Records) result.Records {
	return rows.Filter(func(r result.Record) bool { return r.Has("estimate") && r.Has("closed_form") })
}

func gapNote(rows result.Records) string {
	note := "Error bars are 95% confidence intervals, so some miss 0 by chance, and neighbours tend to miss together."
	if n := len(rows.Filter(disagrees)); n > 0 {
		note += fmt.Sprintf(" Red marks %s that DISAGREE beyond chance.", result.Count(n, "row"))
	}
	if n := len(rows.Filter(func(r result.Record) bool { return !r.Has("agrees") })); n > 0 {
		note += fmt.Sprintf(" In %s the paths are too few to trust the bar.", result.Count(n, "row"))
	}
	return note
}

// gapsByName sets estimates against closed forms, a row each. If there are too
// many it keeps those that disagree, and then the first.
func gapsByName(title string, x result.Axis, rows result.Records, name func(result.Record) string) result.Chart {
	rows = compared(rows)
	room := mostCategories - min(len(rows.Filter(disagrees)), mostCategories)
	shown := rows.Filter(func(r result.Record) bool {
		if disagrees(r) {
			return true
		}
		room--
		return room >= 0
	})
	shown = shown[:min(len(shown), mostCategories)]
	x.Reference = new(0.0)
	c := bars(title, x, shown, func(r result.Record) (string, result.Point) {
		gap, p := gapPoint(r)
		p.X = gap
		return name(r), p
	})
	c.Series[0].Style, c.Note = result.Dots, gapNote(shown)
	return noting(c, cutNote(mostCategories, len(rows), "first"))
}

// gapsByYear sets estimates against closed forms, along a column of years.
func gapsByYear(title string, y result.Axis, rows result.Records, year string) result.Chart {
	rows, y.Reference = compared(rows), new(0.0)
	dots := result.Series{Style: result.Dots}
	for _, r := range rows {
		gap, p := gapPoint(r)
		p.X, p.Y = r.Number(year), gap
		dots.Points = append(dots.Points, p)
	}
	return result.Chart{Title: title, Note: gapNote(rows), X: elapsedAxis, Y: y, Series: []result.Series{dots}}
}
