package sim

import "github.com/halley-risk/halley/internal/vec"

// An arena lends a tile its slices. It allocates only while a worker's first
// tile runs.
type arena struct {
	slices  [][]float64
	headers [][]float64 // backs the results of vectors
	used    int
}

const (
	// A cache line between slices keeps them off each other's cache sets.
	arenaStride = tilePaths + 8
	// Go aligns allocations above 32 KB to pages, and so to cache lines.
	arenaChunk = 16
)

func (a *arena) reset() { a.used, a.headers = 0, a.headers[:0] }

func (a *arena) vector(k vec.Kernel, length int) []float64 {
	if a.used == len(a.slices) {
		chunk := make([]float64, arenaChunk*arenaStride)
		for i := range arenaChunk {
			a.slices = append(a.slices, chunk[i*arenaStride:])
		}
	}
	v := a.slices[a.used][:length:length]
	a.used++
	k.Fill(v, 0)
	return v
}

func (a *arena) vectors(k vec.Kernel, n, length int) [][]float64 {
	start := len(a.headers)
	for range n {
		a.headers = append(a.headers, a.vector(k, length))
	}
	return a.headers[start : start+n : start+n]
}
