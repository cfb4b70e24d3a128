package table

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/halley-risk/halley/internal/input"
)

const (
	// titleRows is how far down a header is looked for, not counting blank rows.
	titleRows = 50
	// maxCells bounds a table, with its unused columns.
	maxCells   = 5_000_000
	maxColumns = 16_384
)

type cellKind uint8

const (
	typedCell  cellKind = iota // as a person or a program spelt it
	numberCell                 // stored as a number, so its point is a decimal point
	dateCell                   // stored as a date, and spelt 2020-03-04
	staleCell                  // a formula that was not calculated when the workbook was saved
)

type cell struct {
	text string
	kind cellKind
}

// typed drops the padding, and the ="007" by which a CSV file keeps text from a
// spreadsheet.
func typed(text string) cell {
	text = strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
	if strings.ContainsAny(text, "\u00a0\u202f\u2009") {
		text = spaces.Replace(text)
	}
	if len(text) > 2 && strings.HasPrefix(text, `="`) && strings.HasSuffix(text, `"`) {
		text = text[2 : len(text)-1]
	}
	if len(text) > 1 && text[0] == '\'' && strings.ContainsAny(text[1:2], "=+-@") { // as our own CSV files do
		text = text[1:]
	}
	return cell{text: text}
}

func (c cell) blank() bool { return c.text == "" && c.kind != staleCell }

// A record is a row of a grid that is not blank.
type record struct {
	line  int
	cells []cell
	raw   string // the line, in aligned text
	fault error  // why it could not be split; no fault in a title
}

// at is blank outside the record.
func (r record) at(position int) cell {
	if position < 0 || position >= len(r.cells) {
		return cell{}
	}
	return r.cells[position]
}

// filled is the number of cells up to the last one that is not blank.
func (r record) filled() int {
	for i, c := range slices.Backward(r.cells) {
		if !c.blank() {
			return i + 1
		}
	}
	return 0
}

// first is the first cell that is not blank.
func (r record) first() string {
	return r.at(slices.IndexFunc(r.cells, func(c cell) bool { return !c.blank() })).text
}

func (r record) texts() []string {
	texts := make([]string, r.filled())
	for i := range texts {
		texts[i] = r.cells[i].text
	}
	return texts
}

// isRule is true of a line of dashes under a header, and of a blank one.
func (r record) isRule() bool {
	return r.fault == nil && !slices.ContainsFunc(r.cells, func(c cell) bool {
		return c.kind == staleCell || c.text != "" && (len(c.text) < 2 || strings.Trim(c.text, "-=_+:|─ ") != "")
	})
}

// A grid is cells in rows, with titles, notes and all.
type grid struct {
	source    string
	sheet     string         // empty for text
	warnings  []*input.Error // from putting the rows in order
	hidden    bool
	guessed   bool     // the text was taken for Windows-1252
	axes      []string // of a table of the SOA
	separator rune     // a space for aligned text, and 0 if cells were not split from text
	rows      iter.Seq[record]
}

// gridOf makes a grid of a header and rows that were put in order already.
func gridOf(from *grid, line int, headers []string, rows []record) *grid {
	top := record{line: line}
	for _, h := range headers {
		top.cells = append(top.cells, cell{text: h})
	}
	return &grid{source: from.source, sheet: from.sheet, guessed: from.guessed, rows: slices.Values(append([]record{top}, rows...))}
}

func (g *grid) place(line int) input.Place { return input.Place{Source: g.source, Line: line} }

// head is the rows among which the header is sought, and a few more.
func (g *grid) head() (rows []record) {
	for r := range g.rows {
		if !r.isRule() {
			if rows = append(rows, r); len(rows) > titleRows {
				break
			}
		}
	}
	return rows
}

// below returns the rows after the first one on a line; all of them for line 0.
func (g *grid) below(line int) (rows []record, err error) {
	cells, passed := 0, line == 0
	for r := range g.rows {
		if !passed || r.isRule() {
			passed = passed || r.line >= line
			continue
		}
		if cells += len(r.cells) + 1; cells > maxCells {
			return nil, g.place(r.line).Errorf("the table goes on past %d cells; want at most that many", maxCells)
		}
		rows = append(rows, r)
	}
	return rows, nil
}
