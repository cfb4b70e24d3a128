package sim

import (
	"cmp"
	"math"
	"slices"
)

// A tie is a value that Count paths share.
type tie struct {
	Value float64
	Count int64
}

// minTie is how often a value must occur in a block to be counted exactly. It
// is high enough that only about a thousand distinct values can ever qualify.
const minTie = 8

// A tieFinder takes the often-repeated values out of a block, so that binning
// does not blur them. Zero always counts as one.
type tieFinder struct {
	byHash   [1 << 12]uint16
	suspects []float64
	ties     []tie
}

func tieHash(x float64) uint64 { return math.Float64bits(x) * 0x9e3779b97f4a7c15 >> 52 }

// split reorders values. Its results last until the next call.
func (f *tieFinder) split(values []float64) (rest []float64, ties []tie) {
	clear(f.byHash[:])
	// Payments are often 0, and at random, so a branch on that would be mispredicted.
	kept := 0
	for _, x := range values {
		values[kept] = x
		bits := math.Float64bits(x) << 1
		kept += int((bits | -bits) >> 63)
	}
	rest, f.ties = values[:kept], f.ties[:0]
	var most uint16
	for _, x := range rest {
		count := &f.byHash[tieHash(x)]
		*count++
		most |= *count // minTie is a power of 2
	}
	if zeros := len(values) - len(rest); zeros > 0 {
		f.ties = append(f.ties, tie{0, int64(zeros)})
	}
	if most >= minTie {
		rest = f.removeTies(rest)
	}
	return rest, f.ties
}

func (f *tieFinder) removeTies(values []float64) (rest []float64) {
	rest, f.suspects = values[:0], f.suspects[:0]
	for _, x := range values {
		if f.byHash[tieHash(x)] >= minTie {
			f.suspects = append(f.suspects, x)
		} else {
			rest = append(rest, x)
		}
	}
	slices.Sort(f.suspects)
	for left := f.suspects; len(left) > 0; {
		run := 1
		for run < len(left) && left[run] == left[0] {
			run++
		}
		if run >= minTie {
			f.ties = append(f.ties, tie{left[0], int64(run)})
		} else {
			rest = append(rest, left[:run]...)
		}
		left = left[run:]
	}
	return rest
}

func (s *sample) sortedTies() []tie {
	ties := make([]tie, 0, len(s.ties))
	for value, count := range s.ties {
		ties = append(ties, tie{value, count})
	}
	slices.SortFunc(ties, func(a, b tie) int { return cmp.Compare(a.Value, b.Value) })
	return ties
}
