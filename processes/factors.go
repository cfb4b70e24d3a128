package processes

import "github.com/halley-risk/halley/sim"

// Bridging names the shocks that Sobol sampling builds by Brownian bridge. Combine
// its values with |. A bridge pays for a shock whose sum over many steps matters more
// than any one step; see [sim.Factor].
type Bridging int

// The shocks that can be bridged.
const (
	BridgeRates  Bridging = 1 << iota // the short rate's
	BridgeSector                      // the sector's
	BridgeFunds                       // each fund's own
)

// Factors lists all the draws that [Paths] makes, for a model's Factors method; see
// [sim.Ranked]. The short rate and the sector lead, and the funds' own shocks are minor
// unless there are few.
func (g *Grid) Factors(bridging Bridging) (factors []sim.Factor) {
	const fewFunds = 4
	if g.drawsSector() {
		factors = append(factors, sim.Factor{Number: sectorFactor, Steps: g.steps, Bridge: bridging&BridgeSector != 0})
	}
	if g.rates.random() {
		factors = append(factors, sim.Factor{Number: rateFactor, Steps: g.steps, Bridge: bridging&BridgeRates != 0})
	}
	if g.jumps != nil {
		factors = append(factors, sim.Factor{Number: jumpCountFactor, Steps: g.steps, Uniform: true, Minor: bridging&BridgeSector != 0},
			sim.Factor{Number: jumpSizeFactor, Steps: g.steps, Minor: true})
	}
	for fund := range g.ownShocks() {
		factors = append(factors, sim.Factor{
			Number: firstFundFactor + fund, Steps: g.steps, Bridge: bridging&BridgeFunds != 0, Minor: len(g.funds) > fewFunds,
		})
	}
	if g.rates.random() {
		factors = append(factors, sim.Factor{Number: rateDetailFactor, Steps: g.steps * g.rates.details(), Minor: true})
	}
	return factors
}

func (g *Grid) drawsSector() bool {
	return len(g.funds) > 0 || g.index.bySector != 0 || g.rateCorrelation != 0
}
