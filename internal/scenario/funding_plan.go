package scenario

import (
	"slices"

	"github.com/halley-risk/halley/balance/amortize"
	"github.com/halley-risk/halley/balance/funding"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
)

var valuationQuantity = quantity{Range: limits.Valuation, percentAllowed: true, refuseFrom: 1, warnFrom: 0.25}

// countOf reads the optional column count, which is 1 by default.
func countOf(row, first fields) float64 {
	if !row.has("count") && !first.has("count") {
		return 1
	}
	return row.numberOr0(first, "count", amountQuantity)
}

func readStudy(top fields) (s funding.Study) {
	s.RetirementAge, s.Interest = top.age("retirement_age"), top.number("interest", valuationQuantity)
	s.SalaryGrowth = top.or("salary_growth", "0").number("salary_growth", valuationQuantity)
	if top.has("members") || !top.has("pensioners") {
		s.Members = readMembers(top, s.RetirementAge, s.SalaryGrowth)
	}
	if top.has("pensioners") {
		rows := top.table("pensioners", columnsOf([]string{"age", "pension"}, "count"), limits.Members)
		for _, row := range rows {
			s.Pensioners = append(s.Pensioners, funding.Pensioner{Age: row.age("age"), Count: countOf(row, rows[0]), Pension: row.number("pension", amountQuantity)})
		}
	}
	s.Benefit = readBenefit(top, len(s.Members) > 0)
	s.Mortality = readMortality(top, s.Benefit.AnnuityFactor == 0 || len(s.Pensioners) > 0)
	if s.Benefit.AnnuityFactor > 0 && len(s.Pensioners) > 0 {
		top.warn(top.node.Get("annuity_factor").Place, "annuity_factor values new pensions only; today's pensioners are valued on the life table")
	}
	if young := slices.IndexFunc(s.Members, func(m funding.Member) bool { return m.EntryAge < s.Mortality.Table.FirstAge }); young >= 0 && s.Mortality.Select == nil {
		top.fail(top.node.Get("members").Place, "row %d of members: the life table starts at age %d; want it to cover age %d, the entry age",
			young+1, s.Mortality.Table.FirstAge, s.Members[young].EntryAge)
	}
	s.Methods = namedList(top, "methods", funding.Methods(), funding.Methods())
	projection := top.optionalChild("projection", "years", "exits", "return")
	s.Years, s.NoDeaths = int(projection.or("years", "0").whole("years", 0, 200)), !projection.or("exits", "true").truth("exits")
	if top.has("change") {
		f := top.child("change", "year", "method")
		s.Change = &funding.Change{Year: int(f.whole("year", 1, 200)), Method: named(f, "method", funding.Methods())}
	}
	if top.has("fund") {
		s.Fund = new(top.number("fund", amountQuantity))
	}
	repayment := top.optionalChild("repayment", "method", "years", "refunds")
	if s.Repayment.AllowRefunds = repayment.or("refunds", "false").truth("refunds"); repayment.has("method") || repayment.has("years") {
		s.Repayment.Method, s.Repayment.Years = named(repayment, "method", amortize.Methods()), int(repayment.whole("years", 1, 200))
	}
	if projection.has("return") {
		s.Experience.ExcessReturn = projection.number("return", valuationQuantity) - s.Interest
	}
	if top.has("risk") {
		readExperience(top.child("risk", "volatility", "wage_volatility", "wage_correlation", "rates", "pass_through", "threshold"), &s)
	}
	return s
}

func readMembers(top fields, retirementAge int, growth float64) (members []funding.Member) {
	rows := top.table("members", columnsOf([]string{"entry_age", "age"}, "count", "salary", "entry_salary"), limits.Members)
	for _, row := range rows {
		m := funding.Member{EntryAge: row.age("entry_age"), Age: row.age("age"), Count: countOf(row, rows[0])}
		switch {
		case m.EntryAge > m.Age:
			row.fail(row.node.Place, "%sentry_age is %d and age is %d; want an entry age up to the age", row.prefix, m.EntryAge, m.Age)
		case m.Age > retirementAge || m.EntryAge == retirementAge:
			row.fail(row.node.Place, "%sentry_age is %d and age is %d; want entry before retirement_age, %d, and an age up to it", row.prefix, m.EntryAge, m.Age, retirementAge)
		}
		switch {
		case row.has("salary") == row.has("entry_salary"):
			row.fail(row.node.Place, "%s has both or neither of salary and entry_salary; want one", row.title)
		case row.has("salary"):
			m.Salary = row.number("salary", amountQuantity)
		default:
			m.Salary = row.number("entry_salary", amountQuantity) * vec.Exp(float64(m.Age-m.EntryAge)*vec.Log1p(growth))
		}
		members = append(members, m)
	}
	return members
}

func readBenefit(top fields, needed bool) (b funding.Benefit) {
	f := top.optionalChild("benefit", "replacement_rate", "accrual_rate", "indexation", "paid_from")
	if needed && f.has("replacement_rate") == f.has("accrual_rate") {
		f.fail(f.node.Place, "benefit has both or neither of replacement_rate and accrual_rate; want one")
	}
	b.ReplacementRate, b.AccrualRate = f.numberOr0(f, "replacement_rate", replacementQuantity), f.numberOr0(f, "accrual_rate", quantity{Range: limits.Norm, percentAllowed: true, refuseFrom: 1})
	b.Indexation = f.or("indexation", "0").number("indexation", rateQuantity)
	b.FromFund = f.or("paid_from", "annuity").choice("paid_from", "annuity", "fund") == "fund"
	b.AnnuityFactor = top.numberOr0(top, "annuity_factor", quantity{Range: limits.Range{Max: limits.MaxAge, AboveMin: true}})
	if b.AnnuityFactor > 0 && b.Indexation != 0 {
		f.warn(f.node.Place, "annuity_factor is used as it is, so it must already allow for the indexation")
	}
	return b
}

func readExperience(f fields, s *funding.Study) {
	if s.Years == 0 {
		f.fail(f.node.Place, "risk has no years to act in; want projection: {years: ...}")
	}
	e, volatility := &s.Experience, quantity{Range: limits.Share, percentAllowed: true, refuseFrom: 1, warnFrom: 0.45}
	e.Volatility, e.WageVolatility = f.or("volatility", "0").number("volatility", volatility), f.or("wage_volatility", "0").number("wage_volatility", spreadQuantity)
	e.WageCorrelation = f.or("wage_correlation", "0").number("wage_correlation", correlationQuantity)
	s.Threshold = f.or("threshold", "100%").number("threshold", quantity{Range: limits.Replacement, percentAllowed: true})
	if f.has("rates") || f.has("pass_through") {
		e.Rates, e.RateCorrelation, _ = readRates(f, float64(s.Years))
		if e.PassThrough = f.or("pass_through", "1").number("pass_through", shareQuantity); s.Benefit.AnnuityFactor > 0 {
			f.warn(f.node.Place, "annuity_factor does not move with rates, so their risk is understated")
		}
	}
}
