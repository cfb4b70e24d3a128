package scenario

import (
	"math"
	"slices"

	"github.com/halley-risk/halley/balance/notional"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/result"
)

var (
	balanceSheetTable = result.Table{Name: "balance_sheet", Title: "Balance sheet; balancing starts at a ratio below 1", Columns: []result.Column{
		{Name: "year"}, {Name: "buffer_fund"}, {Name: "contribution_asset"}, {Name: "assets", Detail: true},
		{Name: "liability_contributors", Detail: true}, {Name: "liability_pensioners", Detail: true}, {Name: "liabilities"},
		{Name: "opening_surplus", Detail: true}, {Name: "result"}, {Name: "surplus", Detail: true},
		{Name: "balance_ratio", Digits: 4}, {Name: "funding_ratio", Percent: true, Digits: 2}, {Name: "contributors_share", Percent: true, Digits: 2, Detail: true},
	}}
	incomeStatementTable = result.Table{Name: "income_statement", Title: "Income statement", Columns: []result.Column{
		{Name: "year"}, {Name: "section"}, {Name: "item"}, {Name: "value"},
	}}
	contributionAssetTable = result.Table{Name: "contribution_asset", Title: "Contribution asset, smoothed by the rules of 2008 and not", Columns: []result.Column{
		{Name: "year"}, {Name: "smoothed_contributions"}, {Name: "turnover_duration"}, {Name: "contribution_asset"}, {Name: "unsmoothed_asset"},
	}}
	turnoverTable = result.Table{Name: "turnover", Title: "From the data by age", Columns: []result.Column{
		{Name: "retirement_age"}, {Name: "pay_in"}, {Name: "pay_out"}, {Name: "turnover_duration"}, {Name: "contribution_asset"}, {Name: "liability_pensioners"},
	}}
	divisorsTable = result.Table{Name: "divisors", Title: "Divisors and the liability to pensioners, by age", Columns: []result.Column{
		{Name: "age"}, {Name: "annuity_divisor"}, {Name: "economic_divisor"}, {Name: "liability"},
	}}
)

// A line of the income statement. Its item is also its column in table movements.
type line struct {
	section, item string
	value         *float64
}

func linesOf(m *notional.Movements) []line {
	return []line{
		{"buffer_fund", "contributions", &m.Contributions}, {"buffer_fund", "pensions_paid", &m.PensionsPaid},
		{"buffer_fund", "investment_return", &m.InvestmentReturn}, {"buffer_fund", "administration", &m.Administration},
		{"contribution_asset", "contribution_change", &m.ContributionChange}, {"contribution_asset", "turnover_duration_change", &m.TurnoverDurationChange},
		{"liabilities", "new_credits", &m.NewCredits}, {"liabilities", "indexation", &m.Indexation}, {"liabilities", "longevity", &m.Longevity},
		{"liabilities", "inheritance_gains", &m.InheritanceGains}, {"liabilities", "administration_deducted", &m.AdministrationDeducted},
		{"liabilities", "pensions_due", &m.PensionsDue},
	}
}

func (j *notionalJob) readAccounts(top fields) {
	var accounts []notional.Accounts
	rows := top.table("accounts", columnsOf([]string{"year", "buffer_fund", "contribution_asset", "liability_contributors", "liability_pensioners"}), maxYearRows)
	for i, year := range ordered(rows, "year", true) {
		row := rows[i]
		accounts = append(accounts, notional.Accounts{
			Year: year, BufferFund: row.number("buffer_fund", signedQuantity), ContributionAsset: row.number("contribution_asset", amountQuantity),
			LiabilityContributors: row.number("liability_contributors", amountQuantity), LiabilityPensioners: row.number("liability_pensioners", amountQuantity),
		})
	}
	var movements []notional.Movements
	place := top.get("accounts", "a table").Place
	if top.has("movements") {
		var items []string
		for _, l := range linesOf(&notional.Movements{}) {
			items = append(items, l.item)
		}
		rows, place = top.table("movements", columnsOf([]string{"year"}, items...), maxYearRows), top.node.Get("movements").Place
		for i, year := range ordered(rows, "year", false) {
			m := notional.Movements{Year: year}
			for _, l := range linesOf(&m) {
				*l.value = rows[i].numberOr0(rows[i], l.item, signedQuantity)
			}
			movements = append(movements, m)
		}
	}
	if err := j.addStatements(accounts, movements); err != nil {
		top.fail(place, "%v", err)
	}
}

func (j *notionalJob) addStatements(accounts []notional.Accounts, movements []notional.Movements) error {
	const mostShown = 15
	statements, err := notional.Statements(accounts, movements)
	for i, s := range statements {
		surplus, gain := s.Assets()-s.Liabilities(), math.NaN()
		if s.Changes != nil {
			gain = s.Changes.Result()
			j.addIncomeStatement(s, i < len(statements)-1 || j.system != nil)
		}
		j.central.add(balanceSheetTable, len(statements) > mostShown && skipsYear(s.Year, statements[0].Year, len(statements)), numbers(
			float64(s.Year), s.BufferFund, s.ContributionAsset, s.Assets(), s.LiabilityContributors, s.LiabilityPensioners, s.Liabilities(),
			surplus-gain, gain, surplus, s.BalanceRatio(), s.FundingRatio(), s.LiabilityContributors/s.Liabilities())...)
	}
	return err
}

func (j *notionalJob) addIncomeStatement(s notional.Statement, detail bool) {
	var items []line
	if s.Movements != nil {
		items = linesOf(s.Movements)
	}
	for _, total := range []line{
		{"buffer_fund", "total", &s.Changes.BufferFund}, {"contribution_asset", "total", &s.Changes.ContributionAsset},
		{"liabilities", "total", &s.Changes.Liabilities}, {"result", "total", new(s.Changes.Result())},
	} {
		for _, l := range append(slices.DeleteFunc(slices.Clone(items), func(l line) bool { return l.section != total.section }), total) {
			j.central.add(incomeStatementTable, detail, yearCell(s.Year), result.Text(l.section), result.Text(l.item), result.Number(*l.value))
		}
	}
}

func (j *notionalJob) readContributions(top fields) {
	rows := top.table("contributions", columnsOf([]string{"year", "contributions", "price_index", "turnover_duration"}), maxYearRows)
	var history []notional.ContributionYear
	for i, year := range ordered(rows, "year", true) {
		y := notional.ContributionYear{Year: year, Contributions: rows[i].number("contributions", positiveQuantity), PriceIndex: rows[i].number("price_index", positiveQuantity)}
		if i < len(rows)-1 || rows[i].has("turnover_duration") { // the last is not needed
			y.TurnoverDuration = rows[i].number("turnover_duration", yearsQuantity)
		}
		if history = append(history, y); i < min(3, len(rows)-1) {
			continue
		}
		a, err := notional.ContributionAsset(history)
		if err != nil {
			top.fail(rows[i].node.Place, "%v", err)
		}
		j.central.add(contributionAssetTable, false, numbers(float64(a.Year), a.Contributions, a.TurnoverDuration, a.Value, a.Unsmoothed)...)
	}
}

func (j *notionalJob) readCensus(top fields) {
	c := notional.Census{Norm: top.or("norm", "1.6%").number("norm", normQuantity)}
	rows := top.table("contributors", columnsOf([]string{"age", "credits", "insured", "insured_last_year"}), limits.MaxAge+1)
	for i, age := range ordered(rows, "age", true) {
		row := rows[i]
		c.Contributors = append(c.Contributors, notional.ContributorAge{
			Age: age, Credits: row.number("credits", amountQuantity), Insured: row.number("insured", positiveQuantity), InsuredLastYear: row.number("insured_last_year", positiveQuantity),
		})
	}
	rows = top.table("pensioners", columnsOf([]string{"age", "survivors", "pensions", "new_pensions", "ceased"}, "ceased_new", "divisor_1_year_ago", "divisor_2_years_ago"), limits.MaxAge+1)
	for i, age := range ordered(rows, "age", true) {
		row, divisor := rows[i], quantity{Range: limits.Age}
		c.Pensioners = append(c.Pensioners, notional.PensionerAge{
			Age: age, Survivors: row.number("survivors", amountQuantity), Pensions: row.number("pensions", amountQuantity), NewPensions: row.number("new_pensions", amountQuantity),
			Ceased: row.number("ceased", amountQuantity), CeasedNew: row.numberOr0(rows[0], "ceased_new", amountQuantity),
			EarlierDivisors: [2]float64{row.numberOr0(rows[0], "divisor_1_year_ago", divisor), row.numberOr0(rows[0], "divisor_2_years_ago", divisor)},
		})
	}
	v, err := c.Value()
	if err != nil {
		top.fail(top.get("pensioners", "a table").Place, "%v", err)
	}
	j.central.add(turnoverTable, false, numbers(float64(v.RetirementAge), v.PayIn, v.PayOut, v.TurnoverDuration, v.ContributionAsset, v.LiabilityPensioners)...)
	for _, d := range v.Divisors {
		if d.Annuity == 0 {
			continue // nobody lives to this age
		}
		j.central.add(divisorsTable, d.Age%5 != 0, numbers(float64(d.Age), d.Annuity, d.Economic, d.Liability)...)
	}
}
