package chart

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/halley-risk/halley/internal/result"
)

const markLine = 10 // points

// markLabels are rows of labels above a plot, in which no two touch.
type markLabels struct {
	style text.Style
	rows  [][]result.Mark
}

// placeMarks gives marks that would be drawn on each other one line and one label.
func placeMarks(marks []result.Mark, p *plot.Plot, width vg.Length) markLabels {
	l := markLabels{style: p.X.Tick.Label}
	l.style.Color, l.style.YAlign = ink, text.YBottom
	apart := func(a, b result.Mark) vg.Length { return vg.Length(p.X.Norm(b.X)-p.X.Norm(a.X)) * width * 0.8 }
	for len(marks) > 0 {
		m, together := marks[0], 1
		for together < len(marks) && apart(m, marks[together]) < 0.5 {
			together++
		}
		if together > 1 {
			m.Label += "–" + marks[together-1].Label
		}
		marks = marks[together:]
		row := 0
		for ; row < len(l.rows); row++ {
			if last := l.rows[row][len(l.rows[row])-1]; apart(last, m) > (l.style.Width(last.Label)+l.style.Width(m.Label))/2+3 {
				break
			}
		}
		if row == len(l.rows) {
			l.rows = append(l.rows, nil)
		}
		l.rows[row] = append(l.rows[row], m)
	}
	return l
}

func (l markLabels) height() vg.Length { return vg.Length(len(l.rows) * markLine) }

func (l markLabels) draw(c draw.Canvas, p *plot.Plot) {
	x, _ := p.Transforms(&c)
	for i, row := range l.rows {
		for _, m := range row {
			c.StrokeLine2(draw.LineStyle{Color: ink, Width: 0.6, Dashes: []vg.Length{2, 2}}, x(m.X), c.Min.Y, x(m.X), c.Max.Y)
			c.FillText(l.style, vg.Point{X: min(x(m.X), c.Max.X+4-l.style.Width(m.Label)/2), Y: c.Max.Y + 2 + vg.Length(i*markLine)}, m.Label)
		}
	}
}
