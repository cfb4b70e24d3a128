package world

import (
	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/sim"
)

// Lanes are the paths that a projection runs on: a tile's, or the central one.
type Lanes struct {
	vec.Kernel
	Tile *sim.Tile // nil for the central path
}

// CentralLane is one path on which nothing is drawn.
func CentralLane() Lanes { return Lanes{Kernel: vec.Portable} }

// LanesOf returns a tile's paths.
func LanesOf(t *sim.Tile) Lanes { return Lanes{vec.Kernel(t.Kernel()), t} }

// Vector returns a 0 for each path.
func (l Lanes) Vector() []float64 { return l.Vectors(1)[0] }

// Filled returns the same value for each path.
func (l Lanes) Filled(value float64) []float64 {
	v := l.Vector()
	vec.Fill(v, value)
	return v
}

// Vectors returns n slices such as Vector gives.
func (l Lanes) Vectors(n int) [][]float64 {
	if l.Tile != nil {
		return l.Tile.Vectors(n)
	}
	values, vectors := make([]float64, n), make([][]float64, n)
	for i := range vectors {
		vectors[i] = values[i : i+1 : i+1]
	}
	return vectors
}

// Add adds a*x to dst.
func (l Lanes) Add(dst []float64, a float64, x []float64) {
	if a != 0 {
		l.Linear2(dst, 1, dst, a, x, 0)
	}
}

// Age moves each vector one place up, and the last, unchanged, to the front.
func Age(vectors [][]float64) {
	oldest := vectors[len(vectors)-1]
	copy(vectors[1:], vectors)
	vectors[0] = oldest
}
