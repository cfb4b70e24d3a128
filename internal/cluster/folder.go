package cluster

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/scenario"
	"github.com/halley-risk/halley/sim"
)

// A Folder holds one run: its frozen scenario and inputs, and each shard's pieces.
type Folder struct {
	Dir     string
	Version string // of this program
	Warn    func(string)
	manifest
}

func (f *Folder) path(names ...string) string {
	return filepath.Join(append([]string{f.Dir}, names...)...)
}

func (f *Folder) place() input.Place { return input.Place{Source: f.Dir} }

// FrozenInput is where a folder keeps the input with a given hash.
func FrozenInput(dir, sha256 string) string {
	return filepath.Join(dir, "inputs", filepath.Base(sha256))
}

func (f *Folder) readManifest() error {
	data, err := os.ReadFile(f.path(manifestName))
	if errors.Is(err, fs.ErrNotExist) {
		return err
	} else if err != nil {
		return f.place().Errorf("cannot read %s: %v; want a folder that can be read and written", manifestName, input.Cause(err))
	}
	f.manifest, err = decodeManifest(f.path(manifestName), data)
	return err
}

// Open reads the run that the folder holds.
func (f *Folder) Open(ctx context.Context) (*scenario.Plan, error) {
	const mend = "the command that made the folder, with its scenario, writes it again"
	switch err := f.readManifest(); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, f.place().Errorf("there is no %s here; want a folder that --checkpoint has saved a run in", manifestName)
	case errors.Is(err, errDamaged):
		return nil, f.place().Errorf("%s is damaged; %s", manifestName, mend)
	case err != nil:
		return nil, err
	}
	contents := scenario.Contents{}
	for _, in := range f.Inputs {
		data, err := os.ReadFile(FrozenInput(f.Dir, in.SHA256))
		if err != nil || input.Hash(data) != in.SHA256 {
			return nil, input.Place{Source: FrozenInput(f.Dir, in.SHA256)}.Errorf("this copy of %s is missing or damaged; %s", in.File, mend)
		}
		contents[in.SHA256] = data
	}
	return f.replay(ctx, contents)
}

func (f *Folder) replay(ctx context.Context, contents scenario.Contents) (*scenario.Plan, error) {
	return scenario.Replay(ctx, result.Run{Inputs: f.Inputs, Overrides: f.Overrides}, contents)
}

// A Request is a run that is to be kept in a folder.
type Request struct {
	Plan    *scenario.Plan
	Shards  int
	Split   bool // shards are computed apart and merged, even if there is only one
	Command []string
}

// Adopt refuses a folder that holds another run, and writes nothing. It reports whether
// the folder has a sound manifest already.
func (f *Folder) Adopt(ctx context.Context, r Request) (found bool, err error) {
	if (r.Split || r.Shards > 1) && r.Plan.HasTolerance() {
		return false, input.Place{}.Errorf("a run to a tolerance cannot be split, as its length depends on all its paths; want --paths in place of the tolerance, or halley run with --checkpoint alone")
	}
	record, err := r.Plan.Record()
	if err != nil {
		return false, err
	}
	switch err := f.readManifest(); {
	case errors.Is(err, fs.ErrNotExist) || errors.Is(err, errDamaged):
		f.manifest = manifest{identity(record), sim.StreamVersion, r.Shards, r.Command, record.Inputs, record.Overrides}
		// Pieces that outlived their manifest still say whose folder this is.
		_, err := f.survey(ctx)
		return false, err
	case err != nil:
		return false, err
	}
	if difference := f.difference(ctx, record, r.Plan.Contents); difference != "" {
		return true, f.place().Errorf("the checkpoint is of another run: %s; want the same scenario, inputs and flags, or another folder", difference)
	}
	if f.Shards != r.Shards {
		return true, f.place().Errorf("the checkpoint is of this run in %s, not %d; want that number, or another folder", result.Count(f.Shards, "shard"), r.Shards)
	}
	return true, nil
}

// difference is empty if the record is of the folder's run.
func (f *Folder) difference(ctx context.Context, record result.Run, contents scenario.Contents) string {
	if identity(record) == f.ID {
		return ""
	}
	for _, in := range f.Inputs {
		if _, ok := contents[in.SHA256]; !ok {
			return fmt.Sprintf("it read %s, which has changed or is not an input of this one", in.File)
		}
	}
	// Another release may have filled in other defaults, so this one resolves both.
	var frozen result.Run
	plan, err := f.replay(ctx, contents)
	if err == nil {
		frozen, err = plan.Record()
	}
	if err != nil {
		return err.Error()
	} else if identity(frozen) == identity(record) {
		return ""
	}
	if changes := result.Changes(frozen.Scenario, record.Scenario); len(changes) > 0 {
		return fmt.Sprintf("%s is %s there and %s here", changes[0].Key, changes[0].Old, changes[0].New)
	}
	return "its keys or inputs are in another order"
}

// Freeze is Adopt, and then writes whatever the folder lacks of the scenario and its inputs.
func (f *Folder) Freeze(ctx context.Context, r Request) error {
	found, err := f.Adopt(ctx, r)
	if err == nil && !found {
		if err = f.writeManifest(); err == nil {
			_, err = f.Adopt(ctx, r) // another process may have been first
		}
	}
	if err != nil {
		return err
	}
	for _, in := range f.Inputs {
		path := FrozenInput(f.Dir, in.SHA256)
		if data, err := os.ReadFile(path); err == nil && input.Hash(data) == in.SHA256 {
			continue
		} else if err == nil {
			f.Warn(fmt.Sprintf("%s is damaged, and is copied again from %s", path, in.File))
		}
		if err := makeFolder(filepath.Dir(path)); err != nil {
			return err
		}
		if err := replace(path, r.Plan.Contents[in.SHA256]); err != nil {
			return err
		}
	}
	removeDrafts(f.Dir, time.Hour)
	removeDrafts(f.path("inputs"), time.Hour)
	return nil
}

func (f *Folder) writeManifest() error {
	data, err := f.encode()
	if err != nil {
		return err
	}
	if other := *f; errors.Is(other.readManifest(), errDamaged) {
		f.Warn(f.path(manifestName) + " is damaged, and is written again")
		return replace(f.path(manifestName), data)
	}
	if err := makeFolder(f.Dir); err != nil {
		return err
	}
	return create(f.path(manifestName), data)
}
