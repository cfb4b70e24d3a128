package scenario

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
)

// allFunds is the name under which a total is drawn beside its parts.
const allFunds = "All funds"

func premiumAxisOf(v view, guarantee string) result.Axis {
	return result.Axis{Label: "Premium, % of " + unitWords(v, guarantee), Percent: true, Reference: new(0.0)}
}

func (j guaranteeJob) headlines(v view) []string {
	return slices.Concat(j.priceHeadlines(v), worldHeadlines(v), historyHeadlines(v))
}

func (j guaranteeJob) priceHeadlines(v view) []string {
	return sentences(v.of(premiumsTable).Where("level", "total"), "guarantee", premiumsTable, func(r result.Record) string {
		name, years := inQuotes(r.Text("guarantee")), result.Count(j.scheme.Years, "year")
		switch unit := unitWords(v, r.Text("guarantee")); {
		case r.Has("closed_form"):
			return fmt.Sprintf("Guarantee %s, for %s, is worth %s of %s.%s", name, years, r.Show("closed_form"), unit, checkWords(r))
		case r.Has("estimate"):
			return fmt.Sprintf("Guarantee %s, for %s, is worth an estimated %s of %s (%s). It has no closed form to check that against.",
				name, years, r.Show("estimate"), unit, estimateDoubt(r))
		}
		return fmt.Sprintf("Guarantee %s has no price here: it has no closed form, and no paths were simulated.", name)
	})
}

func (j guaranteeJob) caveat(v view) string {
	if len(v.rows[paymentsTable.Name]) == 0 {
		return "A premium is a risk-neutral price, not a forecast of what will be paid."
	}
	caveat := "Premiums and the percentiles of discounted payments are risk-neutral: they price a guarantee, and are not a forecast of what will be paid."
	if j.world != nil {
		caveat += " Real-world figures are not prices, and are only as good as the funds' mean returns."
	}
	return caveat
}

func (j guaranteeJob) charts(v view) []result.Chart {
	premiums := v.of(premiumsTable)
	return slices.Concat(
		chartsBy(premiums, "guarantee", func(name string, rows result.Records) result.Chart {
			return premiumsByFund(name, premiumAxisOf(v, name), rows)
		}),
		chartsBy(v.of(subsidyTable), "guarantee", subsidyChart),
		worldCharts(v),
		chartsBy(v.of(replayTestsTable), "guarantee", historyChart),
		chartsBy(v.of(paymentsTable).Where("quantity", "discounted_payments"), "guarantee", func(name string, rows result.Records) result.Chart {
			return noting(v.histogram("Discounted payments under "+inQuotes(name)+", on risk-neutral paths",
				result.Axis{Label: "Present value, % of " + unitWords(v, name), Percent: true}, rows, name), "These are not real-world odds.")
		}),
		chartsBy(premiums, "guarantee", func(name string, rows result.Records) result.Chart {
			return gapsByName("Simulation against closed form: "+inQuotes(name), result.Axis{Label: "Estimate less closed form, points", Percent: true},
				slices.Concat(rows.Where("level", "total"), rows.Where("level", "segment"), rows.Where("level", "fund")), premiumOwner)
		}),
	)
}

func premiumOwner(r result.Record) string {
	if r.Text("level") == "segment" {
		return r.Text("name") + " (segment)"
	}
	return cmp.Or(r.Text("name"), allFunds)
}

// premiumOf prefers the closed form, which has no error.
func premiumOf(r result.Record) result.Point {
	p := meanPoint(r, "estimate")
	if r.Has("closed_form") {
		p = result.Point{X: r.Number("closed_form")}
	}
	p.Alert = disagrees(r)
	return p
}

func premiumsByFund(name string, axis result.Axis, rows result.Records) result.Chart {
	funds, total := rows.Where("level", "fund"), rows.Where("level", "total")[0]
	largest := funds.Ascending(func(r result.Record) float64 { return -r.Number("assets") })[:min(len(funds), mostCategories)]
	c := bars("Premium of "+inQuotes(name)+" by fund", axis, largest.Ascending(func(r result.Record) float64 { return -premiumOf(r).X }),
		func(r result.Record) (string, result.Point) { return r.Text("name"), premiumOf(r) })
	c.X.Reference = nil
	if average := premiumOf(total).X; total.Has("closed_form") || total.Has("estimate") {
		c.X.Reference, c.Note = &average, "The line is the premium for all funds, weighted by assets."
	}
	if !total.Has("closed_form") {
		c = noting(c, errorBarsNote)
	}
	return noting(c, cutNote(mostCategories, len(funds), "largest"))
}

// figures are each total, with its segments, or else its funds, if they are few.
func (j guaranteeJob) figures(v view) (all []figure) {
	for _, rows := range v.of(premiumsTable).By("guarantee") {
		name := rows[0].Text("guarantee")
		m := measure{"premium of " + inQuotes(name), " of " + unitWords(v, name), premiumAxisOf(v, name)}
		parts := rows.Where("level", "segment")
		if len(parts) == 0 {
			parts = rows.Where("level", "fund")
		}
		if len(parts) == 1 || len(parts) >= mostCurves {
			parts = nil
		}
		for i, r := range slices.Concat(rows.Where("level", "total"), parts) {
			owner := cmp.Or(input.Shorten(r.Text("name")), allFunds)
			f := m.exact(r, "closed_form", owner)
			if !r.Has("closed_form") {
				f = m.mean(r, "estimate", "std_error", owner)
				f.doubt = estimateDoubt(r)
			}
			f.minor = i > 0
			all = append(all, f)
		}
	}
	return all
}
