package scenario

import (
	"slices"
	"strconv"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/pricing"
)

func is[Type pricing.Guarantee](g pricing.Guarantee) bool {
	_, ok := g.(Type)
	return ok
}

func followsSector(g pricing.Guarantee) bool {
	return is[pricing.Relative](g) || is[pricing.Statutory](g)
}

// unitOf says what a guarantee's figures are per unit of.
func unitOf(g pricing.Guarantee) string {
	if is[pricing.Maturity](g) {
		return "contributions"
	}
	return "assets"
}

var guaranteeKeys = map[string][]string{
	"fixed":     {"type", "minimum"},
	"relative":  {"type", "alpha", "beta", "capital"},
	"statutory": {"type", "window_months", "spread", "share", "absolute", "cap", "reserve", "refill_months"},
	"maturity":  {"type", "minimum", "contributions_per_year", "contribution_growth", "opening_balance", "contribution_fee", "asset_fee"},
}

func readGuarantees(all fields) (guarantees []pricing.Guarantee) {
	if n := len(all.node.Entries); n == 0 || n > limits.Guarantees {
		all.fail(all.node.Place, "there are %d guarantees; want 1 to %d, such as floor: {type: fixed, minimum: 0}", n, limits.Guarantees)
	}
	types, keys := []string{"fixed", "relative", "statutory", "maturity"}, []string{"type"}
	for _, name := range types {
		for _, key := range guaranteeKeys[name] {
			if !slices.Contains(keys, key) {
				keys = append(keys, key)
			}
		}
	}
	for _, e := range all.entries() {
		f := all.child(all.name(e), keys...)
		contract := f.choice("type", types...)
		f.only("a "+contract+" guarantee", guaranteeKeys[contract]...)
		switch contract {
		case "fixed":
			guarantees = append(guarantees, pricing.Fixed{Name: e.Key, Minimum: f.number("minimum", rateQuantity)})
		case "relative":
			guarantees = append(guarantees, pricing.Relative{
				Name: e.Key, Alpha: f.number("alpha", spreadQuantity), Beta: f.number("beta", shareQuantity), Capital: f.or("capital", "0").number("capital", spreadQuantity),
			})
		case "statutory":
			guarantees = append(guarantees, readStatutory(f, e.Key))
		case "maturity":
			guarantees = append(guarantees, readMaturity(f, e.Key))
		}
	}
	return guarantees
}

const maxMonths = 2400

func readStatutory(f fields, name string) pricing.Statutory {
	s := pricing.Statutory{
		Name: name, WindowMonths: int(f.whole("window_months", 1, maxMonths)), Spread: f.number("spread", spreadQuantity),
		Reserve: f.or("reserve", "0").number("reserve", spreadQuantity), RefillMonths: int(f.or("refill_months", "0").whole("refill_months", 0, maxMonths)),
	}
	if f.has("share") || f.has("absolute") {
		s.Share, s.Absolute = new(f.number("share", shareQuantity)), f.or("absolute", "false").truth("absolute")
	}
	if f.has("cap") {
		s.Cap = new(f.number("cap", rateQuantity))
	}
	return s
}

func readMaturity(f fields, name string) pricing.Maturity {
	m := pricing.Maturity{Name: name, Minimum: f.number("minimum", rateQuantity)}
	m.ContributionsPerYear, _ = strconv.Atoi(f.or("contributions_per_year", "12").choice("contributions_per_year", "0", "1", "2", "3", "4", "6", "12"))
	m.ContributionGrowth = f.or("contribution_growth", "0").number("contribution_growth", rateChangeQuantity)
	m.OpeningBalance = f.or("opening_balance", "0").number("opening_balance", quantity{Range: limits.Expiry})
	m.ContributionFee = f.or("contribution_fee", "0").number("contribution_fee", quantity{Range: limits.MostOf, percentAllowed: true, refuseFrom: 1, warnFrom: 0.25})
	m.AssetFee = f.or("asset_fee", "0").number("asset_fee", quantity{Range: limits.Norm, percentAllowed: true, refuseFrom: 1})
	return m
}
