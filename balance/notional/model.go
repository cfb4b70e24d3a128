package notional

import (
	"fmt"

	"github.com/halley-risk/halley/balance/internal/world"
	"github.com/halley-risk/halley/sim"
)

// Risk arranges the summaries of a simulation. Its slices are by year.
type Risk struct {
	// As in Year, with percentiles. BufferFundRatio is the fund over the year's pensions.
	BalanceRatio, BufferFund, BufferFundRatio, PensionLevel []sim.Summary
	// The means of these are the chances that indexation is behind wages in a year,
	// and that it has been in that year or an earlier one.
	Balancing, BalancedBy []sim.Summary
	// PensionLoss is the share of the present value of all the horizon's pensions,
	// at the outlook's yields, that balancing takes. It has percentiles.
	PensionLoss sim.Summary
}

// Each of these has an output for each year. The pension loss comes last.
const (
	ratioSeries = iota
	fundSeries
	fundRatioSeries
	levelSeries
	balancingSeries
	balancedBySeries
	allSeries
)

// Model returns the system as a model for sim.Run. Pass the summaries to Risk.
func (s System) Model() (sim.Model, error) {
	p, err := s.prepare()
	if err != nil {
		return nil, err
	}
	return model{p}, nil
}

type model struct{ *prepared }

func (m model) Outputs() []sim.Output {
	var outputs []sim.Output
	for series, name := range [allSeries]string{"balance ratio", "buffer fund", "buffer fund ratio", "pension level", "balancing", "balanced"} {
		for _, a := range m.plan.Central {
			outputs = append(outputs, sim.Output{Name: fmt.Sprint(name, " in ", a.Year), Percentiles: series < balancingSeries})
		}
	}
	return append(outputs, sim.Output{Name: "pension loss", Percentiles: true})
}

func (m model) Factors() []sim.Factor {
	return append(m.plan.Factors(), sim.Factor{Number: fundFactor, Steps: m.plan.Years, Bridge: true})
}

func (m model) Simulate(t *sim.Tile) {
	l, years := world.LanesOf(t), m.plan.Years
	x, balanced, discount, paid, promised := l.Vector(), l.Vector(), l.Filled(1), l.Vector(), l.Vector()
	for r := m.start(l); r.next(); {
		record := func(series int, values []float64) { t.Record(series*years+r.Year, values) }
		record(ratioSeries, r.ratio)
		record(fundSeries, r.fund)
		l.Div(x, r.fund, r.actual.paid)
		record(fundRatioSeries, x)
		l.Div(x, r.actual.paid, r.unbalanced.paid)
		record(levelSeries, x)
		clear(x)
		l.MarkBelow(x, r.balanceIndex, 1, 1)
		record(balancingSeries, x)
		l.Max(balanced, balanced, x)
		record(balancedBySeries, balanced)

		l.Linear(x, 1, r.Yield, 1)
		l.Div(discount, discount, x)
		l.AddProduct(paid, 1, r.actual.paid, discount)
		l.AddProduct(promised, 1, r.unbalanced.paid, discount)
	}
	l.Div(x, paid, promised)
	l.Linear(x, -1, x, 1)
	t.Record(allSeries*years, x)
}

// Risk arranges what sim.Run returned for the system's Model.
func (s System) Risk(summaries []sim.Summary) (Risk, error) {
	years := s.Outlook.Years
	if want := allSeries*years + 1; len(summaries) != want {
		return Risk{}, fmt.Errorf("there are %d summaries; want the %d of this system's model", len(summaries), want)
	}
	of := func(series int) []sim.Summary { return summaries[series*years : (series+1)*years] }
	return Risk{of(ratioSeries), of(fundSeries), of(fundRatioSeries), of(levelSeries), of(balancingSeries), of(balancedBySeries), summaries[allSeries*years]}, nil
}
