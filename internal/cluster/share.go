package cluster

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"sync"
	"sync/atomic"
	"time"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/scenario"
	"github.com/halley-risk/halley/sim"
)

// A Share is one shard of a folder, taken by this process. A run that is not split is
// shard 0 of 1.
type Share struct {
	folder *Folder
	shard  int
	unlock func()
	pace   pace

	simulations int
	restored    ledger
	simulated   bool
	writing     sync.WaitGroup // a finished piece, while the next simulation runs
	failure     error          // of such a write
}

// Take locks a shard. It is saved at the given interval, or at a suitable one if that is 0.
func (f *Folder) Take(shard int, every time.Duration) (*Share, error) {
	unlock, err := f.lock(f.shardDir(shard))
	if err != nil {
		return nil, err
	}
	return &Share{folder: f, shard: shard, unlock: unlock, pace: pace{every: every, start: time.Now()}}, nil
}

// SavedPaths is the number of paths that the shard's pieces claim to hold.
func (s *Share) SavedPaths() int64 {
	paths, _ := s.folder.savedPaths(s.shard)
	return paths
}

// Compute finishes the shard and releases it.
func (s *Share) Compute(ctx context.Context, plan *scenario.Plan, machine sim.Config) error {
	return s.end(plan.RunShare(ctx, machine, func(ctx context.Context, model sim.Model, config sim.Config, _ func([]sim.Summary) bool) ([]sim.Summary, error) {
		config, err := s.prepare(ctx, model, config)
		if err == nil {
			_, err = sim.RunShard(ctx, model, config, s.shard, s.folder.Shards)
		}
		return nil, err
	}))
}

// Run finishes a run that is not split, and releases it. If only the saving of finished
// simulations failed, it returns the result as well as that error.
func (s *Share) Run(ctx context.Context, plan *scenario.Plan, machine sim.Config) (*result.Result, error) {
	r, err := plan.RunOn(ctx, machine, s.folder.Version, func(ctx context.Context, model sim.Model, config sim.Config, enough func([]sim.Summary) bool) ([]sim.Summary, error) {
		config, err := s.prepare(ctx, model, config)
		if err != nil {
			return nil, err
		}
		return scenario.InMemory(ctx, model, config, enough)
	})
	if err == nil {
		s.restored.addTo(&r.Run, s.simulated)
	}
	return r, s.end(err)
}

func (s *Share) end(err error) error {
	defer s.unlock()
	s.writing.Wait()
	if err != nil || s.failure != nil {
		return cmp.Or(s.failure, err)
	}
	h := s.folder.header(s.shard, s.simulations)
	h.End, h.Finished = true, true
	if old, err := s.load(h); err != nil || old.End && old.Simulation == h.Simulation {
		return err
	}
	return s.folder.writePiece(piece{header: h})
}

// load returns a blank piece in place of one that is missing or damaged.
func (s *Share) load(h header) (piece, error) {
	path := s.folder.piecePath(h)
	switch p, err := s.folder.readPiece(path); {
	case errors.Is(err, errDamaged):
		s.folder.Warn(path + " is damaged, and is computed again")
	case !errors.Is(err, fs.ErrNotExist):
		return p, err
	}
	return piece{}, nil
}

// prepare gives the next simulation its checkpoint.
func (s *Share) prepare(ctx context.Context, model sim.Model, config sim.Config) (sim.Config, error) {
	h := s.folder.header(s.shard, s.simulations)
	s.simulations++
	config, err := config.Resolve()
	if err == nil {
		h.Fingerprint, err = sim.Fingerprint(ctx, model, config)
	}
	if err != nil {
		return config, err
	}
	old, err := s.load(h)
	if err == nil && old.parts != nil {
		err = s.folder.sameBits(old, h.Fingerprint)
	}
	if err != nil {
		return config, err
	}
	if config.Checkpoint.Saved, err = old.state(); err != nil {
		return config, input.Place{Source: s.folder.piecePath(h)}.Errorf("%v", err)
	}
	s.restored = s.restored.plus(old.Work...)

	var paths atomic.Int64
	var pathsSaved int64
	start, show, earlier, wasFinished := time.Now(), config.Progress, ledger(old.Work), old.Finished
	config.Progress = func(more int) {
		if paths.Add(int64(more)); show != nil {
			show(more)
		}
	}
	config.Checkpoint.Due = s.pace.due
	config.Checkpoint.Save = func(state []*sim.Shard, finished bool) error {
		if paths.Load() == pathsSaved && (wasFinished || !finished) {
			return nil
		}
		pathsSaved, h.Finished = paths.Load(), finished
		s.simulated = s.simulated || pathsSaved > 0
		h.Work = earlier.plus(result.Work{
			Version: s.folder.Version, Kernel: config.Kernel.String(), Workers: config.Workers, Paths: pathsSaved, Seconds: time.Since(start).Seconds(),
		})
		return s.save(piece{header: h}, state)
	}
	s.pace.restart()
	return config, nil
}

func (s *Share) save(p piece, state []*sim.Shard) error {
	start := time.Now()
	for _, shard := range state {
		part, err := shard.MarshalBinary()
		if err != nil {
			return err
		}
		p.parts = append(p.parts, part)
	}
	s.writing.Wait()
	if !p.Finished {
		err := cmp.Or(s.folder.writePiece(p), s.failure)
		s.pace.cost = time.Since(start)
		s.pace.restart()
		return err
	}
	// A whole run is worth finishing even if it cannot be saved. A shard is not.
	earlier := s.failure
	s.writing.Go(func() { s.failure = cmp.Or(earlier, s.folder.writePiece(p)) })
	if s.folder.Shards == 1 {
		return nil
	}
	return earlier
}
