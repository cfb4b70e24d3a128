package sim

import (
	"context"
	"errors"
	"math"
	"sync/atomic"
	"testing"
)

// inFits calls run until it ends, cancelling it after every few blocks, and starting it
// again from the bytes of its last state. Every other fit loses what it saved when cancelled.
func inFits(t *testing.T, config Config, run func(context.Context, Config) ([]Summary, error)) (summaries []Summary, fits int) {
	t.Helper()
	var kept [][]byte
	for ; ; fits++ {
		ctx, cancel := context.WithCancel(t.Context())
		var blocks atomic.Int64
		config.Workers, config.Progress = 1+fits%3, func(paths int) {
			if blocks.Add(int64(paths+blockPaths-1)/blockPaths) >= 16 {
				cancel()
			}
		}
		config.Checkpoint = Checkpoint{Due: func() bool { return blocks.Load()%7 == 0 }, Save: func(state []*Shard, _ bool) error {
			if ctx.Err() == nil || fits%2 == 0 {
				kept = nil
				for _, s := range state {
					kept = append(kept, saved(t, s))
				}
			}
			return nil
		}}
		for _, data := range kept {
			config.Checkpoint.Saved = append(config.Checkpoint.Saved, loaded(t, data))
		}
		summaries, err := run(ctx, config)
		if cancel(); err == nil {
			return summaries, fits
		} else if !errors.Is(err, context.Canceled) || fits > 200 {
			t.Fatalf("%+v, fit %d: %v", config, fits, err)
		}
	}
}

func TestARunInFitsEqualsAnUnbrokenOne(t *testing.T) {
	model := modelOf(same, math.Round)
	for _, sampling := range []Sampling{Plain, Antithetic, Sobol} {
		for _, paths := range []int64{50_001, 150_001} {
			config := Config{Paths: paths, Sampling: sampling}
			got, fits := inFits(t, config, func(ctx context.Context, c Config) ([]Summary, error) { return Run(ctx, model, c) })
			if fits < 2 || fingerprint(t, got) != fingerprint(t, mustRun(t, model, config)) {
				t.Errorf("%+v differs after %d fits", config, fits)
			}
		}
	}
}

func TestRunUntilInFitsStopsAtTheSamePath(t *testing.T) {
	model := modelOf(same)
	for _, c := range []struct {
		sampling  Sampling
		cap, stop int64
	}{{Plain, 1e6, 40_960}, {Antithetic, 1e6, exactPaths}, {Plain, 1e6, 163_840}, {Sobol, 140_001, 140_001}, {Sobol, 100_000, 65_536}} {
		got, fits := inFits(t, Config{Paths: c.cap, Sampling: c.sampling}, func(ctx context.Context, config Config) ([]Summary, error) {
			return RunUntil(ctx, model, config, func(s []Summary) bool { return s[0].Paths >= c.stop })
		})
		if fits < 2 || fingerprint(t, got) != fingerprint(t, mustRun(t, model, Config{Paths: c.stop, Sampling: c.sampling})) {
			t.Errorf("%+v stopped at %d paths after %d fits, or differs", c, got[0].Paths, fits)
		}
	}
}

func TestTheStateOfAnotherRunIsRefused(t *testing.T) {
	config := Config{Paths: 5000}
	for name, state := range map[string]*Shard{
		"seed":    mustShard(t, modelOf(same), Config{Paths: 5000, Seed: 1}, 0, 2),
		"share":   mustShard(t, modelOf(same), config, 1, 2),
		"outputs": mustShard(t, modelOf(same, same), config, 0, 2),
		"blank":   new(Shard),
	} {
		config.Checkpoint.Saved = []*Shard{state}
		if _, err := RunShard(t.Context(), modelOf(same), config, 0, 2); !errors.Is(err, errForeignState) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAFingerprintSeesOneBitOfOnePath(t *testing.T) {
	of := func(f func(float64) float64, config Config) string {
		got, err := Fingerprint(t.Context(), modelOf(f), config)
		if err != nil {
			t.Fatal(err)
		}
		return got
	}
	calls := 0
	nudged := func(z float64) float64 {
		if calls++; calls == 200 {
			return math.Nextafter(z, 9)
		}
		return z
	}
	want := of(same, Config{Paths: 1e9})
	if of(same, Config{Paths: 1e9, Kernel: Portable, Workers: 3}) != want || of(nudged, Config{Paths: 1e9}) == want || of(same, Config{Paths: 1e9, Seed: 1}) == want {
		t.Error("the fingerprint depends on the kernel, or misses a bit or the seed")
	}
}
