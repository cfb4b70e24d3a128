package scenario

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/halley-risk/halley/examples"
	"github.com/halley-risk/halley/internal/builtin"
	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/table"
)

// A location is a file on disk or among the built-in examples.
type location struct {
	path    string
	builtIn bool
	shelf   *shelf // set for the scenario's own file
}

// locate prefers the user's files to the built-in ones.
func locate(name string) (location, error) {
	for _, candidate := range []string{name, filepath.Join(name, builtin.Main), name + ".yaml"} {
		if info, err := os.Stat(candidate); err == nil && !info.IsDir() {
			return location{path: candidate}, nil
		}
	}
	if file, ok := builtin.Find(name); ok {
		return location{path: file, builtIn: true}, nil
	}
	place := input.Place{Source: input.Shorten(name)}
	if _, err := os.Stat(name); err == nil {
		return location{}, place.Errorf("this is a folder with no %s; want a scenario file", builtin.Main)
	}
	if nearest, likely := input.Nearest(name, builtin.Names()); likely {
		return location{}, place.Errorf("there is no such file or built-in example; did you mean %s?", nearest)
	}
	return location{}, place.Errorf("there is no such file or built-in example; \"halley example\" lists those")
}

// open reads the scenario's own file.
func open(name string) (*reader, *document.Node, error) {
	at, err := locate(name)
	if err != nil {
		return nil, nil, err
	}
	at.shelf = &shelf{contents: Contents{}}
	return openAt(at)
}

func openAt(at location) (*reader, *document.Node, error) {
	r := &reader{scenario: at, file: input.Place{Source: at.path}, files: map[location]*table.File{}, tables: map[string][]*document.Node{}}
	root, err := r.readScenario(at, 0)
	return r, root, err
}

// readScenario follows extends, whose file gives each top-level key that this one
// lacks. It must be in the same folder, so that names of tables mean the same.
func (r *reader) readScenario(at location, depth int) (*document.Node, error) {
	const maxDepth = 8
	text, err := r.readText(at, document.MaxBytes)
	if err != nil {
		return nil, input.Place{Source: at.path}.Errorf("%v", err)
	}
	root, err := document.Parse(at.path, text)
	if err != nil {
		return nil, err
	}
	if root.Kind != document.Mapping {
		return nil, root.Place.Errorf("the scenario is %s; want keys and values, such as kind: guarantee", root.Describe())
	}
	if err := checkFormat(root); err != nil {
		return nil, err
	}
	name := root.Get("extends")
	if name == nil {
		return root, nil
	}
	if name.Text == "" || strings.ContainsAny(name.Text, `/\`) || depth == maxDepth {
		return nil, name.Place.Errorf("extends is %s; want the name of a file in the same folder, in a chain of at most %d", name.Describe(), maxDepth)
	}
	base, err := r.readScenario(r.resolve(name), depth+1)
	if err != nil {
		return nil, err
	}
	for _, e := range base.Entries {
		if root.Get(e.Key) == nil {
			root.Entries = append(root.Entries, e)
		} else if root.Get(e.Key).Kind == document.Null {
			root.Entries = slices.DeleteFunc(root.Entries, func(own document.Entry) bool { return own.Key == e.Key })
		}
	}
	root.Entries = slices.DeleteFunc(root.Entries, func(e document.Entry) bool { return e.Key == "extends" })
	return root, nil
}

// resolve finds a file that the scenario names, beside the scenario. One that a
// flag names, and so has no line, is relative to the working folder.
func (r *reader) resolve(name *document.Node) location {
	switch {
	case name.Place.Line == 0 || filepath.IsAbs(name.Text):
		return location{path: name.Text}
	case r.scenario.builtIn:
		return location{path: path.Join(path.Dir(r.scenario.path), name.Text), builtIn: true}
	}
	return location{path: filepath.Join(filepath.Dir(r.scenario.path), strings.ReplaceAll(name.Text, `\`, "/"))}
}

// readBytes records the file among the run's inputs.
func (r *reader) readBytes(at location, maxBytes int64) (data []byte, err error) {
	shelf, record := r.scenario.shelf, result.Input{File: at.path, BuiltIn: at.builtIn}
	if shelf.recorded != nil {
		record, err = shelf.find(at, r.scenario)
	} else if data, err = at.read(maxBytes); err == nil {
		record.SHA256 = input.Hash(data)
		shelf.contents[record.SHA256] = data
	}
	if err != nil {
		return nil, err
	}
	if !slices.Contains(r.inputs, record) {
		r.inputs = append(r.inputs, record)
	}
	return shelf.contents[record.SHA256], nil
}

func (r *reader) readText(at location, maxBytes int64) (string, error) {
	data, err := r.readBytes(at, maxBytes)
	if err != nil {
		return "", err
	}
	text, guessed, err := input.Decode(data)
	if guessed && err == nil {
		r.warn(input.Place{Source: at.path}, input.GuessedEncoding)
	}
	return text, err
}

func (l location) read(maxBytes int64) ([]byte, error) {
	if l.builtIn {
		data, err := examples.Files.ReadFile(l.path)
		return data, input.Cause(err)
	}
	return input.ReadFile(l.path, maxBytes)
}
