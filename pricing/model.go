package pricing

import (
	"fmt"

	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

// Model returns the scheme as a model for sim.Run. Output i is the present value
// on each path of the payments that Premiums prices at index i, so its mean
// estimates that premium. The totals' outputs have percentiles, which are
// risk-neutral like the paths. An [Estimator] has these outputs and more.
func (s Scheme) Model() (sim.Model, error) {
	p, err := s.prepare(0)
	if err != nil {
		return nil, err
	}
	return schemeModel{p}, nil
}

type schemeModel struct{ *prepared }

func (m schemeModel) Outputs() (outputs []sim.Output) {
	for g := range m.Guarantees {
		outputs = append(outputs, m.rowOutputs(g, "")...)
		outputs[len(outputs)-1].Percentiles = true
	}
	return outputs
}

func (p *prepared) rowOutputs(guarantee int, suffix string) (outputs []sim.Output) {
	for _, row := range p.rows(guarantee) {
		name := fmt.Sprintf("%s, %v %s", row.Guarantee, row.Level, row.Name)
		if row.Level == TotalLevel {
			name = row.Guarantee + ", total"
		}
		outputs = append(outputs, sim.Output{Name: name + suffix})
	}
	return outputs
}

// Factors bridges returns only for a guarantee that adds them up over many steps.
// Elsewhere each period pays on its own, and a bridge raises the variance.
func (p *prepared) Factors() []sim.Factor {
	if len(p.savings) > 0 || len(p.statutes) > 0 || p.periodic.steps > 1 {
		return p.grid.Factors(processes.BridgeRates | processes.BridgeSector | processes.BridgeFunds)
	}
	return p.grid.Factors(processes.BridgeRates)
}

func (m schemeModel) Simulate(t *sim.Tile) {
	r := m.start(t, nil, t.Vectors(m.vectors(nil)))
	r.finish()
	r.recordPayments(t)
}

func (r *run) finish() {
	for more := true; more; {
		more = r.next()
	}
}

func (r *run) recordPayments(t *sim.Tile) (output int) {
	for g := range r.Guarantees {
		output = r.recordRows(t, output, r.paymentsOf(g))
	}
	return output
}
