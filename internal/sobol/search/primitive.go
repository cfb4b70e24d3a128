package main

import "math/bits"

// A polynomial over GF(2) has the coefficient of x^i in bit i.
func degree(polynomial uint32) int { return bits.Len32(polynomial) - 1 }

// nextPrimitive returns the least primitive polynomial above an odd one.
func nextPrimitive(polynomial uint32) uint32 {
	for polynomial += 2; !primitive(polynomial); {
		polynomial += 2
	}
	return polynomial
}

// primitive reports whether the powers of x reach every remainder but 0.
func primitive(polynomial uint32) bool {
	d, power := degree(polynomial), uint32(1)
	for order := 1; ; order++ {
		power <<= 1
		if power ^= power >> d * polynomial; power == 1 {
			return order == 1<<d-1
		}
	}
}
