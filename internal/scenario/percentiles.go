package scenario

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sourcegraph/conc/iter"

	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/sim"
)

// subjectColumns say what a distribution is of. The owner's says whose it is, and
// may be left out.
func subjectColumns(owner string) []result.Column {
	return slices.DeleteFunc([]result.Column{{Name: "quantity"}, {Name: owner}, {Name: "year"}, {Name: "percentile"}},
		func(c result.Column) bool { return c.Name == "" })
}

func percentilesTable(title, owner string, percent bool) result.Table {
	return result.Table{Name: "percentiles", Title: title, Columns: append(subjectColumns(owner),
		result.Column{Name: "value", Percent: percent}, result.Column{Name: "lower", Percent: percent}, result.Column{Name: "upper", Percent: percent})}
}

type subject struct {
	quantity, owner string
	ownerless       bool        // the table has no column for an owner
	year            result.Cell // null for the whole horizon
	percent         bool        // shown in per cent, in a column that is not
	// The terminal leaves out a detail, and shows what is brief at three percentiles.
	detail, brief bool
}

func (of subject) hides(percent float64) bool {
	return of.detail || of.brief && percent != 2.5 && percent != 50 && percent != 97.5
}

func (of subject) cells(more ...result.Cell) []result.Cell {
	if of.ownerless {
		return slices.Concat([]result.Cell{result.Text(of.quantity), of.year}, more)
	}
	return slices.Concat([]result.Cell{result.Text(of.quantity), result.Text(of.owner), of.year}, more)
}

// distributions adds percentiles to a table, and keeps the first error.
type distributions struct {
	*session
	ctx      context.Context
	rows     tableRows
	table    result.Table
	trailing []result.Cell // for the table's further columns
	err      error
}

func (d *distributions) percentilesOf(summary sim.Summary) (percentiles []sim.Percentile) {
	if d.err == nil {
		d.err = d.ctx.Err()
	}
	if d.err == nil && summary.Paths > 0 {
		percentiles, d.err = summary.Percentiles(d.percentiles...)
	}
	return percentiles
}

func (d *distributions) add(of subject, summary sim.Summary) {
	d.addPercentiles(of, summary, d.percentilesOf(summary))
}

func (d *distributions) addPercentiles(of subject, summary sim.Summary, percentiles []sim.Percentile) {
	of.ownerless = d.table.Columns[1].Name == "year"
	if !of.detail && summary.Paths > 0 {
		d.samples = append(d.samples, sample{of, summary})
	}
	for _, p := range percentiles {
		reach := (p.Upper - p.Lower) / 2
		if math.IsInf(reach, 0) {
			reach = math.Abs(p.Value) / 10
		}
		cells := []result.Cell{result.Number(p.Percent)}
		for _, x := range []float64{p.Value, p.Lower, p.Upper} {
			cell := result.Estimate(x, reach)
			cell.Percent = of.percent
			cells = append(cells, cell)
		}
		d.rows.add(d.table, of.hides(p.Percent), of.cells(append(cells, d.trailing...)...)...)
	}
}

// addFan adds a quantity by year, of which the terminal shows the last.
func (d *distributions) addFan(quantity string, percent bool, firstYear int, byYear []sim.Summary) {
	// Hundreds of these, one after another, would leave a large machine idle.
	all, err := iter.Mapper[sim.Summary, []sim.Percentile]{MaxGoroutines: d.config.Workers}.MapErr(byYear, func(summary *sim.Summary) ([]sim.Percentile, error) {
		own := distributions{session: d.session, ctx: d.ctx}
		percentiles := own.percentilesOf(*summary)
		return percentiles, own.err
	})
	if d.err = cmp.Or(d.err, d.ctx.Err(), err); d.err != nil {
		return
	}
	for t, summary := range byYear {
		d.addPercentiles(subject{quantity: quantity, year: result.Number(float64(firstYear + t)), percent: percent, brief: true, detail: t < len(byYear)-1}, summary, all[t])
	}
}

// addShortfalls covers the requested percentiles in the upper tail.
func (d *distributions) addShortfalls(t result.Table, of subject, summary sim.Summary) {
	for _, percent := range d.percentiles {
		if percent < 90 || percent == 100 || d.err != nil {
			continue
		}
		var tail sim.Shortfall
		tail, d.err = summary.ExpectedShortfall(percent)
		d.rows.add(t, of.detail, of.cells(result.Number(percent), result.Estimate(tail.Value, tail.StdError), result.Estimate(tail.StdError, tail.StdError))...)
	}
}

// meanCells are a mean and its standard error.
func meanCells(s sim.Summary) []result.Cell {
	return []result.Cell{result.Estimate(s.Mean, s.StdError), result.Estimate(s.StdError, s.StdError)}
}
