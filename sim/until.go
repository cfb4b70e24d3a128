package sim

import (
	"context"
	"math/bits"
)

// firstLook is enough paths for a standard error to mean something.
const firstLook = 8 * blockPaths

// RunUntil simulates until enough returns true, or config.Paths are done. It returns
// exactly what Run would for the paths that it stopped at, and simulates none twice.
//
// It calls enough at 8,192 paths, at every doubling from there, and at the end. Under
// plain and antithetic sampling it also calls at each quarter of the way between
// doublings. Summaries of a call that returned false must not be kept.
func RunUntil(ctx context.Context, model Model, config Config, enough func([]Summary) bool) ([]Summary, error) {
	r, err := newRunner(ctx, model, config)
	if err != nil {
		return nil, err
	}
	// A run that stops early keeps every value, where a longer one would have binned them.
	if run := r.shard.run; run.Paths > exactPaths {
		r.exact = newShard(identity{exactPaths, run.Seed, run.Sampling}, r.shard.outputs).distributions
	}
	if err := r.restore(0, r.shard.blocks()); err != nil {
		return nil, err
	}
	summaries, err := r.runUntil(ctx, enough)
	if err := r.end(ctx, err); err != nil {
		return nil, err
	}
	return summaries, nil
}

// passed is the last look that a restored run is known to have gone beyond, or 0.
func (r *runner) passed() (paths int64) {
	var reached int64
	if r.exact == nil && r.config.Paths > exactPaths {
		reached = exactPaths + 1
	}
	for n := range r.shard.tree.nodes {
		reached = max(reached, min(n.end()*blockPaths, r.config.Paths))
	}
	for nextLook(paths, r.config.Sampling) < reached {
		paths = nextLook(paths, r.config.Sampling)
	}
	return paths
}

func (r *runner) runUntil(ctx context.Context, enough func([]Summary) bool) ([]Summary, error) {
	for paths := r.passed(); ; {
		sofar := *r.shard
		sofar.run.Paths = min(nextLook(paths, r.config.Sampling), r.config.Paths)
		if sofar.run.Paths > exactPaths {
			r.exact = nil
		} else if r.exact != nil {
			sofar.distributions = r.exact
		}
		if err := r.run(ctx, paths/blockPaths, sofar.blocks()); err != nil {
			return nil, err
		}
		if err := sofar.sort(ctx, r.config.Workers); err != nil {
			return nil, err
		}
		summaries, err := sofar.Summaries()
		if paths = sofar.run.Paths; err != nil || enough(summaries) || paths == r.config.Paths {
			return summaries, err
		}
	}
}

// nextLook keeps to powers of 2 under Sobol sampling, where its points are most even.
func nextLook(paths int64, sampling Sampling) int64 {
	switch {
	case paths == 0:
		return firstLook
	case sampling == Sobol:
		return 2 * paths
	}
	return paths + 1<<(bits.Len64(uint64(paths))-3)
}
