package scenario

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/crosscheck"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

// maxFundYears bounds the martingale test's outputs.
const maxFundYears = 100_000

var (
	bondsTable = result.Table{Name: "bonds", Title: "Bonds: the price of 1 at each maturity, and the mean simulated discount factor",
		Columns: slices.Concat([]result.Column{{Name: "maturity"}}, comparisonColumns(false))}
	martingaleTable = result.Table{Name: "martingale", Title: "Martingale test: each fund's mean discounted value, per unit today",
		Columns: slices.Concat([]result.Column{{Name: "fund"}, {Name: "year"}}, comparisonColumns(false))}
	marketPercentilesTable = percentilesTable("Percentiles over risk-neutral paths, with 95% intervals", "fund", false)
)

var pathsKind = kind{
	keys:   []string{"years", "steps_per_year", "rates", "funds", "correlations", "sector"},
	tables: []result.Table{bondsTable, martingaleTable, marketPercentilesTable},
	read:   readPathsJob,
}

type pathsJob struct {
	market              processes.Market
	rateModel           string
	stepsPerYear, steps int
	hasSector           bool
	dates               []date
}

// A date is a year's end, or the horizon.
type date struct {
	steps      int
	year, bond float64
}

func readPathsJob(top fields) job {
	var j pathsJob
	years := top.or("years", "1").number("years", yearsQuantity)
	j.stepsPerYear = int(top.or("steps_per_year", "1").whole("steps_per_year", 1, 366))
	steps, err := limits.Periods(years, 1/float64(j.stepsPerYear))
	if j.steps = steps; err != nil {
		top.fail(top.node.Get("years").Place, "years is %v and steps_per_year is %d; want a whole number of steps", years, j.stepsPerYear)
	}
	var funds []fundRow
	if top.has("funds") {
		if funds = readFunds(top); float64(len(funds))*years > maxFundYears {
			top.fail(top.node.Get("funds").Place, "there are %d funds over %v years; want funds times years at most %d", len(funds), years, maxFundYears)
		}
	}
	j.market, j.rateModel = readMarket(top, funds, years)
	if c, ok := j.market.Rates.(processes.CIR); ok && 2*c.Speed*c.Mean < c.Volatility*c.Volatility {
		top.warn(top.node.Get("rates").Place, "Feller's condition fails, so the short rate's percentiles near 0 have an error of the scheme that their intervals leave out")
	}
	sector := &j.market.Sector
	j.hasSector = len(funds) > 0 || sector.Volatility > 0 || j.market.Jumps.Intensity > 0
	if sector.Volatility < 0 {
		if j.hasSector = sector.Average == processes.Weighted; !j.hasSector {
			top.warn(top.node.Get("funds").Place, noImpliedSector+", so the sector has no percentiles", sector.Volatility)
		}
		sector.Volatility = 0
	}
	if top.err == nil {
		if _, err := j.market.Grid(1/float64(j.stepsPerYear), j.steps); err != nil {
			top.fail(top.file, "%v", err)
		}
	}
	for taken := 0; taken < j.steps && top.err == nil; {
		taken = min(taken+j.stepsPerYear, j.steps)
		d := date{steps: taken, year: float64(taken) / float64(j.stepsPerYear)}
		if d.bond, err = j.market.Rates.Bond(d.year); err != nil {
			top.fail(top.node.Get("rates").Place, "%v", err)
		}
		j.dates = append(j.dates, d)
	}
	return j
}

func (j pathsJob) describe() string {
	funds := ""
	if n := len(j.market.Funds); n > 0 {
		funds = " and " + result.Count(n, "fund")
	}
	return fmt.Sprintf("paths of %s rates%s over %s, %s a year",
		j.rateModel, funds, result.Count(j.dates[len(j.dates)-1].year, "year"), result.Count(j.stepsPerYear, "step"))
}

func (j pathsJob) simulated() bool { return true }

func (j pathsJob) size(percentiles int) (rows, checks int) {
	checks = len(j.dates) * (1 + len(j.market.Funds))
	return checks + percentiles*(3*len(j.dates)+len(j.market.Funds)), checks
}

func (j pathsJob) run(ctx context.Context, s *session) (tableRows, error) {
	grid, err := j.market.Grid(1/float64(j.stepsPerYear), j.steps)
	if err != nil {
		return nil, err
	}
	model := pathsModel{j, grid}
	summaries, err := s.simulate(ctx, model, model.headline(s))
	if err != nil {
		return nil, err
	}
	d := distributions{session: s, ctx: ctx, table: marketPercentilesTable,
		rows: tableRows{bondsTable.Name: model.bondRows(s, summaries), martingaleTable.Name: model.martingaleRows(s, summaries)}}
	model.addPercentiles(&d, summaries)
	return d.rows, d.err
}

func (m pathsModel) bondRows(s *session, summaries []sim.Summary) (rows []result.Row) {
	for i, c := range m.bondComparisons(s.threshold, summaries) {
		rows = append(rows, s.row(c, false, result.Number(m.dates[i].year)))
	}
	return rows
}

func (m pathsModel) bondComparisons(threshold crosscheck.Threshold, summaries []sim.Summary) (byDate []comparison) {
	var meanInterest float64
	step := 0
	for i, d := range m.dates {
		c := comparison{hasClosedForm: true}
		c.Estimate, c.Expected, c.Allowance = summaryAt(summaries, m.output(i, discountOutput)), d.bond, d.bond*m.grid.DiscountBias(d.year)
		c.Cap, c.Sticky = max(d.bond, 1), c.Allowance > 0
		// A lognormal's mean gives its spread. Under CIR the factor is at most 1.
		for ; step < d.steps; step++ {
			if interest, normal := m.grid.NormalInterest(step); normal {
				meanInterest += interest.Mean
				c.LogDeviation = math.Sqrt(max(2*(math.Log(d.bond)+meanInterest), 0))
			}
		}
		c.verdict = threshold.Judge(c.Row)
		byDate = append(byDate, c)
	}
	return byDate
}

func (m pathsModel) martingaleComparison(threshold crosscheck.Threshold, summaries []sim.Summary, fund, date int) comparison {
	c := comparison{hasClosedForm: true}
	c.Estimate, c.Expected, c.Cap = summaryAt(summaries, m.output(date, firstFundOutput+fund)), 1, 1
	f := m.market.Funds[fund]
	c.LogDeviation = math.Sqrt(logVariance(f.Volatility, *cmp.Or(f.JumpExposure, new(1.0)), m.market.Jumps) * m.dates[date].year)
	c.verdict = threshold.Judge(c.Row)
	if tooFewJumps(m.market.Jumps, m.dates[date].year, c.Estimate) {
		c.verdict = crosscheck.TooRare
	}
	return c
}

func (m pathsModel) martingaleRows(s *session, summaries []sim.Summary) (rows []result.Row) {
	for fund, f := range m.market.Funds {
		for i, d := range m.dates {
			c := m.martingaleComparison(s.threshold, summaries, fund, i)
			rows = append(rows, s.row(c, d.steps < m.steps, result.Text(f.Name), result.Number(d.year)))
		}
	}
	return rows
}

func (m pathsModel) addPercentiles(d *distributions, summaries []sim.Summary) {
	for slot, quantity := range m.fans() {
		for i, date := range m.dates {
			d.add(subject{quantity: quantity, year: result.Number(date.year), percent: slot == shortRateOutput, detail: date.steps < m.steps}, summaryAt(summaries, m.output(i, slot)))
		}
	}
	horizon := result.Number(m.dates[len(m.dates)-1].year)
	for fund, f := range m.rankedFunds() {
		d.add(subject{quantity: "fund_value", owner: f.Name, year: horizon, detail: true}, summaryAt(summaries, m.output(len(m.dates), fund)))
	}
}
