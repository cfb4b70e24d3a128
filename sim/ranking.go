package sim

import (
	"math"
	"sort"
)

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
type excess struct{ count, sum, squares float64 }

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

// A span is a run of ranks whose values are taken as evenly spread from low to
// high. A tie is a span of no width.
type span struct {
	low, high     float64
	before, count int64
	rough         bool
}

type binnedRanking []span

func newBinnedRanking(h *histogram, ties []tie) binnedRanking {
	cells := h.cells()
	r := make(binnedRanking, 0, len(cells)+2*len(ties))
	var ranked int64
	push := func(s span) {
		if s.count > 0 {
			s.before = ranked
			ranked += s.count
			r = append(r, s)
		}
	}
	pushTie := func() {
		push(span{low: ties[0].Value, high: ties[0].Value, count: ties[0].Count})
		ties = ties[1:]
	}
	for i, c := range cells {
		s := span{
			low: fromSortKey(max(c.Key, h.low)), high: fromSortKey(min(c.Key+1<<h.shift-1, h.high)),
			count: c.Count, rough: isRough(cells, i, h.shift),
		}
		for len(ties) > 0 && ties[0].Value < s.high {
			if value := ties[0].Value; value > s.low {
				below := s
				below.high, below.count = value, int64(math.Round(float64(s.count)*(value-s.low)/(s.high-s.low)))
				push(below)
				s.low, s.count = value, s.count-below.count
			}
			pushTie()
		}
		push(s)
	}
	for len(ties) > 0 {
		pushTie()
	}
	return r
}

// isRough reports whether a cell's count is out of line with its neighbours',
// so that its values cannot be assumed evenly spread.
func isRough(cells []cell, i int, shift uint) bool {
	step := uint64(1) << shift
	width := func(c cell) float64 { return fromSortKey(c.Key+step-1) - fromSortKey(c.Key) }
	if width(cells[i]) == 0 {
		return false
	}
	var expected float64
	for _, j := range [...]int{i - 1, i + 1} {
		if j >= 0 && j < len(cells) && max(cells[i].Key, cells[j].Key)-min(cells[i].Key, cells[j].Key) == step {
			expected += float64(0.5 * float64(cells[j].Count) * (width(cells[i]) / width(cells[j])))
		}
	}
	// Allow for gentle curvature, and for about five standard deviations of noise.
	count := float64(cells[i].Count)
	return math.Abs(count-expected) > float64(0.02*count)+float64(7*math.Sqrt(count))
}

func (r binnedRanking) at(rank int64) position {
	i := sort.Search(len(r), func(i int) bool { return r[i].before+r[i].count > rank })
	s := r[i]
	switch {
	case s.low == s.high || rank == 0:
		return position{s.low, s.low, s.low, 0}
	case i == len(r)-1 && rank == s.before+s.count-1:
		return position{s.high, s.high, s.high, 0}
	}
	value := math.FMA(s.high-s.low, (float64(rank-s.before)+0.5)/float64(s.count), s.low)
	if s.rough {
		return position{value, s.low, s.high, 0}
	}
	return position{value, value, value, float64(s.count) / 4}
}

func (r binnedRanking) above(threshold float64) (e excess) {
	for _, s := range r[sort.Search(len(r), func(i int) bool { return r[i].high > threshold }):] {
		count, near, far := float64(s.count), s.low-threshold, s.high-threshold
		if near < 0 {
			count, near = count*far/(far-near), 0
		}
		mean, width := float64((near+far)/2), far-near
		e.count += count
		e.sum += float64(count * mean)
		e.squares += float64(count * math.FMA(mean, mean, width*width/12))
	}
	return e
}
