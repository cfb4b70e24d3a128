package report

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/halley-risk/halley/internal/result"
)

func sample() *result.Result {
	row := func(name string, x result.Cell, detail bool) result.Row {
		return result.Row{Cells: []result.Cell{result.Text(name), x, result.Bool(detail), {}}, Detail: detail}
	}
	paths := int64(12_000)
	return &result.Result{
		Kind: "k", Description: "a test", Run: result.Run{Paths: &paths, Kernel: "avx2", Workers: 1, Inputs: []result.Input{{File: "f.yaml"}}},
		Tables: []result.Table{{
			Name: "t", Title: "Title",
			Columns: []result.Column{{Name: "name"}, {Name: "the_rate", Percent: true}, {Name: "flag", Detail: true}, {Name: "empty"}},
			Rows: []result.Row{
				row("=1+1", result.Estimate(0.123456, 0.00042), false),
				row("é\x1b[2J\n\"", result.Number(-1.0/3e3), false),
				row("nothing", result.Number(math.NaN()), true),
			},
		}, {Name: "none"}},
	}
}

func written(t *testing.T, write func(*bytes.Buffer) error) string {
	t.Helper()
	var b bytes.Buffer
	if err := write(&b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestJSONKeepsEveryBitAndItsDigestIsOfTheTables(t *testing.T) {
	var got struct {
		Format int
		Digest string
		Tables json.RawMessage
	}
	if err := json.Unmarshal([]byte(written(t, func(b *bytes.Buffer) error { return JSON(b, sample()) })), &got); err != nil {
		t.Fatal(err)
	}
	compact := written(t, func(b *bytes.Buffer) error { return json.Compact(b, got.Tables) })
	const want = `{"t":[{"name":"=1+1","the_rate":0.123456,"flag":false,"empty":null},` +
		`{"name":"é\u001b[2J\n\"","the_rate":-0.0003333333333333333,"flag":false,"empty":null},` +
		`{"name":"nothing","the_rate":null,"flag":true,"empty":null}],"none":[]}`
	if compact != want || got.Format != 1 || got.Digest != fmt.Sprintf("%x", sha256.Sum256([]byte(want))) {
		t.Errorf("got %+v with tables %s", got.Digest, compact)
	}
}

func TestCSVKeepsTextFromRunning(t *testing.T) {
	const want = "name,the_rate,flag,empty\n'=1+1,0.123456,false,\n\"é\\x1b[2J\n\"\"\",-0.0003333333333333333,false,\nnothing,,true,\n"
	if got := written(t, func(b *bytes.Buffer) error { return CSV(b, sample().Tables[0]) }); got != want {
		t.Errorf("got %q", got)
	}
}

func TestTerminal(t *testing.T) {
	const want = `f.yaml: a test

12,000 paths, avx2 kernel, 1 worker, 0.00 s

Title
name         the rate %
-----------  ----------
=1+1          12.346
é\x1b[2J\n"   -0.033333
(--table t shows 1 more row)
`
	if got := written(t, func(b *bytes.Buffer) error { return Terminal(b, sample(), "") }); got != want {
		t.Errorf("got\n%s", got)
	}
	if got := written(t, func(b *bytes.Buffer) error { return Terminal(b, sample(), "t") }); !strings.HasSuffix(got, "nothing                  true\n") {
		t.Errorf("with all rows, got\n%s", got)
	}
}
