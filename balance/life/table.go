// Package life has life tables, multiple decrements and life annuities.
//
// A [Table] is one life's death probabilities by age. [Select] and [Improvement]
// derive such tables for a life selected at some age, or born in some year. Asking
// a table for an age that it lacks is an error that names the age. Rates are yearly
// effective fractions.
package life

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
)

// A Rule is how deaths are spread within a year of age.
type Rule int

// The rules.
const (
	UniformDeaths Rule = iota
	ConstantForce
)

// A Table has the probability of dying within a year of each exact age.
type Table struct {
	FirstAge int
	Rates    []float64
	Rule     Rule
}

func (t Table) lastAge() int { return t.FirstAge + len(t.Rates) - 1 }

// Q returns the death probability at an age. It is 1 past a last rate of 1.
func (t Table) Q(age int) (float64, error) {
	switch {
	case len(t.Rates) == 0:
		return 0, fmt.Errorf("the life table is empty; want a rate for age %d", age)
	case age > t.lastAge() && t.Rates[len(t.Rates)-1] == 1:
		return 1, nil
	case age < t.FirstAge || age > t.lastAge():
		return 0, fmt.Errorf("the life table runs from age %d to %d; want it to cover age %d", t.FirstAge, t.lastAge(), age)
	}
	q := t.Rates[age-t.FirstAge]
	if !limits.Share.Holds(q) {
		return 0, limits.Share.Check(fmt.Sprint("the death probability at age ", age), q)
	}
	return q, nil
}

// Close returns a table that nobody outlives, which whole-life annuities need. If
// the last rate is below 1, it adds one more age with a rate of 1, and reports true.
func (t Table) Close() (closed Table, changed bool) {
	if len(t.Rates) == 0 || t.Rates[len(t.Rates)-1] == 1 {
		return t, false
	}
	t.Rates = append(slices.Clip(t.Rates), 1)
	return t, true
}

// alive is the chance of living for a share of the year from its start.
func (r Rule) alive(q, share float64) float64 {
	if r == ConstantForce && share > 0 {
		return vec.Exp(share * vec.Log(1-q))
	}
	return math.FMA(-share, q, 1)
}

// Survival returns the chance that a life of an exact age, which may be
// fractional, lives for so many more years.
func (t Table) Survival(age, years float64) (float64, error) {
	if err := cmp.Or(limits.Age.Check("age", age), limits.Expiry.Check("years", years)); err != nil {
		return 0, err
	}
	return t.survival(age, years)
}

func (t Table) survival(age, years float64) (float64, error) {
	survival, end := 1.0, age+years
	for whole := math.Floor(age); whole < end && survival > 0; whole++ {
		q, err := t.Q(int(whole))
		if err != nil {
			return 0, err
		}
		from, to := max(age-whole, 0), min(end-whole, 1)
		if t.Rule == ConstantForce {
			from, to = 0, to-from
		}
		survival *= t.Rule.alive(q, to) / t.Rule.alive(q, from)
	}
	return survival, nil
}
