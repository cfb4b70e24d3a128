package sim

import (
	"math"
	"sort"
)

// A span is a run of ranks whose values lie from low to high. A tie is a span of
// no width.
type span struct {
	low, high     float64
	before, count int64
	// At a share u of the way across, the density is 1 + slope (u - 1/2).
	slope float64
	// bend is how far the count is from what the neighbours' densities imply. A
	// rough span's is so large that nothing can be assumed of its inside.
	bend  float64
	rough bool
}

// split cuts a span at a value strictly inside it.
func (s span) split(value float64) (below, above span) {
	u := (value - s.low) / (s.high - s.low)
	densityBelow, densityAbove := math.FMA(s.slope/2, u-1, 1), math.FMA(s.slope/2, u, 1)
	below, above = s, s
	below.high, below.slope = value, s.slope*u/densityBelow
	above.low, above.slope = value, s.slope*(1-u)/densityAbove
	below.count = int64(math.Round(float64(s.count) * u * densityBelow))
	above.count -= below.count
	return below, above
}

func spanOf(h *histogram, cells []cell, i int) span {
	step := uint64(1) << h.shift
	width := func(c cell) float64 { return fromSortKey(c.Key+step-1) - fromSortKey(c.Key) }
	c, count := cells[i], float64(cells[i].Count)
	s := span{low: fromSortKey(max(c.Key, h.low)), high: fromSortKey(min(c.Key+step-1, h.high)), count: c.Count}
	if s.low == s.high {
		return s
	}
	var neighbours [2]float64 // counts, as if they had this cell's width
	for side, j := range [...]int{i - 1, i + 1} {
		if j >= 0 && j < len(cells) && max(c.Key, cells[j].Key)-min(c.Key, cells[j].Key) == step {
			neighbours[side] = float64(float64(cells[j].Count) * (width(c) / width(cells[j])))
		}
	}
	s.bend = math.Abs(count - float64((neighbours[0]+neighbours[1])/2))
	// Allow for curvature, and for about five standard deviations of noise.
	if s.rough = s.bend > math.FMA(0.05, count, 7*math.Sqrt(count)); !s.rough {
		s.slope = min(max((neighbours[1]-neighbours[0])/(2*count), -1), 1)
	}
	return s
}

// A binnedRanking works out a cell's span only when it is asked for, as percentiles need few.
type binnedRanking struct {
	histogram *histogram
	cells     []cell
	entries   []entry // in order of rank
	cut       []span  // ties, and the parts of the cells that they fall in
}

// An entry is a cell, or if its index is negative, cut[-1-index].
type entry struct {
	end   int64 // the rank after its last
	index int
}

func newBinnedRanking(h *histogram, ties []tie) *binnedRanking {
	r := &binnedRanking{histogram: h, cells: h.cells()}
	r.entries = make([]entry, 0, len(r.cells)+2*len(ties))
	var ranked int64
	push := func(s span) {
		if s.count > 0 {
			ranked += s.count
			r.cut = append(r.cut, s)
			r.entries = append(r.entries, entry{ranked, -len(r.cut)})
		}
	}
	pushTie := func() {
		push(span{low: ties[0].Value, high: ties[0].Value, count: ties[0].Count})
		ties = ties[1:]
	}
	for i, c := range r.cells {
		if len(ties) == 0 || ties[0].Value >= fromSortKey(min(c.Key+1<<h.shift-1, h.high)) {
			ranked += c.Count
			r.entries = append(r.entries, entry{ranked, i})
			continue
		}
		s := spanOf(h, r.cells, i)
		for len(ties) > 0 && ties[0].Value < s.high {
			if ties[0].Value > s.low {
				var below span
				below, s = s.split(ties[0].Value)
				push(below)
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

func (r *binnedRanking) span(i int) (s span) {
	if e := r.entries[i]; e.index < 0 {
		s = r.cut[-1-e.index]
	} else {
		s = spanOf(r.histogram, r.cells, e.index)
	}
	s.before = r.entries[i].end - s.count
	return s
}

func (r *binnedRanking) at(rank int64) position {
	i := sort.Search(len(r.entries), func(i int) bool { return r.entries[i].end > rank })
	s := r.span(i)
	switch {
	case s.low == s.high || rank == 0:
		return position{s.low, s.low, s.low, 0}
	case i == len(r.entries)-1 && rank == s.before+s.count-1:
		return position{s.high, s.high, s.high, 0}
	}
	// Solve u + slope (u^2 - u) / 2 = share, in the form that holds at no slope.
	share, atLow := (float64(rank-s.before)+0.5)/float64(s.count), math.FMA(s.slope, -0.5, 1)
	u := 2 * share / (atLow + math.Sqrt(math.FMA(atLow, atLow, 2*s.slope*share)))
	value := math.FMA(s.high-s.low, u, s.low)
	if s.rough {
		return position{value, s.low, s.high, 0}
	}
	// Curvature moves a rank by a sixtieth of the bend, and a change of cell width
	// by a little more.
	return position{value, value, value, math.FMA(s.bend/20, s.bend/20, float64(s.count)/4)}
}

func (r *binnedRanking) above(threshold float64) (e excess) {
	for i := sort.Search(len(r.entries), func(i int) bool { return r.span(i).high > threshold }); i < len(r.entries); i++ {
		s := r.span(i)
		if s.low < threshold {
			_, s = s.split(threshold)
		}
		count, width := float64(s.count), s.high-s.low
		mean := math.FMA(width, 0.5+s.slope/12, s.low-threshold)
		e.count += count
		e.sum += float64(count * mean)
		e.squares += float64(count * math.FMA(mean, mean, width*width/12))
		doubtful := s.bend / 20
		if s.rough {
			doubtful = count / 4
		}
		e.doubt = math.FMA(doubtful, width, e.doubt)
	}
	return e
}
