package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/halley-risk/halley/internal/result"
)

var typeface = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 9}

// An extent is the range of the values on an axis.
type extent struct{ low, high float64 }

func (e *extent) include(values ...float64) {
	for _, x := range values {
		e.low, e.high = min(e.low, x), max(e.high, x)
	}
}

func extents(c result.Chart) (across, up extent) {
	across = extent{math.Inf(1), math.Inf(-1)}
	up = across
	value := &up
	if len(c.Categories) > 0 {
		value = &across
	}
	for _, b := range c.Bands {
		for _, p := range b.Points {
			across.include(p.X)
			up.include(p.Lower, p.Upper)
		}
	}
	for _, s := range c.Series {
		reach := 0.0
		if s.Style == result.Bars {
			if value.include(0); len(c.Categories) == 0 {
				reach = barSpacing(s.Points) / 2
			}
		}
		for _, p := range s.Points {
			across.include(p.X-reach, p.X+reach)
			if up.include(p.Y); p.Lower < p.Upper {
				value.include(p.Lower, p.Upper)
			}
		}
	}
	for _, m := range c.Marks {
		across.include(m.X)
	}
	return across, up
}

func style(a *plot.Axis) {
	a.Label.TextStyle.Font, a.Label.TextStyle.Color, a.Label.Padding = typeface, ink, 4
	a.Tick.Label.Font, a.Tick.Label.Color = typeface, faintInk
	a.Color, a.Tick.Color, a.Tick.Length, a.Padding = faintInk, faintInk, 3, 0
}

// setAxis leaves a margin around the values, except where they start from 0.
func setAxis(a *plot.Axis, of result.Axis, e extent, length vg.Length) {
	a.Label.Text = shortened(of.Label, a.Label.TextStyle, length)
	if of.Reference != nil {
		e.include(*of.Reference)
	}
	margin := (e.high - e.low) * 0.03
	// Values that differ only by rounding must not be spread over the whole axis.
	if size := max(math.Abs(e.low), math.Abs(e.high)); e.high-e.low <= max(size*1e-9, 1e-100) {
		switch {
		case of.Whole:
			margin = 1
		case size > 1e-100:
			margin = size / 10
		case of.Percent:
			margin = 0.01
		default:
			margin = 1
		}
	}
	if a.Min, a.Max = e.low-margin, e.high+margin; e.low == 0 && e.high > margin {
		a.Min = 0
	}
	for most := 8; ; most-- {
		marks, room := ticks(a.Min, a.Max, most, of), vg.Length(0)
		for _, t := range marks {
			room += a.Tick.Label.Width(t.Label) + 12
		}
		upTheSide := a.Tick.Label.XAlign == text.XRight // where labels cannot collide
		if a.Tick.Marker = marks; most == 3 || room < length || upTheSide {
			return
		}
	}
}

// ticks are at multiples of 1, 2 or 5 times a power of ten, with at most so many steps.
func ticks(low, high float64, most int, of result.Axis) (marks plot.ConstantTicks) {
	scale, sign := 1.0, ""
	if of.Percent {
		scale, sign = 100, "%"
	}
	low, high = low*scale, high*scale
	least := (high - low) / float64(most)
	if of.Whole {
		least = max(least, 1)
	}
	power := int(math.Floor(math.Log10(least)))
	step := math.Pow10(power)
	switch ratio := least / step; {
	case ratio > 5:
		step, power = step*10, power+1
	case ratio > 2:
		step *= 5
	case ratio > 1:
		step *= 2
	}
	size := max(math.Abs(low), math.Abs(high))
	for k := math.Ceil(low / step); k*step <= high; k++ {
		x := k*step + 0 // not -0
		label := result.Grouped(strconv.FormatFloat(x, 'f', max(-power, 0), 64))
		if x == 0 {
			label = "0"
		} else if size >= 1e12 || size < 1e-5 {
			label = strconv.FormatFloat(x, 'g', max(int(math.Floor(math.Log10(size)))-power+1, 1), 64)
		}
		marks = append(marks, plot.Tick{Value: x / scale, Label: label + sign})
	}
	return marks
}

func setCategories(a *plot.Axis, names []string, widest vg.Length) {
	var marks plot.ConstantTicks
	for i, name := range names {
		marks = append(marks, plot.Tick{Value: float64(i), Label: shortened(name, a.Tick.Label, widest)})
	}
	a.Min, a.Max, a.Scale = -0.6, float64(len(names))-0.4, plot.InvertedScale{Normalizer: plot.LinearScale{}}
	a.Tick.Marker, a.Tick.Label.Color = marks, ink
}

// shortened cuts the middle from a label, as names often differ only at an end.
func shortened(label string, style text.Style, widest vg.Length) string {
	const longest = 150
	runes := []rune(label)
	for keep := min(len(runes), longest); keep > 2 && style.Width(label) > widest; keep-- {
		label = string(runes[:keep/2]) + "…" + string(runes[len(runes)-(keep-1)/2:])
	}
	return label
}
