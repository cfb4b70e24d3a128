package scenario

import (
	"fmt"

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

func (m pathsModel) Factors() []sim.Factor {
	return m.grid.Factors(processes.BridgeRates | processes.BridgeSector | processes.BridgeFunds)
}

func (m pathsModel) Simulate(t *sim.Tile) {
	state, x, steps := newMarketState(t, len(m.market.Funds)), t.Vector(), 0
	state.start(t, m.grid)
	for i, d := range m.dates {
		for steps < d.steps && state.next() {
			steps++
		}
		for slot := range slotNames {
			state.slot(x, slot)
			t.Record(m.output(i, slot), x)
		}
		for fund, value := range state.discounted {
			t.Record(m.output(i, firstFundOutput+fund), value)
		}
	}
	values := t.Vectors(len(m.rankedFunds()))
	state.fundValues(values)
	for fund, value := range values {
		t.Record(m.output(len(m.dates), fund), value)
	}
}
