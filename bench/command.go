package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"time"
)

type estimate struct {
	Value    float64 `json:"estimate"`
	StdError float64 `json:"std_error"`
}

// A measurement is of the whole command, from start to exit.
type measurement struct {
	elapsed   time.Duration
	peakBytes int64 // 0 where the system does not say
	totals    []estimate
}

// runHalley holds the runtime, garbage collector included, to as many cores as workers.
func runHalley(binary, scenario, kernel string, workers, paths int) (measurement, error) {
	command := exec.Command(binary, "run", scenario, "--format", "json",
		"--kernel", kernel, "--workers", fmt.Sprint(workers), "--paths", fmt.Sprint(paths))
	command.Env, command.Stderr = append(os.Environ(), fmt.Sprint("GOMAXPROCS=", workers)), pipedStderr{os.Stderr}
	start := time.Now()
	output, err := command.Output()
	m := measurement{elapsed: time.Since(start)}
	if err != nil {
		return m, fmt.Errorf("halley with kernel %s: %w", kernel, err)
	}
	m.peakBytes = peakBytes(command.ProcessState)
	var result struct {
		Tables struct {
			Premiums []struct {
				Level string
				estimate
			}
		}
	}
	err = json.Unmarshal(output, &result)
	for _, row := range result.Tables.Premiums {
		if row.Level == "total" {
			m.totals = append(m.totals, row.estimate)
		}
	}
	return m, err
}

// pipedStderr hides the terminal from the command, so that it draws no progress bar.
type pipedStderr struct{ io.Writer }
