package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/input"
)

var noteStart = regexp.MustCompile(`(?i)^([#*†©(\[]|(sources?|notes?|fuentes?|notas?|quelle|nb|n\.b\.)\s*\d*\s*[:.]|(sources?|notes?|fuentes?|notas?)$)`)

// body returns the rows of data and of totals, each with its cells under the header's.
// What follows the last of them must be notes.
func (h *header) body(t *Table) ([]record, error) {
	all, err := h.grid.below(h.line)
	if err != nil {
		return nil, err
	}
	if len(all)*len(h.columns) > maxCells {
		return nil, t.Place(h.line).Errorf("the table has %d rows and %d columns; want at most %d cells", len(all), len(h.columns), maxCells)
	}
	rows, headings := all[:0], h.texts()
	for _, r := range all {
		if h.grid.separator == ' ' {
			r = align(r, h.record)
		}
		repeated := r.filled() == len(headings) && r.first() == h.first() && slices.Equal(r.texts(), headings) // at the top of each page
		if !repeated && !h.isComment(r) {
			rows = append(rows, r)
		}
	}
	if len(rows) > 0 && h.isUnits(rows[0]) {
		rows = rows[1:]
	}
	end := len(rows)
	for end > 1 && h.isNote(rows[end-1], rows[end-1].line > rows[end-2].line+1) {
		end--
	}
	for _, note := range rows[end:] {
		if !noteStart.MatchString(note.first()) && !bareTotal.MatchString(note.first()) {
			t.warn(note.line, "%s is taken for a note, and left out", input.Quote(h.join(note)))
		}
	}
	// Some programs end every row but the header with a separator.
	padded := end > 1 && !slices.ContainsFunc(rows[:end], func(r record) bool { return len(r.cells) != len(rows[0].cells) || r.filled() != h.filled() })
	for _, r := range rows[:end] {
		if err := h.checkWidth(t, r, padded); err != nil {
			return nil, err
		}
	}
	return rows[:end], nil
}

func (h *header) join(r record) string {
	return strings.Join(r.texts(), string(max(h.grid.separator, ' ')))
}

// values counts a row's cells that are numbers or dates where they should be, and
// the required ones that are not.
func (h *header) values(r record) (good, bad int) {
	for i, c := range h.columns {
		own := r.at(h.positions[i])
		switch {
		case own.kind == staleCell || c.Type == Number && looksNumeric(own, c) || c.Type == Date && looksDated(own):
			good++
		case !c.Optional && (own.blank() || c.Type == Number || c.Type == Date):
			bad++
		}
	}
	return good, bad
}

func (h *header) complete(r record) bool {
	_, bad := h.values(r)
	return bad == 0
}

// isComment is not true of a fund called #1.
func (h *header) isComment(r record) bool {
	if !strings.HasPrefix(r.first(), "#") {
		return false
	}
	good, bad := h.values(r)
	return bad > 0 && (good == 0 || strings.HasPrefix(r.first(), "# "))
}

// isNote tells a note from a row of data that is damaged, which must be refused.
func (h *header) isNote(r record, afterGap bool) bool {
	good, bad := h.values(r)
	written := 0
	for _, c := range r.cells {
		if !c.blank() {
			written++
		}
	}
	prose := strings.Count(r.first(), " ") >= 2
	switch {
	case bad == 0 || r.fault != nil:
		return false
	case noteStart.MatchString(r.first()) && (good == 0 || (prose || strings.Contains(r.first(), ":")) && (good < 2 || written < h.filled())):
		return true
	case good == 0:
		return written == 1 && !startsWithDigit(r.first()) || afterGap && written < h.filled() || prose && written < h.filled()
	}
	return afterGap && prose && good == 1 && written < h.filled() && !anyTotal.MatchString(r.first())
}

func startsWithDigit(text string) bool {
	return text != "" && text[0] >= '0' && text[0] <= '9' && strings.Count(text, " ") < 2
}

var harmlessUnit = regexp.MustCompile(`(?i)^[(\[]?([€$£]|eur|euros|usd|gbp|years|yrs|años|-|)[)\]]?$`)

// isUnits takes in a row of units just below the header.
func (h *header) isUnits(r record) bool {
	units := slices.Clone(h.units)
	for i, c := range h.columns {
		if text := r.at(h.positions[i]).text; c.Type != Number || harmlessUnit.MatchString(text) {
			continue
		} else if rest, own := name(text); rest == "" && own != 0 {
			units[i] = own
		} else {
			return false
		}
	}
	for i, c := range h.columns {
		if own := r.at(h.positions[i]); r.fault != nil || own.kind == staleCell || c.Type != Number && !harmlessUnit.MatchString(own.text) {
			return false
		}
	}
	h.units = units
	return true
}

// checkWidth refuses a row whose cells may have shifted, as they do after a comma
// inside a number or a name.
func (h *header) checkWidth(t *Table, r record, padded bool) error {
	if r.fault != nil {
		return t.Place(r.line).Errorf("%v", r.fault)
	}
	separator, width := h.grid.separator, h.filled()
	if separator == 0 || bareTotal.MatchString(r.first()) {
		return nil
	}
	long := r.filled() > width || separator == ',' && len(r.cells) > len(h.cells) && !padded
	short := len(r.cells) < width
	if long || short && (separator == ' ' || !h.complete(r)) {
		return t.Place(r.line).Errorf("the row %s has another number of cells than the header: %d; want %d", input.Quote(h.join(r)), len(r.cells), width)
	}
	if short {
		t.warn(r.line, "the row has %d cells and the header %d; the last are taken to be blank", len(r.cells), width)
	}
	return nil
}
