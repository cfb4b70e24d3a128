package processes_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

// discount records each path's discount factor at the end of the grid.
type discount struct{ grid *processes.Grid }

func (discount) Outputs() []sim.Output { return []sim.Output{{Name: "discount factor"}} }

func (m discount) Simulate(t *sim.Tile) {
	total := t.Vector()
	for paths := m.grid.Start(t); paths.Next(); {
		for i, interest := range paths.Interest() {
			total[i] += interest
		}
	}
	for i := range total {
		total[i] = math.Exp(-total[i])
	}
	t.Record(0, total)
}

// A ten-year bond, by formula and by simulation.
func Example() {
	rates := processes.Vasicek{Rate: 0.01, Speed: 0.15, Mean: 0.03, Volatility: 0.012}
	price, err := rates.Bond(10)
	if err != nil {
		log.Fatal(err)
	}
	grid, err := processes.Market{Rates: rates}.Grid(1, 10)
	if err != nil {
		log.Fatal(err)
	}
	summaries, err := sim.Run(context.Background(), discount{grid}, sim.Config{Paths: 100_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("formula %.4f, simulation %.4f, standard error %.4f\n", price, summaries[0].Mean, summaries[0].StdError)
	// Output: formula 0.8291, simulation 0.8287, standard error 0.0004
}
