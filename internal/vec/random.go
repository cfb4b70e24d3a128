package vec

import "math"

// A Counter is Philox's input: words 0 and 1 are the upper and lower halves of
// Low, and words 2 and 3 those of High. The loops count in word 1.
type Counter struct{ Low, High uint64 }

// Philox returns Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011) of c. Key
// word 0 is the lower half of key. The output is packed as a Counter is.
func Philox(key uint64, c Counter) (first, second uint64) {
	const (
		multiplier0, multiplier1 = 0xD2511F53, 0xCD9E8D57
		keyStep0, keyStep1       = 0x9E3779B9, 0xBB67AE85
	)
	k0, k1 := uint32(key), uint32(key>>32)
	c0, c1, c2, c3 := uint32(c.Low>>32), uint32(c.Low), uint32(c.High>>32), uint32(c.High)
	for range 10 {
		p0, p1 := uint64(c0)*multiplier0, uint64(c2)*multiplier1
		c0, c1, c2, c3 = uint32(p1>>32)^c1^k0, uint32(p1), uint32(p0>>32)^c3^k1, uint32(p0)
		k0 += keyStep0
		k1 += keyStep1
	}
	return uint64(c0)<<32 | uint64(c1), uint64(c2)<<32 | uint64(c3)
}

// plus adds n to word 1, which wraps without carrying.
func (c Counter) plus(n int) Counter {
	c.Low = c.Low&^math.MaxUint32 | uint64(uint32(c.Low)+uint32(n))
	return c
}

// Uniforms fills dst with draws from (0, 1), two for each counter from c on.
func (k Kernel) Uniforms(dst []float64, key uint64, c Counter) {
	for i := uniformsVector(k, dst, key, c.Low, c.High); i < len(dst); i += 2 {
		first, second := Philox(key, c.plus(i/2))
		setPair(dst, i, uniform(first), uniform(second))
	}
}

// Normals fills dst with standard normal draws, two for each counter from c on.
// They reach 8.57 standard deviations, and are within 4 ulps of the exact
// transform of their bits.
func (k Kernel) Normals(dst []float64, key uint64, c Counter) {
	for i := normalsVector(k, dst, key, c.Low, c.High); i < len(dst); i += 2 {
		even, odd := boxMuller(Philox(key, c.plus(i/2)))
		setPair(dst, i, even, odd)
	}
}

func setPair(dst []float64, i int, even, odd float64) {
	dst[i] = even
	if i+1 < len(dst) {
		dst[i+1] = odd
	}
}

// uniform maps the top 52 bits to the midpoints of 2^52 equal parts of (0, 1).
// The subtraction is exact, and so is 1 minus the result.
func uniform(bits uint64) float64 {
	return math.Float64frombits(bits>>12|oneBits) - (1 - 0x1p-53)
}

// boxMuller makes two independent normals with no rejection, so that each draw
// keeps its address. The angle is drawn within an eighth of a turn of 0, where
// short polynomials are accurate, and the two lowest bits choose the quadrant.
func boxMuller(first, second uint64) (even, odd float64) {
	radius := math.Sqrt(logNormalRange(uniform(first)) * -2)
	radius = math.Float64frombits(math.Float64bits(radius) ^ second<<63)
	f := uniform(second) - 0.5
	z := f * f
	// Indexing avoids a branch that could not be predicted.
	cosSin := [2]float64{cosPolynomial(z), sinPolynomial(z) * f}
	swap := second >> 1 & 1
	return radius * cosSin[swap], radius * cosSin[swap^1]
}
