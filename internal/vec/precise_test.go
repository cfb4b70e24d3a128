package vec

import (
	"math"
	"math/big"
)

// References in 320-bit arithmetic, from the defining series.

const referenceBits = 320

func wide(x float64) *big.Float { return new(big.Float).SetPrec(referenceBits).SetFloat64(x) }

func plus(a, b *big.Float) *big.Float  { return wide(0).Add(a, b) }
func minus(a, b *big.Float) *big.Float { return wide(0).Sub(a, b) }
func times(a, b *big.Float) *big.Float { return wide(0).Mul(a, b) }
func over(a, b *big.Float) *big.Float  { return wide(0).Quo(a, b) }

var widePi, _, _ = big.ParseFloat("3.14159265358979323846264338327950288419716939937510582097494459", 10, referenceBits, big.ToNearestEven)

func wideExp(x *big.Float) *big.Float {
	const halvings = 16
	small := over(x, wide(1<<halvings))
	sum, term := wide(1), wide(1)
	for n := 1.0; n < 30; n++ {
		term = over(times(term, small), wide(n))
		sum = plus(sum, term)
	}
	for range halvings {
		sum = times(sum, sum)
	}
	return sum
}

// wideLog takes Newton steps from a double-precision start.
func wideLog(x *big.Float) *big.Float {
	mantissa := wide(0)
	exponent := x.MantExp(mantissa)
	m, _ := mantissa.Float64()
	y := wide(math.Log(m) + float64(exponent)*math.Ln2)
	for range 3 {
		y = plus(y, minus(over(x, wideExp(y)), wide(1)))
	}
	return y
}

func wideSinCos(x *big.Float) (sin, cos *big.Float) {
	sums := [2]*big.Float{wide(1), wide(0)}
	term := wide(1)
	for n := 1; n < 80; n++ {
		term = over(times(term, x), wide(float64(n)))
		if n%2 == 0 {
			term.Neg(term)
		}
		sums[n%2] = plus(sums[n%2], term)
	}
	return sums[1], sums[0]
}

// wideNormalCDF uses Laplace's continued fraction in the lower tail.
func wideNormalCDF(x float64) *big.Float {
	square := times(wide(x), wide(x))
	density := over(wideExp(times(square, wide(-0.5))), wide(0).Sqrt(times(widePi, wide(2))))
	if x < -6 {
		fraction := wide(-x)
		for n := 150.0; n > 0; n-- {
			fraction = plus(wide(-x), over(wide(n), fraction))
		}
		return over(density, fraction)
	}
	sum, term := wide(x), wide(x)
	for n := 3.0; n < 500; n += 2 {
		term = over(times(term, square), wide(n))
		sum = plus(sum, term)
	}
	return plus(wide(0.5), times(density, sum))
}

func ulps(got float64, want *big.Float) float64 {
	if math.IsNaN(got) {
		return math.Inf(1)
	}
	gap, _ := wide(0).SetMantExp(minus(wide(got), want), 53-want.MantExp(nil)).Float64()
	return math.Abs(gap)
}
