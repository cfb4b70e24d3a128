package scenario

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/halley-risk/halley/balance/amortize"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/sim"
)

var (
	scheduleTable = result.Table{Name: "schedule", Title: "The payment at each year's start, and the deficit left at its end", Columns: []result.Column{
		{Name: "method"}, {Name: "year"}, {Name: "payment"}, {Name: "deficit"}, {Name: "expected_payment", Detail: true}, {Name: "expected_deficit", Detail: true},
	}}
	legalTable = result.Table{Name: "legal", Title: "The tests of Royal Decree 1588/1999", Columns: []result.Column{
		{Name: "method"}, {Name: "half_term"}, {Name: "half_term_year", Detail: true}, {Name: "repaid_by_half_term", Label: "repaid", Percent: true, Digits: 2},
		{Name: "yearly"}, {Name: "smallest_fall", Percent: true, Digits: 2}, {Name: "first_failing_year", Label: "fails in"}, {Name: "term"}, {Name: "years"},
	}}
	complianceTable = result.Table{Name: "compliance", Title: "The chance of meeting each test under the scenario's returns", Columns: []result.Column{
		{Name: "method"}, {Name: "test"}, {Name: "probability", Percent: true}, {Name: "std_error", Percent: true},
	}}
)

var amortizationKind = kind{
	keys:   []string{"deficit", "years", "interest", "salary_growth", "member", "members", "decrements", "methods", "public_body", "risk"},
	tables: []result.Table{scheduleTable, legalTable, complianceTable, methodPercentilesTable},
	read:   readAmortizationJob,
}

type amortizationJob struct {
	debt       amortize.Debt
	methods    []amortize.Method
	investment amortize.Study
	atRisk     bool
	central    tableRows
}

func readDebt(top fields) amortize.Debt {
	d := amortize.Debt{Years: int(top.whole("years", 1, 200)), Interest: top.number("interest", rateQuantity), SalaryGrowth: top.or("salary_growth", "0").number("salary_growth", rateQuantity)}
	member := func(f fields, weight float64) {
		m := amortize.Member{Age: f.age("age"), RetirementAge: f.age("retirement_age"), Weight: weight}
		if d.Members = append(d.Members, m); m.Age >= m.RetirementAge {
			f.fail(f.node.Place, "%sage is %d; want less than retirement_age, %d", f.prefix, m.Age, m.RetirementAge)
		}
	}
	switch {
	case top.has("members") && (top.has("member") || top.has("deficit")):
		top.fail(top.node.Get("members").Place, "members has each one's deficit; want no member or deficit beside it")
	case top.has("members"):
		rows := top.table("members", columnsOf([]string{"age", "retirement_age", "deficit"}, "count"), limits.Members)
		for _, row := range rows {
			owed := float64(row.number("deficit", amountQuantity) * countOf(row, rows[0]))
			member(row, owed)
			d.Deficit += owed
		}
		if d.Deficit == 0 && len(d.Members) > 0 {
			d.Members[0].Weight = 1 // there is nothing to share
		}
	default:
		if d.Deficit = top.number("deficit", signedQuantity); top.has("member") {
			member(top.child("member", "age", "retirement_age"), 1)
		}
	}
	if len(d.Members) == 0 && top.has("decrements") {
		top.fail(top.node.Get("decrements").Place, "decrements apply to nobody; want a member or members")
	}
	return d
}

func readAmortizationJob(top fields) job {
	j := amortizationJob{debt: readDebt(top), atRisk: top.has("risk"), central: tableRows{}}
	possible := slices.DeleteFunc(amortize.Methods(), func(m amortize.Method) bool { return m.Internal() && len(j.debt.Members) == 0 })
	if j.methods = possible; top.has("methods") {
		j.methods = namedList(top, "methods", possible, possible)
	}
	if top.has("decrements") || slices.ContainsFunc(j.methods, amortize.Method.Internal) {
		j.debt.Decrements = readDecrements(top)
	}
	public := top.or("public_body", "false").truth("public_body")
	if j.atRisk {
		f := top.child("risk", "assets", "return", "volatility")
		j.investment = amortize.Study{Interest: j.debt.Interest, Assets: f.number("assets", amountQuantity), Return: j.debt.Interest, Volatility: f.number("volatility", volatilityQuantity)}
		if f.has("return") {
			j.investment.Return = f.number("return", rateQuantity)
		}
	}
	if j.debt.Deficit <= 0 {
		top.warn(top.file, "there is no deficit, so nothing is paid and the legal tests do not apply")
	}
	for _, m := range j.methods {
		if top.err != nil {
			break
		}
		s, err := j.debt.Schedule(m)
		if err != nil {
			top.fail(placeNamedIn(top, err), "%v", err)
			break
		}
		j.investment.Schedules = append(j.investment.Schedules, s)
		j.addSchedule(result.Text(m.String()), s, public)
	}
	return j
}

func (j amortizationJob) addSchedule(method result.Cell, s amortize.Schedule, public bool) {
	n := len(s.Payments)
	for k, payment := range s.Payments {
		j.central.add(scheduleTable, len(j.methods) > 1 && k > 0 && k != (n-1)/2 && k < n-1,
			append([]result.Cell{method}, numbers(float64(k+1), payment, s.Deficits[k+1], s.ExpectedPayments[k], s.ExpectedDeficits[k+1])...)...)
	}
	cells := make([]result.Cell, 7)
	if l, applies := s.Legality(public); applies {
		cells = []result.Cell{result.Bool(l.HalfTerm), result.Number(float64(n) / 2), result.Number(l.RepaidByHalfTerm),
			result.Bool(l.Yearly), result.Number(l.SmallestFall), yearCell(l.FirstFailingYear), result.Bool(l.Term)}
	}
	j.central.add(legalTable, false, slices.Concat([]result.Cell{method}, cells, numbers(float64(n)))...)
}

func (j amortizationJob) describe() string {
	return fmt.Sprintf("repaying a deficit over %s, by %s", result.Count(j.debt.Years, "year"), result.Count(len(j.methods), "method"))
}

func (j amortizationJob) simulated() bool { return j.atRisk }

func (j amortizationJob) size(percentiles int) (rows, checks int) {
	if !j.atRisk {
		percentiles = 0
	}
	return len(j.methods)*(j.debt.Years*(1+percentiles)+5) + len(j.debt.Members)/20, 0
}

func (j amortizationJob) run(ctx context.Context, s *session) (tableRows, error) {
	if s.config.Paths == 0 {
		return j.central, nil
	}
	outcomes, err := simulateRisk(ctx, s, j.investment, amortizationHeadline)
	d := distributions{session: s, ctx: ctx, rows: maps.Clone(j.central), table: methodPercentilesTable, err: err}
	for i, o := range outcomes {
		method := j.methods[i].String()
		for k, deficit := range o.Deficits {
			d.add(subject{quantity: "deficit", owner: method, year: result.Number(float64(k + 1)), brief: true, detail: k < len(o.Deficits)-1}, deficit)
		}
		for k, chance := range []sim.Summary{o.HalfTerm, o.Yearly, o.Both, o.Repaid} {
			if test := []string{"half_term", "yearly", "both", "repaid"}[k]; j.debt.Deficit > 0 {
				d.rows.add(complianceTable, test == "both" || test == "repaid", append([]result.Cell{result.Text(method), result.Text(test)}, meanCells(chance)...)...)
			}
		}
	}
	return d.rows, d.err
}
