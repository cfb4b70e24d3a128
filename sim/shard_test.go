package sim

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
)

func mustShard(t *testing.T, m Model, c Config, index, count int) *Shard {
	t.Helper()
	s, err := RunShard(t.Context(), m, c, index, count)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func saved(t *testing.T, s *Shard) []byte {
	t.Helper()
	data, err := s.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func loaded(t *testing.T, data []byte) *Shard {
	t.Helper()
	s := new(Shard)
	if err := s.UnmarshalBinary(data); err != nil {
		t.Fatal(err)
	}
	return s
}

func mergedSummaries(shards ...*Shard) ([]Summary, error) {
	merged, err := MergeShards(shards...)
	if err != nil {
		return nil, err
	}
	return merged.Summaries()
}

func TestSavedShardsMergeToTheSingleRunInAnyOrder(t *testing.T) {
	model := modelOf(same, put0, math.Round)
	for _, config := range []Config{{Paths: 5001, Sampling: Antithetic}, {Paths: 150_001}, {Paths: 150_001, Sampling: Antithetic},
		{Paths: 5001, Sampling: Sobol}, {Paths: 150_001, Sampling: Sobol}} {
		want := fingerprint(t, mustRun(t, model, config))
		for _, count := range []int{1, 3, 16} {
			var shards []*Shard
			for _, index := range rand.New(rand.NewPCG(1, 1)).Perm(count) {
				shards = append(shards, loaded(t, saved(t, mustShard(t, model, config, index, count))))
			}
			got, err := mergedSummaries(shards...)
			if err != nil || fingerprint(t, got) != want {
				t.Errorf("%+v in %d shards differs from the single run (%v)", config, count, err)
			}
		}
	}
}

func TestAShardsSizeIsBounded(t *testing.T) {
	// Each cell takes 16 bytes.
	if size := len(saved(t, mustShard(t, modelOf(same), Config{Paths: 4 << 20}, 1, 2))); size > 16*maxPages*pageCells+1000 {
		t.Errorf("the shard takes %d bytes", size)
	}
}

func TestMergeRefusesWhatIsNotOneWholeRun(t *testing.T) {
	part := func(seed uint64, index int) *Shard {
		return mustShard(t, modelOf(same), Config{Paths: 3000, Seed: seed}, index, 3)
	}
	for want, shards := range map[string][]*Shard{
		"paths 1024 to 2047 are missing": {part(0, 0), part(0, 2)},
		"paths 2048 to 2999 are missing": {part(0, 0), part(0, 1)},
		"shard 2 repeats path 1024":      {part(0, 0), part(0, 1), part(0, 1)},
		"shard 1 is of another run":      {part(0, 0), part(5, 1)},
		"at least one shard":             {new(Shard)},
	} {
		if _, err := mergedSummaries(shards...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func resealed(data []byte) []byte {
	sum := sha256.Sum256(data[:len(data)-sha256.Size])
	return append(data[:len(data)-sha256.Size], sum[:]...)
}

func TestDamagedAndNewerDataAreRefused(t *testing.T) {
	good := saved(t, mustShard(t, modelOf(same), Config{Paths: 9, Sampling: Antithetic}, 0, 1))
	for i := range good {
		flipped := slices.Clone(good)
		flipped[i] ^= 0x81
		if new(Shard).UnmarshalBinary(good[:i]) == nil || new(Shard).UnmarshalBinary(flipped) == nil {
			t.Fatalf("a cut or a flip at byte %d went unnoticed", i)
		}
		// Damage under a matching checksum may load, but must not crash.
		if s := new(Shard); s.UnmarshalBinary(resealed(flipped)) == nil {
			if summaries, err := s.Summaries(); err == nil {
				fingerprint(t, summaries)
			}
		}
	}
	newer := slices.Clone(good)
	newer[len(shardMagic)] = shardFormat + 1
	if err := new(Shard).UnmarshalBinary(resealed(newer)); err == nil || !strings.Contains(err.Error(), "upgrade") {
		t.Errorf("got %v", err)
	}
}

// The files in testdata are kept for good: every release must open them.
func TestFormat1StillOpens(t *testing.T) {
	model := modelOf(func(z float64) float64 { return math.Round(4 * z) })
	for _, paths := range []int64{50, 140_000} {
		config := Config{Paths: paths, Seed: 1, Sampling: Antithetic}
		data, err := os.ReadFile(fmt.Sprintf("testdata/format1-%d-paths.bin", paths))
		if err != nil {
			t.Fatal(err)
		}
		got, err := loaded(t, data).Summaries()
		if err != nil || fingerprint(t, got) != fingerprint(t, mustRun(t, model, config)) {
			t.Errorf("%d paths: the stored summaries differ from a new run's (%v)", paths, err)
		}
		if !bytes.Equal(data, saved(t, mustShard(t, model, config, 0, 1))) {
			t.Errorf("%d paths: the saved bytes changed with no new format version", paths)
		}
	}
}
