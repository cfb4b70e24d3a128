package matching

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/balance/internal/world"
	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

// A Study holds portfolios against the payments, with no rebalancing, on the same
// paths of a short rate. Cash earns that rate, and a shortfall is borrowed at it.
type Study struct {
	Payments   Flows
	Portfolios []Portfolio
	Rates      processes.ShortRate
}

// A Risk is one portfolio's figures, by year from 0 to the last payment.
type Risk struct {
	// Surplus has percentiles. It is the cash, plus the later inflows less payments at
	// the bond prices that the path then has.
	Surplus []sim.Summary
	// The means of these are the chances that the surplus is below 0, and that the
	// cash has been by then.
	Negative, Borrowed []sim.Summary
}

var seriesNames = [...]string{"surplus", "deficit", "borrowed"}

type model struct {
	Study
	grid  *processes.Grid
	bonds [][]processes.FutureBond // by year, then years on, from 1
	net   []Flows                  // by portfolio
}

// Model returns a model for sim.Run. Pass the summaries to Risk.
func (s Study) Model() (sim.Model, error) {
	grid, err := processes.Market{Rates: s.Rates}.Grid(1, len(s.Payments))
	if err != nil {
		return nil, err
	}
	if len(s.Portfolios) == 0 {
		return nil, errors.New("there are no portfolios; want at least one")
	}
	m, last := model{Study: s, grid: grid}, len(s.Payments)
	for _, p := range s.Portfolios {
		last = max(last, len(p.Flows))
	}
	for _, p := range s.Portfolios {
		net := make(Flows, last)
		for i := range net {
			if gap := p.Flows.in(i+1) - s.Payments.in(i+1); math.Abs(gap) > 1e-12*s.Payments.in(i+1) { // less is rounding
				net[i] = gap
			}
		}
		m.net = append(m.net, net)
	}
	for year := range len(s.Payments) + 1 {
		var bonds []processes.FutureBond
		for term := 1; year+term <= last; term++ {
			bonds = append(bonds, grid.FutureBond(year, float64(term)))
		}
		m.bonds = append(m.bonds, bonds)
	}
	return m, nil
}

func (s Study) output(portfolio, series, year int) int {
	return (portfolio*len(seriesNames)+series)*(len(s.Payments)+1) + year
}

func (m model) Outputs() (outputs []sim.Output) {
	for i := range m.Portfolios {
		for series, name := range seriesNames {
			for year := range m.bonds {
				outputs = append(outputs, sim.Output{Name: fmt.Sprintf("portfolio %d: %s in year %d", i+1, name, year), Percentiles: series == 0})
			}
		}
	}
	return outputs
}

func (m model) Factors() []sim.Factor { return m.grid.Factors(0) }

func (m model) Simulate(t *sim.Tile) {
	l, paths, n := world.LanesOf(t), m.grid.Start(t), len(m.net)
	cash, surplus, borrowed, rate, x := l.Vectors(n), l.Vectors(n), l.Vectors(n), l.Vector(), l.Vector()
	short := -100 * rounding * slices.Max(m.Payments) // an exact match is exact only to rounding
	for year := 0; ; year++ {
		for i := range surplus {
			copy(surplus[i], cash[i])
		}
		paths.ShortRate(rate)
		for k, bond := range m.bonds[year] {
			l.Exp(x, -bond.ByRate, rate, bond.LogPrice)
			for i, net := range m.net {
				l.Add(surplus[i], net[year+k], x)
			}
		}
		for i := range surplus {
			t.Record(m.output(i, 0, year), surplus[i])
			clear(x)
			l.MarkBelow(x, surplus[i], short, 1)
			t.Record(m.output(i, 1, year), x)
			l.MarkBelow(borrowed[i], cash[i], short, 1)
			t.Record(m.output(i, 2, year), borrowed[i])
		}
		if !paths.Next() {
			return
		}
		l.Exp(x, 1, paths.Interest(), 0)
		for i, net := range m.net {
			l.Mul(cash[i], cash[i], x)
			l.Linear(cash[i], 1, cash[i], net[year])
		}
	}
}

// Risk arranges what sim.Run returned for the Model, by portfolio.
func (s Study) Risk(summaries []sim.Summary) (outcomes []Risk, err error) {
	if want := s.output(len(s.Portfolios), 0, 0); len(summaries) != want {
		return nil, fmt.Errorf("there are %d summaries; want the %d of this model", len(summaries), want)
	}
	for i := range s.Portfolios {
		of := func(series int) []sim.Summary { return summaries[s.output(i, series, 0):s.output(i, series+1, 0)] }
		outcomes = append(outcomes, Risk{of(0), of(1), of(2)})
	}
	return outcomes, nil
}
