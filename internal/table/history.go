package table

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/limits"
)

// A History is one or more series by date.
type History struct {
	Source    string
	Series    []Series // in the order that the file first has them
	HasAssets bool
	Warnings  []*input.Error
}

// A Series has at least one observation. They are in order of date, each date once.
type Series struct {
	Name         string
	Observations []Observation
}

// An Observation is a value on a day.
type Observation struct {
	Date    time.Time
	Value   float64
	Assets  float64 // NaN if the file has none
	Percent bool    // the value was marked as a percentage, and is now a fraction
	Line    int
}

// Roles name a history's columns, where its header does not make them plain.
type Roles struct {
	Date, Name, Value, Assets string
	Percent                   bool // the values are in per cent
}

// History reads a wide file, with a column for each series, or a long one, with a
// column of names.
func (f *File) History(roles Roles, options Options) (*History, error) {
	h, long, err := f.findHistory(roles, options)
	if err != nil {
		return nil, err
	}
	t, err := h.read(options)
	if err != nil {
		return nil, err
	}
	c := collector{table: t, header: h, positions: map[string]int{}}
	c.Source, c.HasAssets = t.Source, long && t.Present[assetsRole]
	for _, row := range t.Rows {
		if long {
			if t.Present[nameRole] && row.Cells[nameRole] == "" {
				c.fail(row.Line, "the row has no name; want one in column %s", input.Quote(h.columns[nameRole].Header))
			}
			c.add(row, cmp.Or(row.Cells[nameRole], h.columns[valueRole].Header), valueRole)
			continue
		}
		for i := 1; i < len(h.columns); i++ {
			c.add(row, h.columns[i].Header, i)
		}
	}
	if c.err == nil && len(c.Series) == 0 {
		c.err = t.Place(h.line).Errorf("there are no values below the header; want dates and values")
	}
	for i := range c.Series {
		c.order(&c.Series[i])
	}
	c.Warnings = slices.Concat(t.Warnings, h.historyWarnings(long))
	return &c.History, c.err
}

// A collector keeps the first fault that it meets.
type collector struct {
	History
	table     *Table
	header    *header
	positions map[string]int
	err       error
}

func (c *collector) fail(line int, format string, args ...any) {
	if c.err == nil {
		c.err = c.table.Place(line).Errorf(format, args...)
	}
}

func (c *collector) add(row Row, name string, column int) {
	if c.err != nil || IsMissing(row.Cells[column]) {
		return
	}
	date, err := time.Parse(time.DateOnly, row.Cells[dateRole])
	if err != nil {
		c.fail(row.Line, "the date is %s; want one such as 2020-03-31, in the same order as the others", input.Quote(row.Cells[dateRole]))
	}
	if date.After(time.Now().AddDate(1, 0, 0)) {
		c.fail(row.Line, "the date is read as %s, which is yet to come; want past dates, with four digits for years before 1969", row.Cells[dateRole])
	}
	value := c.number(row, column)
	o := Observation{Date: date, Value: value.Float(), Percent: value.Percent, Assets: math.NaN(), Line: row.Line}
	if c.HasAssets && !IsMissing(row.Cells[assetsRole]) {
		o.Assets = c.number(row, assetsRole).Float()
	}
	if _, known := c.positions[name]; !known {
		if c.positions[name] = len(c.Series); len(c.Series) == limits.Funds {
			c.fail(row.Line, "there are over %d series; want at most that many", limits.Funds)
		}
		c.Series = append(c.Series, Series{Name: name})
	}
	s := &c.Series[c.positions[name]]
	s.Observations = append(s.Observations, o)
}

func (c *collector) number(row Row, column int) input.Number {
	n, ok := input.ParseNumber(row.Cells[column])
	if !ok || !limits.Signed.Holds(n.Float()) {
		c.fail(row.Line, "%s is %s; want a number, or a blank for none", input.Quote(c.header.columns[column].Header), input.Quote(row.Cells[column]))
	}
	return n
}

// order lets a date come twice only with the same figures, as it does where downloads overlap.
func (c *collector) order(s *Series) {
	slices.SortStableFunc(s.Observations, func(a, b Observation) int { return a.Date.Compare(b.Date) })
	s.Observations = slices.CompactFunc(s.Observations, func(a, b Observation) bool {
		if a.Date.Equal(b.Date) && (a.Value != b.Value || cmp.Compare(a.Assets, b.Assets) != 0) {
			c.fail(max(a.Line, b.Line), "%s has other figures for %s on line %d; want each date once, or a column of names, given as --columns fund=NAME",
				input.Quote(s.Name), a.Date.Format(time.DateOnly), min(a.Line, b.Line))
		}
		return a.Date.Equal(b.Date)
	})
}

// Names lists the series for a message.
func (h *History) Names() string {
	var names []string
	for _, s := range h.Series {
		names = append(names, s.Name)
	}
	return listed(names)
}
