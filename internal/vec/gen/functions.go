package main

import "math"

// Each function here repeats, operation for operation, the function of the
// same name in package vec, which explains it.

const (
	ln2High  = 0x1.62e42fefa39efp-1
	ln2Low   = math.Ln2 - ln2High
	oneBits  = 0x3ff0000000000000
	signBit  = 1 << 63
	minFloat = 0x1p-1022
)

func exp(x *value) *value {
	const shifter = 0x1.8p52 + 1023
	x = greater(number(-709), lesser(number(710), x))
	shifted := fma(x, number(math.Log2E), number(shifter))
	k := sub(shifted, number(shifter))
	r := negatedFMA(k, number(ln2Low), negatedFMA(k, number(ln2High), x))
	p := fma(fma(polynomial(r, expCoefficients), r, number(1)), r, number(1))
	return mul(p, shiftLeft(shifted, 52))
}

func logNormalRange(x *value) *value {
	rootHalf := math.Float64bits(math.Sqrt2 / 2)
	t := addInt(x, integer(oneBits-rootHalf))
	exponent := sub(or(shiftRight(t, 52), number(0x1p52)), number(0x1p52+1023))
	f := sub(addInt(and(t, integer(1<<52-1)), integer(rootHalf)), number(1))
	s := div(f, add(f, number(2)))
	z := mul(s, s)
	logMantissa := negatedFMA(s, negatedFMA(z, polynomial(z, logCoefficients), f), f)
	return fma(exponent, number(ln2High), fma(exponent, number(ln2Low), logMantissa))
}

func logarithm(x *value) *value {
	subnormal := less(x, number(minFloat))
	y := logNormalRange(choose(subnormal, mul(x, number(0x1p54)), x))
	y = choose(subnormal, sub(y, number(54*math.Ln2)), y)
	y = choose(less(x, number(math.Inf(1))), y, x)
	y = choose(notEqual(x, number(0)), y, number(math.Inf(-1)))
	return choose(less(x, number(0)), number(math.NaN()), y)
}

func normalCDF(x *value) *value {
	a := lesser(number(tailLimit), and(x, integer(signBit-1)))
	minusHalf := mul(a, number(-0.5))
	exponent := mul(minusHalf, a)
	rounding := negatedFMA(minusHalf, a, exponent)
	density := exp(exponent)
	density = negatedFMA(density, rounding, density)
	shifted := add(a, number(tailCentre))
	t := div(sub(a, number(tailCentre)), shifted)
	tail := mul(div(polynomial(t, tailCoefficients), shifted), density)
	return choose(less(x, number(0)), tail, sub(number(1), tail))
}

// quadraticExponential loads its operands at each use, to spare registers.
func quadraticExponential(mean, variance, z string) *value {
	survival := normalCDF(xor(load(z), integer(signBit)))
	m := load(mean)
	psi := div(load(variance), greater(number(minFloat), mul(m, m)))
	scale := fma(psi, number(0.5), number(0.5))
	exponential := mul(scale, greater(number(0), xor(logNormalRange(greater(number(minFloat), mul(scale, survival))), integer(signBit))))

	half := mul(psi, number(0.5))
	w := sqrt(greater(number(0), sub(number(1), half)))
	root := fma(sqrt(div(half, add(w, number(1)))), load(z), sqrt(w))
	return mul(load(mean), choose(less(psi, number(1.5)), mul(root, root), exponential))
}

// philox keeps each 32-bit word in the low half of a lane and ignores the high
// half. Only word 1 differs between lanes, so most of the first three rounds
// is uniform and leaves the loop.
func philox() (first, second *value) {
	const (
		multiplier0, multiplier1 = 0xD2511F53, 0xCD9E8D57
		keyStep0, keyStep1       = 0x9E3779B9, 0xBB67AE85
		lastRound                = 9
	)
	key := parameter("key")
	c1, c3 := parameter("low"), parameter("high")
	c0, c2, key1 := swapHalves(c1), swapHalves(c3), swapHalves(key)
	c1 = addInt(laneIndex(), c1)
	for round := uint64(0); ; round++ {
		k0, k1 := addInt(key, integer(round*keyStep0)), addInt(key1, integer(round*keyStep1))
		p0, p1 := mul32(c0, integer(multiplier0)), mul32(c2, integer(multiplier1))
		if round == lastRound {
			return xor(p1, shiftLeft(xor(c1, k0), 32)), xor(p0, shiftLeft(xor(c3, k1), 32))
		}
		c0, c2 = xor3(swapHalves(p1), c1, k0), xor3(swapHalves(p0), c3, k1)
		c1, c3 = p1, p0
	}
}

func oneToTwo(bits *value) *value { return or(shiftRight(bits, 12), integer(oneBits)) }

func uniform(bits *value) *value { return sub(oneToTwo(bits), number(1-0x1p-53)) }

func boxMuller(first, second *value) (even, odd *value) {
	radius := sqrt(mul(logNormalRange(uniform(first)), number(-2)))
	f := sub(uniform(second), number(0.5))
	z := mul(f, f)
	sin := mul(polynomial(z, sinCoefficients), f)
	cos := polynomial(z, cosCoefficients)
	radius = xor(radius, shiftLeft(second, 63))
	swap := signSet(shiftLeft(second, 62))
	return mul(radius, choose(swap, sin, cos)), mul(radius, choose(swap, cos, sin))
}

func scramble() *value {
	const mixFirst, mixSecond = 0x9e3779ba, 0x6a09e666
	first := load("first")
	x := mul32(addInt(first, parameter("digits")), or(swapHalves(first), integer(1)))
	x = xor(x, mul32(x, integer(mixFirst)))
	x = addInt(x, load("second"))
	return uniform(reverseBits(xor(x, mul32(x, integer(mixSecond)))))
}

// reverseBits reverses the bytes, and looks up the reverse of each half of a byte.
func reverseBits(x *value) *value {
	const nibbles, low, high = 0x0f0f0f0f0f0f0f0f, 0x0e060a020c040800, 0x0f070b030d050901
	x = permuteBytes(x, 0x0001020304050607, 0x08090a0b0c0d0e0f)
	upper := lookUpBytes(and(x, integer(nibbles)), low<<4, high<<4)
	return or(upper, lookUpBytes(and(shiftRight(x, 4), integer(nibbles)), low, high))
}

// The normal quantile takes two passes, as the second then has registers for twice
// as many copies.
func quantileVariable() *value {
	u := load("u")
	return logNormalRange(mul(sub(number(1), u), mul(u, number(4))))
}

func quantileRatio() *value {
	ratio := div(polynomials(load("dst"), quantileAbove, quantileBelow))
	return mul(ratio, sub(load("u"), number(0.5)))
}
