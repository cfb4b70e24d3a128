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

// A total is a guarantee's premium over all the funds.
type total struct {
	Guarantee string
	estimate
}

// A measurement is of the whole command, from start to exit.
type measurement struct {
	elapsed   time.Duration
	processor time.Duration // in user and system mode
	peakBytes int64         // 0 where the system does not say
	totals    []total
	output    []byte // the result, in JSON
}

// runHalley holds the runtime, garbage collector included, to as many cores as workers.
func runHalley(binary, scenario, kernel string, workers, paths int, more ...string) (measurement, error) {
	command := exec.Command(binary, "run", scenario, "--format", "json",
		"--kernel", kernel, "--workers", fmt.Sprint(workers), "--paths", fmt.Sprint(paths))
	command.Args = append(command.Args, more...)
	command.Env, command.Stderr = append(os.Environ(), fmt.Sprint("GOMAXPROCS=", workers)), pipedStderr{os.Stderr}
	start := time.Now()
	output, err := command.Output()
	m := measurement{elapsed: time.Since(start), output: output}
	if err != nil {
		return m, fmt.Errorf("halley with kernel %s: %w", kernel, err)
	}
	m.peakBytes, m.processor = peakBytes(command.ProcessState), command.ProcessState.UserTime()+command.ProcessState.SystemTime()
	var result struct {
		Tables struct {
			Premiums []struct {
				Level string
				total
			}
		}
	}
	err = json.Unmarshal(output, &result)
	for _, row := range result.Tables.Premiums {
		if row.Level == "total" {
			m.totals = append(m.totals, row.total)
		}
	}
	return m, err
}

// pipedStderr hides the terminal from the command, so that it draws no progress bar.
type pipedStderr struct{ io.Writer }
