package sim

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/halley-risk/halley/internal/vec"
)

// A queue hands out batches of consecutive blocks.
type queue struct {
	next         atomic.Int64
	end, workers int64
	due          atomic.Bool // a checkpoint is
}

// take gives less than is asked for near the end, so that the workers finish together.
func (q *queue) take(blocks int64) (batch blockRange, ok bool) {
	if q.due.Load() {
		return batch, false
	}
	blocks = max(min(blocks, (q.end-q.next.Load())/(4*q.workers)), 1)
	first := q.next.Add(blocks) - blocks
	return blockRange{first, min(first+blocks, q.end)}, first < q.end
}

type worker struct {
	*runner
	lane   lane
	turn   int  // the output that it bins first, so that workers who share a lane keep apart
	own    tree // the batch that it is on
	tile   Tile
	ties   tieFinder
	minima [blockPaths / 2]float64
}

func (r *runner) newWorker(ctx context.Context) *worker {
	w := &worker{runner: r, own: tree{nodes: map[node]tallies{}}, tile: Tile{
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
	spares := &w.own
	if len(w.own.spare) == 0 {
		spares = w.shard.tree
	}
	recorder.startBlock(spares.blank(len(w.shard.outputs), w.config.Sampling))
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

// work sizes its batches to take a few milliseconds, so that even the cheapest model
// seldom touches what all workers share. Their sizes change no result.
func (w *worker) work(ctx context.Context, q *queue) error {
	const shortest, mostBlocks = 2 * time.Millisecond, 256
	for size := int64(1); ; {
		batch, ok := q.take(size)
		if !ok {
			return nil
		}
		start := time.Now()
		if err := w.runBatch(ctx, batch); err != nil {
			return err
		}
		if time.Since(start) < shortest {
			size = min(2*size, mostBlocks)
		}
		if w.due() {
			q.due.Store(true)
		}
	}
}

// runBatch hands over the blocks that it finished, even if it is cancelled.
func (w *worker) runBatch(ctx context.Context, batch blockRange) (err error) {
	block := batch.first
	for ; block < batch.end; block++ {
		if err = w.simulateBlock(ctx, block); err != nil {
			break
		}
		w.own.insert(node{block, 1}, w.tile.recorder.tallies)
		w.addValues()
	}
	for n, tallies := range w.own.nodes {
		w.shard.tree.insert(n, tallies)
	}
	if clear(w.own.nodes); w.config.Progress != nil && block > batch.first {
		w.config.Progress(int(min(block*blockPaths, w.config.Paths) - batch.first*blockPaths))
	}
	return err
}

func (w *worker) addValues() {
	for at := range w.lane {
		i := (at + w.turn) % len(w.lane)
		if w.lane[i] == nil {
			continue
		}
		if w.exact != nil {
			w.addDistribution(w.exact[i], w.tile.recorder.values[i]) // first, as binning reorders the values
		}
		w.addDistribution(w.lane[i], w.tile.recorder.values[i])
	}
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
