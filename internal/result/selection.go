package result

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// A Record is a row whose cells are found by their columns' names. Asking for a
// column that its table lacks is a fault in the program, and panics.
type Record struct {
	columns []Column
	cells   []Cell
}

// Records are rows of one table, in its order.
type Records []Record

// Records returns all the table's rows.
func (t Table) Records() Records {
	records := make(Records, len(t.Rows))
	for i, row := range t.Rows {
		records[i] = Record{t.Columns, row.Cells}
	}
	return records
}

func (r Record) index(column string) int {
	for i := range r.columns {
		if r.columns[i].Name == column {
			return i
		}
	}
	panic(fmt.Sprintf("result: the table has no column %q", column))
}

// Cell returns the cell in a column.
func (r Record) Cell(column string) Cell { return r.cells[r.index(column)] }

// Has reports whether a cell is not null.
func (r Record) Has(column string) bool { return r.Cell(column).Kind != NullCell }

// Text returns a text cell's value, which is empty for null.
func (r Record) Text(column string) string { return r.Cell(column).Text }

// Number returns a number, or NaN for any other cell.
func (r Record) Number(column string) float64 {
	if c := r.Cell(column); c.Kind == NumberCell {
		return c.Number
	}
	return math.NaN()
}

// Percent reports whether a cell is shown in per cent.
func (r Record) Percent(column string) bool {
	i := r.index(column)
	return r.columns[i].Percent || r.cells[i].Percent
}

// Show writes a number as a sentence would, to the digits that its table shows.
func (r Record) Show(column string) string {
	i := r.index(column)
	c := r.cells[i]
	switch {
	case c.Text != "":
		return c.Text
	case c.Kind != NumberCell:
		return "unknown"
	case r.Percent(column):
		return Grouped(c.Digits(true, r.columns[i].Digits)) + "%"
	}
	return Grouped(c.Digits(false, r.columns[i].Digits))
}

// Filter keeps the rows that pass a test.
func (all Records) Filter(keep func(Record) bool) (kept Records) {
	for _, r := range all {
		if keep(r) {
			kept = append(kept, r)
		}
	}
	return kept
}

// Where keeps the rows with the given text in a column. The empty text matches null.
func (all Records) Where(column, text string) Records {
	return all.Filter(func(r Record) bool { return r.Text(column) == text })
}

// Last keeps the rows that share the last row's value in a column, such as its year.
func (all Records) Last(column string) Records {
	return all.Filter(func(r Record) bool { return r.Cell(column) == all[len(all)-1].Cell(column) })
}

// By splits the rows by a column's value, in the order that each first appears.
func (all Records) By(column string) (groups []Records) {
	positions := map[Cell]int{}
	for _, r := range all {
		i, seen := positions[r.Cell(column)]
		if !seen {
			i, groups = len(groups), append(groups, nil)
			positions[r.Cell(column)] = i
		}
		groups[i] = append(groups[i], r)
	}
	return groups
}

// Ascending sorts a copy by a number, keeping the order of ties.
func (all Records) Ascending(by func(Record) float64) Records {
	return slices.SortedStableFunc(slices.Values(all), func(a, b Record) int { return cmp.Compare(by(a), by(b)) })
}
