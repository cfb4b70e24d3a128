package scenario

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"

	"github.com/halley-risk/halley/examples"
	"github.com/halley-risk/halley/internal/builtin"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/report"
)

var decimalPoint = regexp.MustCompile(`^(-?\d*)\.(\d+([eE][-+]?\d+)?)$`)

// asSpanishExcel has UTF-16, a title, columns in reverse, decimal commas and a note.
func asSpanishExcel(_ *testing.T, rows [][]string) string {
	text := "Datos;\r\n;\r\n"
	for i, row := range rows {
		slices.Reverse(row)
		for j, cell := range row {
			if row[j] = decimalPoint.ReplaceAllString(cell, "$1,$2"); i == 0 {
				row[j] = strings.ToUpper(cell)
			}
		}
		text += strings.Join(row, ";") + "\r\n"
	}
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text + "\r\nFuente: propia\r\n")
	return wide
}

func asAlignedText(_ *testing.T, rows [][]string) (text string) {
	for _, row := range rows {
		for _, cell := range row {
			text += strings.Repeat(" ", 32-len([]rune(cell))) + cell
		}
		text += "\n"
	}
	return text
}

func asWorkbook(t *testing.T, rows [][]string) string {
	book := excelize.NewFile()
	for i, row := range rows {
		cells := make([]any, len(row))
		for j, cell := range row {
			if x, err := strconv.ParseFloat(cell, 64); err == nil {
				cells[j] = x
			} else {
				cells[j] = cell
			}
		}
		if err := book.SetSheetRow("Sheet1", "B"+strconv.Itoa(i+3), &cells); err != nil {
			t.Fatal(err)
		}
	}
	out, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestExamplesGiveTheSameTablesFromFilesInOtherForms(t *testing.T) {
	digest := func(name string) string { return report.Digest(mustRun(t, name, "simulation.paths=0").Tables) }
	for _, form := range []func(*testing.T, [][]string) string{asSpanishExcel, asAlignedText, asWorkbook} {
		dir := t.TempDir()
		if err := os.CopyFS(dir, examples.Files); err != nil {
			t.Fatal(err)
		}
		tables, _ := fs.Glob(examples.Files, "*/*.csv")
		for _, name := range slices.DeleteFunc(tables, func(name string) bool { return path.Base(name) == "unit-values.csv" }) {
			data, _ := examples.Files.ReadFile(name)
			var rows [][]string
			for line := range strings.Lines(string(data)) {
				if !strings.HasPrefix(line, "#") {
					rows = append(rows, strings.Split(strings.TrimSpace(line), ","))
				}
			}
			if err := os.WriteFile(filepath.Join(dir, name), []byte(form(t, rows)), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		for _, name := range []string{"spain-2003", "rate-paths", "us-2026", "sweden-2008", "sweden-2008/by-age", "funding-2003", "deficit-2000", "matching-1997"} {
			if file, _ := builtin.Find(name); digest(name) != digest(filepath.Join(dir, file)) {
				t.Errorf("%s has other tables from %s", name, dir)
			}
		}
	}
}

const onePensioner = "kind: funding\npensioners: [{age: 65, pension: 1}]\nretirement_age: 65\ninterest: 0\nmethods: projected-unit-credit\n"

func TestKeysThatSettleAFile(t *testing.T) {
	liability := func(keys string, files ...string) float64 {
		return rowOf(t, mustRun(t, written(t, onePensioner+keys, files...)), "valuation")["liability"].Number
	}
	const byYear = "year;x;q\n2020;65;20\n2020;66+;100\n2021;65;12.500\n2021;66+;100\n"
	want := liability("mortality: [{age: 65, qx: 0.125}, {age: 66, qx: 1}]")
	if got := liability("mortality: {file: m.txt, columns: {age: x, qx: q}, percent: qx, decimal: point, where: {year: 2021}}", "m.txt", byYear); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	requireRefusal(t, written(t, onePensioner+"mortality: {file: m.txt, columns: {age: x, qx: q}, decimal: point}", "m.txt", byYear), nil, "where: {year: 2021}")
	// A force of log 2 halves a rate each year.
	const improved = "mortality: [{age: 65, qx: 0.25}, {age: 66, qx: 1}]\nimprovement: {base_year: 2020, valuation_year: 2022, rates: l.csv}"
	if got := liability(improved, "l.csv", "age,force\n65,"+strconv.FormatFloat(math.Ln2/2, 'g', -1, 64)); math.Abs(got-want) > 1e-14 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAFileOfSelectAndUltimateRatesGivesBoth(t *testing.T) {
	const plan = "kind: funding\nmembers: [{entry_age: 63, age: 63, salary: 1}]\nretirement_age: 65\ninterest: 0\nbenefit: {accrual_rate: 2%}\n"
	const file = "Table # ,1\nx->AxisName:,Age,Duration\nRow\\Column,1\n63,0.01\nTable # ,2\nx->AxisName:,Age\nRow\\Column,1\n63,0.3\n64,0.4\n65,1\n"
	digest := func(keys string) string {
		return report.Digest(mustRun(t, written(t, plan+keys, "t.csv", file)).Tables)
	}
	const rest = ", {age: 64, qx: 0.4}, {age: 65, qx: 1}]"
	if digest("mortality: t.csv") != digest("mortality: [{age: 63, qx: 0.01}"+rest) || digest("mortality: {file: t.csv, sheet: 2}") != digest("mortality: [{age: 63, qx: 0.3}"+rest) {
		t.Error("the rates are not the file's")
	}
}

func TestMortalityMayComeInAFileForEachSex(t *testing.T) {
	const bySex = "population.mortality={male: {file: %, columns: {qx: male}}, female: {file: %, columns: {qx: female}}}"
	file := filepath.Join("..", "..", "examples", "spain", "mortality.csv")
	if report.Digest(mustRun(t, "spain", "simulation.paths=0").Tables) != report.Digest(mustRun(t, "spain", "simulation.paths=0", strings.ReplaceAll(bySex, "%", file)).Tables) {
		t.Error("the tables differ")
	}
}

func TestTheTreasurysLatestParYieldsAreBootstrapped(t *testing.T) {
	r := mustRun(t, written(t, "kind: paths\nrates: {model: hull-white, speed: 0.1, volatility: 1%, curve: t.csv}\nsimulation: {paths: 0}",
		"t.csv", "Date,6 Mo,1 Yr\n12/30/2022,9,9\n01/13/2023,4.00,5.00\n"))
	requireCell(t, rowOf(t, r, "bonds"), "closed_form", (1-0.025/1.02)/1.025, 1e-14)
	if len(r.Run.Warnings) != 1 || !strings.Contains(r.Run.Warnings[0], "2023-01-13") {
		t.Errorf("warnings: %q", r.Run.Warnings)
	}
}

// Any scenario loads, or is refused as bad input.
func FuzzLoad(f *testing.F) {
	f.Add(oneFund)
	f.Add(onePensioner + "mortality: {file: t.csv, where: {age: 65}, percent: [qx], columns: {qx: qx}}\nimprovement: {base_year: 2000, valuation_year: 2001, rates: t.csv}")
	f.Add("kind: paths\nrates: {model: hull-white, speed: 1, volatility: 1%, curve: [{maturity: 1/2, par_yield: 1%, date: 2020-01-01}]}\nsweep: {years: &a [1, 2], steps_per_year: *a}")
	f.Add("kind: matching\naccount: {balance: 1, age: 65, retirement_age: 66, return: 0}\ndecrements: t.csv\nyield: 1%\nbonds: [{bond: a, maturity: 1, coupon: 0, face: 1}]")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.ContainsAny(strings.ReplaceAll(text, "1/2", ""), `/\`) {
			t.Skip("it could name a file outside the test's folder")
		}
		_, err := Load(t.Context(), written(t, text, "t.csv", "age,qx,rate\n65,1,0\n"), nil)
		if _, bad := errors.AsType[*input.Error](err); err != nil && !bad {
			t.Error(err)
		}
	})
}
