package pricing

import (
	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

// A run steps one tile of paths through a scheme. It works in discounted values
// throughout, so that rates enter only through the floors. Amounts are per unit of a
// fund's assets today.
type run struct {
	*prepared
	controls *controls // nil for none
	kernel   vec.Kernel
	paths    processes.Paths
	taken    int // steps before the present one

	payments [][]float64 // by guarantee, then fund
	// Returns are kept by fund if they are needed more than once, and their logarithms for controls.
	returns, logs          [][]float64
	interest, sector, x, y []float64

	// Each contract takes its vectors from memory in the same order at every step, which
	// needs no allocation and lets a tile run several schemes in the same space.
	memory, free [][]float64
}

const (
	scratchVectors = 4
	// rounding is the size below which a payment is no more than that, as when a fund is its own sector.
	rounding = 1e-12
)

func (p *prepared) keepsReturns(c *controls) bool {
	return c != nil || p.Market.Sector.Average == processes.Weighted || p.periodic.steps > 1 || len(p.periodic.guarantees) < len(p.Guarantees)
}

func (p *prepared) returnVectors(c *controls) int {
	if p.keepsReturns(c) {
		return len(p.Market.Funds)
	}
	return 1
}

func (p *prepared) logVectors(c *controls) int {
	if c == nil {
		return 0
	}
	return len(p.Market.Funds)
}

// vectors is how many a run needs.
func (p *prepared) vectors(c *controls) int {
	funds := len(p.Market.Funds)
	n := scratchVectors + len(p.Guarantees)*funds + p.returnVectors(c) + p.logVectors(c) + p.periodic.vectors(p) + len(p.savings)*(funds+1)
	for _, s := range p.statutes {
		n += s.vectors(funds)
	}
	return n + c.vectors(p)
}

func (r *run) take(n int) [][]float64 {
	taken := r.free[:n:n]
	r.free = r.free[n:]
	return taken
}

// start needs memory that is all zeros.
func (p *prepared) start(t *sim.Tile, c *controls, memory [][]float64) run {
	r := run{prepared: p, controls: c, kernel: vec.Kernel(t.Kernel()), paths: p.grid.Start(t), free: memory}
	funds, scratch := len(p.Market.Funds), r.take(scratchVectors)
	r.interest, r.sector, r.x, r.y = scratch[0], scratch[1], scratch[2], scratch[3]
	r.payments, r.returns, r.logs = r.take(len(p.Guarantees)*funds), r.take(p.returnVectors(c)), r.take(p.logVectors(c))
	r.memory = r.free
	return r
}

// next takes a step, unless the horizon is reached or the run is cancelled.
func (r *run) next() bool {
	if !r.paths.Next() {
		return false
	}
	r.kernel.Linear(r.interest, 1, r.paths.Interest(), r.rateShift*r.step)
	if r.keepsReturns(r.controls) {
		for fund, returns := range r.returns {
			r.drawReturn(returns, fund)
		}
	}
	r.free = r.memory
	if r.controls != nil {
		r.controls.step(r)
	}
	r.periodic.step(r)
	for i := range r.statutes {
		r.statutes[i].step(r)
	}
	for i := range r.savings {
		r.savings[i].step(r)
	}
	r.taken++
	return true
}

func (r *run) drawReturn(dst []float64, fund int) {
	if r.controls == nil && r.drifts == nil {
		r.paths.FundReturn(dst, fund)
		return
	}
	logs := dst
	if r.controls != nil {
		logs = r.logs[fund]
	}
	r.paths.FundLogReturn(logs, fund)
	r.kernel.Exp(dst, 1, logs, r.drift(fund))
}

func (p *prepared) drift(fund int) float64 {
	if p.drifts == nil {
		return 0
	}
	return p.drifts[fund]
}

// sectorLogReturn takes the funds' values when their returns began, for a weighted sector.
func (r *run) sectorLogReturn(dst []float64, values, returns [][]float64) {
	if r.paths.SectorLogReturn(dst, values, returns); r.sectorDrift != 0 && r.Market.Sector.Average == processes.Index {
		r.kernel.Linear(dst, 1, dst, r.sectorDrift)
	}
}

func (r *run) paymentsOf(guarantee int) [][]float64 {
	funds := len(r.Market.Funds)
	return r.payments[guarantee*funds:][:funds]
}

func (r *run) isLastStep() bool { return r.taken == r.steps-1 }

func (r *run) fillAll(vectors [][]float64, value float64) {
	for _, v := range vectors {
		r.kernel.Fill(v, value)
	}
}

// average sets dst to a group's mean of its funds' values, by assets.
func (r *run) average(dst []float64, g group, byFund [][]float64) {
	r.kernel.Fill(dst, 0)
	for _, i := range g.members {
		r.kernel.Linear2(dst, 1, dst, r.Market.Funds[i].Assets/g.assets, byFund[i], 0)
	}
}

// recordRows records the funds' values and then the groups', and returns the next output.
// It leaves the total in x.
func (r *run) recordRows(t *sim.Tile, output int, byFund [][]float64) int {
	for i, values := range byFund {
		t.Record(output+i, values)
	}
	for i, g := range r.groups {
		r.average(r.x, g, byFund)
		t.Record(output+len(byFund)+i, r.x)
	}
	return output + len(byFund) + len(r.groups)
}
