package scenario

import (
	"cmp"
	"slices"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/pricing"
	"github.com/halley-risk/halley/sim"
)

// solvencyPercentile is Solvency II's, and is always reported.
const solvencyPercentile = 99.5

func withError(name, label string) []result.Column {
	return []result.Column{{Name: name, Label: label, Percent: true}, {Name: name + "_std_error", Label: "error", Percent: true}}
}

var (
	callsTable = result.Table{Name: "real_world_calls", Title: "Real world: the chance that the guarantor pays, in each year and by its end, and the mean payment", Columns: slices.Concat(
		[]result.Column{{Name: "guarantee"}, {Name: "year"}}, withError("probability", "in year"), withError("cumulative_probability", "by then"), withError("mean_payment", "mean"))}
	worldPaymentsTable = result.Table{Name: "real_world_percentiles", Columns: paymentsTable.Columns,
		Title: "Real world: percentiles of the payments of all years, not discounted, in % of today's assets\n(these are not prices)"}
	worldShortfallTable = result.Table{Name: "real_world_shortfall", Title: "Real world: the mean of those payments beyond each percentile", Columns: shortfallColumns}
	worldFundsTable     = result.Table{Name: "real_world_funds", Title: "Real world: each fund's chance of ever calling the guarantor, and its mean payments", Columns: slices.Concat(
		[]result.Column{{Name: "guarantee"}, {Name: "fund"}}, withError("probability", "chance"), withError("mean_payment", "mean"))}
)

func readRealWorld(top fields, s pricing.Scheme, funds []fundRow) *pricing.RealWorld {
	if !top.has("real_world") || !top.truth("real_world") {
		return nil
	}
	w := &pricing.RealWorld{Scheme: s}
	for _, f := range funds {
		f.row.get("mean_return", "one for every fund, as real_world is true")
		w.MeanReturns = append(w.MeanReturns, f.row.number("mean_return", returnQuantity))
	}
	if sector := top.child("sector"); sector.has("mean_return") {
		w.SectorMeanReturn = new(sector.number("mean_return", returnQuantity))
	}
	if _, err := w.Model(); err != nil {
		top.fail(top.node.Get("real_world").Place, "%v", err)
	}
	return w
}

func (j guaranteeJob) addRealWorld(d *distributions, side *session) error {
	if j.world == nil {
		return nil
	}
	model, err := j.world.Model()
	if err != nil {
		return err
	}
	summaries, err := side.simulate(d.ctx, model, headline{})
	if summaries == nil {
		return err
	}
	risks, err := j.world.Risk(summaries)
	if !slices.Contains(side.percentiles, solvencyPercentile) {
		side.percentiles = slices.Sorted(slices.Values(append(slices.Clone(side.percentiles), solvencyPercentile)))
	}
	world := distributions{session: side, ctx: d.ctx, rows: d.rows, table: worldPaymentsTable}
	for _, r := range risks {
		j.addRisk(&world, r)
	}
	d.samples, d.err = side.samples, cmp.Or(d.err, world.err)
	return err
}

func (j guaranteeJob) addRisk(d *distributions, r pricing.Risk) {
	const mostYears, fewCalls = 12, 100
	name := result.Text(r.Guarantee)
	add := func(of subject, payments sim.Summary) {
		of.quantity, of.owner = "real_world_payments", r.Guarantee
		d.add(of, payments)
		d.addShortfalls(worldShortfallTable, of, payments)
	}
	add(subject{}, r.Total)
	for i, y := range r.Years {
		year := result.Number(float64(y.Year))
		add(subject{year: year, detail: true}, y.Payments)
		d.rows.add(callsTable, len(r.Years) > mostYears && y.Year%5 != 0 && i > 0 && i < len(r.Years)-1,
			slices.Concat([]result.Cell{name, year}, meanCells(y.Called), meanCells(y.CalledBy), meanCells(y.Payments))...)
	}
	for i, f := range r.Funds {
		d.rows.add(worldFundsTable, true, slices.Concat([]result.Cell{name, result.Text(j.scheme.Market.Funds[i].Name)}, meanCells(f.Called), meanCells(f.Payments))...)
	}
	if called := last(r.Years).CalledBy.NonZero; called < fewCalls {
		d.warn("in the real world, guarantee %s is called on only %s, so its mean payments and shortfalls may be too low; more paths help", input.Quote(r.Guarantee), result.Count(called, "path"))
	}
}
