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
	// Labels that a total may have, but a fund too.
	anyTotal = regexp.MustCompile(`(?i)^(` + totalWords + `|all|todos|sistema|system|sector|industry)\b|\b` + totalWords + `:?$`)
)

// IsTotal reports whether a name is no more than a word for a total.
func IsTotal(name string) bool { return bareTotal.MatchString(name) }

// A tally is the sums of some rows, by column.
type tally struct {
	columns []Column
	rows    int
	sums    []float64
}

func (h *header) newTally() tally {
	return tally{columns: h.columns, sums: make([]float64, len(h.columns))}
}

// keyCell is a row's cell in the first required column.
func (h *header) keyCell(r record) cell {
	if first := slices.IndexFunc(h.columns, func(c Column) bool { return !c.Optional }); first >= 0 {
		return r.at(h.positions[first])
	}
	return cell{}
}

// label is the word that may make a row a total: in its key column, or else in its first cell.
// A word that other rows have there too is a category, such as the sex Total.
func (h *header) label(r record, firsts map[string]int) (label string, inKey bool) {
	if own := h.keyCell(r).text; own != "" && own[0] > '9' && anyTotal.MatchString(own) {
		return own, true
	}
	if first := r.first(); first != "" && first[0] > '9' && IsTotal(first) && (firsts[first] == 0 || firsts[first] == 1 && h.complete(r)) {
		return first, false
	}
	return "", false
}

// countLabels counts complete rows by a first cell that is a word for a total, and reports
// whether any row may be one.
func (h *header) countLabels(records []record) (firsts map[string]int, labelled bool) {
	firsts, labelled = map[string]int{}, len(records) > 0 && h.keyCell(records[len(records)-1]).blank()
	for _, r := range records {
		if label, inKey := h.label(r, nil); label != "" {
			if labelled = true; !inKey && h.complete(r) {
				firsts[label]++
			}
		}
	}
	return firsts, labelled
}

// dropTotals leaves out totals and subtotals. A name does not prove one, as there is a
// fund called Total Caixa Catalunya, so a row that could be data must also add up.
func (h *header) dropTotals(t *Table, records []record) error {
	firsts, labelled := h.countLabels(records)
	if !labelled {
		return nil
	}
	all, section, kept := h.newTally(), h.newTally(), t.Rows[:0]
	for i, row := range t.Rows {
		r := records[i]
		label, inKey := h.label(r, firsts)
		bare := IsTotal(label)
		addsUp := (label != "" || i == len(records)-1 && h.keyCell(r).blank()) && (section.matches(row, bare) || all.matches(row, bare))
		switch {
		case bare && h.complete(r) && h.columns[0].Type == Date, !bare && !addsUp: // a history drops whole series
			all.add(row)
			section.add(row)
			kept = append(kept, row)
			continue
		case bare && h.complete(r) && !addsUp:
			return t.Place(r.line).Errorf("%s looks like a total or an average, but is not the sum of the rows above; want it removed, or renamed if it is data", input.Quote(h.join(r)))
		case !bare || !inKey && h.complete(r):
			t.warn(r.line, "%s is the sum of the rows above, and is left out", input.Quote(h.join(r)))
		case !addsUp && (!inKey || strings.Contains(strings.ToLower(label), "total")):
			t.warn(r.line, "%s is left out as a total, but it is not the sum of the rows above; are some missing?", input.Quote(h.join(r)))
		}
		section = h.newTally()
	}
	t.Rows = kept
	return nil
}

func (s *tally) add(row Row) {
	s.rows++
	for i, text := range row.Cells {
		if n, ok := input.ParseNumber(text); ok {
			s.sums[i] += n.Float()
		}
	}
}

// matches reports whether an amount is its column's sum, but for rounding. Without a
// bare label, small whole numbers add up too often by chance to count.
func (s *tally) matches(row Row, bare bool) bool {
	for i, text := range row.Cells {
		n, ok := input.ParseNumber(text)
		x := n.Float()
		if !ok || !s.columns[i].Amount || x == 0 || !bare && (s.rows < 2 || math.Abs(x) < 100 && x == math.Trunc(x)) {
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
