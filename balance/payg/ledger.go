package payg

import "github.com/halley-risk/halley/balance/internal/world"

// A discounter follows the fund's yield. It and ledger work on vectors, so that the
// central figures and every simulated path go through the same arithmetic.
type discounter struct {
	world.Lanes
	timing Timing
	// Factors for the start of the year, its flows, and its end.
	opening, flows, closing []float64
}

func newDiscounter(l world.Lanes, timing Timing) *discounter {
	return &discounter{l, timing, l.Vector(), l.Vector(), l.Filled(1)}
}

func (d *discounter) next(yield []float64) {
	copy(d.opening, d.closing)
	d.Linear(d.flows, 1, yield, 1)
	d.Div(d.closing, d.opening, d.flows)
	if d.timing == StartOfYear {
		copy(d.flows, d.opening)
		return
	}
	d.Sqrt(d.flows, d.flows)
	d.Div(d.flows, d.opening, d.flows)
}

// A ledger adds up present values.
type ledger struct {
	*discounter
	payroll, cost []float64
	// surplus is the reserve plus income less cost: the closing reserve's present value.
	surplus []float64
	net     []float64 // scratch
}

func newLedger(d *discounter, reserve float64) ledger {
	return ledger{d, d.Vector(), d.Vector(), d.Filled(reserve), d.Vector()}
}

func (l ledger) add(payroll, income, cost []float64) {
	l.AddProduct(l.payroll, 1, payroll, l.flows)
	l.AddProduct(l.cost, 1, cost, l.flows)
	l.Linear2(l.net, 1, income, -1, cost, 0)
	l.AddProduct(l.surplus, 1, l.net, l.flows)
}

// fundRatio sets dst to the opening reserve over the cost. It comes before add.
func (l ledger) fundRatio(dst, cost []float64) {
	l.Div(dst, l.surplus, l.opening)
	l.Div(dst, dst, cost)
}

// balance sets dst to the actuarial balance, with a target of nextCost.
func (l ledger) balance(dst, nextCost []float64) {
	copy(l.net, l.surplus)
	l.AddProduct(l.net, -1, nextCost, l.closing)
	l.Div(dst, l.net, l.payroll)
}

// extrapolate sets dst to the cost after the last, at the same growth.
func extrapolate(l world.Lanes, dst, last, before []float64) {
	l.Div(dst, last, before)
	l.Mul(dst, dst, last)
}
