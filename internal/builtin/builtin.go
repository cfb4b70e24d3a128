// Package builtin finds the built-in examples by name.
package builtin

import (
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/halley-risk/halley/examples"
)

// Main is the scenario that a folder stands for.
const Main = "scenario.yaml"

// nameOf gives a folder's main scenario the folder's name. A file whose own name
// starts with that, as us-2026-reform does, goes by it, and any other by both.
func nameOf(file string) string {
	folder, base := path.Dir(file), path.Base(file)
	switch {
	case base == Main:
		return folder
	case strings.HasPrefix(base, folder+"-"):
		file = base
	}
	return strings.TrimSuffix(file, ".yaml")
}

func files() []string {
	all, _ := fs.Glob(examples.Files, "*/*.yaml") // the pattern is valid
	return all
}

// Names lists the scenarios.
func Names() (names []string) {
	for _, file := range files() {
		names = append(names, nameOf(file))
	}
	slices.Sort(names)
	return names
}

// Find returns a scenario's path within examples.Files.
func Find(name string) (string, bool) {
	for _, file := range files() {
		if name = path.Clean(name); name == nameOf(file) || name == file {
			return file, true
		}
	}
	return "", false
}

// Title returns the comment on a scenario's first line.
func Title(name string) string {
	file, _ := Find(name)
	data, _ := examples.Files.ReadFile(file) // an unknown name has no title
	first, _, _ := strings.Cut(string(data), "\n")
	return strings.TrimSpace(strings.TrimPrefix(first, "#"))
}
