package vec

import "math"

// PowerSums describes a slice relative to an origin.
type PowerSums struct {
	NonZero               int     // elements that are not 0
	First, Squares, Cubes float64 // sums of the powers of x - origin
}

// PowerSums adds up the powers of x - origin. Element i goes to running sum
// i mod 8, so that the order of additions is the same for every vector width.
func (k Kernel) PowerSums(x []float64, origin float64) PowerSums {
	var sums [4][8]float64
	for i := powerSumsVector(k, x, &sums, origin); i < len(x); i++ {
		d := x[i] - origin
		square := float64(d * d)
		if x[i] != 0 {
			sums[0][i%8]++
		}
		sums[1][i%8] += d
		sums[2][i%8] += square
		sums[3][i%8] += float64(square * d)
	}
	return PowerSums{int(total(&sums[0])), total(&sums[1]), total(&sums[2]), total(&sums[3])}
}

func total(s *[8]float64) float64 {
	return ((s[0] + s[1]) + (s[2] + s[3])) + ((s[4] + s[5]) + (s[6] + s[7]))
}

// AddWeighted adds each weight times its vector to dst, in order, and passes over weights of 0.
func (k Kernel) AddWeighted(dst, weights []float64, vectors [][]float64) {
	var x [4][]float64
	var a [4]float64
	n := 0
	for j, vector := range vectors {
		if weights[j] == 0 {
			continue
		}
		if x[n], a[n], n = first(len(dst), vector), weights[j], (n+1)%4; n > 0 {
			continue
		}
		for i := addFourVector(k, dst, x[0], x[1], x[2], x[3], a[0], a[1], a[2], a[3]); i < len(dst); i++ {
			dst[i] = math.FMA(x[3][i], a[3], math.FMA(x[2][i], a[2], math.FMA(x[1][i], a[1], math.FMA(x[0][i], a[0], dst[i]))))
		}
	}
	for j := range n {
		k.Linear2(dst, 1, dst, a[j], x[j], 0)
	}
}
