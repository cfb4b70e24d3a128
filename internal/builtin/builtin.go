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

// Names lists the scenarios, as spain-2003 or spain-2003/table-4.
func Names() []string {
	files, _ := fs.Glob(examples.Files, "*/*.yaml") // the pattern is valid
	for i, file := range files {
		files[i] = strings.TrimSuffix(strings.TrimSuffix(file, "/"+Main), ".yaml")
	}
	slices.Sort(files)
	return files
}

// Find returns a scenario's path within examples.Files.
func Find(name string) (string, bool) {
	for _, file := range []string{path.Join(name, Main), name + ".yaml", name} {
		if _, err := fs.Stat(examples.Files, file); err == nil && path.Ext(file) == ".yaml" {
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
