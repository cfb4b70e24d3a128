package sim

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sourcegraph/conc/pool"
)

// identity is what shards of one run have in common, beside their outputs.
type identity struct {
	Paths    int64
	Seed     uint64
	Sampling int64
}

func (id identity) blocks() int64 { return (id.Paths + blockPaths - 1) / blockPaths }

func (id identity) sampling() Sampling { return Sampling(id.Sampling) }

// A Shard holds the summaries of some of a run's paths, in a form that can be
// saved, loaded and merged. Its size does not grow with a large run's paths. It
// is not safe for concurrent use.
type Shard struct {
	run           identity
	outputs       []Output
	tree          *tree
	distributions []*distribution // by output; nil without percentiles
}

// A distribution is an output's values over the paths. Under antithetic
// sampling it also has each pair's lesser value, which tells how often both
// paths of a pair lie in the same tail.
type distribution struct {
	paths, pairMinima *sample
	bands             *bands // under Sobol sampling
}

func newShard(run identity, outputs []Output) *Shard {
	s := &Shard{
		run: run, outputs: slices.Clone(outputs), tree: &tree{nodes: map[node]tallies{}},
		distributions: make([]*distribution, len(outputs)),
	}
	for i, o := range outputs {
		if o.Percentiles {
			s.distributions[i] = &distribution{paths: newSample(run.Paths)}
			if run.sampling() == Antithetic {
				s.distributions[i].pairMinima = newSample(run.Paths)
			} else if run.sampling() == Sobol {
				s.distributions[i].bands = newBands()
			}
		}
	}
	return s
}

func (s *Shard) blocks() int64 { return s.run.blocks() }

func (s *Shard) samples() []*sample {
	var all []*sample
	for _, d := range s.distributions {
		if d != nil {
			all = append(all, d.paths)
			if d.pairMinima != nil {
				all = append(all, d.pairMinima)
			}
		}
	}
	return all
}

func (s *Shard) bands() []*bands {
	var all []*bands
	for _, d := range s.distributions {
		if d != nil && d.bands != nil {
			all = append(all, d.bands)
		}
	}
	return all
}

func (s *Shard) reserve(paths int64) {
	for _, d := range s.distributions {
		if d != nil {
			d.paths.reserve(paths)
			if d.pairMinima != nil {
				d.pairMinima.reserve(paths / 2)
			}
		}
	}
}

func (s *Shard) sort(ctx context.Context, workers int) error {
	samples, sorters := s.samples(), pool.New()
	for first := range min(workers, len(samples)) {
		sorters.Go(func() {
			var by sorter
			for i := first; i < len(samples) && ctx.Err() == nil; i += workers {
				by.sort(samples[i].sorted)
			}
		})
	}
	sorters.Wait()
	return ctx.Err()
}

// MergeShards returns a shard with the paths of all the given ones, which it leaves
// unchanged. It refuses shards that overlap, or that differ in paths, seed,
// sampling or outputs. That they come from the same model is for the caller to
// ensure.
func MergeShards(shards ...*Shard) (*Shard, error) {
	if len(shards) == 0 || slices.ContainsFunc(shards, (*Shard).blank) {
		return nil, errors.New("merging needs at least one shard, each run or loaded")
	}
	merged := newShard(shards[0].run, shards[0].outputs)
	for i, s := range shards {
		if s.run != merged.run || !slices.Equal(s.outputs, merged.outputs) {
			return nil, fmt.Errorf("shard %d is of another run than shard 0: their paths, seed, sampling or outputs differ", i)
		}
		for _, n := range s.tree.inOrder() {
			for held := range merged.tree.nodes {
				if n.First < held.end() && held.First < n.end() {
					return nil, fmt.Errorf("shard %d repeats path %d", i, max(n.First, held.First)*blockPaths)
				}
			}
			merged.tree.insert(n, s.tree.nodes[n].clone())
		}
		for j, d := range s.distributions {
			if d != nil {
				merged.distributions[j].merge(d)
			}
		}
	}
	return merged, merged.sort(context.Background(), 1)
}

func (s *Shard) blank() bool { return s == nil || s.tree == nil }

// Summaries returns a summary of each output. It fails, naming the paths, if
// the shard is not the whole run.
func (s *Shard) Summaries() ([]Summary, error) {
	if s.blank() {
		return nil, errors.New("the shard was neither run nor loaded")
	}
	tallies := new(tree).blank(len(s.outputs), s.run.sampling())
	var covered int64
	for _, n := range append(s.tree.inOrder(), node{First: s.blocks()}) {
		if n.First > covered {
			return nil, fmt.Errorf("paths %d to %d are missing", covered*blockPaths, min(n.First*blockPaths, s.run.Paths)-1)
		}
		if covered = n.end(); n.Blocks > 0 {
			tallies.merge(s.tree.nodes[n])
		}
	}
	summaries := make([]Summary, len(s.outputs))
	for i, o := range s.outputs {
		if !tallies.moments[i].Paths.finite() {
			return nil, fmt.Errorf("output %q: %w", o.Name, ErrNotFinite)
		}
		summaries[i] = summarise(o.Name, tallies.moments[i], s.run.sampling() == Antithetic, s.distributions[i])
		if s.run.sampling() == Sobol {
			summaries[i].useScrambles(&tallies.scrambles[i])
		}
	}
	return summaries, nil
}
