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
	whole := r.shard
	// A run that stops early keeps every value, where a longer one would have binned them.
	if config.Paths > exactPaths {
		r.exact = newShard(identity{exactPaths, whole.run.Seed, whole.run.Sampling}, whole.outputs).distributions
	}
	for paths := int64(0); ; {
		sofar := *whole
		sofar.run.Paths = min(nextLook(paths, config.Sampling), config.Paths)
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
		if paths = sofar.run.Paths; err != nil || enough(summaries) || paths == config.Paths {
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
