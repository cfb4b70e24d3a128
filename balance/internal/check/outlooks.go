// Package check has what the tests of the balance packages share.
package check

import (
	"math"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/processes"
)

// Q is the death probability of Steady: Makeham's law, with men three years older.
func Q(age int) cohort.BySex {
	at := func(age int) float64 { return min(0.0004+0.00002*math.Pow(1.1, float64(age)), 1) }
	return cohort.BySex{Male: at(age + 3), Female: at(age)}
}

// Lived returns L(x) for ages 0 to 130, by the convention that the docs state.
func Lived(q func(age int) float64) []float64 {
	var lived []float64
	for age, alive := 0, 1.0; age <= 130; age++ {
		share := 0.5
		if age == 0 {
			share = 0.1
		}
		lived, alive = append(lived, alive*(1-q(age)+share*q(age))), alive*(1-q(age))
	}
	return lived
}

// Steady is a stationary population with 1,000 births a year, whose wages grow steadily.
func Steady(years int) cohort.Outlook {
	const lastAge, girls, boys = 100, 480.0, 520.0
	women, men := Lived(func(age int) float64 { return Q(age).Female }), Lived(func(age int) float64 { return Q(age).Male })
	p := cohort.Population{Ages: make([]cohort.BySex, lastAge+1), Fertility: cohort.Profile{{Age: 30, Value: 1}}, BoysPerGirl: boys / girls}
	for age := range women {
		p.Ages[min(age, lastAge)].Female += girls * women[age]
		p.Ages[min(age, lastAge)].Male += boys * men[age]
		p.Mortality = append(p.Mortality, cohort.DeathProbability{Year: 2000, Age: age, BySex: Q(age)})
	}
	mothers := girls * (women[29] + 2*women[30] + women[31]) / 4
	return cohort.Outlook{
		FirstYear: 2030, Years: years, Population: p,
		Assumptions: []cohort.Assumption{{
			Year: 2030, Fertility: (girls + boys) / mothers, Unemployment: 0.05, Inflation: 0.02, RealWageGrowth: 0.015, Interest: 0.045, Disability: 0.04,
		}},
		Economy: cohort.Economy{Wage: 2, Earnings: cohort.Profile{{Age: 17}, {Age: 30, Value: 0.8}, {Age: 50, Value: 1}, {Age: 62, Value: 0.7}, {Age: 72}}},
	}
}

// Shifting is Steady with every assumption on the move, and every source uncertain.
func Shifting(years int) cohort.Outlook {
	o := Steady(years)
	o.Assumptions = append(o.Assumptions, cohort.Assumption{
		Year: 2040, Fertility: 1.6, Migration: 300, MortalityUnder65: -0.2, MortalityFrom65: -0.1,
		Unemployment: 0.07, Inflation: 0.03, RealWageGrowth: 0.01, Interest: 0.055, Disability: 0.05,
	})
	o.Population.MaleMigration = cohort.Profile{{Age: 0, Value: 1}, {Age: 40, Value: 1}}
	o.Population.FemaleMigration = cohort.Profile{{Age: 20, Value: 1}, {Age: 78, Value: 1}}
	for s, stdDev := range []float64{0.05, 0.015, 60, 0.15, 0.01, 0.008, 0.012, 0.03} {
		o.Uncertainty.Deviations.Equations = append(o.Uncertainty.Deviations.Equations,
			processes.Equation{StdDev: stdDev, Terms: []processes.Term{{Series: s, Lag: 1, Coefficient: 0.6}}})
	}
	o.Uncertainty.Bounds = []cohort.Bound{{Source: cohort.Fertility, Min: 1.55, Max: 3}}
	return o
}
