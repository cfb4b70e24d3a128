package pricing

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/processes"
)

// A control is a simpler contract on the same paths, whose premiums are known.
type control struct {
	guarantee    int
	name         string
	means        []float64 // by fund
	coefficients []float64 // by fund, once they are fitted
	first        int       // of its funds' payments, among a run's controlled vectors
}

// controls are a scheme's, in order of guarantee. Those of a guarantee with a closed form
// would be checked against themselves, so it has none.
type controls struct {
	all     []control
	shadows periodic
	savings []geometric
}

// controlsFor covers those guarantees that can have a control and are wanted.
func (p *prepared) controlsFor(ctx context.Context, wanted func(guarantee int) bool) (*controls, error) {
	c, funds := &controls{shadows: periodic{steps: p.periodic.steps}}, len(p.Market.Funds)
	for g := range p.Guarantees {
		if _, closed := p.formulaOf(g); closed || !wanted(g) {
			continue
		}
		if at := slices.Index(p.periodic.guarantees, g); at >= 0 {
			if err := c.addShadow(ctx, p, at); err != nil {
				return nil, err
			}
		}
		if at := slices.IndexFunc(p.savings, func(s savings) bool { return s.guarantee == g }); at >= 0 {
			own := newGeometric(p, &p.savings[at])
			puts, shortfalls := own.means()
			c.savings = append(c.savings, own)
			c.all = append(c.all, control{g, "geometric mean", puts, nil, g * funds}, control{g, "conditioned on it", shortfalls, nil, (len(p.Guarantees) + g) * funds})
		}
	}
	if len(c.all) == 0 {
		return nil, nil
	}
	return c, nil
}

// of returns a guarantee's controls.
func (c *controls) of(guarantee int) []control {
	if c == nil {
		return nil
	}
	first := slices.IndexFunc(c.all, func(own control) bool { return own.guarantee == guarantee })
	last := first
	for last >= 0 && last < len(c.all) && c.all[last].guarantee == guarantee {
		last++
	}
	return c.all[max(first, 0):max(last, 0)]
}

// paymentVectors has room for two controls of each guarantee.
func paymentVectors(p *prepared) int { return 2 * len(p.Guarantees) * len(p.Market.Funds) }

func (c *controls) vectors(p *prepared) int {
	if c == nil {
		return 0
	}
	return paymentVectors(p) + c.shadows.vectors(p) + len(c.savings)*(2*len(p.Market.Funds)+1)
}

// step comes before the contracts', so that its payments lead the run's memory.
func (c *controls) step(r *run) {
	payments := r.take(paymentVectors(r.prepared))
	c.shadows.stepInto(r, payments)
	for i := range c.savings {
		c.savings[i].step(r, payments)
	}
}

func (r *run) paymentOf(c control, fund int) []float64 { return r.memory[c.first+fund] }

// A shadow is the market made simple enough for a closed form. Its funds are the same, its
// rates are today's forward rates, and its sector is an index: for a weighted sector, the
// funds' geometric mean at today's weights.
type shadow struct {
	market   processes.Market
	interest []float64 // by step
	// For a weighted sector: the weights, and what makes the mean's expected return 0.
	weights []float64
	offset  float64
}

func newShadow(p *prepared) (*shadow, error) {
	s, opening := &shadow{market: p.Market}, 1.0
	for k := range p.steps {
		closing, err := p.bond(k + 1)
		if err != nil {
			return nil, err
		}
		s.interest, opening = append(s.interest, vec.Log(opening/closing)), closing
	}
	if p.Market.Sector.Average == processes.Index {
		return s, nil
	}
	volatility, correlations := p.Market.AverageFund()
	exposures, sectorExposure := p.Market.JumpExposures()
	drag := func(volatility, exposure float64) float64 {
		return math.FMA(volatility, volatility/2, p.Market.Jumps.Drift(exposure)) * p.step
	}
	s.market.Sector, s.market.Funds, s.offset = processes.Sector{Volatility: volatility}, slices.Clone(p.Market.Funds), -drag(volatility, sectorExposure)
	for i, f := range p.Market.Funds {
		s.weights = append(s.weights, f.Assets/p.total().assets)
		s.market.Funds[i].Correlation, s.offset = correlations[i], math.FMA(s.weights[i], drag(f.Volatility, exposures[i]), s.offset)
	}
	return s, nil
}

func (p *prepared) total() group { return p.groups[len(p.groups)-1] }

func (s *shadow) addStep(r *run, p *period) {
	k := r.kernel
	k.Linear(p.interest, 1, p.interest, s.interest[r.taken])
	if s.weights == nil {
		r.sectorLogReturn(r.sector, nil, nil)
		k.Linear2(p.sector, 1, p.sector, 1, r.sector, 0)
		return
	}
	k.Linear(p.sector, 1, p.sector, s.offset)
	for fund, weight := range s.weights {
		k.Linear2(p.sector, 1, p.sector, weight, r.logs[fund], 0)
	}
}

func (c *controls) addShadow(ctx context.Context, p *prepared, at int) (err error) {
	if c.shadows.shadow == nil {
		if c.shadows.shadow, err = newShadow(p); err != nil {
			return err
		}
	}
	s, g, f := c.shadows.shadow, p.periodic.guarantees[at], p.periodFormula(at)
	f.market, f.interest = s.market, make([]processes.NormalInterest, len(f.amounts))
	for k, interest := range s.interest {
		f.interest[k/p.periodic.steps].Mean += interest
	}
	means, err := f.values(ctx)
	if err != nil {
		return fmt.Errorf("guarantee %q %w", p.Guarantees[g].name(), err)
	}
	name := "certain rates"
	if s.weights != nil && followsSector(f.floors) {
		name = "index, certain rates"
	}
	c.shadows.guarantees, c.shadows.floors = append(c.shadows.guarantees, g), append(c.shadows.floors, f.floors)
	c.all = append(c.all, control{g, name, means, nil, g * len(p.Market.Funds)})
	return nil
}
