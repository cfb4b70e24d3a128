package life

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/halley-risk/halley/internal/limits"
)

// Select has the death probabilities of recently selected lives: Rates[i][d] is
// for a life selected at age FirstAge + i, d years later.
type Select struct {
	FirstAge int
	Rates    [][]float64
}

// Apply returns the table of a life selected at an age, which follows the ultimate
// table once the select period ends.
func (s Select) Apply(ultimate Table, age int) (Table, error) {
	if age < s.FirstAge || age >= s.FirstAge+len(s.Rates) {
		return Table{}, fmt.Errorf("the select table runs from age %d to %d; want it to cover selection at age %d", s.FirstAge, s.FirstAge+len(s.Rates)-1, age)
	}
	t := Table{age, slices.Clone(s.Rates[age-s.FirstAge]), ultimate.Rule}
	for next := t.lastAge() + 1; next <= ultimate.lastAge(); next++ {
		q, err := ultimate.Q(next)
		if err != nil {
			return Table{}, err
		}
		t.Rates = append(t.Rates, q)
	}
	return t, nil
}

// An Improvement makes a table generational. Rates[i][k] is the share by which the
// death probability at age FirstAge + i falls in year FirstYear + k. The nearest age
// and year stand for those outside, so one rate for each age is a constant scale.
type Improvement struct {
	BaseYear            int // of the table that it applies to
	FirstAge, FirstYear int
	Rates               [][]float64
}

// Apply returns the table of those who reach each age in the year born + age. A
// rate of 1 stays 1.
func (im Improvement) Apply(base Table, born int) (Table, error) {
	if len(im.Rates) == 0 || slices.ContainsFunc(im.Rates, func(byYear []float64) bool { return len(byYear) == 0 }) {
		return Table{}, errors.New("the improvement scale lacks rates; want at least one for each of its ages")
	}
	if err := cmp.Or(limits.CalendarYear.Check("the base year", float64(im.BaseYear)), limits.CalendarYear.Check("the year of birth", float64(born))); err != nil {
		return Table{}, err
	}
	base.Rates = slices.Clone(base.Rates)
	for i, q := range base.Rates {
		age := base.FirstAge + i
		byYear, factor := im.Rates[min(max(age-im.FirstAge, 0), len(im.Rates)-1)], 1.0
		for year := min(im.BaseYear, born+age) + 1; year <= max(im.BaseYear, born+age); year++ {
			rate := byYear[min(max(year-im.FirstYear, 0), len(byYear)-1)]
			if !limits.RateChange.Holds(rate) {
				return Table{}, limits.RateChange.Check(fmt.Sprint("the improvement at age ", age), rate)
			}
			factor *= 1 - rate
		}
		if born+age < im.BaseYear {
			factor = 1 / factor
		}
		if q < 1 {
			base.Rates[i] = min(q*factor, 1)
		}
	}
	return base, nil
}
