package sim

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"sync/atomic"

	"github.com/sourcegraph/conc/pool"

	"github.com/halley-risk/halley/internal/vec"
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
	var next atomic.Int64
	var due atomic.Bool
	next.Store(blocks.first)
	workers := pool.New().WithContext(ctx).WithCancelOnError().WithFirstError()
	for range min(int64(r.config.Workers), blocks.end-blocks.first) {
		workers.Go(func(ctx context.Context) error {
			w := r.newWorker(ctx)
			for !due.Load() {
				block := next.Add(1) - 1
				if block >= blocks.end {
					break
				}
				if err := w.runBlock(ctx, block); err != nil {
					return err
				}
				if r.due() {
					due.Store(true)
				}
			}
			return nil
		})
	}
	err = workers.Wait()
	return due.Load(), err
}

// share returns blocks * index / count without overflow.
func share(blocks int64, index, count int) int64 {
	high, low := bits.Mul64(uint64(blocks), uint64(index))
	quotient, _ := bits.Div64(high, low, uint64(count))
	return int64(quotient)
}

type worker struct {
	*runner
	tile   Tile
	ties   tieFinder
	minima [blockPaths / 2]float64
}

func (r *runner) newWorker(ctx context.Context) *worker {
	w := &worker{runner: r, tile: Tile{
		seed: r.config.Seed, sampling: r.config.Sampling, kernel: vec.Kernel(r.config.Kernel),
		done: ctx.Done(), recorder: newRecorder(r.shard.outputs),
	}}
	if r.layout != nil {
		w.tile.sobol = newSobolSource(r.layout)
	}
	return w
}

// simulateBlock leaves the block in the recorder.
func (w *worker) simulateBlock(ctx context.Context, block int64) error {
	recorder := &w.tile.recorder
	recorder.startBlock(w.shard.tree.blank(len(w.shard.outputs), w.config.Sampling))
	start, end := block*blockPaths, min((block+1)*blockPaths, w.config.Paths)
	for first := start; first < end; first += tilePaths {
		w.tile.reset(first, int(min(tilePaths, end-first)))
		w.model.Simulate(&w.tile)
		if w.tile.Stopped() {
			return ctx.Err()
		}
		if err := recorder.endTile(); err != nil {
			return err
		}
	}
	return nil
}

func (w *worker) runBlock(ctx context.Context, block int64) error {
	if err := w.simulateBlock(ctx, block); err != nil {
		return err
	}
	recorder := &w.tile.recorder
	w.shard.tree.insert(node{block, 1}, recorder.tallies)
	for i, d := range w.shard.distributions {
		if d != nil && w.exact != nil {
			w.addDistribution(w.exact[i], recorder.values[i]) // first, as binning reorders the values
		}
		if d != nil {
			w.addDistribution(d, recorder.values[i])
		}
	}
	if w.config.Progress != nil {
		w.config.Progress(int(min(blockPaths, w.config.Paths-block*blockPaths)))
	}
	return nil
}

func (w *worker) addDistribution(d *distribution, values []float64) {
	if d.pairMinima != nil {
		minima := w.minima[:len(values)/2]
		for i := range minima {
			minima[i] = min(values[2*i], values[2*i+1])
		}
		d.pairMinima.addBlock(minima, &w.ties)
	}
	if d.bands != nil {
		d.bands.addBlock(values)
	}
	d.paths.addBlock(values, &w.ties)
}
