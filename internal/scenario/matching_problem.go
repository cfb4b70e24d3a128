package scenario

import (
	"slices"

	"github.com/halley-risk/halley/balance/matching"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/result"
)

func readMatchingJob(top fields) job {
	j := matchingJob{given: tableRows{}}
	p := &j.problem
	switch {
	case len(slices.DeleteFunc([]string{"liabilities", "account", "accounts"}, top.has)) != 2:
		top.fail(top.node.Place, "the scenario has none or several of liabilities, account and accounts; want one")
	case top.has("liabilities") && top.has("decrements"):
		top.fail(top.node.Get("decrements").Place, "decrements apply to nobody; want them only with an account or accounts")
	case top.has("liabilities"):
		p.Payments = readPayments(top)
	default:
		p.Payments = j.readAccounts(top)
	}
	if top.err == nil && slices.Max(p.Payments) < limits.Flow.Min {
		top.fail(top.file, "every payment is 0; want something to match")
	}
	p.Yield, p.Reinvest = top.number("yield", valuationQuantity), top.or("reinvest", "0").number("reinvest", valuationQuantity)
	p.Bonds, j.bondsPlace = readBonds(top, p.Yield), top.get("bonds", "a table").Place
	all := []matching.Strategy{matching.CashFlow, matching.Duration, matching.Horizon}
	usual := all[:2]
	if top.has("horizon") {
		usual = all
	}
	if j.strategies = namedList(top, "strategies", all, usual); slices.Contains(j.strategies, matching.Horizon) || top.has("horizon") {
		p.Horizon = int(top.whole("horizon", 1, 200))
	}
	if top.stopped() {
		return j
	}
	if top.has("rates") {
		longest := slices.MaxFunc(p.Bonds, func(a, b matching.Bond) int { return a.Maturity - b.Maturity }).Maturity
		var correlation float64
		if j.rates, correlation, _ = readRates(top, float64(max(longest, len(p.Payments)))); correlation != 0 {
			top.fail(top.node.Get("rates").Place, "rates.correlation has nothing to act on here; want it left out")
		}
	}
	owed := p.Payments.At(p.Yield)
	j.given.add(owedTable, false, numbers(owed.PresentValue, owed.Duration, owed.Convexity)...)
	for k, amount := range p.Payments {
		j.given.add(liabilitiesTable, true, numbers(float64(k+1), amount)...)
	}
	return j
}

// addTo adds an amount in a year, from 1.
func addTo(flows matching.Flows, year int, amount float64) matching.Flows {
	flows = append(flows, make([]float64, max(year-len(flows), 0))...)
	flows[year-1] += amount
	return flows
}

// readPayments adds up rows of the same year.
func readPayments(top fields) (payments matching.Flows) {
	for _, row := range top.table("liabilities", columnsOf([]string{"time", "amount"}), limits.Members) {
		payments = addTo(payments, int(row.whole("time", 1, 200)), row.number("amount", amountQuantity))
	}
	return payments
}

func (j matchingJob) readAccounts(top fields) (payments matching.Flows) {
	keys := []string{"balance", "age", "retirement_age", "return"}
	var rows []fields
	if top.has("account") {
		rows = []fields{top.child("account", keys...)}
	} else {
		rows = top.table("accounts", columnsOf(keys, "count"), limits.Members)
	}
	decrements := readDecrements(top)
	byCause := make([]matching.Flows, len(decrements.Causes)+1)
	for i := 0; i < len(rows) && !top.stopped(); i++ {
		row := rows[i]
		own, err := matching.Account{
			Balance: row.number("balance", amountQuantity) * countOf(row, rows[0]), Age: row.age("age"), RetirementAge: row.age("retirement_age"), Return: row.number("return", rateQuantity),
		}.Payments(decrements)
		if err != nil {
			row.fail(row.node.Place, "%s: %v", row.title, err)
		}
		for c, flows := range own {
			for k, amount := range flows {
				byCause[c], payments = addTo(byCause[c], k+1, amount), addTo(payments, k+1, amount)
			}
		}
	}
	causes, early := append(slices.Clip(decrements.Causes), "retirement"), slices.Index(decrements.Causes, "retirement")
	for k := range payments {
		if early >= 0 {
			byCause[len(causes)-1][k] += byCause[early][k]
		}
		for c, cause := range causes {
			if c != early {
				j.given.add(causesTable, true, result.Number(float64(k+1)), result.Text(cause), result.Number(byCause[c][k]))
			}
		}
	}
	return payments
}

func readBonds(top fields, yield float64) (bonds []matching.Bond) {
	seen := map[string]bool{}
	for _, row := range top.table("bonds", columnsOf([]string{"bond", "maturity", "coupon", "face"}, "accumulating", "price", "min", "max"), limits.Bonds) {
		b := matching.Bond{Name: row.text("bond")}
		if row.prefix = "bond " + input.Quote(b.Name) + ": "; seen[b.Name] {
			row.fail(row.node.Place, "%sthe name is used twice; want each once", row.prefix)
		}
		b.Maturity, b.Coupon, b.Face = int(row.whole("maturity", 1, 200)), row.number("coupon", spreadQuantity), row.number("face", positiveQuantity)
		b.Accumulating = row.has("accumulating") && row.truth("accumulating")
		b.Price, b.Min = row.numberOr0(row, "price", positiveQuantity), row.numberOr0(row, "min", amountQuantity)
		if row.has("max") {
			b.Max = new(row.number("max", quantity{Range: limits.Range{Min: b.Min, Max: limits.Amount.Max}}))
		}
		if len(bonds) > 0 && totalName.FindString(b.Name) == b.Name {
			row.fail(row.node.Place, "%sthis looks like a sum of the other rows; want it removed, or renamed if it is a bond", row.prefix)
		}
		if b.Price > 0 && row.err == nil {
			if fair := b.Flows().At(yield).PresentValue; b.Price < fair/2 || b.Price > 2*fair {
				row.warn(row.node.Place, "%sthe price is %v, but its value at the yield is %.5g; a price is of one bond, not per 100 of face", row.prefix, b.Price, fair)
			}
		}
		bonds, seen[b.Name] = append(bonds, b), true
	}
	return bonds
}
