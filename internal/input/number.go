package input

import (
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// Unlike strconv and YAML, this has no hexadecimal, octal, NaN or infinity.
var numberSyntax = regexp.MustCompile(`^([-+]?(?:\d+(?:_\d+)*\.?\d*|\.\d+))(?:[eE]([-+]?\d{1,3}))?[\s\x{a0}\x{202f}]*(%?)$`)

// A Number is a decimal as a user wrote it.
type Number struct {
	Percent  bool // written with a per-cent sign
	digits   string
	exponent int
}

// ParseNumber reads forms such as -1.5, 1e7, 10_000 and 2%.
func ParseNumber(text string) (Number, bool) {
	const longest, digits = 100, "0123456789"
	if len(text) > longest {
		return Number{}, false
	}
	if whole, fraction, _ := strings.Cut(text, "."); whole != "" && strings.Trim(whole, digits) == "" && strings.Trim(fraction, digits) == "" {
		return Number{digits: text}, true // the usual form, without the cost of the pattern
	}
	parts := numberSyntax.FindStringSubmatch(strings.Replace(strings.TrimSpace(text), "\u2212", "-", 1))
	if parts == nil {
		return Number{}, false
	}
	exponent, _ := strconv.Atoi(parts[2]) // 0 if there is none
	return Number{Percent: parts[3] != "", digits: strings.ReplaceAll(parts[1], "_", ""), exponent: exponent}, true
}

// String moves the decimal point for a percentage, so that 1.54% is rounded once
// and gives the same bits as 0.0154.
func (n Number) String() string {
	if n.Percent {
		n.exponent -= 2
	}
	return n.digits + "e" + strconv.Itoa(n.exponent)
}

// Float is infinite if the number is too large for a float64.
func (n Number) Float() float64 {
	x, _ := strconv.ParseFloat(n.String(), 64)
	if x == 0 {
		return math.Abs(x)
	}
	return x
}

// Whole returns the number exactly, if it is a whole one that fits.
func (n Number) Whole() (uint64, bool) {
	r, ok := new(big.Rat).SetString(n.String())
	if !ok || n.Percent || !r.IsInt() || !r.Num().IsUint64() {
		return 0, false
	}
	return r.Num().Uint64(), true
}
