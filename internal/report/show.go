package report

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/halley-risk/halley/internal/result"
)

// Printable escapes the characters by which a user's text could move the cursor,
// change colours or reverse a line.
func Printable(text string) string {
	var b strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// showColumn writes a column's heading and cells for people. Numbers line up on
// their decimal points, and sit to the right.
func showColumn(column result.Column, cells []result.Cell) (heading string, shown []string) {
	if heading = Printable(cmp.Or(column.Label, column.Name)); !strings.Contains(heading, ".") {
		heading = strings.ReplaceAll(heading, "_", " ")
	}
	if column.Percent {
		heading += " %"
	}
	shown = make([]string, len(cells))
	whole := make([]int, len(cells)) // characters before the point; 0 for text
	var widestWhole, widestRest int
	for i, c := range cells {
		if c.Kind != result.NumberCell {
			shown[i] = spell(c, c.Text, Printable)
			continue
		}
		if shown[i] = showNumber(c, column.Percent || c.Percent, column.Digits); c.Percent {
			shown[i] += "%"
		}
		whole[i] = max(strings.IndexAny(shown[i]+".", ".%"), 1)
		widestWhole, widestRest = max(widestWhole, whole[i]), max(widestRest, len(shown[i])-whole[i])
	}
	if widestWhole == 0 {
		return heading, shown
	}
	width := max(len(heading), widestWhole+widestRest)
	for i := range shown {
		shown[i] = strings.Repeat(" ", max(width-widestRest-cmp.Or(whole[i], len(shown[i])), 0)) + shown[i]
	}
	return strings.Repeat(" ", width-len(heading)) + heading, shown
}

// showNumber ends an estimate at its error's second digit, and gives an exact
// figure five significant digits.
func showNumber(c result.Cell, percent bool, decimals int) string {
	if c.Text != "" {
		return Printable(c.Text)
	}
	x, uncertainty := c.Number, c.Error
	if percent {
		x, uncertainty = 100*x, 100*uncertainty
	}
	const mostDecimals = 7
	places := func(size float64, digits int) int {
		return min(max(digits-1-int(math.Floor(math.Log10(size))), 0), mostDecimals)
	}
	switch size := math.Abs(x); {
	case decimals > 0 && size < 1e12:
		return strconv.FormatFloat(roundTo(x, decimals)+0, 'f', decimals, 64)
	case size >= 1e15 || size > 0 && size < 1e-6 && (uncertainty == 0 || uncertainty < 1e-6):
		return strconv.FormatFloat(x, 'e', 1, 64)
	case uncertainty > 0 && !math.IsInf(uncertainty, 0):
		return strconv.FormatFloat(x, 'f', places(uncertainty, 2), 64)
	case size == 0:
		return "0"
	case percent && x != math.Trunc(x):
		return strconv.FormatFloat(x, 'f', places(size, 5), 64)
	}
	return strconv.FormatFloat(roundTo(x, places(math.Abs(x), 5)), 'f', -1, 64)
}

func roundTo(x float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(x*scale) / scale
}
