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

// A Scheme tests every fund of a market against each of its guarantees. The
// guarantees are alternatives: none affects another.
type Scheme struct {
	Market     processes.Market
	Guarantees []Guarantee
	Years      float64 // the horizon
	// Period is the years between tests of a Fixed or Relative guarantee, which covers
	// the fund as it stands when the period opens. Years must be a whole number of them.
	Period float64
	Growth float64 // net inflows, as a yearly effective share of each fund; not for Maturity
	TopUp  TopUp   // of a Fixed or Relative guarantee
}

// prepared is a checked scheme, with what every way of pricing it needs.
type prepared struct {
	Scheme
	grid    *processes.Grid
	steps   int
	step    float64   // years
	inflows []float64 // by step: growth from inflows up to its start
	groups  []group   // the segments, then the total
	// rateShift is added to every interest rate.
	rateShift float64

	periodic periodic
	statutes []statute
	savings  []savings

	// In the real world, these are added to a step's log returns, which are not discounted.
	drifts      []float64 // by fund
	sectorDrift float64
}

// A group is funds whose premiums are averaged by assets.
type group struct {
	level   Level
	name    string
	assets  float64
	members []int
}

func (s Scheme) prepare(rateShift float64) (*prepared, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	steps, periods, err := s.calendar()
	if err != nil {
		return nil, err
	}
	p := &prepared{Scheme: s, steps: steps, step: s.Years / float64(steps), groups: groupsOf(s.Market.Funds), rateShift: rateShift}
	p.Period, p.periodic.steps = s.Years/float64(periods), steps/periods
	if p.grid, err = s.Market.Grid(p.step, steps); err != nil {
		return nil, err
	}
	for k := range steps {
		p.inflows = append(p.inflows, vec.Exp(vec.Log1p(s.Growth)*p.step*float64(k)))
	}
	for i, g := range s.Guarantees {
		switch g := g.(type) {
		case periodGuarantee:
			p.periodic.guarantees = append(p.periodic.guarantees, i)
			p.periodic.floors = append(p.periodic.floors, g.floors(p.Period, s.Market.Sector.Volatility))
		case Statutory:
			p.statutes = append(p.statutes, statute{g, i})
		case Maturity:
			terms, err := p.savingsOf(g, i)
			if err != nil {
				return nil, err
			}
			p.savings = append(p.savings, terms)
		}
	}
	return p, nil
}

// calendar finds the longest step that every test and contribution falls on.
func (s Scheme) calendar() (steps, periods int, err error) {
	periods, monthly := 1, 0 // the latter is the months that every other date is a multiple of
	for _, g := range s.Guarantees {
		switch g := g.(type) {
		case periodGuarantee:
			if err = limits.Years.Check("period", s.Period); err == nil {
				periods, err = limits.Periods(s.Years, s.Period)
			}
		case Statutory:
			if monthly = 1; float64(g.WindowMonths) > 12*s.Years*(1+1e-6) {
				err = fmt.Errorf("guarantee %q is first tested after %d months, and years is %v; want a horizon of at least the window", g.Name, g.WindowMonths, s.Years)
			}
		case Maturity:
			if g.ContributionsPerYear > 0 {
				monthly = gcd(monthly, 12/g.ContributionsPerYear)
			}
		}
		if err != nil {
			return 0, 0, err
		}
	}
	if monthly == 0 {
		return periods, periods, nil
	}
	months, err := limits.Periods(s.Years/float64(periods), 1.0/12)
	if err != nil {
		return 0, 0, fmt.Errorf("years is %v and period is %v; want whole months, as a guarantee has dates in months", s.Years, s.Period)
	}
	return periods * months / gcd(months, monthly), periods, nil
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// bond is today's price of 1 paid after so many steps.
func (p *prepared) bond(steps int) (float64, error) {
	maturity := min(float64(steps)*p.step, p.Years)
	price, err := p.Market.Rates.Bond(maturity)
	return price * vec.Exp(-p.rateShift*maturity), err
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
	months := 0
	for i, g := range s.Guarantees {
		switch g := g.(type) {
		case Fixed, Relative, Maturity:
		case Statutory:
			months += min(g.WindowMonths, limits.FundMonths)
		default:
			return fmt.Errorf("guarantee %d is nil or a pointer; want a Fixed, Relative, Statutory or Maturity", i)
		}
		if err := g.validate(); err != nil {
			return fmt.Errorf("guarantee %q: %w", g.name(), err)
		}
	}
	if funds*months > limits.FundMonths {
		return fmt.Errorf("there are %d funds, and windows of %d months in all; want funds times months at most %d", funds, months, limits.FundMonths)
	}
	return cmp.Or(limits.Years.Check("years", s.Years), limits.Return.Check("growth", s.Growth))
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
