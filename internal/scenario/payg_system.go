package scenario

import (
	"slices"
	"strconv"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/balance/payg"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/sim"
)

var (
	replacementQuantity = quantity{Range: limits.Replacement, percentAllowed: true, refuseFrom: 1}
	rateChangeQuantity  = quantity{Range: limits.RateChange, percentAllowed: true, refuseFrom: 1, warnFrom: 0.1}
	probabilityQuantity = quantity{Range: limits.Range{Max: 1, AboveMin: true, Percent: true}, percentAllowed: true}
)

func (j *paygJob) readSystem(top fields, opening payg.Projection) {
	s := &payg.System{Reserve: opening.Reserve, Timing: opening.Timing, Outlook: readOutlook(top, top), Scheme: readScheme(top)}
	j.system = s
	var uncertainty fields
	s.Outlook.Uncertainty, uncertainty = readUncertainty(top, "spread_paths")
	j.spreadPaths = int64(uncertainty.or("spread_paths", "4096").whole("spread_paths", 0, uint64(sim.MaxPaths)))
	if top.has("calibration") {
		f := top.child("calibration", "projection", "population", "assumptions", "economy", "scheme")
		s.Calibration = &payg.Calibration{Official: readOfficial(f), Outlook: readOutlook(top, f), Scheme: readScheme(f)}
		migrates := func(a cohort.Assumption) bool { return a.Migration != 0 }
		idles := func(a cohort.Assumption) bool { return a.Unemployment != 0 }
		for i, has := range []func(cohort.Assumption) bool{migrates, idles} {
			if slices.ContainsFunc(s.Calibration.Outlook.Assumptions, has) && !slices.ContainsFunc(s.Outlook.Assumptions, has) {
				top.warn(top.get("assumptions", "a table").Place, "%s is 0 in every year, but not in the calibration's assumptions", []string{"migration", "unemployment"}[i])
			}
		}
	}
	first, last := uint64(s.Outlook.FirstYear), uint64(s.Outlook.FirstYear+s.Outlook.Years-1)
	if top.has("reforms") {
		all := top.child("reforms")
		for _, e := range all.entries() {
			f := all.child(e.Key, "contribution_rate", "retirement_age", "benefit_level", "indexation", "all_benefits")
			if len(f.node.Entries) == 0 {
				f.fail(e.Place, "%s changes nothing; want at least one change", f.title)
			}
			var workingLonger float64
			change := func(key string, q quantity) payg.Change {
				if !f.has(key) {
					return payg.Change{}
				}
				c := f.child(key, "change", "from", "years", "working_longer")
				if key == "retirement_age" {
					workingLonger = c.or("working_longer", "0").number("working_longer", shareQuantity)
				} else {
					c.only("this change", "change", "from", "years")
				}
				return payg.Change{Amount: c.number("change", q), From: int(c.whole("from", first, last)), Years: int(c.or("years", "1").whole("years", 1, 200))}
			}
			reform := payg.Reform{
				Name: all.name(e), ContributionRate: change("contribution_rate", rateChangeQuantity), RetirementAge: change("retirement_age", quantity{Range: limits.AgeChange, ratioAllowed: true}),
				BenefitLevel: change("benefit_level", changeQuantity), Indexation: change("indexation", rateChangeQuantity), AllBenefits: change("all_benefits", changeQuantity),
			}
			reform.WorkingLonger = workingLonger
			s.Reforms = append(s.Reforms, reform)
		}
	}
	if top.has("solvency") {
		f := top.child("solvency", "probability", "from")
		j.probability = f.number("probability", quantity{Range: limits.Range{Max: 0.9999, AboveMin: true, Percent: true}, percentAllowed: true})
		s.SolvencyFrom = int(f.or("from", strconv.Itoa(s.Outlook.FirstYear)).whole("from", first, last))
	}
}

func readScheme(parent fields) payg.Scheme {
	f := parent.child("scheme", "contribution_rate", "benefit_tax", "replacement_rate", "claiming", "benefit_age", "wage_lag", "wage_indexation", "disability")
	s := payg.Scheme{
		ContributionRate: f.number("contribution_rate", quantity{Range: limits.Share, percentAllowed: true, refuseFrom: 1}),
		BenefitTax:       f.or("benefit_tax", "0").number("benefit_tax", mostOfQuantity),
		ReplacementRate:  f.number("replacement_rate", replacementQuantity), Claiming: f.profile("claiming", shareQuantity),
		WageLag: int(f.or("wage_lag", "0").whole("wage_lag", 0, 50)), WageIndexation: f.or("wage_indexation", "0").number("wage_indexation", shareQuantity),
	}
	if f.has("benefit_age") {
		s.BenefitAge = int(f.whole("benefit_age", 1, limits.MaxAge))
	}
	if f.has("disability") {
		d := f.child("disability", "replacement_rate", "ages", "wage_years")
		s.DisabilityReplacementRate, s.DisabilityAges = d.number("replacement_rate", replacementQuantity), d.profile("ages", shareLike(amountQuantity))
		s.DisabilityWageYears = int(d.or("wage_years", "1").whole("wage_years", 1, 50))
	}
	return s
}

func readOfficial(f fields) (all []payg.Official) {
	rows := f.table("projection", columnsOf([]string{"year", "payroll", "contributions", "old_age_cost"}, "disability_cost", "benefit_tax"), maxYearRows)
	for i, year := range ordered(rows, "year", true) {
		row := rows[i]
		all = append(all, payg.Official{Year: year, Amounts: payg.Amounts{
			Payroll: row.number("payroll", positiveQuantity), Contributions: row.number("contributions", amountQuantity), OldAgeCost: row.number("old_age_cost", amountQuantity),
			DisabilityCost: row.numberOr0(rows[0], "disability_cost", amountQuantity), BenefitTax: row.numberOr0(rows[0], "benefit_tax", amountQuantity),
		}})
	}
	return all
}
