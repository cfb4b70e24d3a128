package cluster

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/sim"
)

var everyKind = []study{
	{"savings-floor", "years=2", "sweep={growth: [0%, 2%]}"},
	{"uruguay", "years=5", "real_world=true", "controls=true"}, // three simulations and a pilot
	{"rate-paths", "years=2"},
	{"us-2026", "years=4", "uncertainty.spread_paths=1100"},
	{"spain-notional", "years=3"},
	{"funding-2003/risk", "projection.years=2"},
	{"deficit-2000/risk"},
	{"matching-1997/risk"},
}

// Each kind meets each sampling and each number of shards, though not in every pairing.
func TestShardsMergeToTheSingleRun(t *testing.T) {
	kernels := vec.Available()
	for k, kind := range everyKind {
		for i, sampling := range []string{"plain", "antithetic", "sobol"} {
			of, shards := kind.with("simulation={paths: 3101, sampling: "+sampling+"}"), []int{1, 3, 16}[(i+k)%3]
			t.Run(kind[0]+"/"+sampling, func(t *testing.T) {
				t.Parallel()
				s, plan := newSite(t), of.plan(t)
				for shard := range shards {
					share, err := s.take(t.Context(), plan, shard, shards)
					must(t, err)
					must(t, share.Compute(t.Context(), plan, sim.Config{Kernel: sim.Kernel(kernels[shard%len(kernels)]), Workers: []int{1, 2, 7}[shard%3]}))
				}
				got, err := s.merge()
				must(t, err)
				want := of.unbroken(t)
				if figures(got) != figures(want) || !slices.Equal(got.Run.Warnings, want.Run.Warnings) {
					t.Errorf("%d shards differ from the single run", shards)
				}
				if got.Run.Shards != shards || ledger(got.Run.SavedWork).paths() < plan.Paths() || shards == 3 && strings.Count(got.Run.Kernel, "+") != len(kernels)-1 {
					t.Errorf("%d shards have the record %+v", shards, got.Run)
				}
			})
		}
	}
}

func TestShardsThatStartTogetherShareAFolder(t *testing.T) {
	const shards = 40 // more than are merged in one batch
	of, dir := small.with("simulation.paths=150001"), filepath.Join(t.TempDir(), "new")
	var all sync.WaitGroup
	for shard := range shards {
		all.Go(func() {
			if err := (&site{t: t, dir: dir}).compute(of, shard, shards); err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
	got, err := (&site{t: t, dir: dir}).merge()
	if must(t, err); figures(got) != figures(of.unbroken(t)) {
		t.Error("the merge differs from the single run")
	}
}

func TestAResumedRunEqualsAnUnbrokenOne(t *testing.T) {
	for _, of := range []study{
		small.with("simulation={paths: 20001, sampling: sobol}", "sweep={rates.speed: [0.05, 0.1]}"),
		small.with("simulation={paths: 1e6, tolerance: 0.0012}", "sweep={rates.speed: [0.05, 0.1]}"),
		{"uruguay", "years=5", "real_world=true", "simulation={paths: 9000, tolerance: 1e-9, sampling: sobol}"},
		{"us-2026", "years=4", "uncertainty.spread_paths=1100", "simulation={paths: 12000, tolerance: 1e-9, sampling: antithetic}"},
	} {
		s, want := newSite(t), of.unbroken(t)
		got, paths, err := s.run(of, 5000)
		fits := 1
		for ; errors.Is(err, context.Canceled); fits++ {
			var more int64
			got, more, err = s.run(of, 5000)
			paths += more
		}
		must(t, err)
		if figures(got) != figures(want) || !slices.Equal(got.Run.PathsUsed, want.Run.PathsUsed) || fits < 2 || len(got.Run.SavedWork) == 0 {
			t.Errorf("%v differs after %d fits, with the record %+v", of, fits, got.Run)
		}
		if _, once, err := newSite(t).run(of, 0); err != nil || once != paths {
			t.Errorf("%v took %d paths in fits, and %d at once (%v)", of, paths, once, err)
		}
		again, paths, err := s.run(of, 0)
		if must(t, err); paths != 0 || figures(again) != figures(want) {
			t.Errorf("%v simulated %d paths once it was done, or differs", of, paths)
		}
		merged, err := s.merge()
		if must(t, err); figures(merged) != figures(want) {
			t.Errorf("%v differs when merged", of)
		}
	}
}

func TestAFolderDoesNotGrowWithPaths(t *testing.T) {
	size := func(paths string) (total int64) {
		s := newSite(t)
		must(t, s.compute(small.with("years=1", "simulation.paths="+paths), 1, 2))
		must(t, filepath.WalkDir(s.dir, func(_ string, e fs.DirEntry, _ error) error {
			info, err := e.Info()
			total += info.Size()
			return err
		}))
		return total
	}
	// Histograms fill up a little, and then coarsen.
	if few, many := size("4e5"), size("4e6"); many > 3*few/2 {
		t.Errorf("ten times the paths took the folder from %d to %d bytes", few, many)
	}
}
