package cluster

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/halley-risk/halley/internal/input"
)

const draftPrefix = ".draft-"

// replace writes a file whole or not at all.
func replace(path string, parts ...[]byte) error { return publish(path, 0o666, os.Rename, parts...) }

// create is replace for a file that others may be creating too. The first one stays.
func create(path string, data []byte) error {
	return publish(path, 0o666, func(draft, path string) error {
		if err := os.Link(draft, path); err == nil || errors.Is(err, fs.ErrExist) {
			return nil
		}
		return os.Rename(draft, path) // the file system has no links
	}, data)
}

func publish(path string, permissions fs.FileMode, move func(draft, path string) error, parts ...[]byte) error {
	dir := filepath.Dir(path)
	draft, err := os.OpenFile(filepath.Join(dir, draftPrefix+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, permissions)
	if err != nil {
		return cannotSave(path, err)
	}
	defer func() { _ = os.Remove(draft.Name()) }() // gone already, if it was renamed
	for i := 0; i < len(parts) && err == nil; i++ {
		_, err = draft.Write(parts[i])
	}
	if err = cmp.Or(err, draft.Sync(), draft.Close()); err == nil {
		err = move(draft.Name(), path)
	}
	if err != nil {
		return cannotSave(path, err)
	}
	syncFolder(dir)
	return nil
}

func cannotSave(path string, err error) error {
	return fmt.Errorf("cannot save %q: %w; what was saved before is intact: make room or mend the folder, and run the same command again", path, input.Cause(err))
}

func makeFolder(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return cannotSave(dir, err)
	}
	syncFolder(filepath.Dir(dir))
	return nil
}

// syncFolder makes a new name last through a power cut. Windows and some network file
// systems refuse; there the worst case is the file's earlier version.
func syncFolder(dir string) {
	if folder, err := os.Open(dir); err == nil {
		_, _ = folder.Sync(), folder.Close()
	}
}

// removeDrafts clears up after killed processes. A draft that stays only takes room.
func removeDrafts(dir string, olderThan time.Duration) {
	entries, _ := os.ReadDir(dir)
	for _, e := range entries {
		if !strings.HasPrefix(e.Name(), draftPrefix) {
			continue
		}
		if info, err := e.Info(); err == nil && (olderThan == 0 || time.Since(info.ModTime()) > olderThan) {
			_ = os.Remove(filepath.Join(dir, e.Name()))
		}
	}
}

// lock makes a subfolder and takes it for this process, until it calls unlock or ends in any way.
func (f *Folder) lock(dir string) (unlock func(), err error) {
	if err := makeFolder(dir); err != nil {
		return nil, err
	}
	// NFS locks only a file that is open for writing.
	lock := flock.New(filepath.Join(dir, "lock"), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	locked, err := lock.TryLock()
	if failure, ok := errors.AsType[*fs.PathError](err); ok && failure.Op == "open" {
		return nil, cannotSave(lock.Path(), err)
	} else if err != nil {
		f.Warn(fmt.Sprintf("cannot lock %q (%v), so a second process there would repeat this one's work", dir, input.Cause(err)))
		removeDrafts(dir, time.Hour)
		return func() {}, nil
	} else if !locked {
		return nil, fmt.Errorf("%q is in use by another process; wait for it to end, or use another folder", dir)
	}
	removeDrafts(dir, 0)
	return func() { _ = lock.Unlock() }, nil // the system unlocks it at exit in any case
}
