package vec

import "math/bits"

// Even multipliers make x ^ x*m change each bit by the bits below it alone.
const mixFirst, mixSecond = 0x9e3779ba, 0x6a09e666

// Scramble sets dst[i] to a draw from (0, 1): one coordinate, whose first binary
// digit is the lowest bit of digits, under the scramble that first[i] and second[i]
// choose.
//
// The scramble is nested, as Owen's (1995) is: each digit is flipped by a function
// of those before it. It uses carries for that, after Laine and Karras (2011). With
// random keys a draw is uniform on all its 52 bits, and any two have, to 32 digits,
// the joint law that Owen's scramble gives them, so estimates have its variance.
func (k Kernel) Scramble(dst []float64, digits uint32, first, second []uint64) {
	first, second = first[:len(dst):len(first)], second[:len(dst):len(second)]
	for i := scrambleVector(k, dst, first, second, uint64(digits)); i < len(dst); i++ {
		x := uint64(digits+uint32(first[i])) * (first[i]>>32 | 1)
		x ^= uint64(uint32(x)) * mixFirst
		x += second[i]
		x ^= uint64(uint32(x)) * mixSecond
		dst[i] = uniform(bits.Reverse64(x))
	}
}

// NormalQuantile sets dst to the standard normal quantile of u, within 10 ulps, for
// u from 2^-53 to 1 - 2^-53. That reaches 8.2 standard deviations. The slices must
// not overlap.
//
// It uses the variable of Giles (2011), log(4 u (1 - u)), in which one rational
// function serves the centre and both tails with no branch.
func (k Kernel) NormalQuantile(dst, u []float64) {
	u = first(len(dst), u)
	for i := quantileVariableVector(k, dst, u); i < len(dst); i++ {
		dst[i] = logNormalRange((1 - u[i]) * (u[i] * 4))
	}
	for i := quantileRatioVector(k, dst, u); i < len(dst); i++ {
		dst[i] = quantileAbovePolynomial(dst[i]) / quantileBelowPolynomial(dst[i]) * (u[i] - 0.5)
	}
}
