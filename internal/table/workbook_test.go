package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

type sheet struct {
	name string
	rows [][]any
}

func saved(t testing.TB, edit func(*excelize.File) error, sheets ...sheet) string {
	t.Helper()
	f := excelize.NewFile()
	var faults []error
	for _, s := range sheets {
		_, err := f.NewSheet(s.name)
		faults = append(faults, err)
		for i, row := range s.rows {
			at, _ := excelize.CoordinatesToCellName(2, i+2)
			faults = append(faults, f.SetSheetRow(s.name, at, &row))
		}
	}
	if edit != nil {
		faults = append(faults, edit(f))
	}
	out, err := f.WriteToBuffer()
	if err = errors.Join(append(faults, err)...); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

var fundSheet = sheet{"Funds", [][]any{{"Funds in 2003"}, {}, {"Fund", "Assets", "Mean return (%)"}, {"Plan Ñ", 1234.5, 1.54}, {"Total Caixa", 20000, "-0,2"}, {"Total", 21234.5}}}

func TestWorkbooks(t *testing.T) {
	requireRows(t, saved(t, nil, fundSheet), fundColumns, Options{}, funds)
	// A cell shown as 1.54% holds 0.0154, whatever its header says.
	requireRows(t, saved(t, func(f *excelize.File) error {
		style, err := f.NewStyle(&excelize.Style{NumFmt: 10})
		return errors.Join(err, f.SetCellValue("Funds", "D5", 0.0154), f.SetCellStyle("Funds", "D5", "D5", style))
	}, fundSheet), fundColumns, Options{}, funds)
	// A stored 1.234 is not in doubt, but a typed one is.
	requireRows(t, saved(t, nil, sheet{"a", [][]any{{"age", "qx"}, {1, 1.234}}}), lifeColumns, Options{}, "1|1.234")
	requireFault(t, saved(t, nil, sheet{"a", [][]any{{"age", "qx"}, {1, "1.234"}}}), lifeColumns, Options{}, `f, sheet a, line 3: "1.234" may have`)

	two := saved(t, nil, fundSheet, sheet{"Old", fundSheet.rows[:4]})
	requireRows(t, two, fundColumns, Options{Sheet: "funds"}, funds)
	requireFault(t, two, fundColumns, Options{}, `where NAME is "Funds" or "Old"`)
	requireFault(t, two, fundColumns, Options{Sheet: "New"}, `there is no sheet "New"`)

	dated := saved(t, nil, sheet{"a", [][]any{{"day", "x"}, {time.Date(2020, 3, 4, 0, 0, 0, 0, time.UTC), 2001}}})
	if got, err := readHistory(dated, Roles{}); got != "x 03-04=2001" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestFormulasThatWereNeverCalculatedAreRefused(t *testing.T) {
	requireFault(t, saved(t, func(f *excelize.File) error {
		return errors.Join(f.SetCellFormula("Funds", "C5", "1+1"), f.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
	}, fundSheet), fundColumns, Options{}, `line 5: "assets" is a formula whose stored value is out of date`)
	const rows = `<row r="1"><c r="A1" t="str"><v>age</v></c><c r="B1" t="str"><v>qx</v></c></row><row r="2"><c r="A2"><v>1</v></c><c r="B2"><f>1/2</f>`
	const end = "</c></row></sheetData></worksheet>"
	requireRows(t, withSheet(t, rows, "<v>0.5</v>", 1, end), lifeColumns, Options{}, "1|0.5")
	requireFault(t, withSheet(t, rows, "<v/>", 1, end), lifeColumns, Options{}, "out of date")
}

var eiopaSheet = sheet{"RFR", [][]any{
	{"Main menu", "Euro", "Japan"}, {nil, "EUR_1", "JP_1"}, {"Coupon_freq", 1, 2}, {"LLP", 20, 30}, {"UFR", 3.3, 3.5}, {"VA"}, {1, 0.02, -0.001}, {2, 0.021, 0.001},
}}

func TestEIOPACurves(t *testing.T) {
	requireRows(t, saved(t, nil, eiopaSheet), []Column{{Header: "maturity"}, {Header: "Japan"}}, Options{}, "1|-0.001 2|0.001")
}

// withSheet replaces the XML of a workbook's last sheet by a start, a middle many times over, and an end.
func withSheet(t *testing.T, start, middle string, times int, end string) string {
	t.Helper()
	book := saved(t, nil, fundSheet)
	in, err := zip.NewReader(strings.NewReader(book), int64(len(book)))
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, part := range in.File {
		if part.Name != "xl/worksheets/sheet2.xml" {
			err = errors.Join(err, archive.Copy(part))
		} else if w, failure := archive.Create(part.Name); failure == nil {
			_, failure = io.WriteString(w, `<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>`+start+strings.Repeat(middle, times)+end)
			err = errors.Join(err, failure)
		}
	}
	if err = errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestWorkbooksPastTheLimitsAreRefusedInLittleMemory(t *testing.T) {
	const end = "</sheetData></worksheet>"
	for want, book := range map[string]string{
		"inflates to over 128 MB":    withSheet(t, "", " ", maxInflated, end),
		"spans over 5000000 cells":   withSheet(t, "", `<row><c r="XFD1"/></row>`, 10_000, end),
		"each style counted as 25":   withSheet(t, "", "<xf/>", 210_000, end),
		"nested over 32 deep":        withSheet(t, "", "<a>", 100_000, end),
		"cannot be read (XML syntax": withSheet(t, `<row r="1"><c r="A1"><v>1</v></c></row><row`, "", 0, ""),
		"cannot be read (zip":        saved(t, nil, fundSheet)[:900],
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		requireFault(t, book, fundColumns, Options{}, want)
		if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 64<<20 { // in all, and not at once
			t.Errorf("%s: %d bytes were allocated", want, after.TotalAlloc-before.TotalAlloc)
		}
	}
}
