package vec

// Mirror sets dst to x[0], c - x[0], x[1], c - x[1], and so on. The length of
// dst may be odd. The slices must not overlap.
func (k Kernel) Mirror(dst, x []float64, c float64) {
	x = first((len(dst)+1)/2, x)
	for i := mirrorVector(k, dst, x, c); i < len(dst); i++ {
		if dst[i] = x[i/2]; i%2 == 1 {
			dst[i] = c - x[i/2]
		}
	}
}

// PairMeans sets dst[i] to the mean of x[2i] and x[2i+1]. The slices must not
// overlap.
func (k Kernel) PairMeans(dst, x []float64) {
	x = first(2*len(dst), x)
	for i := pairMeansVector(k, dst, x); i < len(dst); i++ {
		dst[i] = (x[2*i] + x[2*i+1]) * 0.5
	}
}
