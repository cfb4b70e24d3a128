package life

import (
	"fmt"

	"github.com/halley-risk/halley/internal/limits"
)

// Decrements are the ways of leaving a plan. Rates[i][c] is the chance of leaving
// by cause c within a year of age FirstAge + i, with all causes acting.
type Decrements struct {
	FirstAge int
	Causes   []string
	Rates    [][]float64
}

// Stay returns the chance of not leaving within a year of an age.
func (d Decrements) Stay(age int) (float64, error) {
	if age < d.FirstAge || age >= d.FirstAge+len(d.Rates) {
		return 0, fmt.Errorf("the decrements run from age %d to %d; want them to cover age %d", d.FirstAge, d.FirstAge+len(d.Rates)-1, age)
	}
	rates := d.Rates[age-d.FirstAge]
	if len(rates) != len(d.Causes) {
		return 0, fmt.Errorf("age %d has %d decrements; want one for each of the %d causes", age, len(rates), len(d.Causes))
	}
	var leaving float64
	for c, rate := range rates {
		if !limits.Share.Holds(rate) {
			return 0, limits.Share.Check(fmt.Sprintf("%s at age %d", d.Causes[c], age), rate)
		}
		leaving += rate
	}
	if leaving > 1+1e-12 { // rounding
		return 0, fmt.Errorf("the exits at age %d add up to %.10g; want at most 1", age, leaving)
	}
	return max(1-leaving, 0), nil
}
