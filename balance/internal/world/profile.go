package world

import (
	"math"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/internal/limits"
)

// ByAge is a profile at every age that a model allows.
type ByAge [limits.MaxAge + 1]float64

// Tabulate evaluates a checked profile.
func Tabulate(p cohort.Profile) (table ByAge) {
	for i, point := range p {
		table[point.Age] = point.Value
		for age := point.Age - 1; i > 0 && age > p[i-1].Age; age-- {
			table[age] = between(p[i-1].Value, point.Value, float64(age-p[i-1].Age)/float64(point.Age-p[i-1].Age))
		}
	}
	return table
}

// between is exactly a when a and b are equal.
func between(a, b, share float64) float64 { return math.FMA(share, b-a, a) }

// At interpolates between whole ages, and is 0 below age 0.
func (t *ByAge) At(age float64) float64 {
	if age < 0 {
		return 0
	}
	whole, fraction := math.Modf(min(age, limits.MaxAge))
	return between(t[int(whole)], t[min(int(whole)+1, limits.MaxAge)], fraction)
}

// Reaching is the year's mean for a cohort that reaches the age during it, and so
// spends half of the year one younger.
func (t *ByAge) Reaching(age float64) float64 { return float64((t.At(age-1) + t.At(age)) / 2) }

func (t *ByAge) sum(lastAge int) (sum float64) {
	for _, value := range t[:lastAge+1] {
		sum += value
	}
	return sum
}

// assumptionFor interpolates, and holds the nearest year outside those given.
func assumptionFor(years []cohort.Assumption, year int) cohort.Assumption {
	next := 0
	for next < len(years) && years[next].Year <= year {
		next++
	}
	a, b := years[max(next-1, 0)], years[min(next, len(years)-1)]
	share := float64(year-a.Year) / float64(max(b.Year-a.Year, 1))
	return cohort.Assumption{
		Year: year, Fertility: between(a.Fertility, b.Fertility, share), Migration: between(a.Migration, b.Migration, share),
		MortalityUnder65: between(a.MortalityUnder65, b.MortalityUnder65, share), MortalityFrom65: between(a.MortalityFrom65, b.MortalityFrom65, share),
		Unemployment: between(a.Unemployment, b.Unemployment, share), Inflation: between(a.Inflation, b.Inflation, share),
		RealWageGrowth: between(a.RealWageGrowth, b.RealWageGrowth, share), Interest: between(a.Interest, b.Interest, share),
		Disability: between(a.Disability, b.Disability, share),
	}
}
