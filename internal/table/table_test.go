package table

import (
	"slices"
	"strings"
	"testing"
)

var columns = []Column{{Header: "fund"}, {Header: "mean_return"}, {Header: "segment", Optional: true}}

func TestLayoutsGiveTheSameCells(t *testing.T) {
	for _, text := range []string{
		"fund,mean_return\n\"a, b\",1\nc,2",
		"A title, with a \" in it\n\nMean Return;other; FUND \n1;x;a, b\n;;\n 2 ;y;c\n",
		"sep=\t\nfund\tmean-return\t\na, b\t1\t\nc\t2\n",
		"fund|mean_return\na, b|1|\nc|2\n",
	} {
		got, err := Read("f", text, columns, 2)
		if err != nil || len(got.Rows) != 2 || !slices.Equal(slices.Concat(got.Rows[0].Cells, got.Rows[1].Cells), []string{"a, b", "1", "", "c", "2", ""}) {
			t.Errorf("%q gives %+v, %v", text, got, err)
		}
	}
}

func TestHeadersMarkPercentagesAndSlips(t *testing.T) {
	got, err := Read("f", "# note\nfund,mean return (%),segmnet\na,1,x", columns, 1)
	if err != nil || !slices.Equal(got.Percent, []bool{false, true, false}) || got.Misspelt["segment"] != "segmnet" || got.Rows[0].Line != 3 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestFaultsNameTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"\n":                                   "f: the file is empty",
		"title\nfund,mean_retrun\na,1":         `f, line 2: the header has no column "mean_return", and the nearest is "mean_retrun"`,
		"fund,mean_return,Fund\n":              `line 1: the header has column "fund" twice`,
		"fund,mean_return\na,1\nb,1,5":         `line 3: the row "b,1,5" has another number of cells than the header: 3; want 2`,
		"fund,mean_return,segment\nb,1,5,":     "line 2: the row",
		"fund,mean_return,\nb,1,5":             "line 2: the row",
		"fund,mean_return\na":                  "line 2: the row",
		"fund,mean_return\n\"a,1\nb,2":         "line 2: extraneous or missing",
		"fund,mean_return\na,1\nb,1\nc,1\nd,1": "line 4: the table goes on past 2 rows",
	} {
		if _, err := Read("f", text, columns, 2); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}
