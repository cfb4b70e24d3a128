package matching_test

import (
	"context"
	"fmt"
	"log"

	"github.com/halley-risk/halley/balance/matching"
)

func Example() {
	portfolio, err := matching.Problem{
		Payments: matching.Flows{100, 100},
		Bonds:    []matching.Bond{{Name: "1-year", Maturity: 1, Face: 100, Price: 96}, {Name: "2-year", Maturity: 2, Coupon: 0.25, Face: 100, Price: 140}},
	}.Match(context.Background(), matching.CashFlow)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("buy %.1f for %.1f\n", portfolio.Quantities, portfolio.Cost)
	// Output: buy [0.8 0.8] for 188.8
}
