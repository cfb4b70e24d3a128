package report

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/halley-risk/halley/internal/result"
)

func reopened(t *testing.T, r *result.Result) *excelize.File {
	t.Helper()
	file, err := excelize.OpenReader(strings.NewReader(written(t, func(b *bytes.Buffer) error { return Workbook(b, r) })))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = file.Close() })
	return file
}

func requireRows(t *testing.T, file *excelize.File, sheet string, raw bool, want ...[]string) {
	t.Helper()
	if got, err := file.GetRows(sheet, excelize.Options{RawCellValue: raw}); err != nil || !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("sheet %s has %q, %v; want %q", sheet, got, err, want)
	}
}

func TestAWorkbookHasRealNumbersUnderFormatsAndNoFormula(t *testing.T) {
	file, header := reopened(t, sample()), []string{"name", "the_rate", "flag", "empty"}
	requireRows(t, file, "t", true, header, []string{"=1+1", "0.123456", "0"}, []string{`é\x1b[2J\n"`, "-0.000333333333333333", "0"}, []string{"nothing", "", "1"})
	requireRows(t, file, "t", false, header, []string{"=1+1", "12.346%", "FALSE"}, []string{`é\x1b[2J\n"`, "-0.033333%", "FALSE"}, []string{"nothing", "", "TRUE"})
	for cell, want := range map[string]excelize.CellType{"A2": excelize.CellTypeInlineString, "B2": excelize.CellTypeUnset, "C2": excelize.CellTypeBool} {
		got, err := file.GetCellType("t", cell) // a number is the default, so its type is unset
		if formula, _ := file.GetCellFormula("t", cell); got != want || formula != "" || err != nil {
			t.Errorf("cell %s has type %v and formula %q, %v", cell, got, formula, err)
		}
	}
	if size, err := file.GetSheetDimension("t"); size != "A1:D4" {
		t.Errorf("the stated size is %s, %v", size, err)
	}
	if panes, err := file.GetPanes("t"); !panes.Freeze || panes.YSplit != 1 {
		t.Errorf("the panes are %+v, %v", panes, err)
	}
}

func TestAWorkbookOpensOnItsRunRecord(t *testing.T) {
	r := failedRun(3)
	r.Run.Seed, r.Assumptions = new(uint64(1<<64-1)), []result.Assumption{{Key: "rates.rate", Value: "=1%"}}
	file := reopened(t, r)
	rows, err := file.GetRows(file.GetSheetName(file.GetActiveSheetIndex()))
	if err != nil {
		t.Fatal(err)
	}
	requireInOrder(t, strings.Join(slices.Concat(rows...), "\n"), "DO NOT RELY", "It is worth 3%.", "the curve ends early", "seed 18446744073709551615", Digest(r.Tables))
	if about, err := file.GetDocProps(); err != nil || about.Creator != "Halley" {
		t.Errorf("the properties are %+v, %v", about, err)
	}
	requireRows(t, file, assumptionsSheet, false, []string{"key", "value"}, []string{"rates.rate", "=1%"})
}
