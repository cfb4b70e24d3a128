package chart

import (
	"cmp"
	"fmt"
	"html/template"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/halley-risk/halley/internal/result"
)

func rgb(hex uint32) color.Color {
	return color.RGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

var (
	ink, faintInk, gridInk = rgb(0x1c2530), rgb(0x56616e), rgb(0xdde2e8)
	alertInk, barInk       = rgb(0xd00000), rgb(0x7fa8d1)
	palette                = []color.Color{rgb(0x1f4e79), rgb(0xd9730d), rgb(0x1b8a6b), rgb(0xb04a8f), rgb(0x4aa3d8), rgb(0x7a5c1e), rgb(0x6b6b6b), rgb(0x6a4fc2)}
	// Dashes tell curves apart in a grey print, and where they lie on each other.
	dashes = [][]vg.Length{nil, {7, 2}, {2, 2}, {7, 2, 2, 2}}
)

func penOf(c result.Chart, i int) draw.LineStyle {
	pen := draw.LineStyle{Color: palette[i%len(palette)], Width: 1.5}
	switch style := c.Series[i].Style; {
	case style == result.Bars && i == 0:
		pen.Color = barInk
	case style == result.DashedLine:
		pen.Dashes = []vg.Length{4, 3}
	case style == result.Line:
		pen.Dashes = dashes[i%len(dashes)]
	}
	return pen
}

// bandColour darkens from the widest band to the narrowest.
func bandColour(i, bands int) color.Color {
	depth := float64(i+1) / float64(bands+1)
	mix := func(light, dark float64) uint8 { return uint8(light + (dark-light)*depth) }
	return color.RGBA{R: mix(244, 84), G: mix(248, 139), B: mix(253, 196), A: 255}
}

// A Key is an entry of a legend.
type Key struct {
	Name   string
	Swatch template.HTML // empty for a mark's value
}

func legend(c result.Chart, printable func(string) string) (keys []Key) {
	add := func(name string, pen draw.LineStyle) {
		if name != "" {
			keys = append(keys, Key{printable(name), swatch(pen)})
		}
	}
	for i, s := range c.Series {
		pen := penOf(c, i)
		if s.Style == result.Bars || s.Style == result.Dots {
			pen.Width = 9
		}
		add(s.Name, pen)
	}
	for i, b := range slices.Backward(c.Bands) {
		add(b.Name, draw.LineStyle{Color: bandColour(i, len(c.Bands)), Width: 10})
	}
	for _, m := range c.Marks {
		keys = append(keys, Key{Name: printable(m.Text)})
	}
	return keys
}

// swatch has no user's text in it.
func swatch(pen draw.LineStyle) template.HTML {
	r, g, b, _ := pen.Color.RGBA()
	return template.HTML(fmt.Sprintf(
		`<svg width="26" height="10" aria-hidden="true"><path d="M0 5H26" stroke="#%02x%02x%02x" stroke-width="%g" stroke-dasharray="%s"/></svg>`,
		r>>8, g>>8, b>>8, max(pen.Width, 2), cmp.Or(strings.Trim(fmt.Sprint(pen.Dashes), "[]"), "none")))
}
