package main

import (
	"fmt"

	"github.com/halley-risk/halley/internal/vec"
)

// A varianceWorkload is a scenario whose total premiums are compared across samplings.
type varianceWorkload struct{ name, scenario string }

var varianceWorkloads = []varianceWorkload{{"sector", sectorScenario}, {"maturity", "bench/maturity.yaml"}}

// timeVariance reports variance times seconds, which is proportional to the time
// that a given accuracy takes. Each round has a seed of its own, since one Sobol run
// knows its variance only to a quarter.
func timeVariance(binary string, paths, rounds int) error {
	samplings := []string{"plain", "antithetic", "sobol"}
	for _, w := range varianceWorkloads {
		var totals []total
		seconds, variances := make([][]float64, len(samplings)), map[[2]int]float64{} // by sampling, then total
		for seed := range rounds {
			for i, sampling := range samplings {
				m, err := runHalley(binary, w.scenario, vec.Available()[0].String(), 1, paths, "--seed", fmt.Sprint(seed), "--set", "simulation.sampling="+sampling)
				if err != nil {
					return err
				}
				if i == 0 {
					totals = m.totals
				}
				seconds[i] = append(seconds[i], m.processor.Seconds())
				for j, t := range m.totals {
					if !agree(t, totals[j].estimate) {
						return fmt.Errorf("%s sampling gives %v, and plain sampling %v", sampling, t, totals[j])
					}
					variances[[2]int{i, j}] += t.StdError * t.StdError / float64(rounds)
				}
			}
		}
		fmt.Printf("Variance times seconds of workload %s, at %d paths on one core\n", w.name, paths)
		fmt.Printf("%-10s  %-10s  %9s  %11s  %9s  %s\n", "guarantee", "sampling", "variance", "CPU seconds", "product", "times less than plain")
		for j, t := range totals {
			cost := func(i int) float64 { return variances[[2]int{i, j}] * median(seconds[i]) }
			for i, sampling := range samplings {
				fmt.Printf("%-10s  %-10s  %9.2e  %11.2f  %9.2e  %6.1f\n", t.Guarantee, sampling, variances[[2]int{i, j}], median(seconds[i]), cost(i), cost(0)/cost(i))
			}
		}
	}
	return nil
}
