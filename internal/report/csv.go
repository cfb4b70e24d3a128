package report

import (
	"bufio"
	"encoding/csv"
	"io"
	"regexp"

	"github.com/halley-risk/halley/internal/result"
)

// CSV writes one table at full precision. Null is an empty cell.
func CSV(w io.Writer, t result.Table) error {
	stream := result.Stream{Rows: func(write func([]result.Cell) error) (err error) {
		for i := 0; i < len(t.Rows) && err == nil; i++ {
			err = write(t.Rows[i].Cells)
		}
		return err
	}}
	for _, c := range t.Columns {
		stream.Fields = append(stream.Fields, result.Field{Name: c.Name})
	}
	return StreamCSV(w, stream)
}

// StreamCSV writes a stream as CSV does a table.
func StreamCSV(w io.Writer, s result.Stream) error {
	out := csv.NewWriter(bufio.NewWriterSize(w, 1<<16)) // which csv takes for its own buffer
	record := make([]string, len(s.Fields))
	for i, f := range s.Fields {
		record[i] = inert(f.Name)
	}
	if err := out.Write(record); err != nil {
		return err
	}
	if err := s.Rows(func(cells []result.Cell) error {
		for i, cell := range cells {
			record[i] = spell(cell, "", inert)
		}
		return out.Write(record)
	}); err != nil {
		return err
	}
	out.Flush()
	return out.Error()
}

// In much of Europe a spreadsheet starts a new cell at a semicolon.
var formulaStart = regexp.MustCompile(`(^|;)( *[=+\-@\t\r\n])`)

var terminalCodes = regexp.MustCompile(`[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x{9f}\x{202a}-\x{202e}\x{2066}-\x{2069}]`)

// inert puts an apostrophe before text that a spreadsheet would run as a formula.
// It also escapes what could act on a terminal, but for tabs and line ends.
func inert(text string) string {
	text = terminalCodes.ReplaceAllStringFunc(text, Printable)
	return formulaStart.ReplaceAllString(text, "$1'$2")
}
