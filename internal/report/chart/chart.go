// Package chart draws a result's charts as SVG, to go inside a page.
package chart

import (
	"html/template"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/halley-risk/halley/internal/result"
)

// Sizes are in points. A page sets two narrow figures side by side.
const (
	narrowWidth, wideWidth = 340, 708
	plotHeight             = 215
	categoryHeight         = 13
	axisHeight             = 44
	labelShare             = 0.42 // of the width, at most
)

// A Figure is a drawn chart. Its legend is left to the page, which can wrap it.
type Figure struct {
	Title, Note string
	SVG         template.HTML
	Legend      []Key
	Wide        bool
}

// Draw reports false if the chart has no finite point. All text goes through
// printable, and is escaped.
func Draw(c result.Chart, printable func(string) string) (f Figure, drawn bool, err error) {
	c = finite(c)
	if len(c.Series) == 0 && len(c.Bands) == 0 {
		return f, false, nil
	}
	c.X.Label, c.Y.Label = printable(c.X.Label), printable(c.Y.Label)
	f = Figure{Title: printable(c.Title), Note: printable(c.Note), Legend: legend(c, printable)}
	size := vg.Point{X: narrowWidth, Y: plotHeight}
	p := plot.New()
	style(&p.X)
	style(&p.Y)
	names := make([]string, len(c.Categories))
	for i, name := range c.Categories {
		if names[i] = printable(name); p.Y.Tick.Label.Width(names[i]) > narrowWidth*labelShare {
			f.Wide, size.X = true, wideWidth
		}
	}
	across, up := extents(c)
	if n := len(c.Categories); n > 0 {
		setAxis(&p.X, c.X, across, size.X*(1-labelShare))
		size.Y = vg.Length(axisHeight + max(n*categoryHeight, min(n*2*categoryHeight, plotHeight-axisHeight)))
		setCategories(&p.Y, names, size.X*labelShare)
	} else {
		setAxis(&p.X, c.X, across, size.X*0.85)
		setAxis(&p.Y, c.Y, up, size.Y)
	}
	p.Add(painter{c})
	canvas := vgsvg.New(size.X, size.Y)
	marks := placeMarks(c.Marks, p, size.X)
	area := draw.Crop(draw.New(canvas), 2, -6, 2, -4-marks.height())
	p.Draw(area)
	marks.draw(p.DataCanvas(area), p)

	var svg strings.Builder
	if _, err := canvas.WriteTo(&svg); err != nil {
		return f, false, err
	}
	// vgsvg escapes text. Its XML prologue has no place in a page.
	_, element, _ := strings.Cut(svg.String(), "<svg")
	f.SVG = template.HTML("<svg" + element)
	return f, true, nil
}

// finite drops the points that cannot be placed, and the series left with none.
func finite(c result.Chart) result.Chart {
	const largest = 1e300 // so that a range is finite too
	ok := func(x float64) bool { return math.Abs(x) < largest }
	placed := func(points []result.Point) (kept []result.Point) {
		for _, p := range points {
			if !ok(p.Lower) || !ok(p.Upper) {
				p.Lower, p.Upper = 0, 0
			}
			if ok(p.X) && ok(p.Y) {
				kept = append(kept, p)
			}
		}
		return kept
	}
	series, bands := c.Series, c.Bands
	c.Series, c.Bands = nil, nil
	for _, s := range series {
		if s.Points = placed(s.Points); len(s.Points) > 0 {
			c.Series = append(c.Series, s)
		}
	}
	for _, b := range bands {
		if b.Points = slices.DeleteFunc(slices.Clone(b.Points), func(p result.Point) bool { return !ok(p.X) || !ok(p.Lower) || !ok(p.Upper) }); len(b.Points) > 0 {
			c.Bands = append(c.Bands, b)
		}
	}
	c.Marks = slices.DeleteFunc(slices.Clone(c.Marks), func(m result.Mark) bool { return !ok(m.X) })
	return c
}
