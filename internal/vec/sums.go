package vec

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
