package report

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/halley-risk/halley/internal/result"
)

// Printable escapes the characters by which a user's text could move the cursor,
// change colours or reverse a line.
func Printable(text string) string {
	if !strings.ContainsFunc(text, unprintable) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if unprintable(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

func unprintable(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxASCII && (r == unicode.ReplacementChar || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp))
}

// A shownColumn is a column as people read it.
type shownColumn struct {
	heading string
	cells   []string
	numeric bool
}

// showColumns leaves out the columns that have nothing to show, and those of
// detail unless they are asked for.
func showColumns(columns []result.Column, rows []result.Row, details bool) (shown []shownColumn) {
	for i, column := range columns {
		s := shownColumn{heading: heading(column), cells: make([]string, len(rows))}
		for j, row := range rows {
			s.cells[j] = showCell(column, row.Cells[i])
			s.numeric = s.numeric || row.Cells[i].Kind == result.NumberCell
		}
		if (details || !column.Detail) && slices.ContainsFunc(s.cells, func(cell string) bool { return cell != "" }) {
			shown = append(shown, s)
		}
	}
	return shown
}

// heading keeps a swept key, which has dots, as the user wrote it.
func heading(column result.Column) string {
	text := Printable(cmp.Or(column.Label, column.Name))
	if !strings.Contains(text, ".") {
		text = strings.ReplaceAll(text, "_", " ")
	}
	if column.Percent {
		text += " %"
	}
	return text
}

func showCell(column result.Column, c result.Cell) string {
	switch {
	case c.Text != "":
		return Printable(c.Text)
	case c.Kind != result.NumberCell:
		return spell(c, "", Printable)
	case c.Percent:
		return c.Digits(true, column.Digits) + "%"
	}
	return c.Digits(column.Percent, column.Digits)
}

// mainRows are those that are not details.
func mainRows(t result.Table) []result.Row {
	return slices.DeleteFunc(slices.Clone(t.Rows), func(row result.Row) bool { return row.Detail && !row.Alert })
}

// cut keeps at most so many rows, in order: first those that failed a check, then
// the main ones, then the details.
func cut(rows []result.Row, most int) (kept []result.Row) {
	rank := func(row result.Row) int {
		switch {
		case row.Alert:
			return 0
		case row.Detail:
			return 2
		}
		return 1
	}
	var room [3]int
	for _, row := range rows {
		room[rank(row)]++
	}
	for i := range room {
		room[i] = min(room[i], most)
		most -= room[i]
	}
	for _, row := range rows {
		if i := rank(row); room[i] > 0 {
			room[i]--
			kept = append(kept, row)
		}
	}
	return kept
}

// alignPoints pads numbers so that their decimal points line up when they are set
// to the right. It takes the spaces that stand for a point and for a digit.
func alignPoints(cells []string, point, digit string) []string {
	tail := func(cell string) int { return len(cell) - strings.IndexAny(cell+".", ".%") }
	most := 0
	for _, cell := range cells {
		most = max(most, tail(cell))
	}
	aligned := make([]string, len(cells))
	for i, cell := range cells {
		switch missing := most - tail(cell); {
		case cell == "":
		case missing > 0 && !strings.Contains(cell, "."):
			aligned[i] = cell + point + strings.Repeat(digit, missing-1)
		default:
			aligned[i] = cell + strings.Repeat(digit, missing)
		}
	}
	return aligned
}
