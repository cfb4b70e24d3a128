package scenario

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/limits"
)

// A quantity is a range, with the ways that people write and miswrite its values.
type quantity struct {
	limits.Range
	// percentAllowed lets the value be written as 2%, and ratioAllowed as 1/12.
	percentAllowed, ratioAllowed bool
	// Without a per-cent sign, a size from refuseFrom is taken for a percentage that
	// lost its sign, and one from warnFrom may be. 0 turns either off.
	refuseFrom, warnFrom float64
}

var (
	rateQuantity       = quantity{Range: limits.Rate, percentAllowed: true, refuseFrom: 1, warnFrom: 0.25}
	returnQuantity     = quantity{Range: limits.Return, percentAllowed: true, refuseFrom: 1, warnFrom: 0.5}
	spreadQuantity     = quantity{Range: limits.Share, percentAllowed: true, refuseFrom: 1, warnFrom: 0.25}
	shareQuantity      = quantity{Range: limits.Share, percentAllowed: true}
	volatilityQuantity = quantity{Range: limits.Volatility, percentAllowed: true, refuseFrom: 1, warnFrom: 0.45}
	// A Gaussian rate's volatility is about 1%. CIR's multiplies the rate's square
	// root, and can pass 1.
	rateVolatilityQuantity = quantity{Range: limits.Volatility, percentAllowed: true, refuseFrom: 1, warnFrom: 0.1}
	cirVolatilityQuantity  = quantity{Range: limits.Volatility, percentAllowed: true, refuseFrom: 2, warnFrom: 1}
	correlationQuantity    = quantity{Range: limits.Correlation, percentAllowed: true}
	speedQuantity          = quantity{Range: limits.Speed, percentAllowed: true}
	yearsQuantity          = quantity{Range: limits.Years, ratioAllowed: true}
	maturityQuantity       = quantity{Range: limits.Maturity, ratioAllowed: true}
)

// parse also reports whether the number is bare, with no per-cent sign.
func (q quantity) parse(text string) (x float64, bare, ok bool) {
	if above, below, isRatio := strings.Cut(text, "/"); isRatio && q.ratioAllowed {
		a, _, aOK := quantity{}.parse(above)
		b, _, bOK := quantity{}.parse(below)
		return a / b, true, aOK && bOK
	}
	number, ok := input.ParseNumber(text)
	return number.Float(), !number.Percent, ok && (!number.Percent || q.percentAllowed)
}

func (f fields) number(key string, q quantity) float64 {
	n := f.node.Get(key)
	if n == nil || f.survey != nil {
		n = f.get(key, q.String())
	}
	return f.numberIn(n, f.prefix+key, q)
}

var commaInNumber = regexp.MustCompile(`^[-+]?[\d.]*\d,\d[\d.,]*\s*%?$`)

func (r *reader) numberIn(n *document.Node, name string, q quantity) float64 {
	if r.survey != nil {
		return r.survey.number(n, q, false)
	}
	text := strings.TrimSpace(n.Text)
	x, bare, ok := q.parse(text)
	switch {
	case !ok && commaInNumber.MatchString(text):
		r.fail(n.Place, "%s is %s; want a number with a decimal point and no commas", name, n.Describe())
	case !ok:
		r.fail(n.Place, "%s is %s; want %v", name, n.Describe(), q.Range)
	case bare && q.refuseFrom > 0 && math.Abs(x) >= q.refuseFrom:
		r.fail(n.Place, "%s is %s, which would be %.6g%%; want a fraction or a percentage: for %[2]s per cent, write %[2]s%%%[4]s", name, text, 100*x, r.percentHint(n))
	case !q.Holds(x) && bare && q.percentAllowed && x > 5 && q.Holds(x/100):
		r.fail(n.Place, "%s is %s; want %v: for %[2]s per cent, write %[2]s%%", name, text, q.Range)
	case !q.Holds(x):
		r.fail(n.Place, "%s is %s; want %v", name, text, q.Range)
	default:
		if bare && q.warnFrom > 0 && math.Abs(x) >= q.warnFrom {
			r.warn(n.Place, "%s is %s, which is read as %.6g%%; for %[2]s per cent, write %[2]s%%", name, text, 100*x)
		}
		// The run record must read back the same, so 150% keeps its sign.
		if q.refuseFrom == 0 || math.Abs(x) < q.refuseFrom {
			n.Number = strconv.FormatFloat(x, 'g', -1, 64)
		}
		return x
	}
	return 0
}

// percentHint is for a value in a table's file, which has many like it.
func (r *reader) percentHint(n *document.Node) string {
	for at := range r.files {
		if strings.HasPrefix(n.Place.Source, at.path) {
			return ", or give the table percent: [COLUMN]"
		}
	}
	return ""
}

func (f fields) whole(key string, least, most uint64) uint64 {
	n := f.get(key, "a whole number")
	if f.survey != nil {
		return uint64(f.survey.number(n, quantity{Range: limits.Range{Min: float64(least), Max: float64(most)}}, true))
	}
	if x, err := strconv.ParseUint(n.Text, 10, 64); err == nil && x >= least && x <= most { // a census has many
		n.Number = strconv.FormatUint(x, 10)
		return x
	}
	number, ok := input.ParseNumber(n.Text)
	x, isWhole := number.Whole()
	if !ok || !isWhole || x < least || x > most {
		f.fail(n.Place, "%s%s is %s; want a whole number from %d to %d", f.prefix, key, n.Describe(), least, most)
		return least
	}
	n.Number = strconv.FormatUint(x, 10)
	return x
}
