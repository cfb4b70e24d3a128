// Package table reads users' tables from delimited text.
package table

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/input"
)

// A Column is one that the caller wants.
type Column struct {
	Header   string
	Optional bool
}

// A Table has the wanted columns, in the order asked for.
type Table struct {
	Percent []bool // by column: its header ends in (%)
	Rows    []Row
	// Misspelt maps an absent optional header to an unused one that looks like it.
	Misspelt map[string]string
}

// A Row has cells that are trimmed, and empty in a column that the file lacks.
type Row struct {
	Line  int
	Cells []string
}

// Read finds the header and the separator, and reads up to maxRows rows. Lines
// above the header, blank rows and other columns are passed over.
func Read(source, text string, columns []Column, maxRows int) (*Table, error) {
	h, err := findHeader(source, text, columns)
	if err != nil {
		return nil, err
	}
	t := &Table{Percent: h.percent, Misspelt: h.misspelt(columns)}
	for {
		record, err := h.reader.Read()
		if errors.Is(err, io.EOF) {
			return t, nil
		}
		if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, input.Place{Source: source, Line: syntax.StartLine}.Errorf("%v; want each quote doubled, inside a quoted cell", syntax.Err)
		}
		if filled(record) == 0 {
			continue
		}
		line, _ := h.reader.FieldPos(0)
		place := input.Place{Source: source, Line: line}
		// A comma inside a number or a name shifts the cells after it, even into blanks.
		if len(record) < filled(h.cells) || filled(record) > filled(h.cells) || h.reader.Comma == ',' && len(record) > len(h.cells) {
			return nil, place.Errorf("the row %s has another number of cells than the header: %d; want %d",
				input.Quote(strings.Join(record, string(h.reader.Comma))), len(record), filled(h.cells))
		}
		if len(t.Rows) == maxRows {
			return nil, place.Errorf("the table goes on past %d rows; want at most that many", maxRows)
		}
		row := Row{line, make([]string, len(columns))}
		for i, at := range h.positions {
			if at >= 0 {
				row.Cells[i] = strings.TrimSpace(record[at])
			}
		}
		t.Rows = append(t.Rows, row)
	}
}

// filled is the number of cells up to the last one that is not blank.
func filled(record []string) int {
	for i, cell := range slices.Backward(record) {
		if strings.TrimSpace(cell) != "" {
			return i + 1
		}
	}
	return 0
}
