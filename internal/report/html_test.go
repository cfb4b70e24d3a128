package report

import (
	"bytes"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/halley-risk/halley/internal/result"
)

func TestAPageLeadsWithAFailedCheckAndSaysWhatItCuts(t *testing.T) {
	r := failedRun(5000)
	r.Assumptions, r.Command = []result.Assumption{{Key: "years", Value: "40"}}, []string{"halley", "run", "my study"}
	got := written(t, func(b *bytes.Buffer) error { return HTML(b, r) })
	requireInOrder(t, got, "<body>", "DO NOT RELY", "It is worth 3%.", "not a forecast", "the curve ends early",
		`<tr class="failed"><td>fund-4999`, "120 of 5,000 rows shown", "2,500 rows of 5,000", "years", "halley run &#39;my study&#39;", Digest(r.Tables))
}

func TestAPageKeepsUsersTextAsText(t *testing.T) {
	const name = "<b>Pensión\x1b"
	r := sample()
	r.Description, r.Headlines, r.Caveat, r.Run.Warnings, r.Command = name, []string{name}, name, []string{name}, []string{name}
	r.Run.Inputs[0].File, r.Assumptions = name, []result.Assumption{{Key: name, Value: name}}
	r.Tables[0].Columns[0].Name, r.Tables[0].Rows[0].Cells[0] = name, result.Text(name)
	r.Charts = func() []result.Chart {
		return []result.Chart{{Title: name, Note: name, X: result.Axis{Label: name}, Categories: []string{name}, Marks: []result.Mark{{Label: "50", Text: name}},
			Series: []result.Series{{Name: name, Style: result.Bars, Points: []result.Point{{X: 1}}}}}}
	}
	got := written(t, func(b *bytes.Buffer) error { return HTML(b, r) })
	if strings.Contains(got, "<b>") || strings.Contains(got, "\x1b") || strings.Count(got, `>&lt;b&gt;Pensión\x1b</text>`) != 2 {
		t.Errorf("got\n%s", got)
	}
}

func TestAResultWithNoRunBehindItIsWrittenInEveryFormat(t *testing.T) {
	r := &result.Result{Kind: "fit", Tables: sample().Tables}
	for _, write := range []func(*bytes.Buffer) error{
		func(b *bytes.Buffer) error { return HTML(b, r) }, func(b *bytes.Buffer) error { return Terminal(b, r, "") },
	} {
		if got := written(t, write); !strings.Contains(got, "12.346") || strings.Contains(got, "kernel") {
			t.Errorf("got\n%s", got)
		}
	}
	if sheets := reopened(t, r).GetSheetList(); !slices.Equal(sheets, []string{recordSheet, "t", "none"}) {
		t.Errorf("the sheets are %q", sheets)
	}
}

func TestAShellGivesBackTheWordsOfACommand(t *testing.T) {
	bash, err := exec.LookPath("bash")
	if err != nil {
		t.Skip("no bash")
	}
	words := []string{"a/b.yaml", "my study", "sweep.x=[1%, 2%]", "it's", "$HOME", "~", "*", "", `a\b"`, "ñ\n'\\\u202e\xff"}
	out, err := exec.CommandContext(t.Context(), bash, "-c", `printf '%s|' `+ShellLine(words)).Output()
	if want := strings.Join(words, "|") + "|"; err != nil || string(out) != want {
		t.Errorf("%s gives %q, %v", ShellLine(words), out, err)
	}
}
