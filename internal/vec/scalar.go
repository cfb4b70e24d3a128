package vec

import "math"

// The functions in this file give the same bits on every platform, which those
// of package math do not. Anything that reaches a result uses them.

const (
	ln2High  = 0x1.62e42fefa39efp-1
	ln2Low   = math.Ln2 - ln2High
	oneBits  = 0x3ff0000000000000
	minFloat = 0x1p-1022 // the smallest normal number
)

// lesser and greater follow the processor's minimum and maximum: they give b
// when a and b are equal or either is NaN.
func lesser(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func greater(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// Exp returns e to the power x, within 1 ulp. It gives 0 below -708.74 and
// +Inf above 709.43, a little before the limits of float64.
func Exp(x float64) float64 {
	// Adding shifter rounds x/ln 2 to an integer k, and leaves the biased
	// exponent of 2^k in the low bits.
	const shifter = 0x1.8p52 + 1023
	x = greater(-709, lesser(710, x))
	shifted := math.FMA(x, math.Log2E, shifter)
	k := shifted - shifter
	r := math.FMA(-k, ln2Low, math.FMA(-k, ln2High, x))
	p := math.FMA(math.FMA(expPolynomial(r), r, 1), r, 1)
	return float64(p * math.Float64frombits(math.Float64bits(shifted)<<52))
}

// Expm1 returns Exp(x) - 1, within 4 ulps however small x is.
func Expm1(x float64) float64 {
	if math.Abs(x) < math.Ln2/2 {
		return math.FMA(x*x, expPolynomial(x), x)
	}
	return Exp(x) - 1
}

// Log returns the natural logarithm of x, within 1.5 ulps. Its special cases
// are those of math.Log.
func Log(x float64) float64 {
	switch {
	case x < 0:
		return math.NaN()
	case x == 0:
		return math.Inf(-1)
	case x < minFloat:
		return logNormalRange(x*0x1p54) - 54*math.Ln2
	case x <= math.MaxFloat64:
		return logNormalRange(x)
	}
	return x
}

// logNormalRange splits a positive normal x into 2^exponent (1 + f), with 1 + f
// within a factor sqrt(2) of 1, where log(1 + f) = 2 atanh(f / (2 + f)).
func logNormalRange(x float64) float64 {
	rootHalf := math.Float64bits(math.Sqrt2 / 2)
	t := math.Float64bits(x) + (oneBits - rootHalf)
	exponent := float64(int64(t>>52) - 1023)
	f := math.Float64frombits(t&(1<<52-1)+rootHalf) - 1
	s := f / (f + 2)
	z := s * s
	logMantissa := math.FMA(-s, math.FMA(-z, logPolynomial(z), f), f)
	return math.FMA(exponent, ln2High, math.FMA(exponent, ln2Low, logMantissa))
}

// Log1p returns Log(1 + x) for finite x, within 3 ulps however small x is.
func Log1p(x float64) float64 {
	sum := 1 + x
	if sum <= 0 {
		return Log(sum)
	}
	return Log(sum) + (x-(sum-1))/sum // the second term restores what the sum rounded away
}

// NormalCDF returns the standard normal probability below x, within 6 ulps
// down to x = -37.5, soon after which it is 0.
func NormalCDF(x float64) float64 {
	a := lesser(tailLimit, math.Abs(x))
	minusHalf := a * -0.5
	exponent := float64(minusHalf * a)
	density := Exp(exponent)
	// Far out, the rounding of the exponent would cost hundreds of ulps.
	density = math.FMA(-density, math.FMA(-minusHalf, a, exponent), density)
	shifted := a + tailCentre
	tail := float64(tailPolynomial((a-tailCentre)/shifted) / shifted * density)
	if x < 0 {
		return tail
	}
	return 1 - tail
}
