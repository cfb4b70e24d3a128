package funding_test

import (
	"fmt"
	"log"

	"github.com/halley-risk/halley/balance/funding"
	"github.com/halley-risk/halley/balance/life"
)

// With no deaths and no interest, half of a career has earned half of the pension.
func Example() {
	valuations, err := funding.Plan{
		Members: []funding.Member{{EntryAge: 25, Age: 45, Count: 1, Salary: 50_000}}, RetirementAge: 65,
		Benefit:   funding.Benefit{ReplacementRate: 0.6, AnnuityFactor: 20},
		Mortality: funding.Mortality{Table: life.Table{Rates: make([]float64, 65)}},
		Methods:   []funding.Method{funding.ProjectedUnitCredit},
	}.Central()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("liability %.0f, normal cost %.0f\n", valuations[0][0].Liability, valuations[0][0].NormalCost)
	// Output: liability 300000, normal cost 15000
}
