package scenario

import (
	"slices"

	"github.com/halley-risk/halley/balance/payg"
	"github.com/halley-risk/halley/internal/result"
)

var (
	balanceColumns = []result.Column{
		{Name: "horizon"}, {Name: "last_year", Detail: true},
		{Name: "income_rate", Label: "income", Percent: true, Digits: 2}, {Name: "cost_rate", Label: "cost", Percent: true, Digits: 2},
		{Name: "balance", Percent: true, Digits: 2}, {Name: "unfunded_obligation", Label: "unfunded"},
		{Name: "first_deficit_year", Label: "deficit"}, {Name: "depletion_year", Label: "depleted"},
		{Name: "tax_rise", Percent: true, Digits: 2}, {Name: "benefit_cut", Percent: true, Digits: 1},
	}
	annualColumns = []result.Column{
		{Name: "year"}, {Name: "payroll", Detail: true}, {Name: "income", Detail: true}, {Name: "cost", Detail: true}, {Name: "interest", Percent: true, Digits: 2, Detail: true},
		{Name: "income_rate", Percent: true, Digits: 2}, {Name: "cost_rate", Percent: true, Digits: 2}, {Name: "balance", Percent: true, Digits: 2},
		{Name: "reserve"}, {Name: "trust_fund_ratio", Digits: 2}, {Name: "payable", Percent: true, Digits: 1},
	}
	reformColumn = []result.Column{{Name: "reform"}}

	balanceTable = result.Table{Name: "balance", Columns: balanceColumns,
		Title: "Central projection: rates in % of payroll, and the tax rise or benefit cut that closes the gap"}
	reformBalanceTable = result.Table{Name: "reform_balance", Title: "Central projection of each reform",
		Columns: slices.Concat(reformColumn, hiding(balanceColumns, "first_deficit_year", "tax_rise", "benefit_cut"), []result.Column{{Name: "balance_change", Label: "change", Percent: true, Digits: 2}})}
	annualTable       = result.Table{Name: "annual", Title: "Central projection by year", Columns: annualColumns}
	reformAnnualTable = result.Table{Name: "reform_annual", Title: "Central projection of each reform by year", Columns: slices.Concat(reformColumn, annualColumns)}
	populationTable   = result.Table{Name: "population", Title: "Central population in the middle of each year", Columns: []result.Column{
		{Name: "year"}, {Name: "under_20"}, {Name: "from_20_to_64"}, {Name: "from_65"}, {Name: "total"}, {Name: "aged_dependency_ratio", Digits: 3},
	}}
	calibrationTable = result.Table{Name: "calibration", Title: "Calibration: official amounts over the model's", Columns: []result.Column{
		{Name: "year"}, {Name: "payroll"}, {Name: "old_age_cost"}, {Name: "disability_cost"}, {Name: "contributions"}, {Name: "benefit_tax"},
	}}
)

// hiding keeps the named columns out of the terminal.
func hiding(columns []result.Column, names ...string) []result.Column {
	columns = slices.Clone(columns)
	for i, c := range columns {
		columns[i].Detail = c.Detail || slices.Contains(names, c.Name)
	}
	return columns
}

func numbers(values ...float64) (cells []result.Cell) {
	for _, x := range values {
		cells = append(cells, result.Number(x))
	}
	return cells
}

// yearCell is null for the year 0, which stands for none.
func yearCell(year int) result.Cell {
	if year == 0 {
		return result.Cell{}
	}
	return result.Number(float64(year))
}

// skipsYear keeps the terminal to the first year, the last, and every tenth.
func skipsYear(year, first, years int) bool {
	return year != first && year != first+years-1 && year%10 != 0
}

func (j paygJob) centralRows(c payg.Central, growth *float64) (tableRows, error) {
	rows := tableRows{}
	baseline, err := j.balances(c.Baseline, growth)
	if err != nil {
		return nil, err
	}
	for _, b := range baseline {
		rows.add(balanceTable, false, b.cells()...)
	}
	if err := j.addAnnual(rows, annualTable, c.Baseline); err != nil {
		return nil, err
	}
	for i, projection := range c.Reforms {
		name := result.Text(j.system.Reforms[i].Name)
		reformed, err := j.balances(projection, growth)
		if err != nil {
			return nil, err
		}
		for k, b := range reformed {
			rows.add(reformBalanceTable, b.years != j.years, slices.Concat([]result.Cell{name}, b.cells(), numbers(b.Balance.Balance-baseline[k].Balance.Balance))...)
		}
		if err := j.addAnnual(rows, reformAnnualTable, projection, name); err != nil {
			return nil, err
		}
	}
	for _, h := range c.Population {
		rows.add(populationTable, true, numbers(float64(h.Year), h.Under20, h.From20To64, h.From65, h.Under20+h.From20To64+h.From65, h.From65/h.From20To64)...)
	}
	for _, f := range c.Scalings {
		rows.add(calibrationTable, true, numbers(float64(f.Year), f.Payroll, f.OldAgeCost, f.DisabilityCost, f.Contributions, f.BenefitTax)...)
	}
	return rows, nil
}

// A horizon of 0 years is infinite.
type horizon struct {
	first, years int
	payg.Balance
}

func (h horizon) cells() []result.Cell {
	span := []result.Cell{result.Text("infinite"), {}}
	if h.years > 0 {
		span = numbers(float64(h.years), float64(h.first+h.years-1))
	}
	return slices.Concat(span, numbers(h.IncomeRate, h.CostRate, h.Balance.Balance, h.UnfundedObligation),
		[]result.Cell{yearCell(h.FirstDeficit), yearCell(h.Depletion)}, numbers(h.TaxRise, h.BenefitCut))
}

func (j paygJob) balances(p payg.Projection, growth *float64) (all []horizon, err error) {
	for _, years := range append(slices.DeleteFunc([]int{25, 50, 75}, func(years int) bool { return years >= j.years }), j.years) {
		b, err := p.Balance(years)
		if err != nil {
			return nil, err
		}
		all = append(all, horizon{j.first, years, b})
	}
	if growth == nil {
		return all, nil
	}
	b, err := p.InfiniteBalance(*growth)
	return append(all, horizon{Balance: b}), err
}

// addAnnual shows no labelled rows in the terminal.
func (j paygJob) addAnnual(rows tableRows, t result.Table, p payg.Projection, labels ...result.Cell) error {
	years, err := p.Annual()
	for _, y := range years {
		rows.add(t, len(labels) > 0 || skipsYear(y.Year, j.first, j.years), slices.Concat(labels, numbers(
			float64(y.Year), y.Payroll, y.Income, y.Cost, y.Interest, y.IncomeRate, y.CostRate, y.IncomeRate-y.CostRate, y.Reserve, y.TrustFundRatio, y.Payable))...)
	}
	return err
}
