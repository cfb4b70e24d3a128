package pricing

import (
	"cmp"
	"fmt"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/processes"
)

// TopUp is what becomes of the guarantor's payment.
type TopUp int

const (
	// Paid goes to the member and leaves the fund as it is.
	Paid TopUp = iota
	// Credited stays invested, so later periods guarantee it too.
	Credited
)

// A Scheme tests every fund of a market against each of its guarantees, period
// after period. Each period's guarantee covers the fund as it stands when the
// period opens. The guarantees are alternatives: none affects another.
type Scheme struct {
	Market     processes.Market
	Guarantees []Guarantee
	Years      float64 // the horizon, a whole number of periods
	Period     float64 // years between tests
	Growth     float64 // net inflows, as a yearly effective share of each fund
	TopUp      TopUp
}

// prepared is a checked scheme, with what both ways of pricing it need.
type prepared struct {
	Scheme
	grid    *processes.Grid
	inflows []float64     // by period: growth from inflows up to its start
	floors  [][]benchmark // by guarantee
	groups  []group       // the segments, then the total
}

// A group is funds whose premiums are averaged by assets.
type group struct {
	level   Level
	name    string
	assets  float64
	members []int
}

func (s Scheme) prepare() (*prepared, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	periods, err := limits.Periods(s.Years, s.Period)
	if err != nil {
		return nil, err
	}
	s.Period = s.Years / float64(periods)
	p := &prepared{Scheme: s, groups: groupsOf(s.Market.Funds)}
	if p.grid, err = s.Market.Grid(s.Period, periods); err != nil {
		return nil, err
	}
	for k := range periods {
		p.inflows = append(p.inflows, vec.Exp(vec.Log1p(s.Growth)*s.Period*float64(k)))
	}
	for _, g := range s.Guarantees {
		p.floors = append(p.floors, g.floors(s.Period, s.Market.Sector.Volatility))
	}
	return p, nil
}

func (s Scheme) validate() error {
	funds, guarantees := len(s.Market.Funds), len(s.Guarantees)
	switch {
	case funds == 0 || guarantees == 0:
		return fmt.Errorf("the scheme has %d funds and %d guarantees; want at least one of each", funds, guarantees)
	case guarantees > limits.Guarantees || funds*guarantees > limits.FundGuarantees:
		return fmt.Errorf("there are %d guarantees on %d funds; want at most %d guarantees, and guarantees times funds at most %d",
			guarantees, funds, limits.Guarantees, limits.FundGuarantees)
	case s.TopUp != Paid && s.TopUp != Credited:
		return fmt.Errorf("top-up is %d; want Paid or Credited", s.TopUp)
	}
	for i, g := range s.Guarantees {
		if g == nil {
			return fmt.Errorf("guarantee %d is nil; want Fixed or Relative", i)
		}
		if err := g.validate(); err != nil {
			return fmt.Errorf("guarantee %q: %w", g.name(), err)
		}
	}
	return cmp.Or(limits.Years.Check("years", s.Years), limits.Years.Check("period", s.Period), limits.Return.Check("growth", s.Growth))
}

// groupsOf lists the segments in order of first appearance, then the total.
func groupsOf(funds []processes.Fund) []group {
	var groups []group
	total := group{level: TotalLevel}
	position := map[string]int{}
	for i, f := range funds {
		total.add(i, f)
		if f.Segment == "" {
			continue
		}
		if _, ok := position[f.Segment]; !ok {
			position[f.Segment] = len(groups)
			groups = append(groups, group{level: SegmentLevel, name: f.Segment})
		}
		groups[position[f.Segment]].add(i, f)
	}
	return append(groups, total)
}

func (g *group) add(index int, f processes.Fund) {
	g.assets += f.Assets
	g.members = append(g.members, index)
}
