package cli

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/halley-risk/halley/internal/result"
)

type outputFile struct {
	path  string
	write writer
}

func checkWritable(files []outputFile, inputs []result.Input) error {
	place, seen := flagPlace("out"), map[string]bool{}
	for _, f := range files {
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
	if target, err := filepath.EvalSymlinks(f.path); err == nil {
		return target
	}
	return filepath.Clean(f.path)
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
func (f outputFile) replace(r *result.Result) error {
	draft, err := f.createDraft()
	if err == nil {
		if err = errors.Join(f.write(draft, r), draft.Sync(), draft.Close()); err == nil {
			err = os.Rename(draft.Name(), f.target())
		}
		if err != nil {
			_ = os.Remove(draft.Name()) // the first error is the one to report
		}
	}
	if err != nil {
		return fmt.Errorf("cannot write %q: %w", f.path, cause(err))
	}
	return nil
}
