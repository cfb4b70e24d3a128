package sim_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"golang.org/x/exp/rand" //nolint:staticcheck // deprecated, but still the Source that much code takes
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/halley-risk/halley/sim"
)

// savings pays 1 a year into a fund whose log return has a mean of 3% and a
// standard deviation of 10%.
type savings struct{ years int }

func (savings) Outputs() []sim.Output {
	return []sim.Output{{Name: "balance", Percentiles: true}}
}

func (m savings) Simulate(t *sim.Tile) {
	balance, shock := t.Vector(), t.Vector()
	for year := range m.years {
		t.Normals(shock, year, 0)
		for i := range balance {
			balance[i] = (balance[i] + 1) * math.Exp(0.03+0.1*shock[i])
		}
	}
	t.Record(0, balance)
}

// A model of your own. The true mean is 54.01.
func Example() {
	summaries, err := sim.Run(context.Background(), savings{years: 30}, sim.Config{Paths: 100_000, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	balance := summaries[0]
	fmt.Printf("mean %.2f, standard error %.2f\n", balance.Mean, balance.StdError)

	percentiles, err := balance.Percentiles(0.5, 50)
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range percentiles {
		fmt.Printf("percentile %v: %.1f (%.1f to %.1f)\n", p.Percent, p.Value, p.Lower, p.Upper)
	}
	// Output:
	// mean 54.06, standard error 0.07
	// percentile 0.5: 21.2 (21.0 to 21.4)
	// percentile 50: 50.1 (50.0 to 50.3)
}

// claims adds up a Poisson number of claims of gamma-distributed size.
type claims struct{}

func (claims) Outputs() []sim.Output { return []sim.Output{{Name: "total", Percentiles: true}} }

func (claims) Simulate(t *sim.Tile) {
	total := t.Vector()
	for i := range total {
		var source rand.Source = t.Stream(i)
		for range int(distuv.Poisson{Lambda: 3, Src: source}.Rand()) {
			total[i] += distuv.Gamma{Alpha: 2, Beta: 0.5, Src: source}.Rand()
		}
	}
	t.Record(0, total)
}

// Draws from gonum's distributions, through each path's stream. The true mean
// is 3 claims of 4.
func ExampleTile_Stream() {
	summaries, err := sim.Run(context.Background(), claims{}, sim.Config{Paths: 100_000})
	if err != nil {
		log.Fatal(err)
	}
	shortfall, err := summaries[0].ExpectedShortfall(99.5)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean %.1f, expected shortfall %.0f\n", summaries[0].Mean, shortfall.Value)
	// Output: mean 12.0, expected shortfall 46
}

// Shards can run on different machines, and be saved with MarshalBinary.
func ExampleMergeShards() {
	ctx, model, config := context.Background(), savings{years: 5}, sim.Config{Paths: 10_000}
	var shards []*sim.Shard
	for index := range 3 {
		shard, err := sim.RunShard(ctx, model, config, index, 3)
		if err != nil {
			log.Fatal(err)
		}
		shards = append(shards, shard)
	}
	merged, err := sim.MergeShards(shards...)
	if err != nil {
		log.Fatal(err)
	}
	fromShards, err := merged.Summaries()
	if err != nil {
		log.Fatal(err)
	}
	inOneGo, err := sim.Run(ctx, model, config)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(fromShards[0].Mean == inOneGo[0].Mean)
	// Output: true
}
