package scenario

import (
	"context"
	"fmt"
	"slices"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/pricing"
)

var (
	premiumsTable = result.Table{Name: "premiums", Title: "Premiums: today's value of each guarantee, in % of today's assets", Columns: slices.Concat(
		[]result.Column{{Name: "guarantee"}, {Name: "level"}, {Name: "name"}, {Name: "assets", Detail: true}}, comparisonColumns(true))}
	paymentsTable = percentilesTable("Percentiles of the guarantor's payments, in % of today's assets, with 95% intervals\n"+
		"(risk-neutral paths: they price the guarantee, and are not a forecast)", "guarantee", true)
	shortfallTable = result.Table{Name: "expected_shortfall", Title: "Expected shortfall: the mean of those payments beyond each percentile",
		Columns: append(subjectColumns("guarantee"), result.Column{Name: "value", Percent: true}, result.Column{Name: "std_error", Percent: true})}
	sectorTable = result.Table{Name: "sector", Title: "The sector", Columns: []result.Column{{Name: "assets"}, {Name: "average"}, {Name: "volatility", Percent: true}}}
)

var guaranteeKind = kind{
	keys:   []string{"funds", "sector", "rates", "years", "period", "growth", "top_up", "guarantees"},
	tables: []result.Table{premiumsTable, paymentsTable, shortfallTable, sectorTable},
	read:   readGuaranteeJob,
}

type guaranteeJob struct {
	scheme    pricing.Scheme
	rateModel string
	sector    result.Row
}

func readGuaranteeJob(top fields) job {
	var j guaranteeJob
	s := &j.scheme
	s.Years = top.or("years", "1").number("years", yearsQuantity)
	s.Period = top.or("period", "1").number("period", yearsQuantity)
	if _, err := limits.Periods(s.Years, s.Period); err != nil {
		top.fail(top.node.Get(givenOr(top, "period", "years")).Place, "%v", err)
	}
	s.Growth = top.or("growth", "0").number("growth", returnQuantity)
	if top.or("top_up", "paid").choice("top_up", "paid", "credited") == "credited" {
		s.TopUp = pricing.Credited
	}
	s.Market, j.rateModel = readMarket(top, readFunds(top), s.Years)
	guarantees := top.child("guarantees")
	s.Guarantees = readGuarantees(guarantees)

	volatility := result.Number(s.Market.Sector.Volatility)
	if implied := s.Market.Sector.Volatility; implied < 0 {
		if slices.ContainsFunc(s.Guarantees, isRelative) {
			top.fail(top.node.Get("funds").Place, noImpliedSector+"; want sector: {volatility: ...} for a relative guarantee", implied)
		}
		s.Market.Sector.Volatility, volatility = 0, result.Cell{}
	}
	if top.err != nil {
		return j
	}
	if _, err := s.Model(); err != nil {
		top.fail(guarantees.node.Place, "%v", err)
	}
	var assets float64
	for _, f := range s.Market.Funds {
		assets += f.Assets
	}
	j.sector = result.Row{Cells: []result.Cell{result.Number(assets), result.Text(top.node.Get("sector").Get("average").Text), volatility}}
	return j
}

// givenOr returns key, unless its value is the default of 1.
func givenOr(top fields, key, other string) string {
	if top.node.Get(key).Text == "1" {
		return other
	}
	return key
}

func isRelative(g pricing.Guarantee) bool {
	_, relative := g.(pricing.Relative)
	return relative
}

func readGuarantees(all fields) []pricing.Guarantee {
	if n := len(all.node.Entries); n == 0 || n > limits.Guarantees {
		all.fail(all.node.Place, "there are %d guarantees; want 1 to %d, such as floor: {type: fixed, minimum: 0}", n, limits.Guarantees)
	}
	var guarantees []pricing.Guarantee
	for _, e := range all.node.Entries {
		f := all.child(all.name(e), "type", "minimum", "alpha", "beta", "capital")
		if f.choice("type", "fixed", "relative") == "fixed" {
			f.only("a fixed guarantee", "type", "minimum")
			guarantees = append(guarantees, pricing.Fixed{Name: e.Key, Minimum: f.number("minimum", rateQuantity)})
			continue
		}
		f.only("a relative guarantee", "type", "alpha", "beta", "capital")
		guarantees = append(guarantees, pricing.Relative{
			Name: e.Key, Alpha: f.number("alpha", spreadQuantity), Beta: f.number("beta", shareQuantity),
			Capital: f.or("capital", "0").number("capital", spreadQuantity),
		})
	}
	return guarantees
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
	guarantees := len(j.scheme.Guarantees)
	checks = guarantees * (len(j.scheme.Market.Funds) + len(segments))
	return checks + 2*guarantees*percentiles + 1, checks
}

func (j guaranteeJob) run(ctx context.Context, s *session) (tableRows, error) {
	premiums, err := j.scheme.Premiums(ctx)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, s.place.Errorf("%v", err)
	}
	model, err := j.scheme.Model()
	if err != nil {
		return nil, err
	}
	summaries, err := s.simulate(ctx, model, j.headline(s, premiums))
	if err != nil {
		return nil, err
	}
	comparisons, err := j.compare(s.threshold, premiums, summaries)
	if err != nil {
		return nil, err
	}
	var rows []result.Row
	d := distributions{session: s, ctx: ctx, rows: tableRows{sectorTable.Name: {j.sector}}, table: paymentsTable}
	hasSegments := j.scheme.Market.Funds[0].Segment != ""
	for i, p := range premiums {
		rows = append(rows, s.row(comparisons[i], hasSegments && p.Level == pricing.FundLevel,
			result.Text(p.Guarantee), result.Text(p.Level.String()), result.Text(p.Name), result.Number(p.Assets)))
		if p.Level != pricing.TotalLevel || summaries == nil {
			continue
		}
		if c := comparisons[i]; !c.verdict.Checked() && (!c.hasClosedForm || c.Expected > 1e-12) {
			s.warn("the total of guarantee %s rests on too few paths: its estimate, standard error and expected shortfall may all be too low; more paths help",
				input.Quote(p.Guarantee))
		}
		of := subject{quantity: "discounted_payments", owner: p.Guarantee}
		d.add(of, summaries[i])
		d.addShortfalls(shortfallTable, of, summaries[i])
	}
	d.rows[premiumsTable.Name] = rows
	return d.rows, d.err
}
