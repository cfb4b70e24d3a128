package sim

import (
	"github.com/halley-risk/halley/internal/sobol"
	"github.com/halley-risk/halley/internal/vec"
)

// Path p is point p / scrambles of scramble p % scrambles, so that a run of any
// length has equal shares of them all. Fewer would be more accurate, but their
// standard error would be too rough to rely on.
const (
	scrambles  = 32
	tilePoints = tilePaths / scrambles
	t975       = 2.0395134463964077 // the 97.5th percentile of Student's t for scrambles - 1
)

// A sobolSource is one worker's Sobol draws.
type sobolSource struct {
	*layout
	coordinates []*coordinate // by dimension, made on first use
	building    []bridge
	uniforms    [tilePaths]float64
}

// A coordinate is a dimension with the keys of its scrambles. The sequence starts
// again with new keys in each round of 2^32 points.
type coordinate struct {
	first, second [scrambles]uint64
	matrix        sobol.Matrix
	round         int64
}

func newSobolSource(l *layout) *sobolSource {
	return &sobolSource{layout: l, coordinates: make([]*coordinate, len(l.dimensions)), building: make([]bridge, len(l.bridges))}
}

func (s *sobolSource) startTile() {
	for i := range s.building {
		s.building[i].stretches = s.building[i].stretches[:0]
	}
}

func (s *sobolSource) coordinate(dimension int, seed uint64, round int64) *coordinate {
	if c := s.coordinates[dimension]; c != nil && c.round == round {
		return c
	}
	c := &coordinate{matrix: sobol.Dimension(dimension), round: round}
	for i := range scrambles {
		c.first[i], c.second[i] = vec.Philox(seed, scrambleDomain.counter(int64(i), uint32(round), uint32(dimension)))
	}
	s.coordinates[dimension] = c
	return c
}

// fill sets dst to the draws that a model sees at an address.
func (s *sobolSource) fill(t *Tile, dst []float64, a address) {
	if b := s.bridges[a.factor]; a.domain == normalDomain && int(a.step) < b.steps {
		s.building[b.index].normals(t, dst, a, b.steps)
		return
	}
	s.draw(t, dst, a)
}

// draw leaves an address that has no dimension to Philox.
func (s *sobolSource) draw(t *Tile, dst []float64, a address) {
	dimension, ok := s.dimensions[a]
	if !ok {
		a.philox(t, dst, t.first/2)
		return
	}
	point := t.first / scrambles
	c := s.coordinate(dimension, t.seed, point>>32)
	base := c.matrix.Digits(uint32(point))
	for i := range tilePoints {
		t.kernel.Scramble(s.uniforms[i*scrambles:][:scrambles], base^c.matrix.Digits(uint32(i)), c.first[:], c.second[:])
	}
	if a.domain == normalDomain {
		t.kernel.NormalQuantile(dst, s.uniforms[:])
	} else {
		copy(dst, s.uniforms[:])
	}
}
