package scenario

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/halley-risk/halley/balance/payg"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/sim"
)

var (
	paygPercentilesTable = withColumn(percentilesTable("Percentiles under the scenario's own equations of uncertainty, with 95% intervals", "reform", false),
		result.Column{Name: "beyond_horizon", Detail: true})
	depletionTable = result.Table{Name: "depletion", Title: "The chance that the reserve has run out by each year", Columns: []result.Column{
		{Name: "reform"}, {Name: "year"}, {Name: "probability", Percent: true}, {Name: "std_error", Percent: true},
	}}
	spreadTable = result.Table{Name: "spread", Title: "Each source's share of the balance's variance, and its standard deviation alone", Columns: []result.Column{
		{Name: "source"}, {Name: "share", Percent: true}, {Name: "std_error", Percent: true}, {Name: "std_dev", Percent: true, Digits: 2}, {Name: "paths", Detail: true},
	}}
	solvencyTable = result.Table{Name: "solvency", Title: "The further rise in contributions that keeps the reserve from running out, with its 95% interval", Columns: []result.Column{
		{Name: "reform"}, {Name: "probability", Percent: true, Digits: 1}, {Name: "from"}, {Name: "rise", Percent: true}, {Name: "lower", Percent: true}, {Name: "upper", Percent: true},
		{Name: "contribution_rate", Label: "final rate", Percent: true},
	}}
)

func withColumn(t result.Table, c result.Column) result.Table {
	t.Columns = append(t.Columns, c)
	return t
}

func (j paygJob) addRisk(ctx context.Context, s *session, rows tableRows, risk payg.Risk) error {
	d := distributions{ctx: ctx, session: s, rows: rows, table: paygPercentilesTable, trailing: []result.Cell{result.Bool(false)}}
	for i, o := range slices.Concat([]payg.Outcome{risk.Baseline}, risk.Reforms) {
		// Reforms' quantities have names of their own, so that the baseline's stay unique.
		reform, prefix := payg.Reform{}, ""
		if i > 0 {
			reform, prefix = j.system.Reforms[i-1], "reformed_"
			d.add(subject{quantity: "balance_change", owner: reform.Name, percent: true, brief: true}, o.BalanceChange)
			d.add(subject{quantity: "unfunded_obligation_change", owner: reform.Name, detail: true}, o.UnfundedObligationChange)
		}
		d.add(subject{quantity: prefix + "balance", owner: reform.Name, percent: true, brief: i > 0}, o.Balance)
		d.add(subject{quantity: prefix + "unfunded_obligation", owner: reform.Name, brief: true, detail: i > 0}, o.UnfundedObligation)
		j.addDepletionYear(&d, subject{quantity: prefix + "depletion_year", owner: reform.Name, brief: true, detail: i > 0}, o.DepletionYear)
		for t, depleted := range o.DepletedBy {
			detail := skipsYear(j.first+t, j.first, j.years) && (t%2 == 1 || depleted.Mean < 0.01 || depleted.Mean > 0.99) || i > 0 && t < j.years-1
			rows.add(depletionTable, detail, slices.Concat([]result.Cell{result.Text(reform.Name), yearCell(j.first + t)}, meanCells(depleted))...)
		}
		if err := j.addSolvency(s, rows, reform, o.RequiredRise); err != nil {
			return err
		}
	}
	d.addFan("cost_rate", true, j.first, risk.CostRate)
	d.addFan("income_rate", true, j.first, risk.IncomeRate)
	d.addFan("trust_fund_ratio", false, j.first, risk.TrustFundRatio)
	return d.err
}

// addDepletionYear leaves a year null if it lies beyond the horizon.
func (j paygJob) addDepletionYear(d *distributions, of subject, years sim.Summary) {
	last := float64(j.first + j.years - 1)
	cell := func(year float64) result.Cell {
		if year > last && !math.IsInf(year, 0) {
			return result.Cell{Text: "never"}
		}
		return result.Number(year)
	}
	for _, p := range d.percentilesOf(years) {
		d.rows.add(d.table, of.hides(p.Percent), of.cells(result.Number(p.Percent), cell(p.Value), cell(p.Lower), cell(p.Upper), result.Bool(p.Value > last))...)
	}
}

func (j paygJob) addSolvency(s *session, rows tableRows, reform payg.Reform, required sim.Summary) error {
	if j.probability == 0 {
		return nil
	}
	percentiles, err := required.Percentiles(100 * j.probability)
	if err != nil {
		return err
	}
	p := percentiles[0]
	cell := func(rise, base float64) result.Cell {
		if rise > 1 {
			return result.Cell{}
		}
		return result.Estimate(base+rise, (min(p.Upper, 1)-p.Lower)/2)
	}
	if p.Value > 1 {
		s.warn("no rise in contributions of up to 100%% from %d gives %s that chance of solvency; a reserve that runs out before that year cannot be saved",
			j.system.SolvencyFrom, cmp.Or(reform.Name, "the baseline"))
	}
	change := reform.ContributionRate
	lastRate := j.system.Scheme.ContributionRate + float64(change.Amount*min(float64(j.first+j.years-change.From)/float64(max(change.Years, 1)), 1))
	rows.add(solvencyTable, false, result.Text(reform.Name), result.Number(j.probability), yearCell(j.system.SolvencyFrom),
		cell(p.Value, 0), cell(p.Lower, 0), cell(p.Upper, 0), cell(max(p.Value, -lastRate), lastRate))
	return nil
}

func (j paygJob) addSpread(ctx context.Context, s *session, rows tableRows) error {
	side := *s
	side.config.Paths, side.config.Progress, side.tolerance = min(s.config.Paths, j.spreadPaths), nil, 0
	if side.config.Paths == 0 {
		return nil
	}
	model, err := j.system.SpreadModel()
	if err != nil {
		return err
	}
	summaries, err := side.simulate(ctx, model, headline{})
	if err != nil {
		return err
	}
	contributions, err := j.system.Spread(summaries)
	rest, paths := 1.0, result.Number(float64(side.config.Paths))
	for _, c := range contributions {
		rest -= c.Share
		rows.add(spreadTable, false, result.Text(c.Source.String()), result.Estimate(c.Share, c.ShareStdError),
			result.Estimate(c.ShareStdError, c.ShareStdError), result.Number(c.StdDev), paths)
	}
	if len(contributions) > 0 {
		rows.add(spreadTable, false, result.Text("interactions"), result.Estimate(rest, 0.01), result.Cell{}, result.Cell{}, paths)
	}
	return err
}
