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
	sobol    *sobolSource // under Sobol sampling
	probing  *layout      // if the tile is run only to find the model's draws

	scratch  arena
	recorder recorder
	unpaired [tilePaths / 2]float64 // draws before mirroring
	streams  []Stream               // empty until a model asks for one
}

func (t *Tile) reset(first int64, length int) {
	t.first, t.length = first, length
	t.scratch.reset()
	t.streams = t.streams[:0]
	if t.sobol != nil {
		t.sobol.startTile()
	}
}

// Len returns the number of paths in the tile.
func (t *Tile) Len() int { return t.length }

// FirstPath returns the number of the tile's first path. A run starts at 0.
func (t *Tile) FirstPath() int64 { return t.first }

// Kernel returns the kernel that the run uses.
func (t *Tile) Kernel() Kernel { return Kernel(t.kernel) }

// Vector returns Len zeros, in memory that is reused from tile to tile.
func (t *Tile) Vector() []float64 { return t.scratch.vector(t.kernel, t.length) }

// Vectors returns n slices such as Vector gives.
func (t *Tile) Vectors(n int) [][]float64 { return t.scratch.vectors(t.kernel, n, t.length) }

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
func (t *Tile) Record(output int, values []float64) {
	if t.probing == nil {
		t.recorder.record(t, output, values)
	}
}

// Normals fills dst[:Len()] with each path's standard normal draw at the given
// step and factor, both from 0 to 2^32-1. Draws at different addresses are
// independent, and asking again gives the same draws.
func (t *Tile) Normals(dst []float64, step, factor int) {
	t.draw(normalDomain, dst, step, factor)
}

// Uniforms is like Normals, for 52-bit draws strictly between 0 and 1. Give
// them addresses that the model's normals do not use.
func (t *Tile) Uniforms(dst []float64, step, factor int) {
	t.draw(uniformDomain, dst, step, factor)
}

func (t *Tile) draw(d domain, dst []float64, step, factor int) {
	if uint64(step) > math.MaxUint32 || uint64(factor) > math.MaxUint32 {
		panic(fmt.Sprintf("sim: step %d, factor %d; want both from 0 to 2^32-1", step, factor))
	}
	dst = dst[:t.length:len(dst)]
	a := address{uint32(step), uint32(factor), d}
	switch t.sampling {
	case Plain:
		if t.probing != nil {
			t.probing.add(a)
		}
		a.philox(t, dst, t.first/2)
	case Antithetic:
		unpaired, mirrorSum := t.unpaired[:(t.length+1)/2], 0.0
		if d == uniformDomain {
			mirrorSum = 1
		}
		a.philox(t, unpaired, t.first/4)
		t.kernel.Mirror(dst, unpaired, mirrorSum)
	case Sobol:
		t.sobol.fill(t, dst, a)
	}
}

// philox fills dst from the counters of an address, from the given index on.
func (a address) philox(t *Tile, dst []float64, index int64) {
	if c := a.domain.counter(index, a.step, a.factor); a.domain == normalDomain {
		t.kernel.Normals(dst, t.seed, c)
	} else {
		t.kernel.Uniforms(dst, t.seed, c)
	}
}

// Stream returns the stream of the tile's path i, for draws that Normals and
// Uniforms cannot give. Later calls for the same path go on where it stopped.
// Streams are plain draws under any sampling.
func (t *Tile) Stream(i int) *Stream {
	for len(t.streams) < t.length {
		t.streams = append(t.streams, Stream{seed: t.seed, path: t.first + int64(len(t.streams))})
	}
	return &t.streams[i]
}
