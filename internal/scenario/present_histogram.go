package scenario

import (
	"fmt"
	"slices"

	"github.com/halley-risk/halley/internal/result"
)

const (
	histogramBars = 40
	// A histogram counts this many evenly spaced percentiles, as paths are not kept.
	// A bar's share is then right to one part in so many.
	histogramGrid = 2000
	mostMarks     = 11
)

// histogram draws the distribution behind some main rows of table percentiles, and
// marks them. The rows are of one quantity and year, and of the owner, if any.
func (v view) histogram(title string, x result.Axis, percentiles result.Records, owner string) result.Chart {
	x.Reference = nil
	c := result.Chart{Title: title, X: x, Y: chanceAxis}
	values := v.spacedValues(percentiles, owner)
	if values == nil {
		return c
	}
	for _, i := range evenly(len(percentiles), mostMarks) {
		r := percentiles[i]
		c.Marks = append(c.Marks, result.Mark{X: r.Number("value"), Label: r.Show("percentile"), Text: ordinal(r.Number("percentile")) + ": " + r.Show("value")})
	}
	c.Note = "Dashed lines mark the percentiles."
	// The far tails would leave no room for the body.
	const tail = histogramGrid / 500
	low, high := values[tail], values[len(values)-1-tail]
	low, high = min(low, c.Marks[0].X), max(high, c.Marks[len(c.Marks)-1].X)
	if high-low <= 1e-9*max(high, -low) {
		return result.Chart{} // there is no spread to draw
	}
	if zeros := len(values) - len(slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return x == 0 })); zeros > len(values)/5 {
		values = slices.DeleteFunc(values, func(x float64) bool { return x == 0 })
		c.Note += fmt.Sprintf(" The %.1f%% of paths at exactly 0 have no bar.", 100*float64(zeros)/histogramGrid)
	}
	width, counts, outside := (high-low)/histogramBars, make([]int, histogramBars), 0
	for _, value := range values {
		if value < low || value > high {
			outside++
		} else {
			counts[min(int((value-low)/width), histogramBars-1)]++
		}
	}
	columns := result.Series{Style: result.Bars}
	for i, n := range counts {
		columns.Points = append(columns.Points, result.Point{X: low + float64(width*(float64(i)+0.5)), Y: float64(n) / histogramGrid})
	}
	if c.Series = []result.Series{columns}; outside > 0 {
		c.Note += fmt.Sprintf(" About %.1g%% of paths lie off the chart.", 100*float64(outside)/histogramGrid)
	}
	return c
}

// spacedValues returns histogramGrid values in order, each standing for an equal
// share of the paths, or nil if the rows have no sample.
func (v view) spacedValues(percentiles result.Records, owner string) (values []float64) {
	i := slices.IndexFunc(v.samples, func(s sample) bool {
		return len(percentiles) > 0 && s.of.owner == owner && s.of.quantity == percentiles[0].Text("quantity") && s.of.year == percentiles[0].Cell("year")
	})
	if i < 0 {
		return nil
	}
	percents := make([]float64, histogramGrid)
	for k := range percents {
		percents[k] = 100 * (float64(k) + 0.5) / histogramGrid
	}
	spaced, _ := v.samples[i].summary.Percentiles(percents...) // it has given the rows theirs
	for _, p := range spaced {
		values = append(values, p.Value)
	}
	return values
}
