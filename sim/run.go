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
	config, err := config.Resolve()
	switch {
	case err != nil:
		return nil, err
	case config.Paths == 0:
		return nil, errors.New("paths is 0; want at least 1")
	case index < 0 || index >= count:
		return nil, fmt.Errorf("shard is %d of %d; want a number from 0 to one less than the count", index, count)
	}
	shard := newShard(identity{config.Paths, config.Seed, int64(config.Sampling)}, model.Outputs())
	first, end := share(shard.blocks(), index, count), share(shard.blocks(), index+1, count)
	shard.reserve((end - first) * blockPaths)

	var next atomic.Int64
	next.Store(first)
	workers := pool.New().WithContext(ctx).WithCancelOnError().WithFirstError()
	for range min(int64(config.Workers), end-first) {
		workers.Go(func(ctx context.Context) error {
			w := newWorker(ctx, model, config, shard)
			for block := next.Add(1) - 1; block < end; block = next.Add(1) - 1 {
				if err := w.runBlock(ctx, block); err != nil {
					return err
				}
			}
			return nil
		})
	}
	if err := workers.Wait(); err != nil {
		return nil, err
	}
	if err := shard.sort(ctx, config.Workers); err != nil {
		return nil, err
	}
	return shard, nil
}

// share returns blocks * index / count without overflow.
func share(blocks int64, index, count int) int64 {
	high, low := bits.Mul64(uint64(blocks), uint64(index))
	quotient, _ := bits.Div64(high, low, uint64(count))
	return int64(quotient)
}

type worker struct {
	model  Model
	config Config
	shard  *Shard
	tile   Tile
	ties   tieFinder
	minima [blockPaths / 2]float64
}

func newWorker(ctx context.Context, model Model, config Config, shard *Shard) *worker {
	return &worker{model: model, config: config, shard: shard, tile: Tile{
		seed: config.Seed, sampling: config.Sampling, kernel: vec.Kernel(config.Kernel),
		done: ctx.Done(), recorder: newRecorder(shard.outputs),
	}}
}

func (w *worker) runBlock(ctx context.Context, block int64) error {
	recorder := &w.tile.recorder
	recorder.startBlock(w.shard.tree.blank(len(w.shard.outputs)))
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
	w.shard.tree.insert(node{block, 1}, recorder.tallies)
	for i, d := range w.shard.distributions {
		if d != nil {
			w.addDistribution(d, recorder.values[i])
		}
	}
	if w.config.Progress != nil {
		w.config.Progress(int(end - start))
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
	d.paths.addBlock(values, &w.ties)
}
