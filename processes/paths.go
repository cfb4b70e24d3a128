package processes

import (
	"math"

	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/sim"
)

// Factors of the draws' addresses. Funds' draws never depend on the rate model,
// so scenarios that differ in it share their random numbers.
const (
	sectorFactor = iota
	rateFactor
	rateDetailFactor
	jumpCountFactor
	jumpSizeFactor
	firstFundFactor = 8 // those between are spare
)

// Paths is a tile's market at one step of a grid. Its draws use factors below
// 2^16, and leave the rest to the model.
//
// Returns are discounted: they are divided by the step's exp(Interest), which
// makes their product a martingale.
type Paths struct {
	grid   *Grid
	tile   *sim.Tile
	kernel vec.Kernel
	taken  int // steps
	sector []float64
	jump   []float64   // nil without jumps
	own    [][]float64 // the normals behind correlated funds
	rates  rateVectors
}

// Start places the tile's paths at time 0.
func (g *Grid) Start(t *sim.Tile) Paths {
	p := Paths{grid: g, tile: t, kernel: vec.Kernel(t.Kernel()), sector: t.Vector(), rates: rateVectors{
		state: t.Vector(), interest: t.Vector(), shock: t.Vector(), scratch: [3][]float64(t.Vectors(3)),
	}}
	if g.jumps != nil {
		p.jump = t.Vector()
	}
	if g.loadings != nil {
		p.own = t.Vectors(g.ownShocks())
	}
	g.rates.start(p.rates.state)
	return p
}

// Next takes a step. It reports false, and takes none, after the grid's last
// step or once the run is cancelled.
func (p *Paths) Next() bool {
	g, step := p.grid, p.taken
	if step == g.steps || p.tile.Stopped() {
		return false
	}
	if g.drawsSector() {
		p.tile.Normals(p.sector, step, sectorFactor)
	}
	if g.rates.random() {
		p.tile.Normals(p.rates.shock, step, rateFactor)
		p.kernel.Linear2(p.rates.shock, g.rateCorrelation, p.sector, complement(g.rateCorrelation), p.rates.shock, 0)
	}
	g.rates.advance(p.tile, step, p.rates)
	if g.jumps != nil {
		g.jumps.draw(p.tile, step, p.jump, p.rates.scratch[0], p.rates.scratch[1])
	}
	for i, z := range p.own {
		p.tile.Normals(z, step, firstFundFactor+i)
	}
	p.taken++
	return true
}

// Interest returns the integral of the short rate over the last step. The slice
// is read-only, and Next overwrites it.
func (p *Paths) Interest() []float64 { return p.rates.interest }

// ShortRate sets dst to the short rate at the end of the last step.
func (p *Paths) ShortRate(dst []float64) {
	p.kernel.Linear(dst, 1, p.rates.state, p.grid.rates.offset(p.taken))
}

// FundReturn sets dst to the discounted gross return, in the last step, of the
// market's fund with the given index.
func (p *Paths) FundReturn(dst []float64, fund int) {
	if r := p.grid.funds[fund]; p.jump == nil && p.grid.loadings == nil { // the usual case, in one pass
		p.tile.Normals(dst, p.taken-1, firstFundFactor+fund)
		p.kernel.Exp2(dst, r.bySector, p.sector, r.byOwn, dst, r.mean)
		return
	}
	p.FundLogReturn(dst, fund)
	p.kernel.Exp(dst, 1, dst, 0)
}

// FundLogReturn sets dst to the logarithm of FundReturn.
func (p *Paths) FundLogReturn(dst []float64, fund int) {
	k, r := p.kernel, p.grid.funds[fund]
	if p.grid.loadings == nil {
		p.tile.Normals(dst, p.taken-1, firstFundFactor+fund)
		k.Linear2(dst, r.bySector, p.sector, r.byOwn, dst, r.mean)
	} else {
		k.Linear(dst, r.bySector, p.sector, r.mean)
		for i, loading := range p.grid.loadings[fund] {
			if math.Abs(loading) > 1e-14 { // half of them are 0 but for rounding
				k.Linear2(dst, 1, dst, r.deviation*loading, p.own[i], 0)
			}
		}
	}
	if p.jump != nil {
		k.Linear2(dst, 1, dst, r.byJump, p.jump, 0)
	}
}

// Jump returns the sum of the last step's jumps, or nil if the market has none. The slice
// is read-only, and Next overwrites it.
func (p *Paths) Jump() []float64 { return p.jump }

// SectorLogReturn sets dst to the logarithm of the sector's discounted gross
// return in the last step. A Weighted sector needs each fund's value at the
// step's start, per unit of today's assets, and its FundReturn. An Index ignores both.
func (p *Paths) SectorLogReturn(dst []float64, values, returns [][]float64) {
	k := p.kernel
	if p.grid.average == Index {
		k.Linear(dst, p.grid.index.bySector, p.sector, p.grid.index.mean)
		if p.jump != nil {
			k.Linear2(dst, 1, dst, p.grid.index.byJump, p.jump, 0)
		}
		return
	}
	opening, closing := p.rates.scratch[0], p.rates.scratch[1]
	k.Fill(opening, 0)
	k.Fill(closing, 0)
	for fund, assets := range p.grid.assets {
		k.Linear2(opening, 1, opening, assets, values[fund], 0)
		k.AddProduct(closing, assets, values[fund], returns[fund])
	}
	k.Div(dst, closing, opening)
	k.Log(dst, dst)
}
