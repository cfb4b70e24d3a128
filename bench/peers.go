package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/halley-risk/halley/internal/vec"
)

const peersOnly = "peers"

var contestFlag = flag.String("workload", "", "with -only peers, run just one: sector, hull-white, statutory, balance or option")

// A contest is one workload for Halley and its peers.
type contest struct {
	name, scenario, unit string
	share                float64 // of the flag's paths, so that each takes about as long
	job                  func() (job, error)
	quantities           []string // of the peers' samples
	peers                []peer
}

// A timing is a program's, in nanoseconds per unit, by round.
type timing struct {
	name, setting string
	rounds        []float64
}

func contests(scratch, quantLibBinary string) []contest {
	numPy, numba := pythonPeer("NumPy", "numpy", scratch), pythonPeer("Numba", "numba", scratch)
	generators, engine := program("QuantLib generators", nil, quantLibBinary), program("QuantLib engine", nil, quantLibBinary)
	guarantees, onSector := []string{"floor", "chile"}, []peer{numPy, numba, generators, goPeer(plainSector)}
	return []contest{
		{"sector", sectorScenario, "fund-year", 1, sectorJob, guarantees, onSector},
		{"hull-white", "bench/hull-white.yaml", "fund-year", 0.5, hullWhiteJob, guarantees, onSector},
		{"statutory", "bench/statutory.yaml", "fund-month", 0.2, statutoryJob, []string{"chile"}, []peer{numPy, numba, generators, goPeer(plainStatutory)}},
		{"balance", balanceScenario, "path-year", 0.2, balanceJob, []string{"balance", "unfunded_obligation", "cost_rate in 2100"}, []peer{numPy}},
		{"option", "bench/option.yaml", "path", 10, optionJob, []string{"exchange"}, []peer{numPy, engine}},
	}
}

func timePeers(binary string, paths, rounds int) error {
	scratch := filepath.Dir(binary)
	quantLibBinary := filepath.Join(scratch, "quantlib")
	chosen := slices.DeleteFunc(contests(scratch, quantLibBinary), func(c contest) bool { return *contestFlag != "" && *contestFlag != c.name })
	if len(chosen) == 0 {
		return fmt.Errorf("the workload is %q; want sector, hull-white, statutory, balance or option", *contestFlag)
	}
	if err := installPeers(); err != nil {
		return err
	}
	if *contestFlag != "balance" {
		if err := buildQuantLib(quantLibBinary); err != nil {
			return err
		}
	}
	printVersions(os.Stdout)
	for _, c := range chosen {
		n := int(c.share * float64(paths))
		ours, theirs, err := c.time(binary, n, rounds)
		if err != nil {
			return fmt.Errorf("workload %s: %w", c.name, err)
		}
		if err := c.print(os.Stdout, n, ours, theirs); err != nil {
			return err
		}
	}
	return nil
}

// time gives the peers a fifth of the paths, which costs them nothing as their start-up is
// not timed. Every round's answers are checked.
func (c contest) time(binary string, paths, rounds int) (ours, theirs []timing, err error) {
	j, err := c.job()
	if err != nil {
		return nil, nil, err
	}
	j.Paths = paths / 5
	kernels := vec.Available()
	kernels = kernels[:max(len(kernels)-1, 1)] // the portable one would take minutes
	ours, theirs = make([]timing, len(kernels)), make([]timing, len(c.peers))
	for range rounds {
		var references []reference
		for i, kernel := range kernels {
			m, err := runHalley(binary, c.scenario, kernel.String(), 1, paths, "--set", "simulation.sampling=plain")
			r := reference{totals: m.totals}
			if err != nil {
				return nil, nil, err
			} else if err := json.Unmarshal(m.output, &r); err != nil {
				return nil, nil, err
			}
			references = append(references, r)
			ours[i] = timing{kernel.String(), "", append(ours[i].rounds, 1e9*m.processor.Seconds()/float64(paths)/j.unitsPerPath())}
		}
		j.Scenario, j.Calibration = references[0].Run.Scenario, references[0].Tables.Calibration
		for i, p := range c.peers {
			j.Setting = theirs[i].setting
			a, err := p.run(j)
			for _, r := range references {
				if err == nil {
					err = r.check(c.quantities, a.samples, j.Paths)
				}
			}
			if err != nil {
				return nil, nil, fmt.Errorf("%s: %w", p.name, err)
			}
			theirs[i] = timing{p.name, a.Setting, append(theirs[i].rounds, 1e9*a.Seconds/float64(j.Paths)/j.unitsPerPath())}
		}
	}
	return ours, theirs, nil
}
