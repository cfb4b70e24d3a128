package sim

import (
	"cmp"
	"context"
	"errors"
	"slices"
)

// A Checkpoint lets [Run], [RunShard] and [RunUntil] save their progress, and go on
// from it to the same bits as if they had never stopped. Its functions may be nil.
type Checkpoint struct {
	// Saved is the state that Save got from an earlier call with the same model and
	// arguments, or nil to start afresh. The run takes it over. Workers and kernel may differ.
	Saved []*Shard
	// Due is asked after each batch of paths, from many goroutines at a time. Once it
	// returns true, the workers pause for a call of Save.
	Due func() bool
	// Save is also called when the run is cancelled, and when it has finished. It must
	// encode the state before it returns, and its error ends the run. The state of Run
	// and RunShard is one shard, with the paths done so far.
	Save func(state []*Shard, finished bool) error
}

var errForeignState = errors.New("the saved state is of another run: its paths, seed, sampling, outputs or share differ")

// restore takes over any saved state, which must lie in the blocks from first to end.
func (r *runner) restore(first, end int64) error {
	saved, fresh := r.config.Checkpoint.Saved, r.state()
	if len(saved) == 0 {
		return nil
	} else if len(saved) > len(fresh) {
		return errForeignState
	}
	for i, s := range saved {
		if s.blank() || s.run != fresh[i].run || !slices.Equal(s.outputs, fresh[i].outputs) || !slices.Equal(s.tree.inOrder(), saved[0].tree.inOrder()) {
			return errForeignState
		}
	}
	if slices.ContainsFunc(saved[0].tree.inOrder(), func(n node) bool { return n.First < first || n.end() > end }) {
		return errForeignState
	}
	r.shard, r.exact = saved[0], nil
	if len(saved) > 1 {
		r.exact = saved[1].distributions
	} else if len(fresh) > 1 && len(r.shard.tree.gaps(0, exactPaths/blockPaths)) > 0 {
		return errForeignState
	}
	return nil
}

// state has a second shard while a run that may stop early keeps every value.
func (r *runner) state() []*Shard {
	if r.exact == nil {
		return []*Shard{r.shard}
	}
	exact := *r.shard
	exact.run.Paths, exact.distributions = exactPaths, r.exact
	return []*Shard{r.shard, &exact}
}

func (r *runner) due() bool { return r.config.Checkpoint.Due != nil && r.config.Checkpoint.Due() }

func (r *runner) save(ctx context.Context, finished bool) error {
	if r.config.Checkpoint.Save == nil {
		return nil
	}
	state := r.state()
	for i := 0; i < len(state) && !finished; i++ { // a finished run has sorted its values
		if err := state[i].sort(context.WithoutCancel(ctx), r.config.Workers); err != nil {
			return err
		}
	}
	return r.config.Checkpoint.Save(state, finished)
}

// end saves a run that has finished or was cancelled. Blocks are added whole or not
// at all, so the state is sound at any cancellation.
func (r *runner) end(ctx context.Context, err error) error {
	if err == nil || errors.Is(err, ctx.Err()) {
		return cmp.Or(r.save(ctx, err == nil), err)
	}
	return err
}
