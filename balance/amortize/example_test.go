package amortize_test

import (
	"fmt"
	"log"

	"github.com/halley-risk/halley/balance/amortize"
)

func Example() {
	s, err := amortize.Debt{Deficit: 2_500_000, Years: 10, Interest: 0.04}.Schedule(amortize.LevelPayment)
	if err != nil {
		log.Fatal(err)
	}
	legal, _ := s.Legality(false)
	fmt.Printf("%.0f a year; half-term test met: %v\n", s.Payments[0], legal.HalfTerm)
	// Output: 296372 a year; half-term test met: false
}
