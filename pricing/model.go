package pricing

import (
	"fmt"

	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

// Model returns the scheme as a model for sim.Run. Output i is the present value
// on each path of the payments that Premiums prices at index i, so its mean
// estimates that premium. The totals' outputs have percentiles, which are
// risk-neutral like the paths.
func (s Scheme) Model() (sim.Model, error) {
	p, err := s.prepare()
	if err != nil {
		return nil, err
	}
	return schemeModel{p}, nil
}

// A schemeModel works in discounted values throughout, so that rates enter only
// through the floors.
type schemeModel struct{ *prepared }

func (m schemeModel) Outputs() []sim.Output {
	var outputs []sim.Output
	for g := range m.Guarantees {
		for _, row := range m.rows(g) {
			name := fmt.Sprintf("%s, %v %s", row.Guarantee, row.Level, row.Name)
			if row.Level == TotalLevel {
				name = row.Guarantee + ", total"
			}
			outputs = append(outputs, sim.Output{Name: name, Percentiles: row.Level == TotalLevel})
		}
	}
	return outputs
}

// Factors leaves returns unbridged, as each period pays on its own.
func (m schemeModel) Factors() []sim.Factor { return m.grid.Factors(processes.BridgeRates) }

// accounts is a tile's state. Amounts are per unit of a fund's assets today.
type accounts struct {
	schemeModel
	kernel   vec.Kernel
	paths    processes.Paths
	payments [][]float64 // by guarantee, then fund
	// values are the funds without inflows. Credited top-ups give each guarantee
	// a set of its own.
	values  [][]float64
	returns [][]float64 // by fund if the sector needs them all at once; else one
	floor   [][]float64 // by guarantee
	sector  []float64
	scratch []float64
}

func (m schemeModel) Simulate(t *sim.Tile) {
	funds, guarantees := len(m.Market.Funds), len(m.Guarantees)
	valueSets, returnsKept := 1, 1
	if m.TopUp == Credited {
		valueSets = guarantees
	}
	if m.Market.Sector.Average == processes.Weighted {
		returnsKept = funds
	}
	a := accounts{
		schemeModel: m, kernel: vec.Kernel(t.Kernel()), paths: m.grid.Start(t),
		payments: t.Vectors(guarantees * funds), values: t.Vectors(valueSets * funds), returns: t.Vectors(returnsKept),
		floor: t.Vectors(guarantees), sector: t.Vector(), scratch: t.Vector(),
	}
	for _, v := range a.values {
		vec.Fill(v, 1)
	}
	for period := 0; a.paths.Next(); period++ {
		a.runPeriod(m.inflows[period])
	}
	a.record(t)
}

func (a *accounts) runPeriod(inflows float64) {
	if a.Market.Sector.Average == processes.Weighted {
		for fund, returns := range a.returns {
			a.paths.FundReturn(returns, fund)
		}
		a.setFloors()
		for fund, returns := range a.returns {
			a.settle(fund, returns, inflows)
		}
		return
	}
	a.setFloors()
	for fund := range a.Market.Funds {
		a.paths.FundReturn(a.returns[0], fund)
		a.settle(fund, a.returns[0], inflows)
	}
}

func (a *accounts) setFloors() {
	k, interest, funds := a.kernel, a.paths.Interest(), len(a.Market.Funds)
	for g, floors := range a.floors {
		if g == 0 || a.TopUp == Credited {
			a.paths.SectorLogReturn(a.sector, a.values[g*funds:], a.returns)
		}
		floor := a.floor[g]
		k.Linear2(floor, floors[0].bySector, a.sector, -floors[0].byInterest, interest, floors[0].base)
		for _, b := range floors[1:] {
			k.Linear2(a.scratch, b.bySector, a.sector, -b.byInterest, interest, b.base)
			k.Min(floor, floor, a.scratch)
		}
		k.Exp(floor, 1, floor, 0)
	}
}

// settle makes one fund's payments for the period and moves its value on.
func (a *accounts) settle(fund int, returns []float64, inflows float64) {
	k, funds := a.kernel, len(a.Market.Funds)
	if a.TopUp == Credited {
		for g, floor := range a.floor {
			k.AddShortfall(a.payments[g*funds+fund], inflows, a.values[g*funds+fund], floor, returns)
			k.MulMax(a.values[g*funds+fund], floor, returns)
		}
		return
	}
	value := a.values[fund]
	for g, floor := range a.floor {
		k.AddShortfall(a.payments[g*funds+fund], inflows, value, floor, returns)
	}
	k.Mul(value, value, returns)
}

func (a *accounts) record(t *sim.Tile) {
	funds, output := a.Market.Funds, 0
	for g := range a.Guarantees {
		payments := a.payments[g*len(funds):][:len(funds)]
		for _, x := range payments {
			t.Record(output, x)
			output++
		}
		for _, group := range a.groups {
			clear(a.scratch)
			for _, i := range group.members {
				a.kernel.Linear2(a.scratch, 1, a.scratch, funds[i].Assets/group.assets, payments[i], 0)
			}
			t.Record(output, a.scratch)
			output++
		}
	}
}
