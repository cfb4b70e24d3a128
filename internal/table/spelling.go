package table

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/halley-risk/halley/internal/input"
)

// A spelling is how a file writes numbers and dates.
type spelling struct {
	decimal DecimalMark
	dates   DateOrder
}

// A witness is a cell that shows how the file is spelt.
type witness struct {
	line int
	text string
}

// evidence holds the first cell that can be read only in the first way, only in the
// second, and in both with different values.
type evidence struct{ first, second, either witness }

func (e *evidence) note(w witness, asFirst, asSecond, differently bool) {
	switch {
	case asFirst && asSecond && differently:
		e.either = cmp.Or(e.either, w)
	case asFirst && !asSecond:
		e.first = cmp.Or(e.first, w)
	case asSecond && !asFirst:
		e.second = cmp.Or(e.second, w)
	}
}

func (e *evidence) noteNumber(line int, c cell) {
	if c.kind == typedCell && strings.ContainsAny(c.text, ".,") {
		withPoint, byPoint := plainNumber(c.text, Point)
		withComma, byComma := plainNumber(c.text, Comma)
		e.note(witness{line, c.text}, byPoint, byComma, withPoint != withComma)
	}
}

func (e *evidence) noteDate(line int, c cell) {
	if c.kind == typedCell {
		dayFirst, byDay := parseDate(c.text, DayFirst)
		monthFirst, byMonth := parseDate(c.text, MonthFirst)
		e.note(witness{line, c.text}, byDay, byMonth, !dayFirst.Equal(monthFirst))
	}
}

func (e *evidence) conflicting() bool { return e.first.line > 0 && e.second.line > 0 }
func (e *evidence) silent() bool      { return e.first.line == 0 && e.second.line == 0 }

// An Ambiguity is a file that can be read in two ways.
type Ambiguity struct{ error }

func (a Ambiguity) Unwrap() error { return a.error }

// spelling is decided from all rows at once, and not cell by cell.
func (h *header) spelling(t *Table, rows []record, options Options) (s spelling, err error) {
	var numbers, dates evidence
	for _, r := range rows {
		for i, c := range h.columns {
			switch c.Type {
			case Number:
				numbers.noteNumber(r.line, r.at(h.positions[i]))
			case Date:
				dates.noteDate(r.line, r.at(h.positions[i]))
			}
		}
	}
	if numbers.silent() && numbers.either.line > 0 && options.Decimal == 0 {
		if others := h.unusedNumbers(rows); !others.conflicting() {
			numbers.first, numbers.second = others.first, others.second
		}
	}
	if s.decimal, err = h.decimalMark(t, numbers, options); err != nil {
		return s, err
	}
	s.dates, err = dateOrder(t, dates, options)
	return s, err
}

func (h *header) unusedNumbers(rows []record) (e evidence) {
	for at := range h.filled() {
		if !slices.Contains(h.positions, at) {
			for _, r := range rows {
				e.noteNumber(r.line, r.at(at))
			}
		}
	}
	return e
}

func (h *header) decimalMark(t *Table, e evidence, options Options) (DecimalMark, error) {
	settle := options.spell("decimal", "point") + " or " + options.spell("decimal", "comma")
	switch {
	case options.Decimal == Point && e.second.line > 0:
		return 0, t.Place(e.second.line).Errorf("%s does not fit %s; want the mark that the file has", input.Quote(e.second.text), options.spell("decimal", "point"))
	case options.Decimal == Comma && e.first.line > 0:
		return 0, t.Place(e.first.line).Errorf("%s does not fit %s; want the mark that the file has", input.Quote(e.first.text), options.spell("decimal", "comma"))
	case options.Decimal != 0:
		return options.Decimal, nil
	case e.conflicting():
		return 0, t.Place(e.second.line).Errorf("%s has a decimal comma, but %s on line %d has a decimal point; want one mark in the whole table",
			input.Quote(e.second.text), input.Quote(e.first.text), e.first.line)
	case e.second.line > 0:
		return Comma, nil
	case e.first.line > 0 || e.either.line == 0:
		return Point, nil
	case h.grid.separator == ',' && strings.Contains(e.either.text, "."):
		t.warn(e.either.line, "%s is read with a decimal point, as commas separate the cells; to be sure, give %s", e.either.text, settle)
		return Point, nil
	}
	return 0, Ambiguity{t.Place(e.either.line).Errorf("%s may have a decimal mark or a thousands mark, and no other number shows which; want %s", input.Quote(e.either.text), settle)}
}

func dateOrder(t *Table, e evidence, options Options) (DateOrder, error) {
	switch {
	case options.Dates != 0: // a date that does not fit is refused where it stands
		return options.Dates, nil
	case e.conflicting():
		return 0, t.Place(e.second.line).Errorf("%s has the month first, but %s on line %d has the day first; want one order in the whole table",
			input.Quote(e.second.text), input.Quote(e.first.text), e.first.line)
	case e.second.line > 0:
		return MonthFirst, nil
	case e.first.line > 0 || e.either.line == 0:
		return DayFirst, nil
	}
	return 0, Ambiguity{t.Place(e.either.line).Errorf("%s may have the day or the month first, and no other date shows which; want %s or %s",
		input.Quote(e.either.text), options.spell("dates", "day-first"), options.spell("dates", "month-first"))}
}

var truths = map[string]string{
	"true": "true", "yes": "true", "y": "true", "1": "true", "verdadero": "true", "sí": "true", "si": "true", "wahr": "true", "vrai": "true",
	"false": "false", "no": "false", "n": "false", "0": "false", "falso": "false", "falsch": "false", "faux": "false",
}

// tidy gives a cell the one spelling that callers know.
func (s spelling) tidy(own cell, c Column, u unit) string {
	switch {
	case c.Type == Truth:
		return cmp.Or(truths[strings.ToLower(own.text)], own.text)
	case c.Type == Date:
		if date, ok := parseDate(own.text, s.dates); ok {
			return date.Format(time.DateOnly)
		}
	case c.Type == Number && own.kind == numberCell:
		return inUnit(own.text, u)
	case c.Type == Number:
		if plain, ok := plainNumber(withoutOpenEnd(own.text, c), s.decimal); ok {
			return inUnit(plain, u)
		} else if _, ok := input.ParseNumber(own.text); ok {
			return inUnit(own.text, u)
		}
	}
	return own.text
}
