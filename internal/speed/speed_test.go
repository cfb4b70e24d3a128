package speed

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/halley-risk/halley/internal/report"
	"github.com/halley-risk/halley/internal/scenario"
	"github.com/halley-risk/halley/sim"
)

var allKernels = []sim.Kernel{sim.AVX512, sim.AVX2, sim.Portable}

// A server has a made-up clock, and gains nothing from more workers than cores.
type server struct {
	cores        int
	speed, clock float64
}

func (s *server) run(c sim.Config) (float64, string, error) {
	rate := map[sim.Kernel]float64{sim.AVX512: 4e5, sim.AVX2: 2e5, sim.Portable: 2.5e4}[c.Kernel]
	seconds := float64(c.Paths) / (s.speed * rate * float64(min(c.Workers, s.cores)))
	s.clock += seconds
	return seconds, fmt.Sprint(c.Paths), nil
}

func TestAnyServerIsMeasuredInAboutTheTimeAskedFor(t *testing.T) {
	for _, c := range []struct {
		cpus, cores int
		speed       float64
	}{{1, 1, 1}, {2, 2, 0.1}, {6, 3, 1}, {128, 128, 3}, {384, 192, 1}, {64, 1, 1}} {
		s := &server{cores: c.cores, speed: c.speed}
		trials, err := measure(Request{allKernels, c.cpus, 30}, sim.Config{Kernel: sim.AVX512, Workers: c.cpus}, s.run)
		if err != nil || !agree(trials) || s.clock < 15 || s.clock > 45 {
			t.Errorf("%+v takes %.1f s of 30; error %v", c, s.clock, err)
		}
		last := present(trials, machine{}).Tables[0].Records()[len(trials)-1]
		if want := float64(c.cores) / float64(c.cpus); last.Number("workers") != float64(c.cpus) || math.Abs(last.Number("efficiency")-want) > 1e-9 {
			t.Errorf("%+v: the efficiency of %v workers is %v; want %v", c, last.Number("workers"), last.Number("efficiency"), want)
		}
	}
	if got := workerCounts(12); !slices.Equal(got, []int{1, 2, 4, 8, 12}) {
		t.Errorf("worker counts %v", got)
	}
}

func TestAKernelOrAWorkerCountWithOtherBitsIsCaught(t *testing.T) {
	for name, faulty := range map[string]func(sim.Config) bool{
		"a kernel":                func(c sim.Config) bool { return c.Kernel == sim.AVX2 },
		"the witness's own count": func(c sim.Config) bool { return c.Kernel == sim.AVX512 && c.Workers == 4 },
	} {
		s := &server{cores: 4, speed: 1}
		trials, err := measure(Request{allKernels, 4, 30}, sim.Config{Kernel: sim.AVX512, Workers: 4}, func(c sim.Config) (float64, string, error) {
			seconds, digest, err := s.run(c)
			return seconds, fmt.Sprint(digest, faulty(c)), err
		})
		if err != nil || slices.ContainsFunc(trials, func(t trial) bool { return faulty(t.Config) && t.agrees }) {
			t.Errorf("%s is missed; error %v", name, err)
		}
		if r := present(trials, machine{}); !strings.HasPrefix(r.Headlines[0], "DO NOT RELY") || len(r.Tables[0].Records().Where("check", "disagrees")) == 0 {
			t.Errorf("%s: headlines %q", name, r.Headlines)
		}
	}
}

func TestAFailedRunEndsTheMeasurement(t *testing.T) {
	broken := errors.New("broken")
	for failing := 1; failing <= 11; failing++ { // a pilot, a trial, the witness and a second round
		s, runs := &server{cores: 2, speed: 1}, 0
		_, err := measure(Request{allKernels[:1], 4, 3}, sim.Config{Kernel: sim.AVX512, Workers: 2}, func(c sim.Config) (float64, string, error) {
			if runs++; runs == failing {
				return 0, "", broken
			}
			return s.run(c)
		})
		if !errors.Is(err, broken) || runs != failing {
			t.Errorf("run %d fails: error %v after %d runs", failing, err, runs)
		}
	}
}

func TestTheWorkloadIsThatOfThePublishedFigures(t *testing.T) {
	digest := func(p *scenario.Plan, err error) string {
		if err != nil {
			t.Fatal(err)
		}
		r, err := p.Run(t.Context(), sim.Config{}, "test")
		if err != nil {
			t.Fatal(err)
		}
		return report.Digest(r.Tables)
	}
	if digest(sector(t.Context(), 300)) != digest(scenario.Load(t.Context(), "../../bench/sector.yaml", []scenario.Override{{Key: "simulation.paths", Value: "300"}})) {
		t.Error("the digests differ")
	}
}
