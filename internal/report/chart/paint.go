package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/halley-risk/halley/internal/result"
)

// A curve of so few points shows them, as the line between them is only a guide.
const mostDotted = 15

// A painter draws a chart's data inside its axes.
type painter struct{ result.Chart }

// A sheet is a canvas that takes the chart's own values.
type sheet struct {
	draw.Canvas
	x, y   func(float64) vg.Length
	onSide bool
}

func (s sheet) at(x, y float64) vg.Point { return vg.Point{X: s.x(x), Y: s.y(y)} }

func (s sheet) upright(pen draw.LineStyle, x float64) {
	s.StrokeLine2(pen, s.x(x), s.Min.Y, s.x(x), s.Max.Y)
}

func (s sheet) level(pen draw.LineStyle, y float64) {
	s.StrokeLine2(pen, s.Min.X, s.y(y), s.Max.X, s.y(y))
}

// Plot implements plot.Plotter.
func (c painter) Plot(canvas draw.Canvas, p *plot.Plot) {
	s := sheet{Canvas: canvas, onSide: len(c.Categories) > 0}
	s.x, s.y = p.Transforms(&canvas)
	rule, axis := s.level, p.Y
	if s.onSide {
		rule, axis = s.upright, p.X
	}
	for _, t := range axis.Tick.Marker.Ticks(axis.Min, axis.Max) {
		rule(draw.LineStyle{Color: gridInk, Width: 0.5}, t.Value)
	}
	for i, b := range c.Bands {
		s.band(b, bandColour(i, len(c.Bands)))
	}
	for i, series := range c.Series {
		s.series(series, penOf(c.Chart, i))
	}
	reference := draw.LineStyle{Color: ink, Width: 0.7}
	if c.X.Reference != nil {
		s.upright(reference, *c.X.Reference)
	}
	if c.Y.Reference != nil {
		s.level(reference, *c.Y.Reference)
	}
}

func (s sheet) band(b result.Band, shade color.Color) {
	if len(b.Points) == 1 {
		p := b.Points[0]
		s.StrokeLines(draw.LineStyle{Color: shade, Width: 24}, []vg.Point{s.at(p.X, p.Lower), s.at(p.X, p.Upper)})
		return
	}
	var outline []vg.Point
	for _, p := range b.Points {
		outline = append(outline, s.at(p.X, p.Lower))
	}
	for _, p := range slices.Backward(b.Points) {
		outline = append(outline, s.at(p.X, p.Upper))
	}
	s.FillPolygon(shade, outline)
}

func (s sheet) series(series result.Series, pen draw.LineStyle) {
	isLine := series.Style == result.Line || series.Style == result.DashedLine
	if isLine {
		var line []vg.Point
		for _, p := range series.Points {
			line = append(line, s.at(p.X, p.Y))
		}
		s.StrokeLines(pen, line)
	}
	spacing := barSpacing(series.Points)
	for _, p := range series.Points {
		colour := pen.Color
		if p.Alert {
			colour = alertInk
		}
		switch {
		case series.Style == result.Bars:
			s.bar(p, spacing, colour)
			colour = ink
		case !isLine || len(series.Points) <= mostDotted:
			s.DrawGlyph(draw.GlyphStyle{Color: colour, Radius: 2.2, Shape: draw.CircleGlyph{}}, s.at(p.X, p.Y))
		}
		if p.Lower < p.Upper {
			s.errorBar(p, colour)
		}
	}
}

// barSpacing is the least distance between upright bars.
func barSpacing(points []result.Point) float64 {
	least := math.Inf(1)
	for i := 1; i < len(points); i++ {
		least = min(least, math.Abs(points[i].X-points[i-1].X))
	}
	if math.IsInf(least, 0) {
		return 1
	}
	return least
}

func (s sheet) bar(p result.Point, spacing float64, colour color.Color) {
	from, to := s.at(p.X-0.46*spacing, 0), s.at(p.X+0.46*spacing, p.Y)
	if s.onSide {
		from, to = s.at(0, p.Y-0.34), s.at(p.X, p.Y+0.34)
	}
	s.FillPolygon(colour, []vg.Point{from, {X: from.X, Y: to.Y}, to, {X: to.X, Y: from.Y}})
}

func (s sheet) errorBar(p result.Point, colour color.Color) {
	from, to, serif := s.at(p.X, p.Lower), s.at(p.X, p.Upper), vg.Point{X: 1.6}
	if s.onSide {
		from, to, serif = s.at(p.Lower, p.Y), s.at(p.Upper, p.Y), vg.Point{Y: 2.5}
	}
	// One stroke, there and back, keeps the page small.
	s.StrokeLines(draw.LineStyle{Color: colour, Width: 0.7}, []vg.Point{from.Add(serif), from.Sub(serif), from, to, to.Add(serif), to.Sub(serif)})
}
