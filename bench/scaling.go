package main

import (
	"errors"
	"fmt"
	"runtime"

	"github.com/halley-risk/halley/internal/vec"
)

// timeScaling looks for whatever would leave the cores of a large server idle. On two cores,
// twice the elapsed time less the processor time is the time in which only one was busy:
// start-up, waits for locks, the last block, merging and reporting.
func timeScaling(binary string, paths, rounds int) error {
	const many = 128
	if runtime.GOMAXPROCS(0) < 2 {
		return errors.New("scaling needs two cores; want a larger machine")
	}
	kernel := vec.Available()[0].String()
	fmt.Printf("Scaling\n%-18s  %10s  %9s  %10s  %9s  %8s  %12s  %11s\n", "scenario", "paths", "one core", "two, times", "serial ms", "serial %", "128: CPU +%", "MB a worker")
	for _, w := range []struct {
		scenario string
		paths    int
	}{{sectorScenario, 2 * paths}, {sectorScenario, 20 * paths}, {"bench/option.yaml", 1000 * paths}, {balanceScenario, 3 * paths}} {
		var one, speedUp, serial, share, extra, memory []float64
		for range rounds {
			var runs [3]measurement
			for i, workers := range []int{1, 2, many} {
				var err error
				if runs[i], err = runHalley(binary, w.scenario, kernel, workers, w.paths); err != nil {
					return err
				}
			}
			two := runs[1]
			idle := (2*two.elapsed - two.processor).Seconds()
			one, speedUp = append(one, runs[0].elapsed.Seconds()), append(speedUp, runs[0].elapsed.Seconds()/two.elapsed.Seconds())
			serial, share = append(serial, 1000*idle), append(share, 100*idle/two.processor.Seconds())
			extra = append(extra, 100*(runs[2].processor.Seconds()/two.processor.Seconds()-1))
			memory = append(memory, float64(runs[2].peakBytes-two.peakBytes)/(many-2)/1e6)
		}
		fmt.Printf("%-18s  %10d  %7.1f s  %10.2f  %9.0f  %8.2f  %12.1f  %11.2f\n",
			w.scenario, w.paths, median(one), median(speedUp), median(serial), median(share), median(extra), median(memory))
	}
	return nil
}
