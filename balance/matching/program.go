package matching

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/lp"
)

// immunity names the constraints on the measures, in the order of their rows.
var immunity = [...]string{"present value", "duration", "convexity"}

// A program is a problem with each bond worked out.
type program struct {
	Problem
	owed     Measures
	flows    []Flows
	measures []Measures
	prices   []float64
}

func (p Problem) newProgram() program {
	g := program{Problem: p, owed: p.Payments.At(p.Yield)}
	for _, b := range p.Bonds {
		flows := b.Flows()
		m := flows.At(p.Yield)
		if b.Price == 0 {
			b.Price = m.PresentValue
		}
		g.flows, g.measures, g.prices = append(g.flows, flows), append(g.measures, m), append(g.prices, b.Price)
	}
	return g
}

func (g program) flowsOf(quantities []float64) (total Flows) {
	for j, quantity := range quantities {
		for i := 0; quantity > 0 && i < len(g.flows[j]); i++ {
			if i == len(total) {
				total = append(total, 0)
			}
			total[i] = math.FMA(quantity, g.flows[j][i], total[i])
		}
	}
	return total
}

// solve meets so many years in cash, and so many of the constraints of immunity. A
// variable is a present value as a share of the payments', and so is each cash row.
func (g program) solve(ctx context.Context, cashYears, immunising int) ([]float64, error) {
	rows := cashYears + immunising
	var constraints []lp.Constraint
	var variables, carried []lp.Variable
	discounts, discount := make([]float64, cashYears), 1.0
	for i := range discounts {
		discount /= 1 + g.Yield
		discounts[i] = discount
		constraints = append(constraints, lp.Constraint{Least: g.Payments[i] * discount / g.owed.PresentValue})
		if i > 0 {
			carry := lp.Variable{Max: math.Inf(1), Column: make([]float64, rows)}
			carry.Column[i-1], carry.Column[i] = -1, (1+g.Reinvest)/(1+g.Yield)
			carried = append(carried, carry)
		}
	}
	constraints = append(constraints, []lp.Constraint{{Least: 1}, {Exact: true}, {}}[:immunising]...)
	for j, b := range g.Bonds {
		m := g.measures[j]
		share := m.PresentValue / g.owed.PresentValue
		v := lp.Variable{Cost: g.prices[j] / m.PresentValue, Min: b.Min * share, Max: b.most() * share}
		for i, discount := range discounts {
			v.Column = append(v.Column, g.flows[j].in(i+1)*discount/m.PresentValue)
		}
		v.Column = append(v.Column, []float64{1, m.Duration/g.owed.Duration - 1, m.Convexity/g.owed.Convexity - 1}[:immunising]...)
		variables = append(variables, v)
	}
	shares, err := lp.Solve(ctx, slices.Concat(variables, carried), constraints)
	if err != nil {
		return nil, err
	}
	quantities := make([]float64, len(g.Bonds))
	for j, b := range g.Bonds {
		if shares[j] > 1e-15 { // less is rounding
			quantities[j] = shares[j] * g.owed.PresentValue / g.measures[j].PresentValue
		}
		quantities[j] = min(max(quantities[j], b.Min), b.most())
	}
	return quantities, nil
}

// topUp buys what the solver left out: payments so far off that their present value
// is below its tolerance. Each shortfall takes the bonds that meet it most cheaply.
func (g program) topUp(quantities []float64, cashYears int) {
	negligible := rounding / 100 * slices.Max(g.Payments)
	accumulated := make([]float64, len(g.Bonds)) // one bond's flows so far, with interest
	var owed float64
	for year := 1; year <= cashYears; year++ {
		owed = math.FMA(owed, 1+g.Reinvest, g.Payments.in(year))
		short := owed
		for j, flows := range g.flows {
			accumulated[j] = math.FMA(accumulated[j], 1+g.Reinvest, flows.in(year))
			short = math.FMA(-quantities[j], accumulated[j], short)
		}
		for short > max(negligible, 1e-13*owed) {
			best := -1
			for j, b := range g.Bonds {
				if accumulated[j] > 0 && quantities[j] < b.most() && (best < 0 || g.prices[j]/accumulated[j] < g.prices[best]/accumulated[best]) {
					best = j
				}
			}
			if best < 0 {
				return
			}
			room := g.Bonds[best].most() - quantities[best]
			quantities[best] = min(quantities[best]+short/accumulated[best], g.Bonds[best].most())
			short = math.FMA(-min(room, limits.Amount.Max), accumulated[best], short)
		}
	}
}

// diagnose adds the constraints one by one, and names the first that cannot be met.
func (g program) diagnose(ctx context.Context, cashYears, immunising int) error {
	for n := 1; n <= immunising; n++ {
		if _, err := g.solve(ctx, 0, n); errors.Is(err, lp.ErrInfeasible) {
			wanted := [...]float64{g.owed.PresentValue, g.owed.Duration, g.owed.Convexity}[n-1]
			return fmt.Errorf("%w: no portfolio of these bonds also has the payments' %s, %.6g", ErrNoMatch, immunity[n-1], wanted)
		}
	}
	year := 1
	for ; year < cashYears; year++ {
		if _, err := g.solve(ctx, year, immunising); err != nil {
			break
		}
	}
	return cmp.Or(ctx.Err(), fmt.Errorf("%w: no portfolio that meets the other constraints also has the cash for year %d", ErrNoMatch, year))
}
