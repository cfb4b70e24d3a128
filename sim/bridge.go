package sim

import (
	"math"
	"math/bits"
)

// A bridge halves a factor's steps again and again. The draw at step 0 sets the sum
// of all their normals, and the draw at the step where a stretch's second half
// starts splits the stretch's sum. It keeps only the stretches around the last step
// asked for: two vectors for each halving.
type bridge struct {
	stretches []stretch   // outermost first; empty at the start of a tile
	sums      [][]float64 // the total, then each stretch's two halves
}

// A stretch is the steps from low up to, but not including, high.
type stretch struct{ low, high int }

func (s stretch) middle() int { return s.low + (s.high-s.low)/2 }

// half returns the half that holds the step, and which of the two it is.
func (s stretch) half(step int) (half stretch, side int) {
	if step < s.middle() {
		return stretch{s.low, s.middle()}, 0
	}
	return stretch{s.middle(), s.high}, 1
}

// bridgeOrder lists the steps of a bridge's draws, the widest stretch's first, up
// to a limit.
func bridgeOrder(steps, limit int) []int {
	order := []int{0}
	for queue := []stretch{{0, steps}}; len(queue) > 0 && len(order) < limit; queue = queue[1:] {
		if s := queue[0]; s.high-s.low > 1 {
			order = append(order, s.middle())
			queue = append(queue, stretch{s.low, s.middle()}, stretch{s.middle(), s.high})
		}
	}
	return order
}

// normals gives the same bits whatever was asked for before.
func (b *bridge) normals(t *Tile, dst []float64, a address, steps int) {
	step, k := int(a.step), t.kernel
	if len(b.stretches) == 0 {
		b.sums = t.Vectors(1 + 2*bits.Len(uint(steps-1)))
		t.sobol.draw(t, b.sums[0], address{0, a.factor, normalDomain})
		k.Linear(b.sums[0], math.Sqrt(float64(steps)), b.sums[0], 0)
	}
	s, sum := stretch{0, steps}, b.sums[0]
	for depth := 0; s.high-s.low > 1; depth++ {
		halves := b.sums[1+2*depth:]
		if depth == len(b.stretches) || b.stretches[depth] != s {
			b.stretches = append(b.stretches[:depth], s)
			share := float64(s.middle()-s.low) / float64(s.high-s.low)
			t.sobol.draw(t, halves[0], address{uint32(s.middle()), a.factor, normalDomain})
			k.Linear2(halves[0], share, sum, math.Sqrt(share*float64(s.high-s.middle())), halves[0], 0)
			k.Linear2(halves[1], 1, sum, -1, halves[0], 0)
		}
		var side int
		s, side = s.half(step)
		sum = halves[side]
	}
	copy(dst, sum)
}
