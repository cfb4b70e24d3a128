package table

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

// These files have the publishers' layouts, and made-up figures.
const (
	selectXML = "\ufeff" + `<?xml version="1.0" encoding="utf-8"?>
<XTbML><ContentClassification><ContentType tc="4">Insured Lives Mortality</ContentType></ContentClassification>
<Table><MetaData><ScalingFactor>0</ScalingFactor><AxisDef><AxisName>Age</AxisName></AxisDef><AxisDef><AxisName>Duration</AxisName></AxisDef></MetaData>
<Values><Axis t="40"><Axis><Y t="1">0.001</Y><Y t="2">0.002</Y></Axis></Axis>
<Axis t="41"><Axis><Y t="1">0.003</Y><Y t="2"></Y></Axis></Axis></Values></Table>
<Table><MetaData><AxisDef><AxisName>Age</AxisName></AxisDef></MetaData><Values><Axis><Y t="42">5E-1</Y><Y t="43">1.000</Y></Axis></Values></Table></XTbML>`
	selectCSV = "Table Name:,\"Made up \x96 Male\",\nContent Type:,Insured Lives Mortality,\n\nTable # ,1,\nScaling Factor:,0,\n" +
		"\"Row, Column (if applicable)->AxisName:\",Age,Duration\n\"Row, Column (if applicable)->MaxScaleValue:\",41,2\n\nRow\\Column,1,2\n40,0.001,0.002\n41,0.003,\n\n" +
		"Table # ,2,\n\"Row, Column (if applicable)->AxisName:\",Age,\n\"Row, Column (if applicable)->MaxScaleValue:\",43,\n\nRow\\Column,1,\n42,0.5,\n43,1.000,\n"
	hmdText = "Utopia, Life tables (period 1x1), Males\tLast modified: 1 Jan 2023;  Methods Protocol: v6 (2017)\n\n" +
		"  Year   Age       mx       qx      lx      Lx\n  2020   109  0.60000  0.46154  100000 1234567\n  2020   110+ 0.70000  1.00000       5       3\n" +
		"  2021   109  0.50000  0.40000  100000   99000\n  2021   110+ 0.70000  1.00000       5       3\n"
	treasuryCSV = "Date,\"1 Mo\",\"1.5 Month\",\"2 Yr\"\n01/13/2023,4.50,,4.25\n01/03/2023,4.00,4.10,N/A\n"
	chileCSV    = "\r\nValores Confirmados\r\n\r\nFecha;SUR;;NORTE\r\n;Valor Cuota;Valor Patrimonio;Valor Cuota;Valor Patrimonio\r\n2020-01-31;10.000,00;5;11.000,50;7\r\n\r\n" +
		"Valores Provisorios\r\n\r\nFecha;ESTE;;SUR\r\n;Valor Cuota;Valor Patrimonio;Valor Cuota;Valor Patrimonio\r\n2020-02-29;900,00;1;10.100,00;6\r\n"
)

var (
	lifeColumns   = []Column{{Header: "age", Age: true}, {Header: "qx"}}
	selectColumns = []Column{{Header: "age"}, {Header: "duration"}, {Header: "qx"}}
)

func TestBothFormatsOfTheSOA(t *testing.T) {
	for _, text := range []string{selectXML, selectCSV} {
		requireRows(t, text, selectColumns, Options{}, "40|1|0.001 40|2|0.002 41|1|0.003")
		requireRows(t, text, lifeColumns, Options{Sheet: "2"}, "42|0.5 43|1")
		requireFault(t, text, lifeColumns, Options{}, `2 sheets have such a table; want one of them, as sheet: NAME, where NAME is "1" or "2"`)
		scale := strings.NewReplacer("Insured Lives Mortality", "Projection Scale", "Duration", "Year").Replace(text)
		requireRows(t, scale, []Column{{Header: "year"}, {Header: "rate"}}, Options{}, "1|0.001 2|0.002 1|0.003")
		requireFault(t, scale, lifeColumns, Options{}, `no column "qx"`)
		requireFault(t, strings.NewReplacer("Factor>0", "Factor>3", "Factor:,0", "Factor:,3").Replace(text), lifeColumns, Options{}, "the scaling factor")
		if f, err := Open("f", []byte(text)); err != nil {
			t.Error(err)
		} else if selected, ultimate, ok := f.SelectAndUltimate(); !ok || selected != "1" || ultimate != "2" {
			t.Errorf("sheets %q and %q", selected, ultimate)
		}
	}
	requireFault(t, strings.TrimSuffix(selectCSV, "43,1.000,\n"), lifeColumns, Options{}, "the rows end at age 42; want them up to 43")
	requireFault(t, selectXML[:len(selectXML)-30], lifeColumns, Options{}, "line 6: unexpected EOF")
	requireFault(t, "<XTbML>"+strings.Repeat("<Axis>", 1e6), lifeColumns, Options{}, "nested over 32 deep")
	requireFault(t, `<!DOCTYPE XTbML [<!ENTITY a "aaaa">]><XTbML>&a;</XTbML>`, lifeColumns, Options{}, "invalid character entity")
}

func TestLifeTablesByYear(t *testing.T) {
	in2021 := Options{Where: []Condition{{"year", "2021"}}}
	requireRows(t, hmdText, lifeColumns, in2021, "109|0.4 110|1")
	requireRows(t, "Probability of death\nYear,109,110\n2020,0.5,1\n2021,0.4,1\n", lifeColumns, in2021, "109|0.4 110|1")
	requireFault(t, strings.Replace(hmdText, "Life tables", "Death rates", 1), lifeColumns, in2021, "central death rates")
}

func TestTreasuryYields(t *testing.T) {
	columns := []Column{{Header: "maturity"}, {Header: "par_yield"}}
	requireRows(t, treasuryCSV, columns, Options{Where: []Condition{{"date", "2023-01-03"}}}, fmt.Sprint(1.0/12, "|0.04 0.125|0.041"))
	requireFault(t, "Date,6 Mo,1 Yr\n2024-12-31,0.0416,0.0425", columns, Options{}, "do not look like the US Treasury's")
	requireFault(t, treasuryCSV, []Column{{Header: "maturity"}, {Header: "rate"}}, Options{}, `no column "rate"`)
}

func readHistory(data string, roles Roles) (string, error) {
	f, err := Open("f", []byte(data))
	if err != nil {
		return "", err
	}
	h, err := f.History(roles, Options{Flags: true})
	if err != nil {
		return "", err
	}
	var parts []string
	for _, s := range h.Series {
		parts = append(parts, s.Name)
		for _, o := range s.Observations {
			if parts = append(parts, fmt.Sprint(o.Date.Format(time.DateOnly)[5:], "=", o.Value)); h.HasAssets {
				parts = append(parts, fmt.Sprint(o.Assets))
			}
		}
	}
	return strings.Join(parts, " "), nil
}

func TestHistories(t *testing.T) {
	const withAssets, without = "SUR 01-31=10000 5 02-29=10100 6 NORTE 01-31=11000.5 7 ESTE 02-29=900 1", "SUR 01-31=10000 02-29=10100 NORTE 01-31=11000.5"
	for _, c := range []struct {
		text  string
		roles Roles
		want  string
	}{
		{chileCSV, Roles{}, withAssets},
		{"AFP,Fecha,Valor Cuota,assets_clp\nSUR,29/02/2020,10100,6\nNORTE,31/01/2020,11000.5,7\nSUR,31/01/2020,10000,5\nESTE,29/02/2020,900,1\nESTE,29/02/2020,900,1", Roles{}, withAssets},
		{"d,who,p,size\n2020-01,SUR,10000,5\n2020-02,SUR,10100,6\n2020-01,NORTE,11000.5,7\n2020-02,ESTE,900,1", Roles{Name: "who", Value: "p", Assets: "size"}, withAssets},
		{"Unit values, 2020\n\n,SUR,NORTE,Total\n2020-01-31,10000,11000.5,1\n2020-02-29,10100,#N/A,2\n\nSource: made up", Roles{}, without},
		{"year  day         SUR     NORTE\n2020  2020-01-31  10000   11000.5\n2020  2020-02-29  10100\n", Roles{}, "year 01-31=2020 02-29=2020 " + without},
		{"DATE,TB3MS\n2020-01-01,1.5\n2020-02-01,.\n", Roles{Percent: true}, "TB3MS 01-01=0.015"},
		{"date,a\n2020-01-31,1\n2020-01-31,2", Roles{}, `line 3: "a" has other figures for 2020-01-31 on line 2`},
		{"date,a\n2020-01-31,1\n2020-02-30,2", Roles{}, `line 3: the date is "2020-02-30"`},
		{"date,a\n2020-01-31,1\n2020-02-29,2x", Roles{}, `line 3: "a" is "2x"`},
		{"date,a\n01/02/2020,1", Roles{}, "want --dates day-first"},
		{"Date,2030,2040,Total assets\n2020-01-31,1,2,3", Roles{}, "2030 01-31=1 2040 01-31=2"},
		{"Date,Open,High,Low,Close,Adj Close\n2020-01-31,1,2,3,4,5", Roles{}, "Adj Close 01-31=5"},
		{"date,a\nJan-68,1\nJan-69,1", Roles{}, "2068-01-31, which is yet to come"},
		{"2020-01-31,1", Roles{}, "no header"},
		{"a,b\n1,2", Roles{}, "has a date and a number"},
		{strings.Replace(chileCSV, ";900,00;1", "", 1), Roles{}, "line 12: the row has 3 cells; want 5"},
		{strings.Replace(chileCSV, "ESTE;;SUR", "ESTE;SUR", 1), Roles{}, "want a manager's name"},
	} {
		if got, err := readHistory(c.text, c.roles); got != c.want && (err == nil || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("%q gives %q, %v; want %q", c.text, got, err, c.want)
		}
	}
}
