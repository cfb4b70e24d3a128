package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/halley-risk/halley/internal/vec"
)

// timeCheckpoint takes runs with and without a checkpoint in turn, swapping which goes first,
// as a drift in the machine's speed would otherwise pass for a cost.
func timeCheckpoint(binary string, paths, rounds int) error {
	kernel, workers := vec.Available()[0].String(), runtime.GOMAXPROCS(0)
	dir := filepath.Join(filepath.Dir(binary), "checkpoint")
	fmt.Printf("Cost of --checkpoint with %d workers\n%-18s  %10s  %9s  %9s  %9s  %14s\n", workers, "scenario", "paths", "without", "with", "cost", "processor cost")
	for _, w := range []sized{{sectorScenario, 10 * paths}, {balanceScenario, 5 * paths}} {
		var elapsed, processor [2][]float64
		for i := range 2 * rounds {
			with := (i + 1) / 2 % 2
			m, err := runHalley(binary, w.scenario, kernel, workers, w.paths, []string{"--checkpoint", dir}[:2*with]...)
			if err == nil {
				err = os.RemoveAll(dir)
			}
			if err != nil {
				return err
			}
			elapsed[with], processor[with] = append(elapsed[with], m.elapsed.Seconds()), append(processor[with], m.processor.Seconds())
		}
		cost := func(times [2][]float64) float64 { return 100 * (median(times[1])/median(times[0]) - 1) }
		fmt.Printf("%-18s  %10d  %7.2f s  %7.2f s  %8.1f%%  %13.1f%%\n", w.scenario, w.paths, median(elapsed[0]), median(elapsed[1]), cost(elapsed), cost(processor))
	}
	return nil
}
