package table

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/halley-risk/halley/internal/input"
)

var fundColumns = []Column{{Header: "fund", Type: Text}, {Header: "assets", Amount: true}, {Header: "mean_return"}, {Header: "members", Optional: true}}

func read(data string, columns []Column, options Options) (*Table, error) {
	f, err := Open("f", []byte(data))
	if err != nil {
		return nil, err
	}
	return f.Read(columns, options, 1000)
}

// values spells each row with its numbers' exact values.
func values(t *Table, columns []Column) string {
	var rows []string
	for _, row := range t.Rows {
		cells := slices.Clone(row.Cells)
		for i, text := range cells {
			if n, ok := input.ParseNumber(text); ok && columns[i].Type == Number {
				cells[i] = fmt.Sprint(n.Float())
			}
		}
		rows = append(rows, strings.TrimRight(strings.Join(cells, "|"), "|"))
	}
	return strings.Join(rows, " ")
}

func requireRows(t *testing.T, data string, columns []Column, options Options, want string) *Table {
	t.Helper()
	got, err := read(data, columns, options)
	if err != nil {
		t.Errorf("%.200q: %v", data, err)
		return &Table{}
	}
	if values(got, columns) != want {
		t.Errorf("%.200q gives %s, want %s", data, values(got, columns), want)
	}
	return got
}

func requireFault(t *testing.T, data string, columns []Column, options Options, want string) {
	t.Helper()
	if _, err := read(data, columns, options); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%.60q gives %v, want %q", data, err, want)
	}
}

const (
	cleanFunds = "fund,assets,mean_return\nPlan Ñ,1234.5,0.0154\nTotal Caixa,20000,-0.002\n"
	funds      = "Plan Ñ|1234.5|0.0154 Total Caixa|20000|-0.002"
)

var fundForms = []string{
	cleanFunds,
	"A title, with a \" in it\n\nMean Return (%);other; FUND ;Assets\n1,54;x;Plan Ñ;1.234,5\n;;;\n -0,2 ;y;Total Caixa;20.000\n",
	"sep=\t\nfund\tmean-return\tassets\t\nPlan Ñ\t1.54%\t1,234.5\t\nTotal Caixa\t(0.2%)\t20,000\n",
	"| fund | assets | mean_return |\n|---|---|---|\n| Plan Ñ | 1 234,5 | 1,54 % |\n| Total Caixa | 20\u00a0000 | −0,2 % |\n",
	"Funds in 2003\n\nfund          assets   mean return\n-----------  -------   -----------\nPlan Ñ        1234.5        0.0154\nTotal Caixa    20000        -0.002\n",
	"fund         note  assets  mean_return\nPlan Ñ             1234.5  0.0154\nTotal Caixa  new   20000   -0.002\n",
	"fund assets mean_return\n\"Plan Ñ\" 1234.5 1.54e-2\n\"Total Caixa\" 2E4 -.002\n",
	"fund,assets (€),mean_return_pct\nPlan Ñ,\"€1,234.50\",1.54,\n=\"Total Caixa\",\"20,000 €\",0.2-,\n",
	"fund;assets;mean_return\n;EUR;‰\nPlan Ñ;1'234.5;15.4\nTotal Caixa;20'000;-2\n",
	cleanFunds + "Total,21234.5,\n\nSource: INVERCO, 2003\n* provisional\n",
	cleanFunds + "TOTAL,21235,0.001\nAverage,,0.0067\n",
	"# a comment\nfund,assets,mean_return\nPlan Ñ,1234.5,0.0154\nSubtotal,1234.5,0.0154\n# another, with 1 comma\nfund,assets,mean_return\nTotal Caixa,20000,-0.002\nSubtotal,20000,-0.002\nTotal,21234.5,0\n",
}

func TestEveryFormInEveryEncodingGivesTheCleanRows(t *testing.T) {
	for _, text := range fundForms {
		if got := requireRows(t, text, fundColumns, Options{}, funds); len(got.Warnings) > 0 {
			t.Errorf("%q: %v", text, got.Warnings)
		}
		for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
			for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
				wide, _ := unicode.UTF16(order, mark).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
				requireRows(t, wide, fundColumns, Options{}, funds)
			}
		}
		if narrow, err := charmap.Windows1252.NewEncoder().String(strings.ReplaceAll(text, "\n", "\r")); err == nil {
			if got := requireRows(t, narrow, fundColumns, Options{}, funds); len(got.Warnings) != 1 {
				t.Errorf("%q: %v", narrow, got.Warnings)
			}
		}
	}
}

func TestWhatIsLeftOutOrAssumedIsWarnedOf(t *testing.T) {
	for text, want := range map[string]string{
		cleanFunds + "Another fund\n":                                  `line 4: "Another fund" is taken for a note`,
		cleanFunds + ",21234.5,\n":                                     "line 4: \",21234.5\" is the sum of the rows above",
		cleanFunds + "Total sector,21234.5,0\n":                        "is the sum of the rows above",
		cleanFunds + "All funds,21234.5,0\n":                           "is the sum of the rows above",
		cleanFunds + "Total,30000,\n":                                  "not the sum of the rows above",
		strings.Replace(cleanFunds, "\n", ",members\n", 1):             "the last are taken to be blank",
		strings.ReplaceAll(cleanFunds, "return\n", "return,membres\n"): `column "membres" is not used; is it meant to be members?`,
	} {
		if got := requireRows(t, text, fundColumns, Options{}, funds); len(got.Warnings) == 0 || !strings.Contains(got.Warnings[0].Error(), want) {
			t.Errorf("%q gives %v, want %q", text, got.Warnings, want)
		}
	}
}

func TestAWordForATotalInAnotherColumnIsACategory(t *testing.T) {
	columns := []Column{{Header: "time"}, {Header: "amount", Amount: true}}
	requireRows(t, "group,time,amount\nTotal,1,100\nTotal,2,200\nTotal,3,300\nTotal,4,", columns, Options{}, "1|100 2|200 3|300 4")
	requireRows(t, "time,amount,risk\n1,100,Baja\n2,200,Alta\n3,300,Media\n4,,Media", columns, Options{}, "1|100 2|200 3|300 4")
	requireRows(t, "id,time,amount\na,1,100\nb,2,200\nTotal,,300", columns, Options{}, "1|100 2|200")
	requireFault(t, "id,time,amount\na,1,100\nb,3,200\nAverage,2,150", columns, Options{}, "line 4: \"Average,2,150\" looks like a total or an average")
}

func TestDamagedRowsAreKeptForTheCallerToRefuse(t *testing.T) {
	for row, want := range map[string]string{"c,n/a,n/a": "c|n/a|n/a", "c,,0.1": "c||0.1", "Total Return,5,": "Total Return|5", "c,1.2.3,0": "c|1.2.3|0", ",7,": "|7", "(New) c,3,": "(New) c|3", "#1,3,": "#1|3"} {
		requireRows(t, cleanFunds+row, fundColumns, Options{}, funds+" "+want)
	}
}

func TestTheDecimalMarkIsDecidedFromTheWholeFile(t *testing.T) {
	const doubtful = "fund;assets;mean_return;other\na;1.234;0;"
	requireRows(t, doubtful+"\nb;1;0,5;", fundColumns, Options{}, "a|1234|0 b|1|0.5")
	requireRows(t, doubtful+"\nb;1;0.5;", fundColumns, Options{}, "a|1.234|0 b|1|0.5")
	requireRows(t, doubtful+"2,5", fundColumns, Options{}, "a|1234|0")
	requireRows(t, doubtful, fundColumns, Options{Decimal: Comma}, "a|1234|0")
	requireRows(t, doubtful, fundColumns, Options{Decimal: Point}, "a|1.234|0")
	requireFault(t, doubtful, fundColumns, Options{}, `line 2: "1.234" may have a decimal mark or a thousands mark, and no other number shows which; want decimal: point or decimal: comma`)
	requireFault(t, "fund,assets,mean_return\na,\"1,234\",0", fundColumns, Options{Flags: true}, "want --decimal point or --decimal comma")
	requireFault(t, doubtful+"\nb;1.5;0,5;", fundColumns, Options{}, `"0,5" has a decimal comma, but "1.5" on line 3`)
	requireFault(t, doubtful+"\nb;1.5;0;", fundColumns, Options{Decimal: Comma}, `"1.5" does not fit decimal: comma`)
	if got := requireRows(t, strings.ReplaceAll(doubtful, ";", ","), fundColumns, Options{}, "a|1.234|0"); len(got.Warnings) != 1 {
		t.Errorf("warnings: %v", got.Warnings)
	}
}

func TestDates(t *testing.T) {
	columns := []Column{{Header: "date", Type: Date}, {Header: "x"}}
	for want, spellings := range map[string]string{
		"2020-03-14": "2020-03-14|2020/3/14|20200314|14/03/2020|03/14/2020|14.3.20|14 Mar 2020|14-Mar-20|March 14th, 2020|sábado, 14 de marzo de 2020|" +
			"2020-03-14T00:00:00Z|3/14/2020 12:00:00 AM|2020-Mar-14|14MAR2020",
		"2020-03-31": "2020-03|2020M03|202003|03/2020|Mar 2020|mar-20|2020Q1|Q1 2020",
		"1999-12-31": "1999|31/12/99|dic-99",
	} {
		for text := range strings.SplitSeq(spellings, "|") {
			requireRows(t, "date;x\n"+text+";1", columns, Options{}, want+"|1")
		}
	}
	for _, text := range []string{"2021-02-29", "13/13/2020", "2020.1", "soon", "1,000,00", "43904"} {
		requireRows(t, "date;x\n"+text+";1", columns, Options{}, text+"|1")
	}
	const doubtful = "date,x\n03/04/2020,1\n"
	requireRows(t, doubtful+"03/13/2020,2", columns, Options{}, "2020-03-04|1 2020-03-13|2")
	requireRows(t, doubtful+"13/04/2020,2", columns, Options{}, "2020-04-03|1 2020-04-13|2")
	requireRows(t, doubtful, columns, Options{Dates: MonthFirst}, "2020-03-04|1")
	requireFault(t, doubtful, columns, Options{}, "want dates: day-first or dates: month-first")
	requireFault(t, doubtful+"13/04/2020,2\n04/13/2020,3", columns, Options{}, "want one order")
}

func TestFaultsNameTheirLine(t *testing.T) {
	const header = "fund,assets,mean_return\n"
	for text, want := range map[string]string{
		"\n":                                     "f: the file is empty",
		"title\nfund,assets,mean_retrun\na,1,1":  `f, line 2: the header has no column "mean_return", and the nearest is "mean_retrun"`,
		"fund,assets,mean_return,Fund\n":         `line 1: the header has column "fund" twice`,
		header + "a,1,0\nb,1,5,0":                `line 3: the row "b,1,5,0" has another number of cells than the header: 4; want 3`,
		header + "b,1,5,":                        "line 2: the row",
		header + "a,1":                           "line 2: the row",
		header + "a,1,0\nA heading\nb,1,0":       "line 3: the row",
		header + "\"a,1,0\nb,2,0":                "line 2: extraneous or missing",
		header + strings.Repeat("a,1,0\n", 1001): "line 1002: the table goes on past 1000 rows",
		strings.Repeat(",", maxLineBytes+1):      "line 1: the line is over 1 MB",
		"fund  assets  mean_return\na 1 2 3":     "line 2: the row",
		"<!DOCTYPE html><html></html>":           "XML or HTML",
		"\xd0\xcf\x11\xe0":                       "want it saved as .xlsx",
	} {
		requireFault(t, text, fundColumns, Options{}, want)
	}
	requireFault(t, cleanFunds, fundColumns, Options{Sheet: "a"}, "with no sheets")
	requireFault(t, cleanFunds, fundColumns, Options{Where: []Condition{{"assets", "5"}}}, `no row has "5" in column "assets"`)
}
