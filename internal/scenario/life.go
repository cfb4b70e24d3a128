package scenario

import (
	"slices"

	"github.com/halley-risk/halley/balance/funding"
	"github.com/halley-risk/halley/balance/life"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
)

var mortalityKeys = []string{"mortality", "fractional_ages", "select", "improvement"}

// readMortality closes the table if annuities are to be valued on it.
func readMortality(top fields, forAnnuities bool) (m funding.Mortality) {
	selectRows, rows := lifeTables(top)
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
	if len(selectRows) > 0 {
		m.Select = &life.Select{}
		var start int
		m.Select.FirstAge, start, m.Select.Rates = readGrid(selectRows, "duration", func(row fields) float64 { return row.number("qx", probabilityOfExit) })
		if start > 1 {
			top.fail(selectRows[0].node.Place, "the durations of select start at %d; want the year of entry first, as 0 or 1", start)
		}
	}
	if top.has("improvement") {
		f := top.child("improvement", "base_year", "valuation_year", "rates")
		m.Improvement, m.Year = &life.Improvement{BaseYear: int(f.whole("base_year", 1800, 2300))}, int(f.whole("valuation_year", 1800, 2300))
		column := f.eitherColumn("rates", "age", "rate", "force")
		m.Improvement.FirstAge, m.Improvement.FirstYear, m.Improvement.Rates = readGrid(f.table("rates", columnsOf([]string{"age", column}, "year"), 50_000), "year",
			func(row fields) float64 {
				if column == "force" {
					return -vec.Expm1(-row.number(column, rateChangeQuantity))
				}
				return row.number(column, rateChangeQuantity)
			})
	}
	return m
}

// lifeTables takes both from one file of the SOA, unless the scenario picks a sheet.
func lifeTables(top fields) (selected, ultimate []fields) {
	const mostSelect = 20_000
	source, selectColumns := top.source("mortality"), columnsOf([]string{"age", "duration", "qx"})
	if top.has("select") {
		selected = top.table("select", selectColumns, mostSelect)
	}
	if source.file != nil && source.options.Sheet == "" {
		if selectSheet, ultimateSheet, paired := source.file.SelectAndUltimate(); paired {
			if source.options.Sheet = selectSheet; selected == nil {
				selected = source.rows(selectColumns, mostSelect)
				top.warn(source.node.Place, "the file's select rates apply from each member's entry age; sheet: %s takes its ultimate rates alone", ultimateSheet)
			}
			source.options.Sheet = ultimateSheet
		}
	}
	ultimate = source.rows(columnsOf([]string{"age", "qx"}, "year", "duration"), 50_000)
	for _, axis := range []string{"year", "duration"} {
		if len(ultimate) == 0 {
			break
		}
		// A generation's table has a year for each age, and each age once.
		first, last := ultimate[0].node, ultimate[len(ultimate)-1].node
		again := slices.ContainsFunc(ultimate[1:], func(row fields) bool { return textOf(row.node, "age") == textOf(first, "age") })
		if again && textOf(first, axis) != textOf(last, axis) {
			top.fail(source.node.Place, "mortality has a table for each %s from %s to %s; want one, picked as {file: NAME, where: {%[1]s: %[3]s}}",
				axis, input.Shorten(textOf(first, axis)), input.Shorten(textOf(last, axis)))
		}
	}
	return selected, ultimate
}

var probabilityOfExit = quantity{Range: limits.Share, percentAllowed: true}

// readGrid reads rows in order of age and then of a second column, each rising by 1.
// The second column starts alike for every age, and may be absent.
func readGrid(rows []fields, second string, value func(row fields) float64) (firstAge, start int, grid [][]float64) {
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
		grid[len(grid)-1] = append(grid[len(grid)-1], value(row))
	}
	return firstAge, start, grid
}

// readDecrements takes every column but age for a cause.
func readDecrements(top fields) (d life.Decrements) {
	d.Causes = top.source("decrements").otherColumns("age")
	slices.Sort(d.Causes) // so that the order of a file's columns changes no bit
	if most := 50; len(d.Causes) > most || len(d.Causes) == 0 {
		top.fail(top.get("decrements", "a table").Place, "decrements has %d columns beside age; want 1 to %d", len(d.Causes), most)
		return life.Decrements{}
	}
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
