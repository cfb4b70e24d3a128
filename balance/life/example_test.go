package life_test

import (
	"fmt"
	"log"

	"github.com/halley-risk/halley/balance/life"
)

func Example() {
	table := life.Table{FirstAge: 98, Rates: []float64{0.3, 0.5, 1}}
	value, err := life.Annuity{Interest: 0.04, PerYear: 12}.Value(table, 98, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", value)
	// Output: 1.53
}
