package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"runtime"
	"runtime/metrics"
	"time"

	"github.com/halley-risk/halley/internal/report"
	"github.com/halley-risk/halley/internal/scenario"
	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/sim"
)

// timeScaling looks for whatever would leave the cores of a large server idle.
func timeScaling(binary string, paths, rounds int) error {
	const many = 128
	if runtime.GOMAXPROCS(0) < 2 {
		return errors.New("scaling needs two cores; want a larger machine")
	}
	kernel := vec.Available()[0].String()
	fmt.Printf("Scaling\n%-18s  %10s  %9s  %10s  %12s  %11s\n", "scenario", "paths", "one core", "two, times", "128: CPU +%", "MB a worker")
	for _, w := range []sized{{sectorScenario, 4 * paths}, {balanceScenario, paths}} {
		var one, speedUp, extra, memory []float64
		for range rounds {
			var runs [3]measurement
			for i, workers := range []int{1, 2, many} {
				var err error
				if runs[i], err = runHalley(binary, w.scenario, kernel, workers, w.paths); err != nil {
					return err
				}
			}
			one, speedUp = append(one, runs[0].elapsed.Seconds()), append(speedUp, runs[0].elapsed.Seconds()/runs[1].elapsed.Seconds())
			extra = append(extra, 100*(runs[2].processor.Seconds()/runs[1].processor.Seconds()-1))
			memory = append(memory, float64(runs[2].peakBytes-runs[1].peakBytes)/(many-2)/1e6)
		}
		fmt.Printf("%-18s  %10d  %7.1f s  %10.2f  %12.1f  %11.2f\n", w.scenario, w.paths, median(one), median(speedUp), median(extra), median(memory))
	}
	return timeSerial(binary, paths, rounds)
}

type sized struct {
	scenario string
	paths    int
}

// timeSerial adds the command's start-up to the time for which one of two cores has nothing
// to do: reading, waits for locks, the last batch, merging and reporting.
func timeSerial(binary string, paths, rounds int) error {
	var starts []float64
	for range 5 * rounds {
		start := time.Now()
		if err := exec.Command(binary, "--version").Run(); err != nil {
			return err
		}
		starts = append(starts, time.Since(start).Seconds())
	}
	fmt.Printf("Serial time, with %.0f ms of start-up\n%-18s  %10s  %11s  %9s  %8s\n", 1000*median(starts), "scenario", "paths", "CPU seconds", "serial ms", "serial %")
	for _, w := range []sized{{sectorScenario, paths}, {sectorScenario, 30 * paths}, {"bench/option.yaml", 3000 * paths}, {balanceScenario, paths}, {balanceScenario, 10 * paths}} {
		idle, busy, err := idleTime(w)
		if err != nil {
			return err
		}
		serial := idle + median(starts)
		fmt.Printf("%-18s  %10d  %11.1f  %9.0f  %8.2f\n", w.scenario, w.paths, busy, 1000*serial, 100*serial/busy)
	}
	return nil
}

// idleTime asks Go's scheduler, since from outside, time that a virtual machine's host takes
// away would look idle too.
func idleTime(w sized) (idle, busy float64, err error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	read := func() (idle, total float64) {
		runtime.GC() // which brings the counts up to date
		samples := []metrics.Sample{{Name: "/cpu/classes/idle:cpu-seconds"}, {Name: "/cpu/classes/total:cpu-seconds"}}
		metrics.Read(samples)
		return samples[0].Value.Float64(), samples[1].Value.Float64()
	}
	idleBefore, totalBefore := read()
	plan, err := scenario.Load(context.Background(), w.scenario, []scenario.Override{{Flag: "-paths", Key: "simulation.paths", Value: fmt.Sprint(w.paths)}})
	if err != nil {
		return 0, 0, err
	}
	r, err := plan.Run(context.Background(), sim.Config{Workers: 2}, "bench")
	if err == nil {
		err = report.JSON(io.Discard, r)
	}
	idle, total := read()
	return idle - idleBefore, (total - totalBefore) - (idle - idleBefore), err
}
