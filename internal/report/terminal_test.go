package report

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/halley-risk/halley/internal/result"
)

// failedRun has many rows, of which the last disagrees with its closed form.
func failedRun(rows int) *result.Result {
	r := sample()
	r.Headlines, r.Caveat = []string{"It is worth 3%."}, "This is not a forecast."
	r.Run.CrossCheck, r.Run.Warnings = result.CrossCheck{Agree: rows - 1, Disagree: 1}, []string{"the curve ends early"}
	t := result.Table{Name: "long", Title: "Long", Columns: []result.Column{{Name: "fund"}, {Name: "value"}}}
	for i := range rows {
		t.Rows = append(t.Rows, result.Row{Cells: []result.Cell{result.Text(fmt.Sprint("fund-", i)), result.Number(1)}, Alert: i == rows-1})
	}
	r.Tables = []result.Table{t}
	return r
}

func requireInOrder(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		var found bool
		if _, text, found = strings.Cut(text, part); !found {
			t.Fatalf("%q is missing, or out of order", part)
		}
	}
}

func TestTextLeadsWithAFailedCheckAndNeverCutsItsRow(t *testing.T) {
	got := written(t, func(b *bytes.Buffer) error { return Text(b, failedRun(5000), "") })
	requireInOrder(t, got, "DO NOT RELY", "It is worth 3%.", "not a forecast", "WARNING: the curve ends early", "fund-98 ", "fund-4999", "4,900 more rows")
}

func TestAWideTableIsSplitWithoutLosingACell(t *testing.T) {
	r, table := sample(), result.Table{Name: "wide", Columns: []result.Column{{Name: "fund"}}}
	table.Rows = []result.Row{{Cells: []result.Cell{result.Text("first")}}, {Cells: []result.Cell{result.Text(strings.Repeat("年金 ", 60))}}}
	for i := range 30 {
		table.Columns = append(table.Columns, result.Column{Name: fmt.Sprint("a.long.swept.key_", i)})
		for j := range table.Rows {
			table.Rows[j].Cells = append(table.Rows[j].Cells, result.Number(float64(1_000_000*(j+1)+i)))
		}
	}
	r.Tables = []result.Table{table}
	got := written(t, func(b *bytes.Buffer) error { return Terminal(b, r, "wide") })
	var first []string
	for line := range strings.Lines(got) {
		if columns := len([]rune(line)) - 1 + strings.Count(line, "年") + strings.Count(line, "金"); columns > 100 {
			t.Errorf("%d columns: %s", columns, line)
		}
		if numbers, ok := strings.CutPrefix(line, "first"); ok {
			first = append(first, strings.Fields(numbers)...)
		}
	}
	if len(first) != 30 || !slices.IsSorted(first) || first[29] != "1000029" {
		t.Errorf("the first row reads %v in\n%s", first, got)
	}
}
