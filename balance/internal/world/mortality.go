package world

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
)

const (
	female = iota
	male
	sexes
)

// oldAge is the earliest from which people are few enough to treat as one group.
const oldAge = 100

// spreadOpenGroup shares an open group that starts before oldAge among single ages,
// as the life table would.
func spreadOpenGroup(ages []cohort.BySex, mortality []logDeaths, a cohort.Assumption) []cohort.BySex {
	last := len(ages) - 1
	if last >= oldAge {
		return ages
	}
	spread := append(slices.Clone(ages[:last]), make([]cohort.BySex, oldAge+1-last)...)
	women, men := livedBy(mortality, female, a), livedBy(mortality, male, a)
	clear(women[:last])
	clear(men[:last])
	allWomen, allMen := max(women.sum(limits.MaxAge), floorQ), max(men.sum(limits.MaxAge), floorQ)
	for age := last; age <= limits.MaxAge; age++ {
		spread[min(age, oldAge)].Female += ages[last].Female * women[age] / allWomen
		spread[min(age, oldAge)].Male += ages[last].Male * men[age] / allMen
	}
	return spread
}

// floorQ stands for a probability of 0 where a logarithm is needed.
const floorQ = 1e-12

// logDeaths is one year's log q, by sex and age.
type logDeaths struct {
	year  int
	bySex [sexes]ByAge
}

func tabulateMortality(rows []cohort.DeathProbability, lastAge int) ([]logDeaths, error) {
	rows = slices.SortedFunc(slices.Values(rows), func(a, b cohort.DeathProbability) int { return cmp.Or(a.Year-b.Year, a.Age-b.Age) })
	var years []logDeaths
	for len(rows) > 0 {
		year := rows[0].Year
		var points [sexes]cohort.Profile
		for ; len(rows) > 0 && rows[0].Year == year; rows = rows[1:] {
			for sex, q := range [sexes]float64{female: rows[0].Female, male: rows[0].Male} {
				points[sex] = append(points[sex], cohort.Point{Age: rows[0].Age, Value: vec.Log(max(q, floorQ))})
			}
		}
		first, last := points[female][0].Age, points[female][len(points[female])-1].Age
		if first > 0 || last < max(lastAge, oldAge-1) {
			return nil, fmt.Errorf("the death probabilities of %d run from age %d to %d; want 0 to at least %d", year, first, last, max(lastAge, oldAge-1))
		}
		if err := CheckProfile(fmt.Sprint("mortality in ", year), points[female], limits.Finite); err != nil {
			return nil, err
		}
		table := logDeaths{year: year}
		for sex := range sexes {
			table.bySex[sex] = Tabulate(points[sex])
			vec.Fill(table.bySex[sex][last:], table.bySex[sex][last])
		}
		years = append(years, table)
	}
	return years, nil
}

// livedBy returns a year's life table as L(x): the years lived at each age by one
// newborn, which is also a stationary population for one birth a year.
func livedBy(years []logDeaths, sex int, a cohort.Assumption) (lived ByAge) {
	next, _ := slices.BinarySearchFunc(years, a.Year, func(t logDeaths, year int) int { return t.year - year })
	before, after := &years[max(next-1, 0)], &years[min(next, len(years)-1)]
	share := float64(a.Year-before.year) / float64(max(after.year-before.year, 1))
	alive := 1.0
	for age := range lived {
		change, livedByTheDead := a.MortalityUnder65, 0.5
		if age >= 65 {
			change = a.MortalityFrom65
		} else if age == 0 {
			livedByTheDead = 0.1 // most infants who die do so within weeks
		}
		q := min(vec.Exp(between(before.bySex[sex][age], after.bySex[sex][age], share))*(1+change), 1)
		survivors := float64(alive * (1 - q))
		lived[age], alive = between(survivors, alive, livedByTheDead), survivors
	}
	return lived
}

// Dying returns the share of before that is not among after, which is all of it
// once there is nobody.
func Dying(before, after float64) float64 {
	if before == 0 {
		return 1
	}
	return 1 - after/before
}

// dyingByCohort is by age at the year's end. One more entry is for those who
// were already in the open group at lastAge.
func dyingByCohort(lived *ByAge, lastAge int) []float64 {
	dying := []float64{1 - lived[0]}
	for age := 1; age <= lastAge; age++ {
		dying = append(dying, Dying(lived[age-1], lived[age]))
	}
	var staying float64
	for _, years := range lived[lastAge+1:] {
		staying += years
	}
	return append(dying, Dying(lived[lastAge]+staying, staying))
}
