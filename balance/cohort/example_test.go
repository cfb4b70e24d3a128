package cohort_test

import (
	"fmt"
	"log"
	"math"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/balance/payg"
)

// A country of equal cohorts grows old at 1.4 children per woman.
func Example() {
	people := cohort.Population{BoysPerGirl: 1.05, Fertility: cohort.Profile{{Age: 20, Value: 1}, {Age: 40, Value: 1}}}
	for age := range 101 {
		q := min(0.00005*math.Exp(0.09*float64(age)), 1)
		people.Mortality = append(people.Mortality, cohort.DeathProbability{Year: 2030, Age: age, BySex: cohort.BySex{Male: q, Female: q}})
		if people.Ages = append(people.Ages, cohort.BySex{}); age < 85 {
			people.Ages[age] = cohort.BySex{Male: 1000, Female: 1000}
		}
	}
	outlook := cohort.Outlook{
		FirstYear: 2030, Years: 41, Population: people,
		Assumptions: []cohort.Assumption{{Year: 2030, Fertility: 1.4, Inflation: 0.02, RealWageGrowth: 0.01, Interest: 0.04}},
		Economy:     cohort.Economy{Wage: 30, Earnings: cohort.Profile{{Age: 20, Value: 1}, {Age: 64, Value: 1}}},
	}
	central, err := payg.System{Outlook: outlook, Scheme: payg.Scheme{ContributionRate: 0.2, ReplacementRate: 0.5, Claiming: cohort.Profile{{Age: 65, Value: 1}}}}.Central()
	if err != nil {
		log.Fatal(err)
	}
	for _, year := range []cohort.Headcount{central.Population[0], central.Population[40]} {
		fmt.Printf("%d: %.2f people under 20 for each from 65\n", year.Year, year.Under20/year.From65)
	}
	// Output:
	// 2030: 0.99 people under 20 for each from 65
	// 2070: 0.81 people under 20 for each from 65
}
