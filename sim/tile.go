package sim

import (
	"fmt"
	"math"

	"github.com/halley-risk/halley/internal/vec"
)

// Moments are summed by tile and merged by block, so both sizes are part of
// every result's last bits.
const (
	tilePaths  = 256
	blockPaths = 4 * tilePaths
)

// A Tile is a batch of consecutive paths, few enough for a model's variables to
// stay in cache. Element i of each slice belongs to path FirstPath()+i. Neither
// a tile nor anything it returns may be kept after Simulate returns.
type Tile struct {
	first    int64
	length   int
	seed     uint64
	sampling Sampling
	kernel   vec.Kernel
	done     <-chan struct{}

	scratch  arena
	recorder recorder
	unpaired [tilePaths / 2]float64 // draws before mirroring
	streams  []Stream               // empty until a model asks for one
}

func (t *Tile) reset(first int64, length int) {
	t.first, t.length = first, length
	t.scratch.reset()
	t.streams = t.streams[:0]
}

// Len returns the number of paths in the tile.
func (t *Tile) Len() int { return t.length }

// FirstPath returns the number of the tile's first path. A run starts at 0.
func (t *Tile) FirstPath() int64 { return t.first }

// Kernel returns the kernel that the run uses.
func (t *Tile) Kernel() Kernel { return Kernel(t.kernel) }

// Vector returns Len zeros, in memory that is reused from tile to tile.
func (t *Tile) Vector() []float64 { return t.scratch.vector(t.length) }

// Vectors returns n slices such as Vector gives.
func (t *Tile) Vectors(n int) [][]float64 { return t.scratch.vectors(n, t.length) }

// Stopped reports whether the run has been cancelled. A model whose tiles take
// long should ask at each step, and return at once if so.
func (t *Tile) Stopped() bool {
	select {
	case <-t.done:
		return true
	default:
		return false
	}
}

// Record takes the paths' values of one of the model's outputs. They must be
// finite. The slice is free for reuse afterwards.
func (t *Tile) Record(output int, values []float64) { t.recorder.record(t, output, values) }

// Normals fills dst[:Len()] with each path's standard normal draw at the given
// step and factor, both from 0 to 2^32-1. Draws at different addresses are
// independent, and asking again gives the same draws.
func (t *Tile) Normals(dst []float64, step, factor int) {
	t.draw(vec.Kernel.Normals, normalDomain, 0, dst, step, factor)
}

// Uniforms is like Normals, for 52-bit draws strictly between 0 and 1. Give
// them addresses that the model's normals do not use.
func (t *Tile) Uniforms(dst []float64, step, factor int) {
	t.draw(vec.Kernel.Uniforms, uniformDomain, 1, dst, step, factor)
}

type generator func(k vec.Kernel, dst []float64, key uint64, c vec.Counter)

// draw fills dst; a draw and its mirror image add up to mirrorSum.
func (t *Tile) draw(generate generator, d domain, mirrorSum float64, dst []float64, step, factor int) {
	if uint64(step) > math.MaxUint32 || uint64(factor) > math.MaxUint32 {
		panic(fmt.Sprintf("sim: step %d, factor %d; want both from 0 to 2^32-1", step, factor))
	}
	dst = dst[:t.length:len(dst)]
	if t.sampling == Plain {
		generate(t.kernel, dst, t.seed, d.counter(t.first/2, uint32(step), uint32(factor)))
		return
	}
	unpaired := t.unpaired[:(t.length+1)/2]
	generate(t.kernel, unpaired, t.seed, d.counter(t.first/4, uint32(step), uint32(factor)))
	t.kernel.Mirror(dst, unpaired, mirrorSum)
}

// Stream returns the stream of the tile's path i, for draws that Normals and
// Uniforms cannot give. Later calls for the same path go on where it stopped.
// Streams are not mirrored under antithetic sampling.
func (t *Tile) Stream(i int) *Stream {
	for len(t.streams) < t.length {
		t.streams = append(t.streams, Stream{seed: t.seed, path: t.first + int64(len(t.streams))})
	}
	return &t.streams[i]
}
