package pricing_test

import (
	"context"
	"fmt"
	"log"

	"github.com/halley-risk/halley/pricing"
	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

// Twenty years of a 1% floor on one fund, by formula and by simulation.
func Example() {
	scheme := pricing.Scheme{
		Market: processes.Market{
			Funds: []processes.Fund{{Name: "mixed", Assets: 500, Volatility: 0.08}},
			Rates: processes.Constant{Rate: 0.02},
		},
		Guarantees: []pricing.Guarantee{pricing.Fixed{Name: "floor", Minimum: 0.01}},
		Years:      20,
		Period:     1,
	}
	ctx := context.Background()
	premiums, err := scheme.Premiums(ctx)
	if err != nil {
		log.Fatal(err)
	}
	model, err := scheme.Model()
	if err != nil {
		log.Fatal(err)
	}
	simulated, err := sim.Run(ctx, model, sim.Config{Paths: 100_000})
	if err != nil {
		log.Fatal(err)
	}
	for i, p := range premiums {
		fmt.Printf("%v: formula %.4f, simulation %.4f, standard error %.4f\n", p.Level, p.ClosedForm, simulated[i].Mean, simulated[i].StdError)
	}
	// Output:
	// fund: formula 0.5404, simulation 0.5400, standard error 0.0004
	// total: formula 0.5404, simulation 0.5400, standard error 0.0004
}

func ExampleBlackScholes() {
	price, err := pricing.BlackScholes(
		pricing.Option{Right: pricing.Call, Strike: 100, Expiry: 1, Rate: 0.05},
		pricing.Asset{Spot: 100, Volatility: 0.2},
	)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.8f\n", price)
	// Output: 10.45058357
}

// Money back on ten years of monthly contributions, with control variates.
func ExampleEstimator() {
	scheme := pricing.Scheme{
		Market:     processes.Market{Funds: []processes.Fund{{Name: "shares", Assets: 1, Volatility: 0.15}}, Rates: processes.Constant{Rate: 0.02}},
		Guarantees: []pricing.Guarantee{pricing.Maturity{ContributionsPerYear: 12, AssetFee: 0.01}},
		Years:      10,
	}
	config := sim.Config{Paths: 1 << 16, Sampling: sim.Sobol}
	estimator, err := scheme.Estimator(context.Background(), &config)
	if err != nil {
		log.Fatal(err)
	}
	summaries, err := sim.Run(context.Background(), estimator, config)
	if err != nil {
		log.Fatal(err)
	}
	outcomes, err := estimator.Outcomes(summaries)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f%% of the contributions' present value\n", 100*outcomes[0].Premium.Mean)
	// Output: 8.02% of the contributions' present value
}
