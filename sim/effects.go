package sim

import (
	"math"
	"sort"
)

// An edge is where a band starts, with what lies at or beyond it in each scramble.
type edge struct {
	value          float64
	beyond         float64
	counts, excess [scrambles]float64 // excess sums value less the edge's
}

// scrambleEffects tells by what factor Sobol sampling changes the variance of a
// tail's count, or of its excess, from that under independent paths. The factor is
// measured between the scrambles at the bands' edges, and interpolated. It is 1
// wherever they cannot show it.
type scrambleEffects struct {
	paths  int64
	edges  []edge // in order, and then one with nothing beyond it
	linear bool   // a band lies within a power of 2, where keys give values
}

func newScrambleEffects(b *bands, paths int64) *scrambleEffects {
	numbers := b.numbers()
	s := &scrambleEffects{paths: paths, edges: make([]edge, len(numbers)+1), linear: b.shift <= 52}
	for i := len(numbers) - 1; i >= 0; i-- {
		key, e, next := numbers[i]<<b.shift, &s.edges[i], &s.edges[i+1]
		e.value, e.beyond = fromSortKey(key), next.beyond
		unit := fromSortKey(key+1<<droppedBits) - e.value
		for j, own := range b.byNumber[numbers[i]] {
			within := float64(float64(own.Keys-own.Count*(key>>droppedBits)) * unit)
			e.counts[j] = next.counts[j] + float64(own.Count)
			e.excess[j] = math.FMA(next.counts[j], next.value-e.value, next.excess[j]) + within
			e.beyond += float64(own.Count)
		}
	}
	return s
}

// between interpolates to the place that has so many paths beyond it.
func (s *scrambleEffects) between(beyond float64, effect func(*edge) float64) float64 {
	const widest = 1.0 / 8 // share of the paths in a band whose edges still speak for its inside
	i := max(1, sort.Search(len(s.edges)-1, func(i int) bool { return s.edges[i].beyond <= beyond }))
	low, high := &s.edges[i-1], &s.edges[i]
	inside := low.beyond - high.beyond
	if inside > widest*float64(s.paths) {
		return max(effect(low), effect(high), 1)
	}
	share := (beyond - high.beyond) / inside
	return math.FMA(share, effect(low), (1-share)*effect(high))
}

func (s *scrambleEffects) onCount(beyond float64) float64 {
	n := float64(s.paths)
	return s.between(beyond, func(e *edge) float64 {
		if min(e.beyond, n-e.beyond) < scrambles {
			return 1
		}
		// Where one dimension decides, a scramble's count has a variance from 0 to 1/4
		// that changes from one threshold to the next, so an edge's may be too low.
		variance := max(betweenScrambles(e.counts, s.paths).varianceOfSum(), scrambles/4)
		return variance / (e.beyond * (n - e.beyond) / n)
	})
}

func (s *scrambleEffects) onExcess(beyond float64, paths ranking) float64 {
	return s.between(beyond, func(e *edge) float64 {
		if e.beyond < scrambles || !s.linear {
			return 1
		}
		all := paths.above(e.value)
		effect := betweenScrambles(e.excess, s.paths).varianceOfSum() / (all.squares - all.sum*all.sum/float64(s.paths))
		if !(effect > 0 && effect < math.Inf(1)) {
			return 1 // the tail is one value
		}
		return effect
	})
}
