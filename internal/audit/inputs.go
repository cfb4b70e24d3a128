package audit

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/halley-risk/halley/examples"
	"github.com/halley-risk/halley/internal/cluster"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/scenario"
	"github.com/halley-risk/halley/internal/table"
)

// Inputs are the files of a stored run, as far as they were found unchanged.
type Inputs struct {
	Contents scenario.Contents
	Findings
}

// FindInputs looks in the given folders, beside the result, and where the run read each file.
// The hash decides which file is the one.
func (s *Stored) FindInputs(folders []string) (Inputs, error) {
	for _, folder := range folders {
		if info, err := os.Stat(folder); err != nil || !info.IsDir() {
			return Inputs{}, input.Place{Source: "--inputs"}.Errorf("%q is not a folder; want the one that has the run's inputs", folder)
		}
	}
	found := Inputs{Contents: scenario.Contents{}}
	var missing []string
	for _, in := range s.Run.Inputs {
		if !found.find(in, candidates(in, s.Run.Inputs[0], append(slices.Clone(folders), filepath.Dir(s.path)))) {
			missing = append(missing, in.File)
		}
	}
	if len(missing) > 0 && len(found.Faults) == 0 {
		return found, input.Place{Source: s.path}.Errorf("cannot find the run's %s; want the inputs beside the result, or --inputs DIR", strings.Join(missing, ", "))
	}
	for _, name := range missing {
		found.fault("Input %s cannot be found.", name)
	}
	return found, nil
}

// find reports whether it saw any file that might be the input.
func (found *Inputs) find(in result.Input, paths []string) bool {
	var changed, hash string
	matches := func(name string, data []byte) bool {
		own := input.Hash(data)
		if own != in.SHA256 {
			if changed == "" {
				changed, hash = name, own
			}
			return false
		}
		if found.Contents[own] = data; changed != "" {
			found.note("Input %s differs from what the run read, so another copy is used.", changed)
		}
		found.note("Input %s is unchanged.", name)
		return true
	}
	if in.BuiltIn {
		if data, err := examples.Files.ReadFile(in.File); err == nil && matches(in.File+" (built in)", data) {
			return true
		}
	}
	for _, name := range paths {
		// A pipe or a device could keep the reader waiting for ever.
		if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() {
			if data, err := input.ReadFile(name, table.MaxBytes); err == nil && matches(name, data) {
				return true
			}
		}
	}
	if changed != "" {
		found.fault("Input %s has changed: its SHA-256 is %s, and the run read %s.", changed, hash, in.SHA256)
	}
	return changed != ""
}

// candidates tries, in each folder, the recorded path less more and more of its start, and
// the path from the scenario to the input. Frozen copies come last, so that an edit is noticed.
func candidates(in, first result.Input, folders []string) (paths []string) {
	slashed := func(name string) string { return path.Clean(strings.ReplaceAll(name, `\`, "/")) }
	var names []string
	for name, more := slashed(in.File), true; more; _, name, more = strings.Cut(name, "/") {
		names = append(names, name)
	}
	if name, err := filepath.Rel(path.Dir(slashed(first.File)), slashed(in.File)); err == nil {
		names = append(names, name)
	}
	for _, folder := range folders {
		for _, name := range names {
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	paths = append(paths, in.File)
	for _, folder := range folders {
		paths = append(paths, cluster.FrozenInput(folder, in.SHA256))
	}
	return paths
}
