package payg

import (
	"slices"

	"github.com/halley-risk/halley/balance/internal/world"
)

// A variant is the baseline or a reform, by year. Reforms change only these
// scalars, so all variants share the paths' population, wages and prices.
type variant []yearWeights

// yearWeights turn the population into amounts, calibration included. The slices
// are by the age that a cohort reaches in the year.
type yearWeights struct {
	earning, claiming, disabled  []float64
	contributionRate, benefitTax float64
}

func (p *prepared) newVariant(r Reform) variant {
	claiming, disabled := p.Scheme.claiming(), world.Tabulate(p.Scheme.DisabilityAges)
	wage, ages := p.Outlook.Economy.Wage, p.plan.LastAge+1
	v := make(variant, p.plan.Years)
	indexation := make([]float64, len(v)) // the reform's, compounded up to each year
	for t, f := range p.factors {
		indexation[t] = 1 + r.Indexation.in(f.Year)
		if t > 0 {
			indexation[t] *= indexation[t-1]
		}
		w := yearWeights{
			make([]float64, ages), make([]float64, ages), make([]float64, ages),
			float64(f.Contributions*p.Scheme.ContributionRate) + r.ContributionRate.in(f.Year), f.BenefitTax * p.Scheme.BenefitTax,
		}
		all := 1 + r.AllBenefits.in(f.Year)
		for age := range ages {
			set := f.Year - (age - p.benefitAge) // the year that the cohort's benefit is set
			var delay float64
			if f.Year >= r.RetirementAge.From {
				delay = r.RetirementAge.in(set)
			}
			w.earning[age] = f.Payroll * wage * prolonged(&p.plan.Earnings, age, float64(delay*r.WorkingLonger))
			w.disabled[age] = all * f.DisabilityCost * wage * p.Scheme.DisabilityReplacementRate * prolonged(&disabled, age, delay)
			set = min(set, f.Year)
			level := all * (1 + r.BenefitLevel.in(set)) * indexation[t]
			if set >= p.plan.FirstYear {
				level /= indexation[set-p.plan.FirstYear]
			}
			w.claiming[age] = f.OldAgeCost * wage * p.Scheme.ReplacementRate * level * claiming.Reaching(float64(age)-delay)
		}
		v[t] = w
	}
	return v
}

// prolonged holds a profile at its peak for the delay, and moves what follows by it.
func prolonged(profile *world.ByAge, age int, delay float64) float64 {
	if delay == 0 {
		return profile.Reaching(float64(age))
	}
	peak := float64(slices.Index(profile[:], slices.Max(profile[:])))
	at := func(age float64) float64 {
		if age > peak {
			age = max(age-delay, peak)
		}
		return profile.At(age)
	}
	return (at(float64(age-1)) + at(float64(age))) / 2
}
