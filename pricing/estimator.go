package pricing

import (
	"context"
	"fmt"
	"math"

	"github.com/halley-risk/halley/sim"
)

// An Estimator is a scheme's [Scheme.Model] with further outputs, which [Estimator.Outcomes] arranges.
type Estimator struct {
	scheme   *prepared
	controls *controls
	closed   []bool // by guarantee: it has a closed form
}

// Estimator returns a model for sim.Run. If pilot is not nil, guarantees with no closed form
// get control variates: simpler contracts on the same paths that do have one. Their
// coefficients come from a short run with pilot's seed, sampling, workers and kernel, which
// should be those of the run to come, and a control that gains little is dropped.
func (s Scheme) Estimator(ctx context.Context, pilot *sim.Config) (*Estimator, error) {
	p, err := s.prepare(0)
	if err != nil {
		return nil, err
	}
	e := &Estimator{scheme: p}
	for g := range p.Guarantees {
		_, closed := p.formulaOf(g)
		e.closed = append(e.closed, closed)
	}
	if pilot != nil {
		if e.controls, err = p.fitControls(ctx, *pilot); err != nil {
			return nil, err
		}
	}
	return e, nil
}

// An Outcome is the simulation's side of a [Premium].
type Outcome struct {
	// Payments are the present values on the paths. A total's have percentiles.
	Payments sim.Summary
	// Premium has the best estimate as its mean: Payments, less the errors of any controls.
	Premium sim.Summary
	// Overpayment is the total's premium less this one, for a fund with no closed form.
	Overpayment sim.Summary
	// Controls are listed for a total.
	Controls []Control
}

// A Control is a control variate, averaged over the funds by assets. Its estimate tests its closed form.
type Control struct {
	Name        string
	Coefficient float64
	ClosedForm  float64
	Estimate    sim.Summary
}

// Outputs implements sim.Model.
func (e *Estimator) Outputs() []sim.Output {
	p := e.scheme
	outputs := schemeModel{p}.Outputs()
	for g, guarantee := range p.Guarantees {
		own := e.controls.of(g)
		for _, c := range own {
			outputs = append(outputs, sim.Output{Name: guarantee.name() + ", control: " + c.name})
		}
		if len(own) > 0 {
			outputs = append(outputs, p.rowOutputs(g, ", controlled")...)
		}
		if !e.closed[g] {
			outputs = append(outputs, p.rowOutputs(g, ", overpayment")[:len(p.Market.Funds)]...)
		}
	}
	return outputs
}

// Factors implements sim.Ranked.
func (e *Estimator) Factors() []sim.Factor { return e.scheme.Factors() }

// Simulate implements sim.Model.
func (e *Estimator) Simulate(t *sim.Tile) {
	r := e.scheme.start(t, e.controls, t.Vectors(e.scheme.vectors(e.controls)))
	r.finish()
	k, output := r.kernel, r.recordPayments(t)
	for g := range r.Guarantees {
		payments, own := r.paymentsOf(g), e.controls.of(g)
		for _, c := range own {
			r.average(r.x, r.total(), r.memory[c.first:])
			t.Record(output, r.x)
			output++
			for fund, paid := range payments {
				k.Linear2(paid, 1, paid, -c.coefficients[fund], r.paymentOf(c, fund), c.coefficients[fund]*c.means[fund])
			}
		}
		if len(own) > 0 {
			output = r.recordRows(t, output, payments)
		}
		if e.closed[g] {
			continue
		}
		r.average(r.x, r.total(), payments)
		for _, paid := range payments {
			k.Linear2(r.y, 1, r.x, -1, paid, 0)
			t.Record(output, r.y)
			output++
		}
	}
}

// Outcomes arranges the summaries of a run, in the order of [Scheme.Premiums].
func (e *Estimator) Outcomes(summaries []sim.Summary) ([]Outcome, error) {
	if want := len(e.Outputs()); len(summaries) != want {
		return nil, fmt.Errorf("there are %d summaries; want the %d of this estimator", len(summaries), want)
	}
	p, list := e.scheme, summaryList(summaries)
	funds := len(p.Market.Funds)
	rows := funds + len(p.groups)
	estimates := make([]Outcome, rows*len(p.Guarantees))
	for i := range estimates {
		estimates[i].Payments = list.next()
		estimates[i].Premium = estimates[i].Payments
	}
	for g := range p.Guarantees {
		own, controls := estimates[g*rows:][:rows], e.controls.of(g)
		for _, c := range controls {
			own[rows-1].Controls = append(own[rows-1].Controls, Control{c.name, p.totalOf(c.coefficients), p.totalOf(c.means), list.next()})
		}
		for i := 0; len(controls) > 0 && i < rows; i++ {
			own[i].Premium = list.next()
		}
		for i := 0; !e.closed[g] && i < funds; i++ {
			own[i].Overpayment = list.next()
		}
	}
	return estimates, nil
}

func (p *prepared) totalOf(byFund []float64) (total float64) {
	for i, value := range byFund {
		total = math.FMA(p.Market.Funds[i].Assets/p.total().assets, value, total)
	}
	return total
}

// A summaryList hands out summaries in the order that they were recorded.
type summaryList []sim.Summary

func (l *summaryList) next() (first sim.Summary) {
	first, *l = (*l)[0], (*l)[1:]
	return first
}
