package result

import (
	"math"
	"strconv"
	"strings"
)

// Digits writes a number for people, times 100 if it is in per cent. An estimate
// ends at its error's second digit, and an exact figure has five significant
// digits, or all of its whole ones. Decimals above 0 overrule both.
func (c Cell) Digits(percent bool, decimals int) string {
	x, uncertainty := c.Number, c.Error
	if percent {
		x, uncertainty = 100*x, 100*uncertainty
	}
	const mostDecimals = 7
	places := func(size float64, digits int) int {
		return min(digits-1-int(math.Floor(math.Log10(size))), mostDecimals)
	}
	switch size := math.Abs(x); {
	case decimals > 0 && size < 1e12:
		return fixed(x, decimals)
	case size >= 1e15 || size > 0 && size < 1e-6 && uncertainty < 1e-6:
		return strconv.FormatFloat(x, 'e', 1, 64)
	case uncertainty > 0 && !math.IsInf(uncertainty, 0):
		return fixed(x, places(uncertainty, 2))
	case size == 0:
		return "0"
	case percent && x != math.Trunc(x):
		return fixed(x, max(places(size, 5), 0))
	}
	return strconv.FormatFloat(roundTo(x, max(places(math.Abs(x), 5), 0)), 'f', -1, 64)
}

// fixed rounds to tens, hundreds and so on if decimals is negative. It never gives -0.
func fixed(x float64, decimals int) string {
	return strconv.FormatFloat(roundTo(x, decimals)+0, 'f', max(decimals, 0), 64)
}

func roundTo(x float64, decimals int) float64 {
	if decimals < 0 {
		unit := math.Pow10(-decimals)
		return float64(math.Round(x/unit) * unit)
	}
	scale := math.Pow10(decimals)
	return math.Round(x*scale) / scale
}

// Grouped puts commas in a number of five or more whole digits, and so in no year.
func Grouped(number string) string {
	digits := strings.TrimPrefix(number, "-")
	whole := len(digits) - len(strings.TrimLeft(digits, "0123456789"))
	if whole < 5 {
		return number
	}
	sign := number[:len(number)-len(digits)]
	for i := whole - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return sign + digits
}
