package sim

import "github.com/halley-risk/halley/internal/vec"

// A domain keeps each use of Philox on counters of its own.
type domain uint32

const (
	normalDomain domain = iota
	uniformDomain
	streamDomain
	scrambleDomain
)

// counter lays out an address, and is what StreamVersion names. Words 0 to 3
// are the step, the low half of index, the factor, and the domain above the rest
// of index. One counter gives two draws, so index counts pairs of paths, or
// pairs of antithetic pairs. Tiles start at multiples of their size, so none
// crosses a carry out of word 1.
func (d domain) counter(index int64, step, factor uint32) vec.Counter {
	return vec.Counter{
		Low:  uint64(step)<<32 | uint64(uint32(index)),
		High: uint64(factor)<<32 | uint64(d)<<24 | uint64(index)>>32,
	}
}

// A Stream is one path's own sequence of random bits, independent of all other
// draws. It is a Source of both math/rand/v2 and golang.org/x/exp/rand, so it
// can feed any gonum distribution. It is many times slower than Tile.Normals.
// Get one from Tile.Stream.
type Stream struct {
	seed     uint64
	path     int64
	position uint64
	spare    uint64 // the second half of the last counter's output
}

// Uint64 returns the next 64 bits.
func (s *Stream) Uint64() uint64 {
	next, block := s.spare, s.position/2
	if s.position%2 == 0 {
		next, s.spare = vec.Philox(s.seed, streamDomain.counter(s.path, uint32(block), uint32(block>>32)))
	}
	s.position++
	return next
}

// Seed restarts the stream as this path would have it in a run with that seed.
func (s *Stream) Seed(seed uint64) { *s = Stream{seed: seed, path: s.path} }
