package scenario

import (
	"cmp"
	"slices"

	"github.com/halley-risk/halley/balance/funding"
	"github.com/halley-risk/halley/balance/life"
	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/table"
)

var mortalityKeys = []string{"mortality", "fractional_ages", "select", "improvement"}

// readMortality closes the table if annuities are to be valued on it.
func readMortality(top fields, forAnnuities bool) (m funding.Mortality) {
	rows := top.table("mortality", columnsOf([]string{"age", "qx"}), limits.MaxAge+1)
	for i, age := range ordered(rows, "age", true) {
		m.Table.FirstAge, m.Table.Rates = age-i, append(m.Table.Rates, rows[i].number("qx", probabilityOfExit))
	}
	if closed, changed := m.Table.Close(); changed && forAnnuities && top.err == nil {
		last := rows[len(rows)-1]
		if retirement := top.age("retirement_age"); last.age("age") >= retirement { // otherwise the missing age is an error
			m.Table = closed
			top.warn(last.node.Place, "the life table ends at age %d with a rate below 1, so everyone is taken to die in the year after", last.age("age"))
		}
	}
	if top.or("fractional_ages", "uniform").choice("fractional_ages", "uniform", "constant-force") == "constant-force" {
		m.Table.Rule = life.ConstantForce
	}
	if top.has("select") {
		m.Select = &life.Select{}
		var start int
		m.Select.FirstAge, start, m.Select.Rates = readGrid(top.table("select", columnsOf([]string{"age", "duration", "qx"}), 20_000), "duration", "qx", probabilityOfExit)
		if start > 1 {
			top.fail(top.node.Get("select").Place, "the durations of select start at %d; want the year of entry first, as 0 or 1", start)
		}
	}
	if top.has("improvement") {
		f := top.child("improvement", "base_year", "valuation_year", "rates")
		m.Improvement, m.Year = &life.Improvement{BaseYear: int(f.whole("base_year", 1800, 2300))}, int(f.whole("valuation_year", 1800, 2300))
		rows := f.table("rates", columnsOf([]string{"age", "rate"}, "year"), 50_000)
		m.Improvement.FirstAge, m.Improvement.FirstYear, m.Improvement.Rates = readGrid(rows, "year", "rate", rateChangeQuantity)
	}
	return m
}

var probabilityOfExit = quantity{Range: limits.Share, percentAllowed: true}

// readGrid reads rows in order of age and then of a second column, each rising by 1.
// The second column starts alike for every age, and may be absent.
func readGrid(rows []fields, second, value string, q quantity) (firstAge, start int, grid [][]float64) {
	for i, row := range rows {
		age, at := row.age("age"), 0
		if rows[0].has(second) {
			at = row.year(second)
		}
		if i == 0 {
			firstAge, start = age, at
		}
		if at == start {
			grid = append(grid, nil)
		}
		if age != firstAge+len(grid)-1 || at != start+len(grid[len(grid)-1]) {
			row.fail(row.node.Place, "%s is out of place; want every age in order, and within it every %s in order", row.title, second)
			break
		}
		grid[len(grid)-1] = append(grid[len(grid)-1], row.number(value, q))
	}
	return firstAge, start, grid
}

// readDecrements takes every column but age for a cause.
func readDecrements(top fields) (d life.Decrements) {
	d.Causes = top.otherColumns("decrements", "age")
	if i := slices.IndexFunc(d.Causes, func(cause string) bool { return totalName.FindString(cause) == cause }); i >= 0 && len(d.Causes) > 1 {
		top.fail(top.node.Get("decrements").Place, "decrements has a column %s beside the causes, which would count them twice; want it removed", input.Quote(d.Causes[i]))
	}
	rows := top.table("decrements", columnsOf(append([]string{"age"}, d.Causes...)), limits.MaxAge+1)
	for i, age := range ordered(rows, "age", true) {
		var rates []float64
		for _, cause := range d.Causes {
			rates = append(rates, rows[i].number(cause, probabilityOfExit))
		}
		d.FirstAge, d.Rates = age-i, append(d.Rates, rates)
		if _, err := d.Stay(age); err != nil {
			top.fail(rows[i].node.Place, "%s%v", rows[i].prefix, err)
		}
	}
	return d
}

// otherColumns lists a table's columns but the given one: the keys of its first
// row, or its file's headers, as renamed.
func (f fields) otherColumns(key, known string) (others []string) {
	const most = 50
	n := f.get(key, "a table")
	file, named := n, n.Get("columns")
	if n.Kind == document.Mapping {
		file = f.child(key).get("file", "a name")
	} else if len(n.Items) > 0 {
		named = n.Items[0]
	}
	theirs, taken := known, []string(nil)
	for _, e := range cmp.Or(named, &document.Node{}).Entries {
		if e.Key == known {
			theirs = e.Value.Text
		} else {
			others, taken = append(others, e.Key), append(taken, e.Value.Text)
		}
	}
	if file.Kind == document.Scalar {
		text, _ := f.readText(f.resolve(file), maxTableBytes) // reading the table reports any fault
		rest := table.OtherHeaders(text, theirs, taken)
		if rest == nil {
			return others
		}
		others = append(others, rest...)
	}
	if len(others) == 0 || len(others) > most {
		f.fail(n.Place, "%s has %d columns beside %s; want 1 to %d", key, len(others), known, most)
	}
	return others
}
