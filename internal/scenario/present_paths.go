package scenario

import (
	"fmt"
	"slices"

	"github.com/halley-risk/halley/internal/result"
)

var (
	shortRateAxis = result.Axis{Label: "Short rate, % a year", Percent: true}
	discountAxis  = result.Axis{Label: "Value today of 1 paid then"}
	growthAxis    = result.Axis{Label: "Value, per unit today", Reference: new(1.0)}
)

func (j pathsJob) horizon() string { return result.Count(j.dates[len(j.dates)-1].year, "year") }

func (j pathsJob) headlines(v view) []string {
	bond := v.of(bondsTable).Last("maturity")[0]
	all := []string{fmt.Sprintf("A payment of 1 in %s is worth %s today.%s", j.horizon(), bond.Show("closed_form"), checkWords(bond))}
	for _, q := range [][2]string{{"short_rate", "the short rate"}, {"sector_value", "the value of 1 invested in the sector"}} {
		if rows := v.of(marketPercentilesTable).Where("quantity", q[0]).Last("year"); len(rows) > 0 {
			all = append(all, fmt.Sprintf("On risk-neutral paths, after %s, %s has %s.", j.horizon(), q[1], spreadWords(rows)))
		}
	}
	return all
}

func (j pathsJob) caveat(view) string {
	return "These paths are risk-neutral: they reproduce today's prices, and are not a forecast."
}

func (j pathsJob) charts(v view) []result.Chart {
	of := func(quantity string) result.Records { return v.of(marketPercentilesTable).Where("quantity", quantity) }
	bonds := v.of(bondsTable)
	prices := curve("Bond's price", result.DashedLine, bonds, "maturity", "closed_form")
	discounts := fan("Discount factor, on risk-neutral paths", elapsedAxis, discountAxis, of("discount_factor"), prices)
	if len(discounts.Series) == 0 {
		discounts.Title, discounts.Series = "Bonds' prices", []result.Series{prices}
	}
	return slices.Concat([]result.Chart{
		fan("Short rate, on risk-neutral paths", elapsedAxis, shortRateAxis, of("short_rate")),
		v.histogram("Short rate after "+j.horizon()+", on risk-neutral paths", shortRateAxis, of("short_rate").Last("year"), ""),
		fan("Sector's value, on risk-neutral paths", elapsedAxis, growthAxis, of("sector_value")),
		ranges("Funds' values after "+j.horizon()+", on risk-neutral paths", growthAxis, of("fund_value"), "fund"),
		discounts,
		gapsByYear("Simulation against closed form: bonds", result.Axis{Label: "Mean discount factor less price, per 1"}, bonds, "maturity"),
	}, chartsBy(v.of(martingaleTable), "fund", func(name string, rows result.Records) result.Chart {
		return gapsByYear("Martingale test: "+inQuotes(name), result.Axis{Label: "Mean discounted value, % above today's", Percent: true}, rows, "year")
	}))
}

func (j pathsJob) figures(v view) []figure {
	all := []figure{measure{"price of 1 paid at the horizon", "", discountAxis}.exact(v.of(bondsTable).Last("maturity")[0], "closed_form", "")}
	if rows := v.of(marketPercentilesTable).Where("quantity", "short_rate").Last("year"); len(rows) > 0 {
		all = append(all, measure{"risk-neutral short rate at the horizon", "", shortRateAxis}.middle(rows, ""))
	}
	return all
}
