package scenario

import (
	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

// A marketState is a tile's market since today. A run and its export both step
// one, and so have the same bits.
type marketState struct {
	paths  processes.Paths
	kernel vec.Kernel
	// The integral of the short rate, and the logarithm of the sector's discounted value.
	interest, logSector, scratch []float64
	discounted, returns          [][]float64 // by fund, per unit today
}

func newMarketState(t *sim.Tile, funds int) marketState {
	return marketState{kernel: vec.Kernel(t.Kernel()), interest: t.Vector(), logSector: t.Vector(), scratch: t.Vector(),
		discounted: t.Vectors(funds), returns: t.Vectors(funds)}
}

// start goes to today.
func (s *marketState) start(t *sim.Tile, grid *processes.Grid) {
	clear(s.interest)
	clear(s.logSector)
	for _, value := range s.discounted {
		vec.Fill(value, 1)
	}
	s.paths = grid.Start(t)
}

// next takes a step, unless the grid has ended or the run is cancelled.
func (s *marketState) next() bool {
	if !s.paths.Next() {
		return false
	}
	k := s.kernel
	k.Linear2(s.interest, 1, s.interest, 1, s.paths.Interest(), 0)
	for fund := range s.returns {
		s.paths.FundReturn(s.returns[fund], fund)
	}
	s.paths.SectorLogReturn(s.scratch, s.discounted, s.returns)
	k.Linear2(s.logSector, 1, s.logSector, 1, s.scratch, 0)
	for fund, value := range s.discounted {
		k.Mul(value, value, s.returns[fund])
	}
	return true
}

// slot sets dst to one of the outputs before firstFundOutput.
func (s *marketState) slot(dst []float64, slot int) {
	switch slot {
	case shortRateOutput:
		s.paths.ShortRate(dst)
	case discountOutput:
		s.kernel.Exp(dst, -1, s.interest, 0)
	case sectorOutput:
		s.kernel.Exp2(dst, 1, s.interest, 1, s.logSector, 0)
	}
}

// fundValues sets each slice of dst to a fund's value, from the first fund.
func (s *marketState) fundValues(dst [][]float64) {
	s.kernel.Exp(s.scratch, 1, s.interest, 0)
	for fund := range dst {
		s.kernel.Mul(dst[fund], s.discounted[fund], s.scratch)
	}
}
