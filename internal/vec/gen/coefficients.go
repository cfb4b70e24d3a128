package main

import (
	"fmt"
	"math"
	"math/big"
	"strings"
)

// The polynomials interpolate at Chebyshev nodes in high precision, which is
// within a small factor of the best fit. Coefficients start at degree 0.
var (
	// (exp(r) - 1 - r) / r^2 for |r| <= ln(2)/2.
	expCoefficients = fit(10, -0.3466, 0.3466, func(r *big.Float) *big.Float {
		return series(precise(0.5), func(n float64) *big.Float { return quotient(r, precise(n+2)) })
	})
	// (2 atanh(s) - 2s) / s^3 in z = s^2, for |s| <= 3 - 2 sqrt(2).
	logCoefficients = fit(7, 0, 0.02944, func(z *big.Float) *big.Float {
		return series(quotient(precise(2), precise(3)), func(n float64) *big.Float {
			return quotient(product(z, precise(2*n+1)), precise(2*n+3))
		})
	})
	// sin(f pi/2) / f and cos(f pi/2) in z = f^2, for |f| <= 1/2.
	sinCoefficients = fit(7, 0, 0.25, func(z *big.Float) *big.Float { return quarterTurn(z, halfPi, 1) })
	cosCoefficients = fit(8, 0, 0.25, func(z *big.Float) *big.Float { return quarterTurn(z, precise(1), -1) })
	// (a + c) exp(a^2/2) N(-a) in t = (a - c) / (a + c), for 0 <= a <= tailLimit.
	tailCoefficients = fit(23, -1, (tailLimit-tailCentre)/(tailLimit+tailCentre), scaledTail)
)

const (
	tailCentre = 4.5
	tailLimit  = 40.0
	// precision covers the cancellation in scaledTail: exp(800) has 1,155 bits.
	precision = 1600
)

func precise(x float64) *big.Float          { return new(big.Float).SetPrec(precision).SetFloat64(x) }
func total(a, b *big.Float) *big.Float      { return precise(0).Add(a, b) }
func difference(a, b *big.Float) *big.Float { return precise(0).Sub(a, b) }
func product(a, b *big.Float) *big.Float    { return precise(0).Mul(a, b) }
func quotient(a, b *big.Float) *big.Float   { return precise(0).Quo(a, b) }

// series sums terms, of which term n is ratio(n) times the one before.
func series(first *big.Float, ratio func(n float64) *big.Float) *big.Float {
	sum, term := first, first
	for n := 1.0; term.Sign() != 0 && term.MantExp(nil) > sum.MantExp(nil)-precision; n++ {
		term = product(term, ratio(n))
		sum = total(sum, term)
	}
	return sum
}

var halfPi = series(precise(1), func(n float64) *big.Float { return quotient(precise(n), precise(2*n+1)) })

// quarterTurn is the Taylor series of the sine (offset 1) or cosine (-1).
func quarterTurn(z, first *big.Float, offset float64) *big.Float {
	angleSquared := product(z, product(halfPi, halfPi))
	return series(first, func(n float64) *big.Float { return quotient(angleSquared, precise(-2*n*(2*n+offset))) })
}

func scaledTail(t *big.Float) *big.Float {
	a := quotient(product(precise(tailCentre), total(precise(1), t)), difference(precise(1), t))
	square := product(a, a)
	halfExp := series(precise(0.5), func(n float64) *big.Float { return quotient(square, precise(2*n)) })
	centre := series(a, func(n float64) *big.Float { return quotient(square, precise(2*n+1)) })
	rootTwoPi := precise(0).Sqrt(product(precise(4), halfPi))
	return product(total(a, precise(tailCentre)), difference(halfExp, quotient(centre, rootTwoPi)))
}

// fit returns the n coefficients of f's interpolant on [low, high].
func fit(n int, low, high float64, f func(*big.Float) *big.Float) []float64 {
	nodes, newton := make([]*big.Float, n), make([]*big.Float, n)
	for i := range n {
		// Rounding the node makes it the same on every platform.
		x := (low+high)/2 + (high-low)/2*math.Cos(math.Pi*(float64(i)+0.5)/float64(n))
		nodes[i] = precise(float64(float32(x)))
		newton[i] = f(nodes[i])
	}
	for order := 1; order < n; order++ {
		for i := n - 1; i >= order; i-- {
			newton[i] = quotient(difference(newton[i], newton[i-1]), difference(nodes[i], nodes[i-order]))
		}
	}
	// Multiply out Newton's form, innermost bracket first.
	for i := n - 2; i >= 0; i-- {
		for j := i; j < n-1; j++ {
			newton[j] = difference(newton[j], product(nodes[i], newton[j+1]))
		}
	}
	coefficients := make([]float64, n)
	for i, c := range newton {
		coefficients[i], _ = c.Float64()
	}
	return coefficients
}

// coefficientSource gives the portable code the same polynomials, unrolled.
func coefficientSource() string {
	var b strings.Builder
	fmt.Fprintf(&b, "package vec\n\nimport \"math\"\n\nconst (\ntailCentre = %v\ntailLimit = %v\n)\n", tailCentre, tailLimit)
	for _, p := range []struct {
		name         string
		coefficients []float64
	}{
		{"exp", expCoefficients}, {"log", logCoefficients}, {"sin", sinCoefficients},
		{"cos", cosCoefficients}, {"tail", tailCoefficients},
		{"quantileAbove", quantileAbove}, {"quantileBelow", quantileBelow},
	} {
		last := len(p.coefficients) - 1
		fmt.Fprintf(&b, "\nfunc %sPolynomial(x float64) float64 {\np := %v\n", p.name, p.coefficients[last])
		for i := last - 1; i >= 0; i-- {
			fmt.Fprintf(&b, "p = math.FMA(p, x, %v)\n", p.coefficients[i])
		}
		b.WriteString("return p\n}\n")
	}
	return b.String()
}
