package funding

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/halley-risk/halley/balance/internal/world"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

// A Study simulates a plan under its Experience.
type Study struct {
	Plan
	Threshold float64 // the funded ratio not to fall below
}

// A Risk is one method's figures, by year from 0.
type Risk struct {
	// These have percentiles. The funded ratio is the fund over the liability. With
	// no liability it counts as 1, or as 0 if the fund is in debt.
	FundedRatio, Contribution []sim.Summary
	// The means of these are the chances that the ratio is below the threshold in a
	// year, and that it has been in that year or an earlier one.
	Below, BelowBy []sim.Summary
}

var seriesNames = [...]string{"funded ratio", "contribution", "below the threshold", "ever below the threshold"}

type model struct {
	*prepared
	threshold float64
	grid      *processes.Grid
}

// Model returns a model for sim.Run. Pass the summaries to Risk.
func (s Study) Model() (sim.Model, error) {
	p, err := s.prepare()
	if err = cmp.Or(err, limits.Replacement.Check("the threshold", s.Threshold)); err != nil {
		return nil, err
	}
	if s.Years == 0 {
		return nil, errors.New("the projection has no years; want at least 1 to simulate")
	}
	if s.Experience.Rates != nil && s.Experience.PassThrough > 0 {
		p.byNode = make([][]yearValues, shiftCount)
		for node, shift := range shifts {
			if p.byNode[node], err = s.valuesAt(p.groups, s.Interest+shift); err != nil {
				return nil, err
			}
		}
	}
	grid, err := s.Experience.market().Grid(1, s.Years)
	if err != nil {
		return nil, err
	}
	return model{p, s.Threshold, grid}, nil
}

func (p Plan) output(method, series, year int) int {
	return (method*len(seriesNames)+series)*(p.Years+1) + year
}

func (m model) Outputs() (outputs []sim.Output) {
	for _, method := range m.Methods {
		for series, name := range seriesNames {
			for year := range m.Years + 1 {
				outputs = append(outputs, sim.Output{Name: fmt.Sprintf("%v: %s in year %d", method, name, year), Percentiles: series < 2})
			}
		}
	}
	return outputs
}

func (m model) Factors() []sim.Factor { return m.grid.Factors(0) }

func (m model) Simulate(t *sim.Tile) {
	l := world.LanesOf(t)
	r, paths, everBelow := m.start(l), m.grid.Start(t), l.Vectors(len(m.Methods))
	shift, firstRate, growth, x := l.Vector(), l.Vector(), l.Vector(), l.Vector()
	paths.ShortRate(firstRate)
	for {
		r.value()
		m.record(r, everBelow, x)
		if !paths.Next() {
			return
		}
		paths.SectorLogReturn(growth, nil, nil)
		l.Exp(growth, 1, growth, 0)
		l.Linear(x, 1, shift, 1+m.Interest+m.Experience.ExcessReturn)
		l.Mul(growth, growth, x)
		paths.FundReturn(x, 0)
		if r.advance(growth, x); len(m.byNode) > 1 {
			paths.ShortRate(shift)
			l.Add(shift, -1, firstRate)
			l.Linear(shift, m.Experience.PassThrough, shift, 0)
			l.Clamp(shift, shift, -widestShift, widestShift)
			setWeights(l, r.weights, shift, growth, x)
		}
	}
}

func (m model) record(r *run, everBelow [][]float64, ratio []float64) {
	const rounding = 1e-9
	for i, a := range r.accounts {
		r.Div(ratio, a.fund, a.liability)
		vec.Fill(r.x, 1)
		r.MarkBelow(r.x, a.fund, -m.negligible, 0)
		r.MarkBelow(ratio, a.liability, m.negligible, 0)
		clear(r.unowed)
		r.MarkBelow(r.unowed, a.liability, m.negligible, 1)
		r.AddProduct(ratio, 1, r.unowed, r.x)
		r.Tile.Record(m.output(i, 0, r.year), ratio)
		r.Tile.Record(m.output(i, 1, r.year), a.contribution)
		clear(r.x)
		r.MarkBelow(r.x, ratio, m.threshold-rounding, 1)
		r.Tile.Record(m.output(i, 2, r.year), r.x)
		r.Max(everBelow[i], everBelow[i], r.x)
		r.Tile.Record(m.output(i, 3, r.year), everBelow[i])
	}
}

// Risk arranges what sim.Run returned for the Model, by method.
func (s Study) Risk(summaries []sim.Summary) (outcomes []Risk, err error) {
	if want := s.output(len(s.Methods), 0, 0); len(summaries) != want || s.Years < 1 {
		return nil, fmt.Errorf("there are %d summaries; want the %d of this model", len(summaries), want)
	}
	for i := range s.Methods {
		of := func(series int) []sim.Summary { return summaries[s.output(i, series, 0):s.output(i, series+1, 0)] }
		outcomes = append(outcomes, Risk{of(0), of(1), of(2), of(3)})
	}
	return outcomes, nil
}
