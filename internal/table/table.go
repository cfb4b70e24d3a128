// Package table reads users' tables: delimited or aligned text, workbooks, and the
// formats of the field. Whatever a file leaves open is an error that names the
// option which settles it.
package table

import (
	"fmt"
	"slices"

	"github.com/halley-risk/halley/internal/input"
)

// A Type says how a column's cells are spelt.
type Type int

// The types of column.
const (
	Number Type = iota
	Text
	Truth
	Date
)

// A Column is one that the caller wants.
type Column struct {
	Header   string
	Type     Type
	Optional bool
	// Corner lets the first column stand for this one, under any heading or none.
	Corner bool
	// Amount marks money or people, which a total adds up.
	Amount bool
	// Age lets the last value be open, as 110+.
	Age bool
	// Percent says that bare numbers are in per cent, whatever the header says.
	Percent bool
}

// Options settle what a file leaves open.
type Options struct {
	Sheet   string // a sheet's name, or the number of a table in a file of the SOA
	Decimal DecimalMark
	Dates   DateOrder
	Where   []Condition
	// Flags makes messages name an option as a flag, and not as a scenario's key.
	Flags     bool
	SheetFlag string // the flag for Sheet, if it is not --sheet
}

// A Condition keeps the rows that have a value in a column.
type Condition struct{ Header, Value string }

func (o Options) spell(key, value string) string {
	if key == "sheet" && o.SheetFlag != "" {
		key = o.SheetFlag
	}
	if o.Flags {
		return "--" + key + " " + value
	}
	return key + ": " + value
}

// A Table has the wanted columns, in the order asked for.
type Table struct {
	Source   string // the file, and its sheet
	Present  []bool // by column
	Rows     []Row
	Warnings []*input.Error
}

// A Row has cells of one spelling each: numbers as input.ParseNumber takes them,
// dates as 2020-03-04, and truth as true or false. A cell that is none of these is
// as it was written, for the caller to refuse.
type Row struct {
	Line  int
	Cells []string
}

// Place is that of a line of the table.
func (t *Table) Place(line int) input.Place { return input.Place{Source: t.Source, Line: line} }

func (t *Table) warn(line int, format string, args ...any) {
	const most = 10
	if len(t.Warnings) < most {
		t.Warnings = append(t.Warnings, &input.Error{Place: t.Place(line), Message: fmt.Sprintf(format, args...)})
	}
}

// Read finds the header with the columns, and reads up to maxRows rows below it.
func (f *File) Read(columns []Column, options Options, maxRows int) (*Table, error) {
	wanted := slices.Clone(columns)
	for _, c := range options.Where {
		wanted = append(wanted, Column{Header: c.Header, Type: typeOf(c.Value)})
	}
	h, err := f.findHeader(wanted, options)
	if err != nil {
		return nil, err
	}
	t, err := h.read(options)
	if err != nil {
		return nil, err
	}
	for i, c := range options.Where {
		if err := t.keep(len(columns)+i, c); err != nil {
			return nil, err
		}
	}
	if len(t.Rows) > maxRows {
		return nil, t.Place(t.Rows[maxRows].Line).Errorf("the table goes on past %d rows; want at most that many", maxRows)
	}
	for i := range t.Rows {
		t.Rows[i].Cells = t.Rows[i].Cells[:len(columns)]
	}
	return t, nil
}

// read turns the rows below the header into a table.
func (h *header) read(options Options) (*Table, error) {
	t := &Table{Source: h.grid.source, Warnings: slices.Clone(h.grid.warnings)}
	for _, at := range h.positions {
		t.Present = append(t.Present, at >= 0)
	}
	if h.grid.guessed {
		t.warn(0, input.GuessedEncoding)
	}
	h.warnOfSlips(t)
	rows, err := h.body(t)
	if err != nil {
		return nil, err
	}
	s, err := h.spelling(t, rows, options)
	if err != nil {
		return nil, err
	}
	cells := make([]string, len(rows)*len(h.columns))
	for _, r := range rows {
		row := Row{r.line, cells[:len(h.columns):len(h.columns)]}
		cells = cells[len(h.columns):]
		for i, c := range h.columns {
			own := r.at(h.positions[i])
			if own.kind == staleCell {
				return nil, t.Place(r.line).Errorf("%s is a formula whose stored value is out of date; %s", input.Quote(c.Header), recalculate)
			}
			row.Cells[i] = s.tidy(own, c, h.units[i])
		}
		t.Rows = append(t.Rows, row)
	}
	return t, h.dropTotals(t, rows)
}

// OtherHeaders names the columns beside the given ones, in lower case with words
// joined by _.
func (f *File) OtherHeaders(columns []Column, options Options) ([]string, error) {
	for _, c := range options.Where {
		columns = append(slices.Clip(columns), Column{Header: c.Header})
	}
	h, err := f.findHeader(columns, options)
	if err != nil {
		return nil, err
	}
	return h.unused(), nil
}
