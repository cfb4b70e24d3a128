package cli

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/halley-risk/halley/internal/cluster"
	"github.com/halley-risk/halley/internal/result"
)

type outputFile struct {
	path  string
	write writer
	flag  string // that named it, if not --out
}

// checkWritable takes the files of every flag at once, so that none is written twice.
func checkWritable(files []outputFile, inputs []result.Input) error {
	seen := map[string]bool{}
	for _, f := range files {
		place := flagPlace(cmp.Or(f.flag, "out"))
		if cluster.IsManifest(f.target()) {
			return place.Errorf("%q is the name of a checkpoint's own file; want another", f.path)
		}
		if seen[f.target()] {
			return place.Errorf("%q would be written twice; want each file once", f.path)
		}
		seen[f.target()] = true
		if existing, err := os.Stat(f.path); err == nil {
			if !existing.Mode().IsRegular() {
				return place.Errorf("%q is a folder or a device; want a file", f.path)
			}
			for _, in := range inputs {
				if read, err := os.Stat(in.File); err == nil && !in.BuiltIn && os.SameFile(existing, read) {
					return place.Errorf("%q is an input of this run; want another name", f.path)
				}
			}
			// A rename would replace a read-only file, or fail late on one that Excel has open.
			if file, err := os.OpenFile(f.path, os.O_WRONLY, 0); err != nil || file.Close() != nil {
				return place.Errorf("cannot write %q: %v", f.path, cause(err))
			}
		} else if !errors.Is(err, fs.ErrNotExist) {
			return place.Errorf("cannot write %q: %v", f.path, cause(err))
		}
		draft, err := f.createDraft()
		if err == nil {
			err = errors.Join(draft.Close(), os.Remove(draft.Name()))
		}
		if err != nil {
			return place.Errorf("cannot write %q: %v", f.path, cause(err))
		}
	}
	return nil
}

// cause drops the name of a draft, which would mean nothing to the user.
func cause(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	return err
}

// target follows a link, so that the file is replaced and not the link.
func (f outputFile) target() string {
	target, err := filepath.EvalSymlinks(f.path)
	if err != nil {
		folder, name := filepath.Split(f.path)
		if folder, err = filepath.EvalSymlinks(cmp.Or(folder, ".")); err != nil {
			return f.path
		}
		target = filepath.Join(folder, name)
	}
	if absolute, err := filepath.Abs(target); err == nil {
		return absolute
	}
	return target
}

// createDraft keeps the permissions of a file that is being replaced.
func (f outputFile) createDraft() (*os.File, error) {
	permissions := fs.FileMode(0o666)
	if existing, err := os.Stat(f.path); err == nil {
		permissions = existing.Mode().Perm()
	}
	return os.OpenFile(filepath.Join(filepath.Dir(f.target()), ".halley-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, permissions)
}

// replace writes the file whole or not at all.
func (f outputFile) replace(ctx context.Context, r *result.Result) error {
	draft, err := f.createDraft()
	if err == nil {
		discard := func() { _ = os.Remove(draft.Name()) } // the first error is the one to report
		// An interrupted process may end before a long write does.
		defer context.AfterFunc(ctx, discard)()
		if err = cmp.Or(f.write(draft, r), draft.Sync(), draft.Close(), ctx.Err()); err == nil {
			err = os.Rename(draft.Name(), f.target())
		}
		if err != nil {
			discard()
		}
	}
	if err != nil {
		return fmt.Errorf("cannot write %q: %w", f.path, cause(err))
	}
	return nil
}
