// Package sobol holds the generator matrices of a Sobol sequence. Its direction
// numbers come from the program in search/.
package sobol

import "math/bits"

// Dimensions is the number of coordinates that a point has.
const Dimensions = len(table) + 1

// A Matrix generates one coordinate of 2^32 points. Its columns, like the
// coordinates, hold the first binary digit after the point in their lowest bit.
type Matrix [32]uint32

// Dimension returns the matrix of a dimension, counted from 0.
func Dimension(d int) Matrix {
	if d == 0 {
		return NewMatrix(0, nil)
	}
	var initial []uint32
	for _, m := range table[d-1][1:] {
		if m != 0 {
			initial = append(initial, uint32(m))
		}
	}
	return NewMatrix(uint32(table[d-1][0]), initial)
}

// NewMatrix applies Sobol's recurrence, given the inner coefficients of a primitive
// polynomial. With no initial numbers it gives van der Corput's sequence.
func NewMatrix(inner uint32, initial []uint32) (matrix Matrix) {
	var m [32]uint32
	degree := copy(m[:], initial)
	for i := range m {
		switch {
		case degree == 0:
			m[i] = 1
		case i >= degree:
			m[i] = m[i-degree] ^ m[i-degree]<<degree
			for back := 1; back < degree; back++ {
				m[i] ^= inner >> (degree - 1 - back) & 1 * m[i-back] << back
			}
		}
		matrix[i] = bits.Reverse32(m[i]) >> (31 - i)
	}
	return matrix
}

// Digits returns a point's coordinate.
func (m *Matrix) Digits(point uint32) (digits uint32) {
	for ; point != 0; point &= point - 1 {
		digits ^= m[bits.TrailingZeros32(point)%32]
	}
	return digits
}
