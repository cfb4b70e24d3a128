package pricing

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/processes"
)

// A Level is how much of the market a premium covers.
type Level int

// The levels. Premiums of segments and of the total are weighted by assets.
const (
	FundLevel Level = iota
	SegmentLevel
	TotalLevel
)

// String returns "fund", "segment" or "total".
func (l Level) String() string {
	if l < FundLevel || l > TotalLevel {
		return fmt.Sprintf("Level(%d)", int(l))
	}
	return [...]string{"fund", "segment", "total"}[l]
}

// A Premium is today's value of one guarantee over the whole horizon, per unit
// of today's assets.
type Premium struct {
	Guarantee string
	Level     Level
	Name      string // of the fund or segment; empty for the total
	Assets    float64
	// HasClosedForm is false where only simulation gives the premium: under CIR,
	// for top-ups credited under random rates, and for a relative guarantee on a
	// weighted sector. With a Beta of 1, rates do not matter.
	HasClosedForm bool
	ClosedForm    float64
}

// Premiums returns, for each guarantee in turn, the premiums of the funds, of
// the segments in order of first appearance, and of the total. It returns early
// if ctx is cancelled.
func (s Scheme) Premiums(ctx context.Context) ([]Premium, error) {
	p, err := s.prepare()
	if err != nil {
		return nil, err
	}
	var all []Premium
	for g, floors := range p.floors {
		premiums := p.rows(g)
		if interest, ok := p.normalInterest(floors); ok {
			if err := p.fillClosedForms(ctx, premiums, floors, interest); err != nil {
				return nil, err
			}
		}
		all = append(all, premiums...)
	}
	return all, nil
}

// rows lists a guarantee's premiums, without their values.
func (p *prepared) rows(guarantee int) []Premium {
	name := p.Guarantees[guarantee].name()
	var rows []Premium
	for _, f := range p.Market.Funds {
		rows = append(rows, Premium{Guarantee: name, Level: FundLevel, Name: f.Name, Assets: f.Assets})
	}
	for _, g := range p.groups {
		rows = append(rows, Premium{Guarantee: name, Level: g.level, Name: g.name, Assets: g.assets})
	}
	return rows
}

// normalInterest returns each period's interest, if the floors have a closed form.
func (p *prepared) normalInterest(floors []benchmark) ([]processes.NormalInterest, bool) {
	if p.Market.Sector.Average == processes.Weighted && followsSector(floors) {
		return nil, false
	}
	interest := make([]processes.NormalInterest, len(p.inflows))
	if !slices.ContainsFunc(floors, func(b benchmark) bool { return b.byInterest != 0 }) {
		return interest, true
	}
	for k := range interest {
		law, normal := p.grid.NormalInterest(k)
		// A random rate links the periods, so credited top-ups do not multiply out.
		if !normal || p.TopUp == Credited && k > 0 && (law.BySector != 0 || law.ByOther != 0) {
			return nil, false
		}
		interest[k] = law
	}
	return interest, true
}

func followsSector(floors []benchmark) bool {
	return slices.ContainsFunc(floors, func(b benchmark) bool { return b.bySector != 0 })
}

func (p *prepared) fillClosedForms(ctx context.Context, premiums []Premium, floors []benchmark, interest []processes.NormalInterest) error {
	for i, fund := range p.Market.Funds {
		var value, onePeriod float64
		credited := 1.0
		for k, law := range interest {
			if k == 0 || law != interest[k-1] {
				if err := ctx.Err(); err != nil {
					return err
				}
				onePeriod = p.periodValue(fund, floors, law)
			}
			value = math.FMA(p.inflows[k]*credited, onePeriod, value)
			if p.TopUp == Credited {
				credited *= 1 + onePeriod
			}
		}
		if !(value < 1e100) {
			return fmt.Errorf("guarantee %q on fund %q is worth over 1e100 times its assets; want fewer years, or lower growth or volatility",
				premiums[i].Guarantee, fund.Name)
		}
		premiums[i].HasClosedForm, premiums[i].ClosedForm = true, value
	}
	for j, g := range p.groups {
		row := &premiums[len(p.Market.Funds)+j]
		row.HasClosedForm = true
		for _, i := range g.members {
			row.ClosedForm = math.FMA(premiums[i].Assets/g.assets, premiums[i].ClosedForm, row.ClosedForm)
		}
	}
	return nil
}

// periodValue is one period's premium per unit of the fund's expected discounted
// value at its start. The three normals are the sector's shock, the fund's own,
// and the rest of the interest.
func (p *prepared) periodValue(fund processes.Fund, floors []benchmark, interest processes.NormalInterest) float64 {
	sector := p.Market.Sector.Volatility * math.Sqrt(p.Period)
	// Weighting paths by the fund's opening value shifts the rate that they share.
	meanInterest := math.FMA(fund.Volatility*fund.Correlation, interest.EarlierCovariance, interest.Mean)
	floorAt := func(b benchmark) lognormal {
		l := loading{math.FMA(b.bySector, sector, -b.byInterest*interest.BySector), 0, float64(-b.byInterest * interest.ByOther)}
		convexity := float64((l.dot(l) - float64(b.bySector*float64(sector*sector))) / 2)
		return lognormal{vec.Exp(math.FMA(-b.byInterest, meanInterest, b.base) + convexity), l}
	}
	closing := Asset{Spot: 1, Volatility: fund.Volatility}.at(p.Period, fund.Correlation)
	return exchangeForLesser(floorAt(floors[0]), floorAt(floors[len(floors)-1]), closing)
}
