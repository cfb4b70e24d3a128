package cluster

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/report"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/scenario"
	"github.com/halley-risk/halley/sim"
)

// Merge returns the result of the whole run, given the plan that Open did. It writes nothing.
func (f *Folder) Merge(ctx context.Context, plan *scenario.Plan, machine sim.Config) (*result.Result, error) {
	s, err := f.survey(ctx)
	if err != nil {
		return nil, err
	}
	for _, path := range s.damaged {
		f.Warn(path + " is damaged")
	}
	if len(s.lacking) > 0 {
		mend := []string{"halley", "run", "--checkpoint", f.Dir, "--shard", fmt.Sprintf("%d/%d", s.lacking[0], f.Shards)}
		return nil, f.place().Errorf("%s; finish each, as with: %s", s.describe(f.Shards), report.ShellLine(mend))
	}
	m := &merger{folder: f, expected: s.simulations}
	r, err := plan.RunOn(ctx, machine, f.Version, m.simulate)
	if err != nil {
		return nil, err
	}
	if shard := slices.IndexFunc(m.expected, func(n int) bool { return n != m.simulations }); shard >= 0 {
		return nil, m.otherSimulations(shard)
	}
	m.work.addTo(&r.Run, false)
	r.Run.Shards, r.Command = f.Shards, f.Command
	return r, nil
}

type merger struct {
	folder      *Folder
	expected    []int // simulations, by shard
	simulations int
	work        ledger
}

func (m *merger) otherSimulations(shard int) error {
	return input.Place{Source: m.folder.shardDir(shard)}.Errorf("this shard was made by another build, which runs other simulations; want that build, or remove the shard to compute it again")
}

func (m *merger) simulate(ctx context.Context, model sim.Model, config sim.Config, enough func([]sim.Summary) bool) ([]sim.Summary, error) {
	defer func() { m.simulations++ }()
	fingerprint, err := sim.Fingerprint(ctx, model, config)
	if err != nil {
		return nil, err
	}
	// Merging copies, so it is done in batches: few enough to be quick, and small enough for memory.
	const batchBytes, batchShards = 256 << 20, 32
	var batch []*sim.Shard
	size := 0
	for shard := range m.folder.Shards {
		state, bytes, err := m.load(shard, fingerprint)
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
		batch, size = append(batch, state...), size+bytes
		if m.folder.Shards > 1 && (size > batchBytes || len(batch) > batchShards || shard == m.folder.Shards-1) {
			merged, err := sim.MergeShards(batch...)
			if err != nil {
				return nil, m.folder.place().Errorf("%v", err)
			}
			batch, size = []*sim.Shard{merged}, 0
		}
	}
	if enough == nil {
		return batch[0].Summaries()
	}
	// The run's state is that of its last look, which this takes again.
	config.Checkpoint.Saved = batch
	return sim.RunUntil(ctx, model, config, enough)
}

func (m *merger) load(shard int, fingerprint string) (state []*sim.Shard, bytes int, err error) {
	if m.simulations >= m.expected[shard] {
		return nil, 0, m.otherSimulations(shard)
	}
	path := m.folder.piecePath(m.folder.header(shard, m.simulations))
	p, err := m.folder.readPiece(path)
	if err != nil || !p.Finished || len(p.parts) == 0 {
		return nil, 0, fmt.Errorf("%s changed during the merge; merge again once nothing is writing there", path)
	}
	if err := m.folder.sameBits(p, fingerprint); err != nil {
		return nil, 0, err
	}
	if state, err = p.state(); err != nil {
		return nil, 0, input.Place{Source: path}.Errorf("%v", err)
	}
	m.work = m.work.plus(p.Work...)
	return state, p.Sizes[0], nil
}
