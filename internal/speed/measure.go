// Package speed measures this machine on the sector workload, by kernel and worker count.
package speed

import (
	"math"
	"slices"

	"github.com/halley-risk/halley/sim"
)

const (
	// Each worker gets whole blocks of this many paths, so that none waits for the others.
	blockPaths = 1024
	// The fastest of a setting's rounds counts, as other programs can only slow a run.
	rounds = 2
)

// A Request says what to measure.
type Request struct {
	Kernels []sim.Kernel // the fastest first
	Workers int          // the most
	Seconds float64      // for the whole, roughly
}

// A runner runs the workload with a configuration's paths, kernel and workers.
type runner func(sim.Config) (seconds float64, digest string, err error)

// A trial is one kernel on one number of workers.
type trial struct {
	sim.Config
	seconds float64
	digest  string
	agrees  bool // with its other rounds, and with the witness
}

func (t trial) rate() float64 { return float64(t.Paths) / t.seconds }

// A session keeps count of the time that its runs have taken.
type session struct {
	run   runner
	spent float64
}

func (s *session) time(c sim.Config) (trial, error) {
	seconds, digest, err := s.run(c)
	seconds = max(seconds, 1e-6) // a coarse clock may not have moved
	s.spent += seconds
	return trial{c, seconds, digest, true}, err
}

// workerCounts doubles up to the most.
func workerCounts(most int) (counts []int) {
	for n := 1; n < most; n *= 2 {
		counts = append(counts, n)
	}
	return append(counts, most)
}

// measure returns the trials by kernel, and then by workers. The witness repeats each
// trial's paths in another way, to confirm its digest.
func measure(request Request, witness sim.Config, run runner) (trials []trial, err error) {
	s, counts := session{run: run}, workerCounts(request.Workers)
	// The witness and the pilots take about one more round.
	share := request.Seconds / float64(len(request.Kernels)*len(counts)*(rounds+1))
	for _, kernel := range request.Kernels {
		last, err := s.pilot(kernel, share/8)
		if err != nil {
			return nil, err
		}
		for _, workers := range counts {
			// Sizing each trial by the last keeps to the time where more workers do not help.
			blocks := math.Round(last.rate() / float64(last.Workers) * share / blockPaths)
			if last, err = s.time(sim.Config{Kernel: kernel, Workers: workers, Paths: int64(max(blocks, 1)) * blockPaths * int64(workers)}); err != nil {
				return nil, err
			}
			trials = append(trials, last)
		}
	}
	if err := s.confirm(trials, witness); err != nil {
		return nil, err
	}
	// A trial's rounds are far apart, so that a busy moment spoils only one.
	for range rounds - 1 {
		for i := 0; i < len(trials) && s.spent < request.Seconds; i++ {
			t := &trials[i]
			again, err := s.time(t.Config)
			if err != nil {
				return nil, err
			}
			t.seconds, t.agrees = min(t.seconds, again.seconds), t.agrees && again.digest == t.digest
		}
	}
	return trials, nil
}

// pilot lengthens a run on one worker until it takes long enough to size others by.
func (s *session) pilot(kernel sim.Kernel, seconds float64) (trial, error) {
	for paths := int64(blockPaths); ; paths *= 4 {
		if t, err := s.time(sim.Config{Kernel: kernel, Workers: 1, Paths: paths}); err != nil || t.seconds >= seconds {
			return t, err
		}
	}
}

func (s *session) confirm(trials []trial, witness sim.Config) error {
	for i, t := range trials {
		other := witness
		if other.Paths = t.Paths; other.Workers == t.Workers {
			other.Workers++
		}
		seen, err := s.time(other)
		if err != nil {
			return err
		}
		trials[i].agrees = seen.digest == t.digest
	}
	return nil
}

func agree(trials []trial) bool {
	return !slices.ContainsFunc(trials, func(t trial) bool { return !t.agrees })
}
