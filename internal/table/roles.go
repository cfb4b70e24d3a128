package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/limits"
)

// The columns of a long history. A wide one has the date, and then its series.
const (
	dateRole = iota
	nameRole
	valueRole
	assetsRole
)

// The usual headings of each role, as keys.
var (
	dateHeading   = regexp.MustCompile(`^(date|fecha|datum|data|day|dia|month|mes|period|periodo|timeperiod|year|ano|time|asof|\w+date)$`)
	nameHeading   = regexp.MustCompile(`^(fund|fundname|fondo|name|nombre|afp|afap|plan|manager|series|ticker|isin)$`)
	valueHeading  = regexp.MustCompile(`^(value|unitvalue|unitprice|nav|price|close|valor|valorcuota|valorliquidativo|obsvalue|rate)$`)
	assetsHeading = regexp.MustCompile(`^(assets\w*|aum|netassets|totalassets|patrimonio|valorpatrimonio)$`)
)

// findHistory takes for the header the row above the first that has a date and a number.
func (f *File) findHistory(roles Roles, options Options) (found *header, long bool, err error) {
	grids, err := f.candidates(options)
	if err != nil {
		return nil, false, err
	}
	var fitting []*grid
	var top record
	var sample []record
	for _, g := range grids {
		head := g.head()
		if tidy, err := chileanUnitValues(g, head); err != nil {
			return nil, false, err
		} else if tidy != nil {
			g, head = tidy, tidy.head()
		}
		if first := slices.IndexFunc(head, isObservation); first == 0 {
			err = g.place(head[0].line).Errorf("the values start with no header; want a row of names above them")
		} else if first > 0 {
			if fitting = append(fitting, g); len(fitting) == 1 {
				top, sample = headerAbove(head, first), head[first:]
			}
		}
	}
	if len(fitting) == 0 && err == nil {
		err = f.place().Errorf("no row of the first %d has a date and a number; want a header, and then a date such as 2020-03-31 in each row", titleRows)
	}
	if len(fitting) == 0 {
		return nil, false, err
	}
	if err := f.only(fitting, options); err != nil {
		return nil, false, err
	}
	return fitting[0].historyHeader(top, sample, roles, options)
}

func isObservation(r record) bool {
	if dateHeading.MatchString(key(r.first())) { // over funds called 2030 and 2040
		return false
	}
	date := slices.IndexFunc(r.cells, looksDated)
	for i, c := range r.cells {
		if date >= 0 && i != date && looksNumeric(c, Column{}) {
			// A title may hold a year and a number too, but is mostly words.
			return r.raw == "" || date < 2 && looksNumeric(r.at(r.filled()-1), Column{})
		}
	}
	return false
}

// headerAbove passes over a row of units, and rows that have a date but no values yet.
func headerAbove(head []record, first int) record {
	for _, r := range slices.Backward(head[1:first]) {
		if (!slices.ContainsFunc(r.cells, looksDated) || dateHeading.MatchString(key(r.first()))) && slices.ContainsFunc(r.keys(), func(own string) bool { return !harmlessUnit.MatchString(own) }) {
			return r
		}
	}
	return head[0]
}

func (g *grid) historyHeader(top record, sample []record, roles Roles, options Options) (h *header, long bool, err error) {
	top.cells = slices.Clone(top.cells)
	date := dateColumn(top, sample[0])
	if date < len(top.cells) && top.cells[date].blank() {
		top.cells[date].text = "date" // as pandas and R leave it
	}
	roles.Date = cmp.Or(roles.Date, top.at(date).text)
	columns := longColumns(top, sample[0], roles)
	if long = columns != nil; !long {
		for at, c := range top.cells {
			if own := key(c.text); own != "" && own != key(roles.Date) && !IsTotal(c.text) && !assetsHeading.MatchString(own) && !holdsWords(sample, at) {
				columns = append(columns, Column{Header: c.text, Optional: true, Percent: roles.Percent})
			}
		}
	}
	if len(columns) > limits.Funds {
		return nil, false, g.place(top.line).Errorf("there are over %d series; want at most that many", limits.Funds)
	}
	if h = g.headerAt(top, append([]Column{{Header: roles.Date, Type: Date}}, columns...)); h.missing() != "" {
		return nil, false, h.lacking(options)
	}
	return h, long, h.checkRepeats()
}

// longColumns are those after the date, or nil if the history is wide.
func longColumns(top, first record, roles Roles) []Column {
	keys := top.keys()
	heading := func(given string, usual *regexp.Regexp) string {
		return cmp.Or(given, top.at(slices.IndexFunc(keys, usual.MatchString)).text)
	}
	named, value, assets := heading(roles.Name, nameHeading), heading(roles.Value, valueHeading), heading(roles.Assets, assetsHeading)
	if roles.Name == "" && value == "" && looksNumeric(first.at(slices.Index(keys, key(named))), Column{}) {
		named = "" // a series that is called Fund
	}
	quotes := slices.Contains(keys, "high") && slices.Contains(keys, "low") && slices.Contains(keys, "close") // of one price
	if quotes {
		value = cmp.Or(roles.Value, top.at(slices.Index(keys, "adjclose")).text, value)
	}
	if named == "" && (assets == "" || value == "") && !quotes && roles.Value+roles.Assets == "" {
		return nil
	}
	return []Column{{Header: named, Type: Text, Optional: named == ""}, {Header: cmp.Or(value, "value"), Percent: roles.Percent}, {Header: assets, Optional: roles.Assets == ""}}
}

// dateColumn prefers a whole date to a number that could be a year.
func dateColumn(top, first record) int {
	best, bestRank := 0, 0
	for at, c := range first.cells {
		rank := 0
		if looksDated(c) {
			rank = 1
			if dateHeading.MatchString(key(top.at(at).text)) {
				rank++
			}
			if !looksNumeric(c, Column{}) {
				rank += 2
			}
		}
		if rank > bestRank {
			best, bestRank = at, rank
		}
	}
	return best
}

// holdsWords is true of a column that has text and no number.
func holdsWords(sample []record, at int) bool {
	return slices.ContainsFunc(sample, func(r record) bool { return !IsMissing(r.at(at).text) }) &&
		!slices.ContainsFunc(sample, func(r record) bool { return looksNumeric(r.at(at), Column{}) })
}

func (h *header) historyWarnings(long bool) (warnings []*input.Error) {
	if unused := h.unused(); len(unused) > 0 && (!long || h.positions[nameRole] >= 0 && h.positions[assetsRole] < 0) {
		warnings = append(warnings, &input.Error{Place: h.grid.place(h.line), Message: fmt.Sprintf("no use is made of column %s", listed(unused))})
	}
	return warnings
}
