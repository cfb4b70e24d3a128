package payg

import (
	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/balance/internal/world"
	"github.com/halley-risk/halley/sim"
)

// Model returns the system and its reforms as a model for sim.Run. Pass the
// summaries to Risk.
func (s System) Model() (sim.Model, error) {
	p, err := s.prepare()
	if err != nil {
		return nil, err
	}
	return model{p}, nil
}

type model struct{ *prepared }

func (m model) Factors() []sim.Factor { return m.plan.Factors() }

// An account is a ledger that can be closed at any year.
type account struct {
	ledger
	lastCost, costBefore []float64
}

func (p *prepared) newAccount(d *discounter) account {
	return account{newLedger(d, p.Reserve), d.Vector(), d.Vector()}
}

func (a account) book(f flows) {
	a.add(f.payroll, f.income, f.cost)
	copy(a.costBefore, a.lastCost)
	copy(a.lastCost, f.cost)
}

func (a account) close(balance []float64) {
	extrapolate(a.Lanes, balance, a.lastCost, a.costBefore)
	a.balance(balance, balance)
}

// A watch follows an account's reserve.
type watch struct {
	account
	depleted, depletionYear []float64
	risePayroll             []float64 // minus the present value of the payroll that pays a rise
	rise                    []float64
}

func (m model) Simulate(t *sim.Tile) {
	l := world.LanesOf(t)
	d, x := newDiscounter(l, m.Timing), l.Vector()
	watches := make([]watch, len(m.variants))
	for i := range watches {
		watches[i] = watch{m.newAccount(d), l.Vector(), l.Filled(Never), l.Vector(), l.Filled(-Never)}
	}
	for run := m.start(l, cohort.Sources()); run.next(); {
		d.next(run.Yield)
		for i, w := range watches {
			f := run.flowsOf(i)
			if i == 0 {
				l.Div(x, f.cost, f.payroll)
				t.Record(m.fanOutput(costRateFan, run.Year), x)
				l.Div(x, f.income, f.payroll)
				t.Record(m.fanOutput(incomeRateFan, run.Year), x)
				w.fundRatio(x, f.cost)
				t.Record(m.fanOutput(fundRatioFan, run.Year), x)
			}
			w.book(f)
			w.observe(m.plan.FirstYear+run.Year, m.SolvencyFrom, f.payroll, x)
			t.Record(m.variantOutput(i, firstDepletedOutput+run.Year), w.depleted)
		}
	}
	m.recordOutcomes(t, watches)
}

func (w watch) observe(year, riseFrom int, payroll, scratch []float64) {
	w.MarkBelow(w.depleted, w.surplus, 0, 1)
	copy(scratch, w.depletionYear)
	w.MarkBelow(scratch, w.surplus, 0, float64(year))
	w.Min(w.depletionYear, w.depletionYear, scratch)
	if year < riseFrom {
		w.MarkBelow(w.rise, w.surplus, 0, Never)
		return
	}
	// Contributions change nothing but the reserve, so each year's need is a ratio.
	w.AddProduct(w.risePayroll, -1, payroll, w.flows)
	w.Div(scratch, w.surplus, w.risePayroll)
	w.Max(w.rise, w.rise, scratch)
}

func (m model) recordOutcomes(t *sim.Tile, watches []watch) {
	baseline, x := t.Vector(), t.Vector()
	watches[0].close(baseline)
	for i, w := range watches {
		record := func(slot int, values []float64) { t.Record(m.variantOutput(i, slot), values) }
		w.close(x)
		record(balanceOutput, x)
		w.Add(x, -1, baseline)
		record(balanceChangeOutput, x)
		w.Linear(x, -1, w.surplus, 0)
		record(unfundedOutput, x)
		w.Add(x, 1, watches[0].surplus)
		record(unfundedChangeOutput, x)
		record(depletionOutput, w.depletionYear)
		record(riseOutput, w.rise)
	}
}
