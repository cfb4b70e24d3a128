package table

import (
	"bytes"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/input"
)

// MaxBytes bounds a file.
const MaxBytes = 32 << 20

// A File is a user's file, whose format is known by its contents alone.
type File struct {
	source string
	// The grids are the sheets of a workbook, the tables of a file of the SOA, or
	// the ways that a text can be split into cells.
	grids []*grid
}

// Open recognises a file's format. Source names it in messages.
func Open(source string, data []byte) (f *File, err error) {
	f = &File{source: source}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		f.grids, err = openWorkbook(source, data)
		return f, err
	}
	text, guessed, err := input.Decode(data)
	if err != nil {
		return nil, f.place().Errorf("%v", err)
	}
	if strings.HasPrefix(strings.TrimSpace(text), "<") {
		f.grids, err = readXTbML(source, text)
		return f, err
	}
	if line, size := longestLine(text); size > maxLineBytes {
		return nil, input.Place{Source: source, Line: line}.Errorf("the line is over %d MB; want a table with a row on each line", maxLineBytes>>20)
	}
	f.grids = splittings(source, text)
	if i := slices.IndexFunc(f.grids, isSOAExport); i >= 0 {
		f.grids, err = readSOAExport(f.grids[i])
		return f, err
	}
	for _, g := range f.grids {
		g.guessed = guessed
	}
	return f, nil
}

func (f *File) place() input.Place { return input.Place{Source: f.source} }

// candidates are the grids that may hold the table.
func (f *File) candidates(options Options) ([]*grid, error) {
	if options.Sheet == "" {
		return slices.DeleteFunc(slices.Clone(f.grids), func(g *grid) bool { return g.hidden }), nil
	}
	var names []string
	for _, g := range f.grids {
		if g.sheet == "" {
			return nil, f.place().Errorf("this is text, with no sheets; want no %s", options.spell("sheet", input.Quote(options.Sheet)))
		}
		if strings.EqualFold(strings.TrimSpace(g.sheet), options.Sheet) {
			return []*grid{g}, nil
		}
		names = append(names, g.sheet)
	}
	return nil, f.place().Errorf("there is no sheet %s; want %s", input.Quote(options.Sheet), listed(names))
}

// only picks the grid to read from those that fit. The ways to split a text are in
// order of preference, but sheets are not.
func (f *File) only(fitting []*grid, options Options) error {
	if len(fitting) < 2 || fitting[0].sheet == "" {
		return nil
	}
	var names []string
	for _, g := range fitting {
		names = append(names, g.sheet)
	}
	return f.place().Errorf("%d sheets have such a table; want one of them, as %s, where NAME is %s", len(names), options.spell("sheet", "NAME"), listed(names))
}

// listed quotes the first few names.
func listed(names []string) string {
	const most = 14
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, input.Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, "another")
	}
	return input.OneOf(quoted)
}
