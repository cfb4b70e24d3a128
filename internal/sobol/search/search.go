package main

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

// The search takes one dimension at a time, and minimises the variance that it
// adds to a scrambled estimate of a model integrand. That variance is a sum over
// the Walsh functions that the points fail to integrate to 0.
const (
	maxLevel = 16 // the first 2^level points are judged, for each level up to this
	digits   = 9  // of a candidate's coordinate, that count in its cost
	// decay is the ratio of the variance in successive binary digits. It is about
	// that of the normal quantile function.
	decay = 0.375
	// A dimension interacts with all earlier ones, the first most, in any number at
	// a time; in pairs with each of them alike; and in pairs with the last few, which
	// belong to the same or the last step.
	neighbours      = 32
	neighbourWeight = 1.0 / 64
	pairWeight      = 1.0 / 16

	trials, choices = 24, 8 // whole candidates, and values tried for each of their numbers
)

type search struct {
	random *rand.PCG
	taken  int
	// By point: the product over the dimensions so far, and the weighted terms of pairs.
	product, pairs []float64
	recent         [neighbours][]float64
	// spectra, by level, give the variance that the dimensions so far tie to each
	// parity of the point's number.
	spectra [maxLevel + 1][]float64
}

func newSearch() *search {
	s := &search{random: rand.NewPCG(1, 1), product: make([]float64, 1<<maxLevel), pairs: make([]float64, 1<<maxLevel)}
	for i := range s.product {
		s.product[i] = 1
	}
	for i := range s.recent {
		s.recent[i] = make([]float64, 1<<maxLevel)
	}
	for level := range s.spectra {
		s.spectra[level] = make([]float64, 1<<level)
	}
	var first candidate
	for i := range maxLevel {
		first.set(i, 1)
	}
	s.accept(first)
	return s
}

// A candidate is a generator matrix, by columns and by rows.
type candidate struct {
	numbers [maxLevel]uint32
	rows    [digits]uint32
}

func (c *candidate) set(column int, m uint32) {
	c.numbers[column] = m
	for row := range min(digits, column+1) {
		c.rows[row] = c.rows[row]&^(1<<column) | m>>(column-row)&1<<column
	}
}

// cost is the variance that the candidate adds at one level, over that of as many
// independent points.
func (s *search) cost(c *candidate, level int) (sum float64) {
	var parities [1 << digits]uint32
	spectrum, weight := s.spectra[level], 1-decay
	for row, pattern := range c.rows {
		var within float64
		for i, p := range parities[:1<<row] {
			parities[1<<row+i] = p ^ pattern
			within += spectrum[p^pattern]
		}
		sum, weight = math.FMA(weight, within, sum), weight*decay/2
		if row+1 == level {
			break
		}
	}
	return sum
}

// choose returns the initial numbers of the next dimension.
func (s *search) choose(polynomial uint32) []uint32 {
	var best candidate
	least := math.Inf(1)
	for range trials {
		if c, cost := s.try(polynomial); cost < least {
			best, least = c, cost
		}
	}
	s.accept(best)
	return best.numbers[:degree(polynomial)]
}

// try picks each free number greedily, as the last that its level depends on.
func (s *search) try(polynomial uint32) (c candidate, total float64) {
	d := degree(polynomial)
	for column := range maxLevel {
		if column >= d {
			m := c.numbers[column-d]
			for back := 1; back <= d; back++ {
				m ^= polynomial >> (d - back) & 1 * c.numbers[column-back] << back
			}
			c.set(column, m)
			total += s.cost(&c, column+1)
			continue
		}
		best, least := uint32(0), math.Inf(1)
		// Few choices for the first numbers keep the trials varied.
		for range min(choices, max(column-2, 1)) {
			m := uint32(s.random.Uint64())%(2<<column) | 1
			c.set(column, m)
			if cost := s.cost(&c, column+1); cost < least {
				best, least = m, cost
			}
		}
		c.set(column, best)
		total += least
	}
	return c, total
}

// covariance is that of the integrand's term at two scrambled points, by the number
// of leading digits that they share.
var covariance = func() (by [33]float64) {
	shared, next := 0.0, 1-decay
	for i := range by {
		by[i], shared, next = shared-next, shared+next, float64(next*decay)
	}
	return by
}()

func (s *search) accept(c candidate) {
	weight, oldest := 1/float64(s.taken+2), s.recent[s.taken%neighbours]
	s.taken++
	points := make([]uint32, 1<<maxLevel)
	for i := range points {
		if i > 0 {
			column := bits.TrailingZeros(uint(i))
			points[i] = points[i&(i-1)] ^ c.numbers[column]<<(31-column)
		}
		term := covariance[bits.LeadingZeros32(points[i])]
		s.product[i] *= math.FMA(weight, term, 1)
		s.pairs[i] += math.FMA(neighbourWeight, term-oldest[i], pairWeight*term)
		oldest[i] = term
	}
	// Each pass of the Walsh transform completes the next level's.
	all := s.spectra[maxLevel]
	for i := range all {
		all[i] = s.pairs[i] + s.product[i] - 1
	}
	for level := range maxLevel {
		half := 1 << level
		for start := 0; start < len(all); start += 2 * half {
			for i := start; i < start+half; i++ {
				all[i], all[i+half] = all[i]+all[i+half], all[i]-all[i+half]
			}
		}
		copy(s.spectra[level+1], all)
	}
}
