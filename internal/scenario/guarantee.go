package scenario

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/pricing"
	"github.com/halley-risk/halley/sim"
)

var (
	premiumsTable = result.Table{Name: "premiums", Title: "Premiums: today's value of each guarantee, in % of today's assets", Columns: slices.Concat(
		[]result.Column{{Name: "guarantee"}, {Name: "level"}, {Name: "name"}, {Name: "assets", Detail: true}}, comparisonColumns(true), []result.Column{{Name: "per", Detail: true}})}
	paymentsTable = percentilesTable("Percentiles of the guarantor's payments, in % of today's assets, with 95% intervals\n"+
		"(risk-neutral paths: they price the guarantee, and are not a forecast)", "guarantee", true)
	shortfallTable = result.Table{Name: "expected_shortfall", Title: "Expected shortfall: the mean of those payments beyond each percentile", Columns: shortfallColumns}
	sectorTable    = result.Table{Name: "sector", Title: "The sector", Columns: []result.Column{{Name: "assets"}, {Name: "average"}, {Name: "volatility", Percent: true}}}
	subsidyTable   = result.Table{Name: "cross_subsidy", Title: "Cross-subsidy: what each fund would overpay if all paid the total's premium (risk-neutral)", Columns: []result.Column{
		{Name: "guarantee"}, {Name: "fund"}, {Name: "premium", Percent: true}, {Name: "flat_premium", Label: "flat", Percent: true},
		{Name: "overpayment", Percent: true}, {Name: "std_error", Percent: true}, {Name: "amount"}}}
	controlsTable = result.Table{Name: "controls", Title: "Control variates: simpler contracts on the same paths, and the times that they cut a total's variance", Columns: slices.Concat(
		[]result.Column{{Name: "guarantee"}, {Name: "control"}, {Name: "coefficient", Detail: true}, {Name: "variance_ratio", Label: "times", Digits: 1}}, comparisonColumns(true))}

	shortfallColumns = append(subjectColumns("guarantee"), result.Column{Name: "value", Percent: true}, result.Column{Name: "std_error", Percent: true})
)

var guaranteeKind = kind{
	keys: []string{"funds", "correlations", "sector", "rates", "years", "period", "growth", "top_up", "guarantees", "controls", "real_world", "sensitivities", "history"},
	tables: []result.Table{premiumsTable, paymentsTable, shortfallTable, sectorTable, subsidyTable, controlsTable, sensitivitiesTable,
		callsTable, worldPaymentsTable, worldShortfallTable, worldFundsTable, replayTable, replayTestsTable},
	read: readGuaranteeJob,
}

type guaranteeJob struct {
	scheme     pricing.Scheme
	rateModel  string
	controlled bool
	world      *pricing.RealWorld
	parameters []pricing.Parameter
	given      tableRows // those that need no simulation
}

func readGuaranteeJob(top fields) job {
	j := guaranteeJob{given: tableRows{}}
	s := &j.scheme
	s.Years = top.or("years", "1").number("years", yearsQuantity)
	guarantees := top.child("guarantees")
	s.Guarantees = readGuarantees(guarantees)
	readPeriods(top, s)
	funds := readFunds(top)
	s.Market, j.rateModel = readMarket(top, funds, s.Years)
	volatility := result.Number(s.Market.Sector.Volatility)
	if implied := s.Market.Sector.Volatility; implied < 0 {
		if slices.ContainsFunc(s.Guarantees, followsSector) {
			top.fail(top.node.Get("funds").Place, noImpliedSector+"; want sector: {volatility: ...} for a relative guarantee", implied)
		}
		s.Market.Sector.Volatility, volatility = 0, result.Cell{}
	}
	if j.controlled = textOf(top.optionalChild("simulation").node, "sampling") == sim.Sobol.String(); top.has("controls") {
		j.controlled = top.truth("controls")
	}
	if top.err == nil {
		if _, err := s.Model(); err != nil {
			top.fail(guarantees.node.Place, "%v", err)
		}
	}
	if top.stopped() {
		return j
	}
	var assets float64
	for _, f := range s.Market.Funds {
		assets += f.Assets
	}
	j.given.add(sectorTable, false, result.Number(assets), result.Text(top.node.Get("sector").Get("average").Text), volatility)
	j.world, j.parameters = readRealWorld(top, *s, funds), readParameters(top, *s)
	j.readHistory(top)
	return j
}

// readPeriods reads the keys that only some guarantees use.
func readPeriods(top fields, s *pricing.Scheme) {
	unused := func(key, users string) {
		if top.has(key) {
			top.warn(top.node.Get(key).Place, "%s has no effect, as it is only for %s guarantees", key, users)
		}
	}
	if slices.ContainsFunc(s.Guarantees, func(g pricing.Guarantee) bool { return !is[pricing.Maturity](g) }) {
		s.Growth = top.or("growth", "0").number("growth", returnQuantity)
	} else {
		unused("growth", "fixed, relative and statutory")
	}
	if !slices.ContainsFunc(s.Guarantees, is[pricing.Fixed]) && !slices.ContainsFunc(s.Guarantees, is[pricing.Relative]) {
		unused("period", "fixed and relative")
		unused("top_up", "fixed and relative")
		return
	}
	s.Period = top.or("period", "1").number("period", yearsQuantity)
	if _, err := limits.Periods(s.Years, s.Period); err != nil {
		top.fail(top.node.Get(givenOr(top, "period", "years")).Place, "%v", err)
	}
	if top.or("top_up", "paid").choice("top_up", "paid", "credited") == "credited" {
		s.TopUp = pricing.Credited
	}
}

// givenOr returns key, unless its value is the default of 1.
func givenOr(top fields, key, other string) string {
	if top.node.Get(key).Text == "1" {
		return other
	}
	return key
}

func (j guaranteeJob) describe() string {
	s := j.scheme
	return fmt.Sprintf("%s on %s over %s, %s rates",
		result.Count(len(s.Guarantees), "guarantee"), result.Count(len(s.Market.Funds), "fund"), result.Count(s.Years, "year"), j.rateModel)
}

func (j guaranteeJob) simulated() bool { return true }

func (j guaranteeJob) size(percentiles int) (rows, checks int) {
	segments := map[string]bool{"": true} // and the total
	for _, f := range j.scheme.Market.Funds {
		segments[f.Segment] = true
	}
	guarantees, funds := len(j.scheme.Guarantees), len(j.scheme.Market.Funds)
	if checks = guarantees * (funds + len(segments)) * (1 + len(j.parameters)); j.controlled {
		checks += 2 * guarantees
	}
	if rows = checks + guarantees*(2*percentiles+funds) + 1 + len(j.given[replayTestsTable.Name]); j.world != nil {
		rows += guarantees * (funds + (int(math.Ceil(j.scheme.Years))+1)*(2*percentiles+3))
	}
	return rows, checks
}

func (j guaranteeJob) run(ctx context.Context, s *session) (tableRows, error) {
	d := distributions{session: s, ctx: ctx, rows: tableRows{}, table: paymentsTable}
	for name, rows := range j.given {
		d.rows[name] = slices.Clone(rows)
	}
	if err := j.price(&d); err != nil {
		return nil, err
	}
	// The rest take as many paths as the prices did.
	side := *s
	side.tolerance = 0
	if err := j.addSensitivities(&d, &side); err != nil {
		return nil, err
	}
	if err := j.addRealWorld(&d, &side); err != nil {
		return nil, err
	}
	return d.rows, d.err
}
