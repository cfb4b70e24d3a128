package scenario

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/schema"
	"github.com/halley-risk/halley/internal/table"
)

const wantTable = "a list of rows, a file name, or {file: NAME, columns: {ours: theirs}}"

// columnTypes are those of the columns that do not hold numbers.
var columnTypes = map[string]table.Type{
	"fund": table.Text, "segment": table.Text, "bond": table.Text, "of": table.Text, "with": table.Text,
	"accumulating": table.Truth, "active": table.Truth, "date": table.Date,
}

var amountColumns = strings.Fields("assets amount balance count salary entry_salary pension deficit face price male female payroll income cost contributions credits pensions")

// columnsOf lists the required columns, then the optional ones.
func columnsOf(required []string, optional ...string) []table.Column {
	var columns []table.Column
	for i, name := range slices.Concat(required, optional) {
		columns = append(columns, table.Column{Header: name, Type: columnTypes[name], Age: name == "age", Amount: slices.Contains(amountColumns, name), Optional: i >= len(required)})
	}
	return columns
}

// A tableSource is a key whose value is a table: its rows, or the file that has them.
type tableSource struct {
	fields
	name    string
	at      location
	file    *table.File // nil for rows in the scenario, and after a fault
	options table.Options
}

// table returns at least one row unless it fails. A file's rows become mappings too,
// so that both are checked by the same code.
func (f fields) table(key string, columns []table.Column, maxRows int) []fields {
	return f.source(key).rows(columns, maxRows)
}

func (f fields) source(key string) tableSource {
	n := f.get(key, wantTable)
	s := tableSource{fields: fields{f.reader, n, f.prefix + key + ".", f.prefix + key}, name: f.prefix + key}
	if f.survey != nil { // one reading covers the three forms
		f.survey.text(n)
		n.Kind = document.Mapping
	}
	switch n.Kind {
	case document.Scalar:
		s.open(n)
	case document.Mapping:
		s.allow("file", "sheet", "columns", "where", "percent", "decimal", "dates")
		s.text("file")
		s.readOptions()
		s.open(s.get("file", "a name"))
	case document.Null:
		f.fail(n.Place, "%s is empty; want %s", s.name, wantTable)
	}
	return s
}

func (s *tableSource) readOptions() {
	if s.has("sheet") {
		s.options.Sheet = s.text("sheet")
	}
	if s.has("decimal") {
		s.options.Decimal = table.DecimalMarks[s.choice("decimal", slices.Sorted(maps.Keys(table.DecimalMarks))...)]
	}
	if s.has("dates") {
		s.options.Dates = table.DateOrders[s.choice("dates", slices.Sorted(maps.Keys(table.DateOrders))...)]
	}
	if s.has("where") {
		where := s.child("where")
		for _, e := range where.entries() {
			s.options.Where = append(s.options.Where, table.Condition{Header: where.name(e), Value: where.text(e.Key)})
		}
	}
}

func (s *tableSource) open(name *document.Node) {
	s.at = s.resolve(name)
	if s.file = s.files[s.at]; s.file != nil || s.err != nil {
		return
	}
	data, err := s.readBytes(s.at, table.MaxBytes)
	if err != nil {
		s.fail(name.Place, "%s: cannot read %q: %v", s.name, s.at.path, err)
		return
	}
	if s.file, err = table.Open(s.at.path, data); s.failedOn(err) {
		s.file = nil
	}
	s.files[s.at] = s.file
}

func (s tableSource) failedOn(err error) bool {
	if err != nil && s.err == nil {
		s.err = fmt.Errorf("%w (reading %s)", err, s.name)
	}
	return err != nil
}

func (s tableSource) rows(columns []table.Column, maxRows int) (rows []fields) {
	var keys []string
	for _, c := range columns {
		keys = append(keys, c.Header)
	}
	nodes := s.survey.items(s.node)
	if s.survey != nil {
		s.survey.columns(nodes[0], keys)
		s.theirs(keys, columns)
	} else if s.file != nil && s.err == nil {
		nodes = s.fileRows(keys, s.theirs(keys, columns), maxRows)
	}
	if len(nodes) == 0 || len(nodes) > maxRows {
		s.fail(s.node.Place, "%s has %d rows; want 1 to %d", s.name, len(nodes), maxRows)
	}
	for i := 0; i < len(nodes) && !s.stopped(); i++ {
		title := fmt.Sprintf("row %d of %s", i+1, s.name)
		rows = append(rows, s.mapping(nodes[i], title+": ", title, keys...))
	}
	return rows
}

// theirs applies the keys columns and percent. A column that is named must be there.
func (s tableSource) theirs(keys []string, columns []table.Column) []table.Column {
	columns = slices.Clone(columns)
	if s.has("columns") {
		names := s.child("columns", keys...)
		for i, key := range keys {
			if names.has(key) {
				columns[i].Header, columns[i].Optional = names.text(key), false
			}
		}
	}
	if s.has("percent") {
		for _, key := range s.choices("percent", keys...) {
			columns[max(slices.Index(keys, key), 0)].Percent = true
		}
	}
	return columns
}

func (s tableSource) fileRows(keys []string, columns []table.Column, maxRows int) (rows []*document.Node) {
	cacheKey := fmt.Sprint(s.at, keys, columns, s.options)
	if rows, ok := s.tables[cacheKey]; ok || s.err != nil {
		return rows
	}
	t, err := s.file.Read(columns, s.options, maxRows)
	if s.failedOn(err) {
		return nil
	}
	s.warnAll(t.Warnings)
	for _, row := range t.Rows {
		place := t.Place(row.Line)
		n := &document.Node{Kind: document.Mapping, Place: place, Entries: make([]document.Entry, 0, len(keys))}
		for i, cell := range row.Cells {
			if cell != "" {
				n.Entries = append(n.Entries, document.Entry{Key: keys[i], Place: place, Value: &document.Node{Kind: document.Scalar, Place: place, Text: cell}})
			}
		}
		rows = append(rows, n)
	}
	s.tables[cacheKey] = rows
	return rows
}

func textOf(n *document.Node, key string) string { return cmp.Or(n.Get(key), &document.Node{}).Text }

// namedColumns are the keys of the first row, or those that the scenario maps.
func (s tableSource) namedColumns() []document.Entry {
	if len(s.node.Items) > 0 {
		return s.node.Items[0].Entries
	}
	return cmp.Or(s.node.Get("columns"), &document.Node{}).Entries
}

// otherColumns lists the table's columns but the known one.
func (s tableSource) otherColumns(known string) (others []string) {
	if s.survey != nil {
		return []string{schema.AnyName}
	}
	taken := []table.Column{{Header: known}}
	for _, e := range s.namedColumns() {
		if e.Key == known {
			taken[0].Header = e.Value.Text
		} else {
			others, taken = append(others, e.Key), append(taken, table.Column{Header: e.Value.Text})
		}
	}
	if s.file == nil || s.err != nil {
		return others
	}
	rest, err := s.file.OtherHeaders(taken, s.options)
	s.failedOn(err)
	return append(others, rest...)
}

// eitherColumn says which of two columns a table has beside a known one. It is the
// usual one, unless the scenario maps the other or the table has only that.
func (f fields) eitherColumn(key, known, usual, other string) string {
	s := f.source(key)
	if !f.survey.either(s.node, true) {
		return other
	}
	for _, name := range []string{usual, other} {
		if slices.ContainsFunc(s.namedColumns(), func(e document.Entry) bool { return e.Key == name }) {
			return name
		}
	}
	if s.file == nil || s.err != nil {
		return usual
	}
	known = cmp.Or(textOf(cmp.Or(s.node.Get("columns"), &document.Node{}), known), known)
	has := func(name string) bool {
		_, err := s.file.OtherHeaders(columnsOf([]string{known, name}), s.options)
		return err == nil
	}
	if !has(usual) && has(other) {
		return other
	}
	return usual
}
