package life

import (
	"cmp"
	"fmt"
	"math"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
)

// An Annuity pays 1 a year while its life lasts, in equal instalments.
type Annuity struct {
	Interest float64
	// Indexation raises the payments once a year, from a year after they start.
	Indexation float64
	PerYear    int  // instalments; 0 means 1
	Arrears    bool // each is paid at the end of its period, not at the start
}

func (a Annuity) validate() error {
	if a.PerYear < 0 || a.PerYear > 365 {
		return fmt.Errorf("there are %d instalments a year; want 1 to 365", a.PerYear)
	}
	return cmp.Or(limits.Return.Check("interest", a.Interest), limits.Rate.Check("indexation", a.Indexation))
}

// instalments returns their times within a year, and their values at its start.
func (a Annuity) instalments() (times, values []float64) {
	n := max(a.PerYear, 1)
	for i := range n {
		if a.Arrears {
			i++
		}
		time := float64(i) / float64(n)
		times, values = append(times, time), append(values, vec.Exp(-time*vec.Log1p(a.Interest))/float64(n))
	}
	return times, values
}

// Value returns the annuity's present value at an exact age, which may be
// fractional, for a term in years. A term of 0 is for life, and needs a closed table.
func (a Annuity) Value(t Table, age float64, term int) (float64, error) {
	if err := cmp.Or(a.validate(), limits.Age.Check("age", age), limits.Expiry.Check("the term", float64(term))); err != nil {
		return 0, err
	}
	times, values := a.instalments()
	var sum float64
	for year, weight := 0, 1.0; weight > 0 && (term == 0 || year < term); year++ {
		now := age + float64(year)
		for i, time := range times {
			alive, err := t.survival(now, time)
			if err != nil {
				return 0, err
			}
			sum = math.FMA(weight*alive, values[i], sum)
		}
		if year+1 == term {
			break // the last year's end may lie outside the table
		}
		alive, err := t.survival(now, 1)
		if err != nil {
			return 0, err
		}
		weight *= alive * (1 + a.Indexation) / (1 + a.Interest)
	}
	return sum, nil
}

// ByAge returns the whole-life annuity's value at each whole age from the given
// one, and a last 0 for the age that nobody reaches. It needs a closed table.
func (a Annuity) ByAge(t Table, age int) ([]float64, error) {
	if _, err := t.Q(age); err != nil || a.validate() != nil {
		return nil, cmp.Or(err, a.validate())
	}
	if age > t.lastAge() {
		return nil, fmt.Errorf("the life table ends at age %d; want it to cover age %d", t.lastAge(), age)
	}
	if _, err := t.Q(t.lastAge() + 1); err != nil {
		return nil, err
	}
	times, values := a.instalments()
	byAge := make([]float64, t.lastAge()-age+2)
	for i := len(byAge) - 2; i >= 0; i-- {
		q, err := t.Q(age + i)
		if err != nil {
			return nil, err
		}
		byAge[i] = byAge[i+1] * (1 - q) * (1 + a.Indexation) / (1 + a.Interest)
		for j, time := range times {
			byAge[i] = math.FMA(t.Rule.alive(q, time), values[j], byAge[i])
		}
	}
	return byAge, nil
}
