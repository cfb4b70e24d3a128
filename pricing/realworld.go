package pricing

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

// RealWorld is a scheme whose funds earn their expected returns, and not the short rate. It
// gives chances and amounts of payments, which are not prices.
type RealWorld struct {
	Scheme Scheme
	// MeanReturns are the funds' continuously compounded drifts.
	MeanReturns []float64
	// SectorMeanReturn is an index's. Nil takes the funds' average by assets.
	SectorMeanReturn *float64
}

// A Risk holds one guarantee's real-world payments and calls.
// Payments are in the money of their date and not discounted, per
// unit of today's assets, or for a Maturity guarantee of all the contributions. A call is a payment by the guarantor, and its summary's mean is a chance.
type Risk struct {
	Guarantee string
	Years     []YearRisk  // those in which it can pay
	Total     sim.Summary // the payments of all years and funds, with percentiles
	Funds     []FundRisk
}

// A YearRisk is one year's payments and calls, for all funds together.
type YearRisk struct {
	Year             int         // the first is 1
	Payments         sim.Summary // with percentiles
	Called, CalledBy sim.Summary // in this year, and in any up to it
}

// A FundRisk is over all the years, per unit of the fund's own assets.
type FundRisk struct{ Payments, Called sim.Summary }

type riskModel struct {
	*prepared
	years [][]int // by guarantee
}

// Model returns a model for sim.Run, whose summaries [RealWorld.Risk] arranges.
func (w RealWorld) Model() (sim.Model, error) {
	m, err := w.model()
	if err != nil {
		return nil, err
	}
	return m, nil
}

func (w RealWorld) model() (m riskModel, err error) {
	// With no interest, the contracts' discounted amounts are those of their dates.
	w.Scheme.Market.Rates, w.Scheme.Market.RateCorrelation = processes.Constant{}, 0
	if m.prepared, err = w.Scheme.prepare(0); err != nil {
		return m, err
	}
	if len(w.MeanReturns) != len(m.Market.Funds) {
		return m, fmt.Errorf("there are %d mean returns; want one for each of the %d funds", len(w.MeanReturns), len(m.Market.Funds))
	}
	for i, mean := range w.MeanReturns {
		if err := limits.Return.Check("the mean return", mean); err != nil {
			return m, fmt.Errorf("fund %q: %w", m.Market.Funds[i].Name, err)
		}
		m.drifts = append(m.drifts, mean*m.step)
	}
	sector := *cmp.Or(w.SectorMeanReturn, new(m.totalOf(w.MeanReturns)))
	m.sectorDrift = sector * m.step
	count := 0
	for _, g := range m.Guarantees {
		m.years = append(m.years, m.payingYears(g))
		count += len(m.years[len(m.years)-1])
	}
	if count > limits.GuaranteeYears {
		return m, fmt.Errorf("the guarantees can pay in %d years between them; want at most %d for the real-world view", count, limits.GuaranteeYears)
	}
	return m, limits.Return.Check("the sector's mean return", sector)
}

// yearOf is the year in which so many steps end.
func (p *prepared) yearOf(steps int) int {
	return int(math.Ceil(float64(steps) * p.step * (1 - 1e-9)))
}

func (p *prepared) payingYears(g Guarantee) (years []int) {
	first, every := p.steps, 1
	switch g := g.(type) {
	case periodGuarantee:
		first, every = p.periodic.steps, p.periodic.steps
	case Statutory:
		first = g.WindowMonths
	}
	for steps := first; steps <= p.steps; steps += every {
		years = append(years, p.yearOf(steps))
	}
	return slices.Compact(years)
}

// Each guarantee has these for each of its years, then its total, then two for each fund.
const outputsOfYear = 3

func (m riskModel) Outputs() (outputs []sim.Output) {
	for g, years := range m.years {
		name := m.Guarantees[g].name() + " in the real world, "
		for _, year := range years {
			outputs = append(outputs, sim.Output{Name: fmt.Sprint(name, "year ", year), Percentiles: true},
				sim.Output{Name: fmt.Sprint(name, "called in year ", year)}, sim.Output{Name: fmt.Sprint(name, "called by year ", year)})
		}
		outputs = append(outputs, sim.Output{Name: name + "total", Percentiles: true})
		for _, f := range m.Market.Funds {
			outputs = append(outputs, sim.Output{Name: name + f.Name}, sim.Output{Name: name + f.Name + " called"})
		}
	}
	return outputs
}

func (m riskModel) firstOutput(guarantee int) (output int) {
	for _, years := range m.years[:guarantee] {
		output += outputsOfYear*len(years) + 1 + 2*len(m.Market.Funds)
	}
	return output
}

func (m riskModel) Simulate(t *sim.Tile) {
	r, funds := m.start(t, nil, t.Vectors(m.vectors(nil))), len(m.Market.Funds)
	byFund, totals := t.Vectors(len(m.Guarantees)*funds), t.Vectors(len(m.Guarantees))
	for r.next() {
		year := m.yearOf(r.taken)
		for g := 0; g < len(totals) && (r.taken == m.steps || m.yearOf(r.taken+1) > year); g++ {
			at, pays := slices.BinarySearch(m.years[g], year)
			if !pays {
				continue
			}
			r.average(r.x, m.total(), r.paymentsOf(g))
			r.kernel.Linear2(totals[g], 1, totals[g], 1, r.x, 0)
			output := m.firstOutput(g) + outputsOfYear*at
			t.Record(output, r.x)
			r.recordCall(t, output+1, r.x)
			r.recordCall(t, output+2, totals[g])
			for fund, paid := range r.paymentsOf(g) {
				r.kernel.Linear2(byFund[g*funds+fund], 1, byFund[g*funds+fund], 1, paid, 0)
				r.kernel.Fill(paid, 0)
			}
		}
	}
	for g, total := range totals {
		output := m.firstOutput(g) + outputsOfYear*len(m.years[g])
		t.Record(output, total)
		for fund, paid := range byFund[g*funds:][:funds] {
			t.Record(output+1+2*fund, paid)
			r.recordCall(t, output+2+2*fund, paid)
		}
	}
}

func (r *run) recordCall(t *sim.Tile, output int, payments []float64) {
	r.kernel.Fill(r.y, 1)
	r.kernel.MarkBelow(r.y, payments, rounding, 0)
	t.Record(output, r.y)
}

// Risk arranges the summaries of a run of Model, by guarantee.
func (w RealWorld) Risk(summaries []sim.Summary) ([]Risk, error) {
	m, err := w.model()
	if err != nil {
		return nil, err
	}
	if want := m.firstOutput(len(m.years)); len(summaries) != want {
		return nil, fmt.Errorf("there are %d summaries; want the %d of this model", len(summaries), want)
	}
	list, risks := summaryList(summaries), make([]Risk, len(m.years))
	for g, years := range m.years {
		risks[g].Guarantee = m.Guarantees[g].name()
		for _, year := range years {
			risks[g].Years = append(risks[g].Years, YearRisk{year, list.next(), list.next(), list.next()})
		}
		risks[g].Total = list.next()
		for range m.Market.Funds {
			risks[g].Funds = append(risks[g].Funds, FundRisk{list.next(), list.next()})
		}
	}
	return risks, nil
}
