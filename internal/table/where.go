package table

import (
	"slices"
	"strings"
	"time"

	"github.com/halley-risk/halley/internal/input"
)

// typeOf says how to read the column that a condition's value is sought in.
func typeOf(value string) Type {
	if _, ok := input.ParseNumber(value); ok {
		return Number
	}
	if _, err := time.Parse(time.DateOnly, value); err == nil {
		return Date
	}
	return Text
}

func (t *Table) keep(column int, c Condition) error {
	if len(t.Rows) == 0 {
		return nil
	}
	first, last := t.Rows[0].Cells[column], t.Rows[len(t.Rows)-1].Cells[column]
	wanted, isNumber := input.ParseNumber(c.Value)
	t.Rows = slices.DeleteFunc(t.Rows, func(row Row) bool {
		if own, ok := input.ParseNumber(row.Cells[column]); ok && isNumber {
			return own.Float() != wanted.Float()
		}
		return !strings.EqualFold(row.Cells[column], c.Value)
	})
	if len(t.Rows) == 0 {
		return t.Place(0).Errorf("no row has %s in column %s; want a value that it has, such as %s or %s",
			input.Quote(c.Value), input.Quote(c.Header), input.Quote(first), input.Quote(last))
	}
	return nil
}
