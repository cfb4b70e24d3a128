package payg

import (
	"math"
	"slices"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/balance/internal/check"
)

func valueAt(p cohort.Profile, age int) float64 {
	for i, point := range p {
		if point.Age == age {
			return point.Value
		}
		if i > 0 && p[i-1].Age < age && age < point.Age {
			return p[i-1].Value + (point.Value-p[i-1].Value)*float64(age-p[i-1].Age)/float64(point.Age-p[i-1].Age)
		}
	}
	return 0
}

func overTheYear(p cohort.Profile, age int) float64 { return (valueAt(p, age-1) + valueAt(p, age)) / 2 }

// scalarFlows projects check.Shifting one person-year at a time, as the docs
// describe the model, given one path's deviations by year and source.
func scalarFlows(s System, deviations [][]float64) (flows []Flow) {
	o, scheme := s.Outlook, s.Scheme
	from, to := o.Assumptions[0], o.Assumptions[1]
	claiming := append(slices.Clone(scheme.Claiming), cohort.Point{Age: 130, Value: scheme.Claiming[len(scheme.Claiming)-1].Value})
	price, realWage := map[int]float64{-1: 1}, map[int]float64{-1: 1}
	for y := -1; y > -60; y-- {
		price[y-1], realWage[y-1] = price[y]/(1+to.Inflation), realWage[y]/(1+to.RealWageGrowth)
	}
	var people [2][]float64 // women, men
	for _, count := range o.Population.Ages {
		people[0], people[1] = append(people[0], count.Female), append(people[1], count.Male)
	}
	hazard, yieldGap := 1.0, 0.0
	for y, d := range deviations {
		central := func(a, b float64) float64 { return a + (b-a)*min(float64(y)/10, 1) }
		hazard *= math.Exp(-d[cohort.Mortality])
		yieldGap += 0.15 * (d[cohort.Inflation] + d[cohort.Interest] - yieldGap)
		price[y] = price[y-1] * (1 + central(from.Inflation, to.Inflation) + d[cohort.Inflation])
		realWage[y] = realWage[y-1] * (1 + central(from.RealWageGrowth, to.RealWageGrowth) + d[cohort.Wages])
		u := central(from.Unemployment, to.Unemployment)
		u = 1 / (1 + math.Exp(-math.Log(u/(1-u))-d[cohort.Unemployment]))
		migrants := (central(from.Migration, to.Migration) + d[cohort.Migration]) / 100 // the profiles' sum
		fertility := max(central(from.Fertility, to.Fertility)+d[cohort.Fertility], 1.55)

		mean, births := make([]float64, 101), 0.0
		for sex, arrivals := range []cohort.Profile{o.Population.FemaleMigration, o.Population.MaleMigration} {
			lived := check.Lived(func(age int) float64 {
				q, change := []float64{check.Q(age).Female, check.Q(age).Male}[sex], central(0, to.MortalityUnder65)
				if age >= 65 {
					change = central(0, to.MortalityFrom65)
				}
				return q * (1 + change)
			})
			survive := func(share float64) float64 { return max(1-(1-share)*hazard, 0) }
			before, after := people[sex], make([]float64, 101)
			for age := 1; age <= 100; age++ {
				after[age] = before[age-1]*survive(lived[age]/lived[age-1]) + migrants*valueAt(arrivals, age)
				mean[age] += (before[age-1] + after[age]) / 2
				if sex == 0 {
					births += fertility * overTheYear(o.Population.Fertility, age) * mean[age]
				}
			}
			var older float64
			for _, years := range lived[101:] {
				older += years
			}
			staying := before[100] * survive(older/(older+lived[100]))
			after[100], mean[100] = after[100]+staying, mean[100]+(before[100]+staying)/2
			after[0] = births*[]float64{0.48, 0.52}[sex]*survive(lived[0]) + migrants*valueAt(arrivals, 0)
			people[sex] = after
		}

		f := Flow{Year: o.FirstYear + y, Interest: central(from.Interest, to.Interest) + yieldGap}
		var disabledWage float64
		for back := range scheme.DisabilityWageYears {
			disabledWage += o.Economy.Wage * realWage[y-back] * price[y] / float64(scheme.DisabilityWageYears)
		}
		for age, n := range mean {
			f.Payroll += n * overTheYear(o.Economy.Earnings, age) * (1 - u) * o.Economy.Wage * realWage[y] * price[y]
			f.Cost += n * overTheYear(scheme.DisabilityAges, age) * central(from.Disability, to.Disability) * math.Exp(d[cohort.Disability]) *
				scheme.DisabilityReplacementRate * disabledWage
			if set := y - (age - 62); age >= 62 {
				benefit := scheme.ReplacementRate * o.Economy.Wage * realWage[set-scheme.WageLag] * price[set-scheme.WageLag]
				f.Cost += n * overTheYear(claiming, age) * benefit * price[y-1] / price[set-1] * math.Pow(realWage[y-1]/realWage[set-1], scheme.WageIndexation)
			}
		}
		f.Income = scheme.ContributionRate*f.Payroll + scheme.BenefitTax*f.Cost
		flows = append(flows, f)
	}
	return flows
}
