package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/halley-risk/halley/internal/result"
)

const (
	screenWidth    = 100
	mostScreenRows = 100 // of one table in a summary
)

// Terminal writes a summary for people. If only names a table, it writes that
// one alone, with all its rows and columns. It counts the warnings, which the
// command has printed.
func Terminal(w io.Writer, r *result.Result, only string) error {
	var warnings []string
	if n := len(r.Run.Warnings); n > 0 {
		warnings = []string{fmt.Sprintf("WARNING: see the %s printed with this run.", result.Count(n, "warning"))}
	}
	return writeText(w, r, only, warnings)
}

// Text is Terminal for a file, which must carry its warnings with it.
func Text(w io.Writer, r *result.Result, only string) error {
	var warnings []string
	for _, warning := range r.Run.Warnings {
		warnings = append(warnings, "WARNING: "+warning)
	}
	return writeText(w, r, only, warnings)
}

// A screen is text that fits screenWidth.
type screen struct{ strings.Builder }

// paragraph writes each sentence from a new line, after a blank one.
func (s *screen) paragraph(sentences ...string) {
	gap := s.Len() > 0
	for _, sentence := range sentences {
		if sentence == "" {
			continue
		}
		if gap {
			s.WriteString("\n")
		}
		gap = false
		s.WriteString(wrap(Printable(sentence), screenWidth) + "\n")
	}
}

func writeText(w io.Writer, r *result.Result, only string, warnings []string) error {
	var s screen
	s.paragraph(source(r) + ": " + r.Description)
	s.paragraph(alarm(r.Run.CrossCheck))
	if only == "" {
		s.paragraph(r.Headlines...)
	}
	s.paragraph(r.Caveat)
	s.paragraph(warnings...)
	s.paragraph(describeRun(r.Run), describeCheck(r.Run.CrossCheck))
	var others []string
	for _, t := range r.Tables {
		if only != "" && only != t.Name || len(t.Rows) == 0 {
			continue
		}
		rows := t.Rows
		if only == "" {
			rows = cut(mainRows(t), mostScreenRows)
		}
		if len(rows) == 0 {
			others = append(others, t.Name)
			continue
		}
		s.paragraph(strings.Split(t.Title, "\n")...)
		s.WriteString(grid(showColumns(t.Columns, rows, only != "")) + "\n")
		if hidden := len(t.Rows) - len(rows); hidden > 0 {
			fmt.Fprintf(&s, "(--table %s shows %s)\n", t.Name, result.Count(hidden, "more row"))
		}
	}
	if len(others) > 0 {
		s.paragraph("More with --table: " + strings.Join(others, ", "))
	}
	_, err := io.WriteString(w, s.String())
	return err
}
