package payg_test

import (
	"fmt"
	"log"

	"github.com/halley-risk/halley/balance/payg"
)

// Ten years in which cost runs two points of payroll above income.
func Example() {
	p := payg.Projection{Reserve: 15}
	for year := 2030; year < 2040; year++ {
		p.Flows = append(p.Flows, payg.Flow{Year: year, Payroll: 100, Income: 12, Cost: 14})
	}
	b, err := p.Balance(10)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("balance %.1f%%, unfunded %.0f, depleted in %d\n", 100*b.Balance, b.UnfundedObligation, b.Depletion)
	// Output: balance -1.9%, unfunded 5, depleted in 2037
}
