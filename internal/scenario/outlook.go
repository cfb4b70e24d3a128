package scenario

import (
	"fmt"
	"slices"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/limits"
)

// outlookKeys describe a population and an economy, for kinds payg and notional.
var outlookKeys = []string{"first_year", "years", "money_unit", "population", "assumptions", "economy", "uncertainty"}

const maxYearRows = 1000

var (
	amountQuantity   = quantity{Range: limits.Amount}
	positiveQuantity = quantity{Range: limits.Flow}
	signedQuantity   = quantity{Range: limits.Signed}
	changeQuantity   = quantity{Range: limits.Change, percentAllowed: true, refuseFrom: 1}
	mostOfQuantity   = quantity{Range: limits.MostOf, percentAllowed: true, refuseFrom: 1}
)

func (f fields) year(key string) int { return int(f.whole(key, 0, uint64(limits.CalendarYear.Max))) }
func (f fields) age(key string) int  { return int(f.whole(key, 0, limits.MaxAge)) }

// numberOr0 reads an optional column, which must be filled in every row or in none.
func (f fields) numberOr0(first fields, key string, q quantity) float64 {
	if !first.has(key) && !f.has(key) {
		return 0
	}
	first.get(key, "a number, as other rows have one")
	return f.number(key, q)
}

// ordered reads a column of years or ages that must rise: by 1 if consecutive.
func ordered(rows []fields, key string, consecutive bool) []int {
	values := make([]int, len(rows))
	for i, row := range rows {
		if key == "age" {
			values[i] = row.age(key)
		} else {
			values[i] = row.year(key)
		}
		if i > 0 && (values[i] <= values[i-1] || consecutive && values[i] != values[i-1]+1) {
			each := "each"
			if consecutive {
				each = "every"
			}
			row.fail(row.node.Place, "%s%s %d follows %d; want %s %[2]s once, in order", row.prefix, key, values[i], values[i-1], each)
		}
	}
	return values
}

// readOutlook takes the years and the unit from top, and the rest from f, which is
// top itself or a calibration.
func readOutlook(top, f fields) cohort.Outlook {
	o := cohort.Outlook{FirstYear: top.year("first_year"), Years: int(top.or("years", "75").whole("years", 2, uint64(limits.Years.Max)))}
	o.Population = readPopulation(f.child("population", "ages", "mortality", "fertility", "migration", "boys_per_girl"))
	o.Assumptions = readAssumptions(f)
	if len(o.Assumptions) > 0 && o.Assumptions[0].Year > o.FirstYear {
		f.fail(f.node.Get("assumptions").Place, "%sassumptions start in %d; want them to start by first_year, %d", f.prefix, o.Assumptions[0].Year, o.FirstYear)
	}
	economy := f.child("economy", "wage", "earnings", "history")
	o.Economy.Wage = economy.number("wage", positiveQuantity) / top.or("money_unit", "1").number("money_unit", positiveQuantity)
	o.Economy.Earnings = economy.profile("earnings", shareLike(amountQuantity))
	if economy.has("history") {
		rows := economy.table("history", columnsOf([]string{"year", "inflation", "real_wage_growth"}), maxYearRows)
		for i, year := range ordered(rows, "year", false) {
			o.Economy.History = append(o.Economy.History, cohort.Growth{
				Year: year, Inflation: rows[i].number("inflation", rateQuantity), RealWageGrowth: rows[i].number("real_wage_growth", rateQuantity),
			})
		}
	}
	return o
}

func shareLike(q quantity) quantity {
	q.percentAllowed = true
	return q
}

func readAssumptions(f fields) (all []cohort.Assumption) {
	rows := f.table("assumptions", columnsOf([]string{"year", "fertility", "inflation", "real_wage_growth", "interest"},
		"migration", "unemployment", "disability", "mortality_under_65", "mortality_from_65"), maxYearRows)
	for i, year := range ordered(rows, "year", false) {
		row := rows[i]
		all = append(all, cohort.Assumption{
			Year: year, Fertility: row.number("fertility", quantity{Range: limits.Fertility}), Inflation: row.number("inflation", rateQuantity),
			RealWageGrowth: row.number("real_wage_growth", rateQuantity), Interest: row.number("interest", rateQuantity),
			Migration: row.numberOr0(rows[0], "migration", signedQuantity), Unemployment: row.numberOr0(rows[0], "unemployment", mostOfQuantity),
			Disability:       row.numberOr0(rows[0], "disability", spreadQuantity),
			MortalityUnder65: row.numberOr0(rows[0], "mortality_under_65", changeQuantity), MortalityFrom65: row.numberOr0(rows[0], "mortality_from_65", changeQuantity),
		})
	}
	return all
}

func readPopulation(f fields) (p cohort.Population) {
	bySex := func(row fields, q quantity) cohort.BySex {
		return cohort.BySex{Male: row.number("male", q), Female: row.number("female", q)}
	}
	bySexColumns := columnsOf([]string{"age", "male", "female"})
	rows := f.table("ages", bySexColumns, limits.MaxAge+1)
	for i, age := range ordered(rows, "age", true) {
		if age != i {
			rows[i].fail(rows[i].node.Place, "%sages start at %d; want them from 0", f.prefix, age)
		}
		p.Ages = append(p.Ages, bySex(rows[i], amountQuantity))
	}
	p.Mortality = readDeathProbabilities(f)
	p.Fertility = f.profile("fertility", shareLike(amountQuantity))
	if f.has("migration") {
		rows = f.table("migration", bySexColumns, limits.MaxAge+1)
		for i, age := range ordered(rows, "age", false) {
			shares := bySex(rows[i], shareLike(signedQuantity))
			p.MaleMigration = append(p.MaleMigration, cohort.Point{Age: age, Value: shares.Male})
			p.FemaleMigration = append(p.FemaleMigration, cohort.Point{Age: age, Value: shares.Female})
		}
	}
	p.BoysPerGirl = f.or("boys_per_girl", "1.05").number("boys_per_girl", quantity{Range: limits.BoysPerGirl})
	return p
}

// readDeathProbabilities reads one table with both sexes, or {male: TABLE, female: TABLE}.
func readDeathProbabilities(f fields) (all []cohort.DeathProbability) {
	const most = 50_000
	positions := map[[2]int]int{}
	add := func(row fields, rates cohort.BySex) {
		q := cohort.DeathProbability{Year: row.year("year"), Age: row.age("age"), BySex: rates}
		if _, repeated := positions[[2]int{q.Year, q.Age}]; repeated {
			row.fail(row.node.Place, "%sage %d in %d is given twice; want each once", row.prefix, q.Age, q.Year)
		}
		all, positions[[2]int{q.Year, q.Age}] = append(all, q), len(all)
	}
	if n := f.get("mortality", "a table"); f.survey.either(n, n.Get("male") == nil && n.Get("female") == nil) {
		for _, row := range f.table("mortality", columnsOf([]string{"year", "age", "male", "female"}), most) {
			add(row, cohort.BySex{Male: row.number("male", shareQuantity), Female: row.number("female", shareQuantity)})
		}
		return all
	}
	bySex, columns := f.child("mortality", "male", "female"), columnsOf([]string{"year", "age", "qx"})
	for _, row := range bySex.table("male", columns, most) {
		add(row, cohort.BySex{Male: row.number("qx", shareQuantity)})
	}
	for _, row := range bySex.table("female", columns, most) {
		at := [2]int{row.year("year"), row.age("age")}
		if i, ok := positions[at]; ok {
			all[i].Female = row.number("qx", shareQuantity)
			delete(positions, at)
		} else {
			row.fail(row.node.Place, "%sage %d in %d is repeated, or men lack it; want the same years and ages for both sexes", row.prefix, at[1], at[0])
		}
	}
	if len(positions) > 0 {
		f.fail(bySex.node.Place, "%s has %d more rows for men than for women; want the same years and ages for both", bySex.title, len(positions))
	}
	return all
}

// profile reads {age: value, ...}, or a table of age and value.
func (f fields) profile(key string, q quantity) (p cohort.Profile) {
	var rows []fields
	if n := f.get(key, "{age: value, ...} or a table of age and value"); f.survey.either(n, n.Kind == document.Mapping && n.Get("file") == nil) {
		for _, e := range f.child(key).entries() {
			age := &document.Node{Kind: document.Scalar, Place: e.Place, Text: e.Key}
			row := &document.Node{Kind: document.Mapping, Place: e.Place, Entries: []document.Entry{{Key: "age", Value: age}, {Key: "value", Value: e.Value}}}
			rows = append(rows, f.mapping(row, fmt.Sprintf("%s%s: ", f.prefix, key), f.prefix+key))
		}
	} else {
		rows = f.table(key, columnsOf([]string{"age", "value"}), limits.MaxAge+1)
	}
	for _, row := range rows {
		point := cohort.Point{Age: row.age("age"), Value: row.number("value", q)}
		if slices.ContainsFunc(p, func(other cohort.Point) bool { return other.Age == point.Age }) {
			row.fail(row.node.Place, "%sage %d is given twice; want each once", row.prefix, point.Age)
		}
		p = append(p, point)
	}
	slices.SortFunc(p, func(a, b cohort.Point) int { return a.Age - b.Age })
	return p
}
