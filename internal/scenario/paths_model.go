package scenario

import (
	"fmt"

	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

// Each date has these outputs, then each fund's discounted value. After the last
// date come the funds' values at the horizon.
const (
	shortRateOutput = iota
	discountOutput
	sectorOutput
	firstFundOutput
)

// A pathsModel records a market as it is, with no contract on it.
type pathsModel struct {
	pathsJob
	grid *processes.Grid
}

func (m pathsModel) output(date, slot int) int {
	return date*(firstFundOutput+len(m.market.Funds)) + slot
}

var slotNames = [firstFundOutput]string{"short_rate", "discount_factor", "sector_value"}

// fans names the slots that have percentiles at every date.
func (m pathsModel) fans() []string {
	if m.hasSector {
		return slotNames[:]
	}
	return slotNames[:sectorOutput]
}

// rankedFunds are those with percentiles at the horizon, which take 1 MB each.
func (m pathsModel) rankedFunds() []processes.Fund {
	const most = 100
	return m.market.Funds[:min(len(m.market.Funds), most)]
}

func (m pathsModel) Outputs() []sim.Output {
	var outputs []sim.Output
	for _, d := range m.dates {
		for slot, name := range slotNames {
			outputs = append(outputs, sim.Output{Name: fmt.Sprintf("%s in year %v", name, d.year), Percentiles: slot < len(m.fans())})
		}
		for _, f := range m.market.Funds {
			outputs = append(outputs, sim.Output{Name: fmt.Sprintf("%s discounted from year %v", f.Name, d.year)})
		}
	}
	for _, f := range m.rankedFunds() {
		outputs = append(outputs, sim.Output{Name: f.Name + " at the horizon", Percentiles: true})
	}
	return outputs
}

func (m pathsModel) Simulate(t *sim.Tile) {
	k, funds := vec.Kernel(t.Kernel()), len(m.market.Funds)
	interest, logSector, x := t.Vector(), t.Vector(), t.Vector()
	discounted, returns := t.Vectors(funds), t.Vectors(funds)
	for _, value := range discounted {
		vec.Fill(value, 1)
	}
	paths, steps := m.grid.Start(t), 0
	for i, d := range m.dates {
		for ; steps < d.steps && paths.Next(); steps++ {
			k.Linear2(interest, 1, interest, 1, paths.Interest(), 0)
			for fund := range returns {
				paths.FundReturn(returns[fund], fund)
			}
			paths.SectorLogReturn(x, discounted, returns)
			k.Linear2(logSector, 1, logSector, 1, x, 0)
			for fund, value := range discounted {
				k.Mul(value, value, returns[fund])
			}
		}
		paths.ShortRate(x)
		t.Record(m.output(i, shortRateOutput), x)
		k.Exp(x, -1, interest, 0)
		t.Record(m.output(i, discountOutput), x)
		k.Exp2(x, 1, interest, 1, logSector, 0)
		t.Record(m.output(i, sectorOutput), x)
		for fund, value := range discounted {
			t.Record(m.output(i, firstFundOutput+fund), value)
		}
	}
	k.Exp(x, 1, interest, 0)
	for fund, value := range discounted[:len(m.rankedFunds())] {
		k.Mul(value, value, x)
		t.Record(m.output(len(m.dates), fund), value)
	}
}
