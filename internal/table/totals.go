package table

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/input"
)

const totalWords = `((grand |sub[ -]?)?(total(s|es|e)?|sum(a|me)?)( general)?|gesamt|average|mean|promedio|media)`

var (
	bareTotal = regexp.MustCompile(`(?i)^` + totalWords + `\s*:?$`)
	anyTotal  = regexp.MustCompile(`(?i)^` + totalWords + `\b|\b` + totalWords + `:?$`)
)

// IsTotal reports whether a name is no more than a word for a total.
func IsTotal(name string) bool { return bareTotal.MatchString(name) }

// A tally is the sums of some rows, by column.
type tally struct {
	rows int
	sums []float64
}

// dropTotals leaves out totals and subtotals. A name does not prove one, as there
// is a fund called Total Caixa Catalunya, so a row that could be data must also add up.
func (h *header) dropTotals(t *Table, records []record) {
	all, section := tally{sums: make([]float64, len(h.columns))}, tally{sums: make([]float64, len(h.columns))}
	if !slices.ContainsFunc(records, hasTotalWord) && (len(records) == 0 || h.complete(records[len(records)-1])) {
		return
	}
	kept := t.Rows[:0]
	for i, row := range t.Rows {
		r, total := records[i], false
		bare := slices.ContainsFunc(r.cells, func(c cell) bool { return IsTotal(c.text) })
		switch addsUp := func() bool { return section.matches(row, bare) || all.matches(row, bare) }; {
		case bare && !h.complete(r):
			if total = true; !addsUp() && strings.Contains(strings.ToLower(r.first()), "total") {
				t.warn(r.line, "the total is left out, but it is not the sum of the rows above; are some missing?")
			}
		case bare:
			total = addsUp()
		case hasTotalWord(r) || i == len(records)-1 && h.unlabelled(r):
			if total = addsUp(); total {
				t.warn(r.line, "%s is the sum of the rows above, and is left out", input.Quote(h.join(r)))
			}
		}
		if total {
			section = tally{sums: make([]float64, len(h.columns))}
			continue
		}
		all.add(row)
		section.add(row)
		kept = append(kept, row)
	}
	t.Rows = kept
}

func hasTotalWord(r record) bool {
	return slices.ContainsFunc(r.cells, func(c cell) bool { return len(c.text) > 2 && c.text[0] > '9' && anyTotal.MatchString(c.text) })
}

// unlabelled is true of a row that lacks its first required cell.
func (h *header) unlabelled(r record) bool {
	first := slices.IndexFunc(h.columns, func(c Column) bool { return !c.Optional })
	return first >= 0 && r.at(h.positions[first]).blank()
}

func (s *tally) add(row Row) {
	s.rows++
	for i, text := range row.Cells {
		if n, ok := input.ParseNumber(text); ok {
			s.sums[i] += n.Float()
		}
	}
}

// matches reports whether a cell is its column's sum, but for rounding. Without a
// bare label, small whole numbers add up too often by chance to count.
func (s *tally) matches(row Row, bare bool) bool {
	if s.rows == 1 { // any cell might repeat the one above, so all must
		for i, text := range row.Cells {
			if n, ok := input.ParseNumber(text); ok && n.Float() != s.sums[i] {
				return false
			}
		}
	}
	for i, text := range row.Cells {
		n, ok := input.ParseNumber(text)
		x := n.Float()
		if !ok || x == 0 || !bare && (s.rows < 2 || math.Abs(x) < 100 && x == math.Trunc(x)) {
			continue
		}
		_, decimals, _ := strings.Cut(text, ".")
		rounding := float64(s.rows+1) * math.Pow10(-len(decimals)) / 2
		if math.Abs(x-s.sums[i]) <= max(min(rounding, math.Abs(x)/1000), math.Abs(x)*1e-12) {
			return true
		}
	}
	return false
}
