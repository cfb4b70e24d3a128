package scenario

import (
	"fmt"

	"github.com/halley-risk/halley/internal/result"
)

var (
	pensionLevelAxis = result.Axis{Label: "% of pensions with no balancing", Percent: true, Reference: new(1.0)}
	pensionLossAxis  = result.Axis{Label: "% of pensions' present value", Percent: true}
)

func lowestRatio(sheets result.Records) result.Record {
	return sheets.Ascending(func(r result.Record) float64 { return r.Number("balance_ratio") })[0]
}

func (j notionalJob) headlines(v view) (all []string) {
	if sheets := v.of(balanceSheetTable); j.system != nil {
		low := lowestRatio(sheets)
		all = append(all, fmt.Sprintf("In the central projection, the balance ratio of assets to liabilities is %s in %s, and at its lowest %s in %s.",
			sheets[0].Show("balance_ratio"), sheets[0].Show("year"), low.Show("balance_ratio"), low.Show("year")))
	} else if len(sheets) > 0 {
		r, consequence := sheets[len(sheets)-1], "not below 1, so it does not start balancing"
		if r.Number("balance_ratio") < 1 {
			consequence = "below 1, which calls for balancing"
		}
		all = append(all, fmt.Sprintf("In %s assets are %s and liabilities %s. The balance ratio is %s: %s.",
			r.Show("year"), r.Show("assets"), r.Show("liabilities"), r.Show("balance_ratio"), consequence))
	}
	for _, r := range v.of(balancingTable).Last("year") {
		all = append(all, fmt.Sprintf("Balancing has started by %s on %s.", r.Show("year"), chanceWords(r, "started", "started_std_error")),
			fmt.Sprintf("The share of pensions' present value that it takes has %s.", spreadWords(v.of(notionalPercentilesTable).Where("quantity", "pension_loss"))))
	}
	for _, r := range v.of(contributionAssetTable).Last("year") {
		all = append(all, fmt.Sprintf("The contribution asset of %s is %s: smoothed contributions of %s, times a turnover duration of %s years.",
			r.Show("year"), r.Show("contribution_asset"), r.Show("smoothed_contributions"), r.Show("turnover_duration")))
	}
	for _, r := range v.of(turnoverTable) {
		all = append(all, fmt.Sprintf("By the data by age, money stays %s years in the system, and the liability to pensioners is %s.",
			r.Show("turnover_duration"), r.Show("liability_pensioners")))
	}
	return all
}

func (j notionalJob) caveat(v view) string { return simulatedCaveat(v) }

func (j notionalJob) charts(v view) []result.Chart {
	sheets, balancing, assets, divisors := v.of(balanceSheetTable), v.of(balancingTable), v.of(contributionAssetTable), v.of(divisorsTable)
	of := func(quantity string) result.Records {
		return v.of(notionalPercentilesTable).Where("quantity", quantity)
	}
	// A central projection is drawn alone if there are no percentiles around it.
	around := func(title string, y result.Axis, rows result.Records, column string) result.Chart {
		if len(of(column)) == 0 {
			return result.Chart{Title: title, X: calendarAxis, Y: y, Series: []result.Series{curve("", result.Line, rows, "year", column)}}
		}
		return fan(title, calendarAxis, y, of(column), curve("Central", result.DashedLine, rows, "year", column))
	}
	return []result.Chart{
		around("Balance ratio", ratioAxis, sheets, "balance_ratio"),
		{Title: "Assets and liabilities", X: calendarAxis, Y: moneyAxis("Value"), Series: []result.Series{
			curve("Assets", result.Line, sheets, "year", "assets"), curve("Liabilities", result.Line, sheets, "year", "liabilities"),
			curve("Buffer fund", result.Line, sheets, "year", "buffer_fund")}},
		around("Level of pensions", pensionLevelAxis, v.of(projectionTable), "pension_level"),
		v.histogram("What balancing takes from pensions", pensionLossAxis, of("pension_loss"), ""),
		fan("Buffer fund", calendarAxis, result.Axis{Label: "Years of pensions", Reference: new(0.0)}, of("buffer_fund_ratio")),
		{Title: "Chance of balancing", X: calendarAxis, Y: chanceAxis, Note: errorBarsNote, Series: []result.Series{
			chanceCurve("Has started", balancing, "started", "started_std_error"), chanceCurve("Is on", balancing, "active", "active_std_error")}},
		{Title: "Contribution asset", X: calendarAxis, Y: moneyAxis("Value"), Series: []result.Series{
			curve("Smoothed", result.Line, assets, "year", "contribution_asset"), curve("Unsmoothed", result.Line, assets, "year", "unsmoothed_asset")}},
		{Title: "Divisors by age", X: result.Axis{Label: "Age in years", Whole: true}, Y: result.Axis{Label: "Years of pension"}, Series: []result.Series{
			curve("Annuity", result.Line, divisors, "age", "annuity_divisor"), curve("Economic", result.Line, divisors, "age", "economic_divisor")}},
	}
}

func (j notionalJob) figures(v view) (all []figure) {
	if sheets := v.of(balanceSheetTable); len(sheets) > 0 {
		name := "lowest balance ratio"
		if j.system != nil {
			name = "lowest central balance ratio"
		}
		all = append(all, measure{name, "", ratioAxis}.exact(lowestRatio(sheets), "balance_ratio", ""))
	}
	for _, r := range v.of(balancingTable).Last("year") {
		all = append(all, measure{"chance that balancing starts", "", chanceAxis}.chance(r, "started", "started_std_error", ""),
			measure{"share of pensions that balancing takes", "", pensionLossAxis}.middle(v.of(notionalPercentilesTable).Where("quantity", "pension_loss"), ""))
	}
	for _, r := range v.of(contributionAssetTable).Last("year") {
		all = append(all, measure{"last contribution asset", "", moneyAxis("Value")}.exact(r, "contribution_asset", ""))
	}
	for _, r := range v.of(turnoverTable) {
		all = append(all, measure{"turnover duration", " years", result.Axis{Label: "Years"}}.exact(r, "turnover_duration", ""))
	}
	return all
}
