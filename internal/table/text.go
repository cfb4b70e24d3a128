package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// maxLineBytes keeps a file of one endless line from being split into cells.
const maxLineBytes = 1 << 20

// splittings are the ways to split a text into cells, the likeliest first.
func splittings(source, text string) (grids []*grid) {
	for _, separator := range "\t;,|" {
		if strings.ContainsRune(text, separator) {
			grids = append(grids, &grid{source: source, separator: separator, rows: delimited(text, separator)})
		}
	}
	return append(grids, &grid{source: source, separator: ' ', rows: aligned(text, wideGaps)}, &grid{source: source, separator: ' ', rows: aligned(text, anyGaps)})
}

func longestLine(text string) (line, size int) {
	at := 0
	for own := range strings.Lines(text) {
		if at++; len(own) > size {
			line, size = at, len(own)
		}
	}
	return line, size
}

func delimited(text string, separator rune) iter.Seq[record] {
	readerOf := func(text string) *csv.Reader {
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace, reader.ReuseRecord = separator, -1, separator != '\t', true
		return reader
	}
	return func(yield func(record) bool) {
		for reader := readerOf(text); ; {
			start := reader.InputOffset()
			texts, err := reader.Read()
			if errors.Is(err, io.EOF) {
				return
			}
			var r record
			if syntax, ok := errors.AsType[*csv.ParseError](err); !ok {
				r.line, _ = reader.FieldPos(0)
			} else if r.line = syntax.StartLine; errors.Is(err, csv.ErrBareQuote) { // as in: 5" bond
				again := readerOf(text[start:reader.InputOffset()])
				again.LazyQuotes = true
				texts, r.fault = again.Read()
			} else {
				texts, r.fault = nil, fmt.Errorf("%w; want each quote doubled, inside a quoted cell", syntax.Err)
			}
			if r.cells = cellsOf(texts); !yield(r) {
				return
			}
		}
	}
}

func cellsOf(texts []string) []cell {
	cells := make([]cell, min(len(texts), maxColumns))
	for i := range cells {
		cells[i] = typed(texts[i])
	}
	return cells
}

// Cells of aligned text, which may or may not hold single spaces.
var (
	wideGaps = regexp.MustCompile(`[^ \t]+( [^ \t]+)*`)
	anyGaps  = regexp.MustCompile(`"[^"]*"|[^ \t]+`)
)

func aligned(text string, pattern *regexp.Regexp) iter.Seq[record] {
	return func(yield func(record) bool) {
		line := 0
		for raw := range strings.Lines(text) {
			raw = strings.TrimRight(raw, " \t\n")
			if line++; raw != "" && !yield(record{line: line, raw: raw, cells: words(raw, pattern)}) {
				return
			}
		}
	}
}

func words(line string, pattern *regexp.Regexp) []cell {
	texts := pattern.FindAllString(line, maxColumns)
	for i, text := range texts {
		if len(text) > 1 && strings.Count(text, `"`) == 2 && text[0] == '"' && text[len(text)-1] == '"' {
			texts[i] = text[1 : len(text)-1]
		}
	}
	return cellsOf(texts)
}

// align gives a row of aligned text as many cells as its header, if it can be done
// in one way. Where cells are blank, the others must each stand under one heading.
func align(r, top record) record {
	wide, narrow := words(r.raw, wideGaps), words(r.raw, anyGaps)
	if len(wide) == len(top.cells) {
		r.cells = wide
		return r
	}
	headings := spans(top.raw, wideGaps)
	if len(headings) != len(top.cells) {
		headings = spans(top.raw, anyGaps)
	}
	if cells, ok := underHeadings(r.raw, wide, headings); ok {
		r.cells = cells
	} else if r.cells = wide; len(narrow) == len(top.cells) {
		r.cells = narrow
	}
	return r
}

func underHeadings(line string, cells []cell, headings [][2]int) (placed []cell, ok bool) {
	if len(cells) > len(headings) || strings.Contains(line, "\t") {
		return nil, false
	}
	placed = make([]cell, len(headings))
	for i, span := range spans(line, wideGaps) {
		overlaps := func(heading [2]int) bool { return span[0] < heading[1] && heading[0] < span[1] }
		at := slices.IndexFunc(headings, overlaps)
		if at < 0 || !placed[at].blank() || slices.ContainsFunc(headings[at+1:], overlaps) {
			return nil, false
		}
		placed[at] = cells[i]
	}
	return placed, true
}

// spans are the cells' first and last positions, in characters.
func spans(line string, pattern *regexp.Regexp) (all [][2]int) {
	bytes, characters := 0, 0
	for _, at := range pattern.FindAllStringIndex(line, maxColumns) {
		start := characters + utf8.RuneCountInString(line[bytes:at[0]])
		bytes, characters = at[1], start+utf8.RuneCountInString(line[at[0]:at[1]])
		all = append(all, [2]int{start, characters})
	}
	return all
}
