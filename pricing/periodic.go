package pricing

import "github.com/halley-risk/halley/processes"

// periodic is the Fixed and Relative guarantees, which share their periods.
type periodic struct {
	guarantees []int         // positions in the scheme
	floors     [][]benchmark // by guarantee here
	steps      int           // in a period
	// A shadow tests the same floors on the simpler market of the controls.
	shadow *shadow
}

// valueSets is 1 unless credited top-ups give each guarantee funds of its own.
func (c *periodic) valueSets(p *prepared) int {
	if p.TopUp == Credited {
		return len(c.guarantees)
	}
	return 1
}

func (c *periodic) vectors(p *prepared) int {
	if len(c.guarantees) == 0 {
		return 0
	}
	n := c.valueSets(p)*len(p.Market.Funds) + len(c.guarantees) + 2
	if c.steps > 1 {
		n += len(p.Market.Funds)
	}
	return n
}

// A period is a tile's state in the present one.
type period struct {
	values           [][]float64 // the funds without inflows, as the period opened
	floors           [][]float64 // by guarantee
	returns          [][]float64 // so far, by fund; or one, if each is drawn as it is needed
	interest, sector []float64   // so far
}

func (c *periodic) step(r *run) { c.stepInto(r, r.payments) }

// stepInto adds to payments, which are by the scheme's guarantee and then by fund.
func (c *periodic) stepInto(r *run, payments [][]float64) {
	if len(c.guarantees) == 0 {
		return
	}
	funds := len(r.Market.Funds)
	p := period{values: r.take(c.valueSets(r.prepared) * funds), floors: r.take(len(c.guarantees)), returns: r.returns, interest: r.take(1)[0], sector: r.take(1)[0]}
	if c.steps > 1 {
		p.returns = r.take(funds)
	}
	if r.taken == 0 {
		r.fillAll(p.values, 1)
	}
	if c.accumulate(r, &p); (r.taken+1)%c.steps != 0 {
		return
	}
	c.setFloors(r, &p)
	inflows, kept := r.inflows[r.taken+1-c.steps], r.keepsReturns(r.controls)
	for fund := range funds {
		if !kept && r.TopUp == Paid && len(p.floors) <= 2 {
			c.growAndPay(r, &p, fund, inflows)
			continue
		}
		returns := p.returns[min(fund, len(p.returns)-1)]
		if !kept {
			r.drawReturn(returns, fund)
		}
		for g, floor := range p.floors {
			paid := payments[c.guarantees[g]*funds+fund]
			if r.TopUp == Paid {
				r.kernel.AddShortfall(paid, inflows, p.values[fund], floor, returns)
			} else {
				r.kernel.AddShortfall(paid, inflows, p.values[g*funds+fund], floor, returns)
				r.kernel.MulMax(p.values[g*funds+fund], floor, returns)
			}
		}
		if r.TopUp == Paid {
			r.kernel.Mul(p.values[fund], p.values[fund], returns)
		}
	}
}

// growAndPay gives the same bits for the usual schemes in one pass, in which the
// exponential hides the wait for the funds' vectors.
func (c *periodic) growAndPay(r *run, p *period, fund int, inflows float64) {
	if r.paths.FundLogReturn(r.x, fund); len(p.floors) == 1 {
		r.kernel.GrowAndPay(p.values[fund], r.x, r.payments[fund], p.floors[0], inflows, r.drift(fund))
		return
	}
	r.kernel.GrowAndPayTwo(p.values[fund], r.x, r.payments[fund], p.floors[0], r.paymentsOf(1)[fund], p.floors[1], inflows, r.drift(fund))
}

func (c *periodic) hasIndex(r *run) bool {
	return c.shadow != nil || r.Market.Sector.Average == processes.Index
}

// accumulate adds a step to the period.
func (c *periodic) accumulate(r *run, p *period) {
	k, opening := r.kernel, r.taken%c.steps == 0
	if opening {
		r.kernel.Fill(p.interest, 0)
		r.kernel.Fill(p.sector, 0)
	}
	if c.shadow != nil {
		c.shadow.addStep(r, p)
	} else if k.Linear2(p.interest, 1, p.interest, 1, r.interest, 0); c.hasIndex(r) {
		r.sectorLogReturn(r.sector, nil, nil)
		k.Linear2(p.sector, 1, p.sector, 1, r.sector, 0)
	}
	for fund := 0; c.steps > 1 && fund < len(p.returns); fund++ {
		if opening {
			copy(p.returns[fund], r.returns[fund])
		} else {
			k.Mul(p.returns[fund], p.returns[fund], r.returns[fund])
		}
	}
}

func (c *periodic) setFloors(r *run, p *period) {
	k, funds := r.kernel, len(r.Market.Funds)
	for g, floors := range c.floors {
		if !c.hasIndex(r) && (g == 0 || r.TopUp == Credited) {
			r.sectorLogReturn(p.sector, p.values[g*funds:], p.returns)
		}
		floor := p.floors[g]
		k.Linear2(floor, floors[0].bySector, p.sector, -floors[0].byInterest, p.interest, floors[0].base)
		for _, b := range floors[1:] {
			k.Linear2(r.x, b.bySector, p.sector, -b.byInterest, p.interest, b.base)
			k.Min(floor, floor, r.x)
		}
		k.Exp(floor, 1, floor, 0)
	}
}
