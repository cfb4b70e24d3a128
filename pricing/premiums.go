package pricing

import (
	"context"
	"fmt"
	"math"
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
// of today's assets; for a Maturity guarantee, of the contributions' present value.
type Premium struct {
	Guarantee string
	Level     Level
	Name      string // of the fund or segment; empty for the total
	Assets    float64
	// HasClosedForm is false where only simulation gives the premium: under CIR,
	// for top-ups credited under random rates, and for a relative guarantee on a
	// weighted sector. With a Beta of 1, rates do not matter. Nor has a Statutory
	// guarantee one, or a Maturity guarantee on more than one contribution.
	HasClosedForm bool
	ClosedForm    float64
}

// Premiums returns, for each guarantee in turn, the premiums of the funds, of
// the segments in order of first appearance, and of the total. It returns early
// if ctx is cancelled.
func (s Scheme) Premiums(ctx context.Context) ([]Premium, error) {
	p, err := s.prepare(0)
	if err != nil {
		return nil, err
	}
	return p.premiums(ctx)
}

func (p *prepared) premiums(ctx context.Context) (all []Premium, err error) {
	for g := range p.Guarantees {
		premiums := p.rows(g)
		if f, ok := p.formulaOf(g); ok {
			byFund, err := f.values(ctx)
			if err != nil {
				return nil, fmt.Errorf("guarantee %q %w", premiums[0].Guarantee, err)
			}
			for i, value := range p.withAverages(byFund) {
				premiums[i].HasClosedForm, premiums[i].ClosedForm = true, value
			}
		}
		all = append(all, premiums...)
	}
	return all, nil
}

// withAverages appends the groups' values to the funds'.
func (p *prepared) withAverages(byFund []float64) []float64 {
	for _, g := range p.groups {
		var average float64
		for _, i := range g.members {
			average = math.FMA(p.Market.Funds[i].Assets/g.assets, byFund[i], average)
		}
		byFund = append(byFund, average)
	}
	return byFund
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
