package scenario

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/halley-risk/halley/balance/matching"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/processes"
)

var (
	summaryTable = result.Table{Name: "summary", Title: "The cheapest portfolios, and whether they meet Redington's three conditions", Columns: []result.Column{
		{Name: "strategy"}, {Name: "cost"}, {Name: "present_value"}, {Name: "duration"}, {Name: "convexity"},
		{Name: "covers_value", Label: "value met"}, {Name: "matches_duration", Label: "duration met"}, {Name: "covers_convexity", Label: "convexity met"},
	}}
	owedTable     = result.Table{Name: "liability_summary", Title: "The payments, at the yield", Columns: []result.Column{{Name: "present_value"}, {Name: "duration"}, {Name: "convexity"}}}
	holdingsTable = result.Table{Name: "holdings", Title: "Holdings", Columns: []result.Column{
		{Name: "strategy"}, {Name: "bond"}, {Name: "quantity"}, {Name: "price"}, {Name: "cost"}, {Name: "weight", Percent: true, Digits: 2},
	}}
	liabilitiesTable = result.Table{Name: "liabilities", Title: "Payments", Columns: []result.Column{{Name: "time"}, {Name: "amount"}}}
	causesTable      = result.Table{Name: "causes", Title: "Expected payments by cause", Columns: []result.Column{{Name: "time"}, {Name: "cause"}, {Name: "amount"}}}
	cashFlowsTable   = result.Table{Name: "cash_flows", Title: "Each portfolio's flows", Columns: []result.Column{{Name: "strategy"}, {Name: "time"}, {Name: "inflow"}, {Name: "payment"}}}
	shortfallChances = result.Table{Name: "shortfall", Title: "The chance of a negative surplus in a year, and of having had to borrow by then", Columns: []result.Column{
		{Name: "strategy"}, {Name: "year"}, {Name: "negative", Percent: true}, {Name: "negative_std_error", Label: "std error", Percent: true},
		{Name: "borrowed", Percent: true}, {Name: "borrowed_std_error", Label: "std error", Percent: true},
	}}
	surplusTable = percentilesTable("Percentiles of the surplus, held with no rebalancing on the rate model's paths, with 95% intervals", "strategy", false)
)

var matchingKind = kind{
	keys:   []string{"liabilities", "account", "accounts", "decrements", "bonds", "yield", "reinvest", "strategies", "horizon", "rates"},
	tables: []result.Table{summaryTable, owedTable, holdingsTable, liabilitiesTable, causesTable, cashFlowsTable, surplusTable, shortfallChances},
	read:   readMatchingJob,
}

type matchingJob struct {
	problem    matching.Problem
	strategies []matching.Strategy
	rates      processes.ShortRate // nil for no simulation
	bondsPlace input.Place
	given      tableRows
}

func (j matchingJob) describe() string {
	return fmt.Sprintf("matching %s of payments from %s", result.Count(len(j.problem.Payments), "year"), result.Count(len(j.problem.Bonds), "bond"))
}

func (j matchingJob) simulated() bool { return j.rates != nil }

func (j matchingJob) size(percentiles int) (rows, checks int) {
	if j.rates == nil {
		percentiles = 0
	}
	return len(j.given[causesTable.Name]) + len(j.strategies)*(len(j.problem.Bonds)+(len(j.problem.Payments)+1)*(3+percentiles)), 0
}

func (j matchingJob) run(ctx context.Context, s *session) (tableRows, error) {
	study := matching.Study{Payments: j.problem.Payments, Rates: j.rates}
	d := distributions{session: s, ctx: ctx, rows: maps.Clone(j.given), table: surplusTable}
	for _, strategy := range j.strategies {
		p, err := j.problem.Match(ctx, strategy)
		if errors.Is(err, matching.ErrNoMatch) {
			return nil, j.bondsPlace.Errorf("%v; want other bonds or wider limits", err)
		} else if err != nil {
			return nil, err
		}
		study.Portfolios = append(study.Portfolios, p)
		j.addPortfolio(d.rows, result.Text(strategy.String()), p)
	}
	if s.config.Paths == 0 {
		return d.rows, nil
	}
	outcomes, err := simulateRisk(ctx, s, study, matchingHeadline)
	d.err = err
	for i, o := range outcomes {
		strategy := j.strategies[i].String()
		for year, surplus := range o.Surplus {
			hidden := year != 1 && year != len(o.Surplus)-1
			d.add(subject{quantity: "surplus", owner: strategy, year: result.Number(float64(year)), brief: true, detail: hidden}, surplus)
			d.rows.add(shortfallChances, hidden, slices.Concat([]result.Cell{result.Text(strategy), result.Number(float64(year))}, meanCells(o.Negative[year]), meanCells(o.Borrowed[year]))...)
		}
	}
	return d.rows, d.err
}

func (j matchingJob) addPortfolio(rows tableRows, strategy result.Cell, p matching.Portfolio) {
	rows.add(summaryTable, false, slices.Concat([]result.Cell{strategy}, numbers(p.Cost, p.PresentValue, p.Duration, p.Convexity),
		[]result.Cell{result.Bool(p.Redington.PresentValue), result.Bool(p.Redington.Duration), result.Bool(p.Redington.Convexity)})...)
	for k, quantity := range p.Quantities {
		cost := quantity * p.Prices[k]
		rows.add(holdingsTable, cost < 1e-9*p.Cost, append([]result.Cell{strategy, result.Text(j.problem.Bonds[k].Name)}, numbers(quantity, p.Prices[k], cost, cost/p.Cost)...)...)
	}
	years := max(len(p.Flows), len(j.problem.Payments))
	inflows, payments := make([]float64, years), make([]float64, years)
	copy(inflows, p.Flows)
	copy(payments, j.problem.Payments)
	for k := range years {
		rows.add(cashFlowsTable, true, append([]result.Cell{strategy}, numbers(float64(k+1), inflows[k], payments[k])...)...)
	}
}
