package scenario

import (
	"fmt"
	"maps"
	"slices"

	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/table"
)

const maxTableBytes = 32 << 20

// table reads a list of rows, a file name, or {file, columns}. A file's rows
// become mappings too, so that both are checked by the same code. It returns at
// least one row unless it fails.
func (f fields) table(key string, columns []table.Column, maxRows int) []fields {
	const want = "a list of rows, a file name, or {file: NAME, columns: {ours: theirs}}"
	name, n := f.prefix+key, f.get(key, want)
	var keys []string
	for _, c := range columns {
		keys = append(keys, c.Header)
	}
	nodes := n.Items
	switch n.Kind {
	case document.Scalar:
		nodes = f.fileRows(name, n, keys, columns, maxRows)
	case document.Mapping:
		source := f.child(key, "file", "columns")
		source.text("file")
		nodes = f.fileRows(name, source.get("file", "a name"), keys, renamed(source, keys, columns), maxRows)
	case document.Null:
		f.fail(n.Place, "%s is empty; want %s", name, want)
	}
	if len(nodes) == 0 || len(nodes) > maxRows {
		f.fail(n.Place, "%s has %d rows; want 1 to %d", name, len(nodes), maxRows)
	}
	var rows []fields
	for i := 0; i < len(nodes) && f.err == nil; i++ {
		title := fmt.Sprintf("row %d of %s", i+1, name)
		rows = append(rows, f.mapping(nodes[i], title+": ", title, keys...))
	}
	return rows
}

// renamed applies columns: {ours: theirs}. A column that is named must be there.
func renamed(source fields, keys []string, columns []table.Column) []table.Column {
	if !source.has("columns") {
		return columns
	}
	theirs := source.child("columns", keys...)
	columns = slices.Clone(columns)
	for i, key := range keys {
		if theirs.has(key) {
			columns[i] = table.Column{Header: theirs.text(key)}
		}
	}
	return columns
}

func (r *reader) fileRows(name string, file *document.Node, keys []string, columns []table.Column, maxRows int) []*document.Node {
	at := r.resolve(file)
	cacheKey := fmt.Sprint(at, keys, columns)
	if rows, ok := r.tables[cacheKey]; ok || r.err != nil {
		return rows
	}
	text, err := r.readText(at, maxTableBytes)
	if err != nil {
		r.fail(file.Place, "%s: cannot read %q: %v", name, at.path, err)
		return nil
	}
	t, err := table.Read(at.path, text, columns, maxRows)
	if err != nil {
		r.err = fmt.Errorf("%w (reading %s)", err, name)
		return nil
	}
	for _, header := range slices.Sorted(maps.Keys(t.Misspelt)) {
		r.warn(input.Place{Source: at.path}, "column %s is not used; is it meant to be %s?", input.Quote(t.Misspelt[header]), header)
	}
	var rows []*document.Node
	for _, row := range t.Rows {
		place := input.Place{Source: at.path, Line: row.Line}
		n := &document.Node{Kind: document.Mapping, Place: place, Entries: make([]document.Entry, 0, len(keys))}
		for i, cell := range row.Cells {
			if cell == "" {
				continue
			}
			if t.Percent[i] {
				cell = withPercentSign(cell)
			}
			n.Entries = append(n.Entries, document.Entry{Key: keys[i], Place: place, Value: &document.Node{Kind: document.Scalar, Place: place, Text: cell}})
		}
		rows = append(rows, n)
	}
	r.tables[cacheKey] = rows
	return rows
}

// withPercentSign leaves alone what is not a bare number.
func withPercentSign(cell string) string {
	if number, ok := input.ParseNumber(cell); ok && !number.Percent {
		return cell + "%"
	}
	return cell
}
