package scenario

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/result"
)

// isNumeric reports whether every value of a swept key is a number.
func (p *Plan) isNumeric(axis int) bool {
	return !slices.ContainsFunc(p.combinations, func(c combination) bool { return c.labels[axis].Kind != result.NumberCell })
}

// curveAxis is the numeric key with the most values, or noAxis.
func (p *Plan) curveAxis() int {
	best, most := noAxis, 1
	for i, a := range p.axes {
		if len(a.values) > most && p.isNumeric(i) {
			best, most = i, len(a.values)
		}
	}
	return best
}

// sweepCharts has one for each measure: curves along a numeric key, or else a dot for each combination.
func (p *presentation) sweepCharts() (charts []result.Chart) {
	figures, along := p.figures, p.plan.curveAxis()
	if along == noAxis || len(p.plan.combinations) > len(p.plan.axes[along].values) {
		figures = p.mainFigures() // the other keys need the room
	}
	groups := grouped(figures, func(f sweptFigure) string { return f.name })
	for _, group := range groups[:min(len(groups), mostCurves)] {
		c := p.sweepDots(group)
		if along != noAxis {
			c = p.sweepCurves(group, along)
		}
		c.Title = "The " + group[0].name + ", over the sweep"
		if slices.ContainsFunc(group, func(f sweptFigure) bool { return f.lower < f.upper }) {
			c = noting(c, errorBarsNote)
		}
		charts = append(charts, c)
	}
	if rest := len(groups) - mostCurves; rest > 0 {
		charts[mostCurves-1] = noting(charts[mostCurves-1], fmt.Sprintf("The tables have %s, with no chart.", result.Count(rest, "more figure")))
	}
	return charts
}

// label names a figure among those of its measure, but for one axis.
func (p *presentation) label(f sweptFigure, without int) string {
	setting := p.plan.setting(f.position, without)
	if setting == "" || f.owner == "" || f.owner == allFunds {
		return cmp.Or(setting, f.owner)
	}
	return f.owner + ", " + setting
}

func (p *presentation) sweepCurves(figures []sweptFigure, along int) result.Chart {
	const mostPoints = 200
	c := result.Chart{X: result.Axis{Label: p.plan.axes[along].key, Whole: true}, Y: figures[0].axis}
	for _, combination := range p.plan.combinations {
		label := combination.labels[along]
		c.X.Percent = c.X.Percent || strings.HasSuffix(label.Text, "%")
		c.X.Whole = c.X.Whole && label.Number == float64(int64(label.Number))
	}
	x := func(f sweptFigure) float64 { return p.plan.combinations[f.position].labels[along].Number }
	curves := grouped(figures, func(f sweptFigure) string { return p.label(f, along) })
	for _, i := range evenly(len(curves), mostCurves) {
		s := result.Series{Name: p.label(curves[i][0], along)}
		slices.SortStableFunc(curves[i], func(a, b sweptFigure) int { return cmp.Compare(x(a), x(b)) })
		for _, k := range evenly(len(curves[i]), mostPoints) {
			f := curves[i][k]
			s.Points = append(s.Points, result.Point{X: x(f), Y: f.value, Lower: f.lower, Upper: f.upper})
		}
		c.Series = append(c.Series, s)
	}
	if len(curves) > mostCurves {
		c.Note = fmt.Sprintf("Only %d of %s are drawn.", mostCurves, result.Count(len(curves), "curve"))
	}
	if n := len(p.plan.axes[along].values); n > mostPoints {
		c = noting(c, fmt.Sprintf("A curve passes through %d of its %s.", mostPoints, result.Count(n, "point")))
	}
	return c
}

func (p *presentation) sweepDots(figures []sweptFigure) result.Chart {
	c := result.Chart{X: figures[0].axis, Series: []result.Series{{Style: result.Dots}}}
	var keys []string
	for _, a := range p.plan.axes {
		keys = append(keys, a.key)
	}
	for i, f := range figures[:min(len(figures), mostCategories)] {
		var parts []string
		if f.owner != "" && f.owner != allFunds {
			parts = append(parts, f.owner)
		}
		for _, label := range p.plan.combinations[f.position].labels {
			parts = append(parts, label.Text)
		}
		c.Categories = append(c.Categories, strings.Join(parts, ", "))
		c.Series[0].Points = append(c.Series[0].Points, result.Point{X: f.value, Y: float64(i), Lower: f.lower, Upper: f.upper})
	}
	c.Note = "Rows are by " + listed(keys) + "."
	return noting(c, cutNote(mostCategories, len(figures), "first"))
}
