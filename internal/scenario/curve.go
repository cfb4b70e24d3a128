package scenario

import (
	"slices"

	"github.com/halley-risk/halley/processes"
)

const maxCurvePoints = 20_000

// readCurve reads zero rates, or par yields to bootstrap.
func readCurve(f fields, years float64) processes.Curve {
	column := f.eitherColumn("curve", "maturity", "rate", "par_yield")
	var zeros []processes.ZeroRate
	var pars []processes.ParYield
	seen, longest := map[float64]bool{}, 0.0
	for _, row := range latestCurve(f, column) {
		maturity, rate := row.number("maturity", maturityQuantity), row.number(column, rateQuantity)
		if seen[maturity] {
			row.fail(row.node.Place, "%smaturity %v is given twice; want each once", row.prefix, maturity)
		}
		zeros, pars = append(zeros, processes.ZeroRate{Maturity: maturity, Rate: rate}), append(pars, processes.ParYield{Maturity: maturity, Yield: rate})
		seen[maturity], longest = true, max(longest, maturity)
	}
	curve, err := processes.NewCurve(zeros)
	if column == "par_yield" {
		curve, err = processes.NewParCurve(pars, int(f.or("coupons_per_year", "2").whole("coupons_per_year", 1, 12)))
	} else if f.has("coupons_per_year") {
		f.fail(f.node.Get("coupons_per_year").Place, "the curve has zero rates; want coupons_per_year only with a column par_yield")
	}
	if err != nil {
		f.fail(f.node.Place, "%v", err)
	} else if years > longest {
		f.warn(f.node.Get("curve").Place, "the curve ends at maturity %v, so its last forward rate is used up to year %v", longest, years)
	}
	return curve
}

// latestCurve takes the last day of a table of par yields that has several.
func latestCurve(f fields, column string) []fields {
	if column == "rate" {
		return f.table("curve", columnsOf([]string{"maturity", column}), maxCurvePoints)
	}
	rows, latest := f.table("curve", columnsOf([]string{"maturity", column}, "date"), 10*maxCurvePoints), ""
	for _, row := range rows {
		if row.has("date") || rows[0].has("date") {
			latest = max(latest, row.date("date"))
		}
	}
	all := len(rows)
	if rows = slices.DeleteFunc(rows, func(row fields) bool { return textOf(row.node, "date") != latest }); len(rows) < all && f.err == nil {
		f.warn(f.node.Get("curve").Place, "the curve is that of %s, the latest in the file; where: {date: %[1]s} picks a day", latest)
	}
	return rows
}
