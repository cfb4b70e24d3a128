package sim

import "sort"

// A ranking is a sample in order. Ranks start at 0.
type ranking interface {
	at(rank int64) position
	above(threshold float64) excess
}

// A position is what is known of the value of one rank.
type position struct {
	value float64
	// atLeast and atMost differ from value where binning hides the shape.
	atLeast, atMost float64
	// rankVariance is the noise that interpolating within a cell adds.
	rankVariance float64
}

// An excess sums the powers 0, 1 and 2 of value - threshold, where positive.
type excess struct {
	count, sum, squares float64
	doubt               float64 // what binning may have added to sum
}

type exactRanking []float64

func (r exactRanking) at(rank int64) position { return position{r[rank], r[rank], r[rank], 0} }

func (r exactRanking) above(threshold float64) (e excess) {
	for _, x := range r[sort.Search(len(r), func(i int) bool { return r[i] > threshold }):] {
		d := x - threshold
		e.count++
		e.sum += d
		e.squares += float64(d * d)
	}
	return e
}
