package sim

import (
	"context"
	"errors"
	"fmt"
	"math/bits"

	"github.com/sourcegraph/conc/pool"
)

// Run simulates the model and returns a summary of each of its outputs, in
// order. If ctx is cancelled it returns ctx's error. A panic in the model stops
// the workers and is passed on to the caller.
func Run(ctx context.Context, model Model, config Config) ([]Summary, error) {
	whole, err := RunShard(ctx, model, config, 0, 1)
	if err != nil {
		return nil, err
	}
	return whole.Summaries()
}

// RunShard simulates share number index, from 0, of count near-equal shares of
// a run. Merging all of them gives exactly what Run does.
func RunShard(ctx context.Context, model Model, config Config, index, count int) (*Shard, error) {
	if index < 0 || index >= count {
		return nil, fmt.Errorf("shard is %d of %d; want a number from 0 to one less than the count", index, count)
	}
	r, err := newRunner(ctx, model, config)
	if err != nil {
		return nil, err
	}
	first, end := share(r.shard.blocks(), index, count), share(r.shard.blocks(), index+1, count)
	if err := r.restore(first, end); err != nil {
		return nil, err
	}
	r.shard.reserve((end - first) * blockPaths)
	if err = r.run(ctx, first, end); err == nil {
		err = r.shard.sort(ctx, r.config.Workers)
	}
	if err := r.end(ctx, err); err != nil {
		return nil, err
	}
	return r.shard, nil
}

// A runner adds blocks to a shard.
type runner struct {
	model  Model
	config Config
	layout *layout // under Sobol sampling
	shard  *Shard
	exact  []*distribution // if set, these take the values as well as the shard's
}

func newRunner(ctx context.Context, model Model, config Config) (*runner, error) {
	config, err := config.Resolve()
	if err != nil {
		return nil, err
	} else if config.Paths == 0 {
		return nil, errors.New("paths is 0; want at least 1")
	}
	r := &runner{model: model, config: config, shard: newShard(identity{config.Paths, config.Seed, int64(config.Sampling)}, model.Outputs())}
	if config.Sampling == Sobol {
		r.layout, err = newLayout(ctx, model, config.Kernel)
	}
	return r, err
}

// run simulates the blocks that the shard lacks, from first up to, but not including, end.
func (r *runner) run(ctx context.Context, first, end int64) error {
	for gaps := r.shard.tree.gaps(first, end); len(gaps) > 0; {
		paused, err := r.runUntilDue(ctx, gaps[0])
		if gaps = r.shard.tree.gaps(first, end); err == nil && paused && len(gaps) > 0 {
			err = r.save(ctx, false)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *runner) runUntilDue(ctx context.Context, blocks blockRange) (paused bool, err error) {
	q := &queue{end: blocks.end, workers: min(int64(r.config.Workers), blocks.end-blocks.first)}
	q.next.Store(blocks.first)
	lanes, workers := r.shard.lanes(int(q.workers)), pool.New().WithContext(ctx).WithCancelOnError().WithFirstError()
	for i := range int(q.workers) {
		workers.Go(func(ctx context.Context) error {
			w := r.newWorker(ctx)
			w.lane, w.turn = lanes[i%len(lanes)], i/len(lanes)*len(lanes[0])*len(lanes)/int(q.workers)
			return w.work(ctx, q)
		})
	}
	err = workers.Wait()
	mergeLanes(lanes, int(q.workers))
	return q.due.Load(), err
}

// share returns blocks * index / count without overflow.
func share(blocks int64, index, count int) int64 {
	high, low := bits.Mul64(uint64(blocks), uint64(index))
	quotient, _ := bits.Div64(high, low, uint64(count))
	return int64(quotient)
}
