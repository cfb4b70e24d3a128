package audit

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/halley-risk/halley/internal/report"
	"github.com/halley-risk/halley/internal/result"
)

// madeBy has a table a with the given columns and a row for each value, and any more tables empty.
func madeBy(version, columns string, values []float64, more ...string) *result.Result {
	t := result.Table{Name: "a", Rows: make([]result.Row, len(values))}
	for name := range strings.FieldsSeq(columns) {
		t.Columns = append(t.Columns, result.Column{Name: name})
		for i, x := range values {
			t.Rows[i].Cells = append(t.Rows[i].Cells, result.Number(x))
		}
	}
	r := &result.Result{Kind: "paths", Tables: []result.Table{t}, Run: result.Run{Version: version, Inputs: []result.Input{{File: "s.yaml"}}}}
	for _, name := range more {
		r.Tables = append(r.Tables, result.Table{Name: name})
	}
	return r
}

func stored(t *testing.T, r *result.Result, edits ...string) *Stored {
	t.Helper()
	var text strings.Builder
	path := filepath.Join(t.TempDir(), "r.json")
	if err := report.JSON(&text, r); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(strings.NewReplacer(edits...).Replace(text.String())), 0o600); err != nil {
		t.Fatal(err)
	}
	s, err := Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestCompare(t *testing.T) {
	values := []float64{0.1, 2e-9}
	old, warned := madeBy("v1", "x y", values), madeBy("v1", "x y", values)
	warned.Run.Warnings = []string{"beware"}
	for _, c := range []struct {
		name        string
		stored      *Stored
		again       *result.Result
		fault, note string
	}{
		{"a later release adds", stored(t, old), madeBy("v2", "x new y", values, "b"), "", "also gives column a.new, table b"},
		{"the same release cannot add", stored(t, old), madeBy("v1", "x y", values, "b"), "lacks table b", ""},
		{"the last bit", stored(t, old), madeBy("v2", "x y z", []float64{0.10000000000000002, 2e-9}), "row 1, column x: the result has 0.1, and the new run 0.10000000000000002", "version v1"},
		{"another row", stored(t, old), madeBy("v1", "x y", append(values, 3)), "has 2 rows, and the new run's has 3", ""},
		{"a column too many", stored(t, old), madeBy("v1", "x", values), "has a column y", ""},
		{"a table too many", stored(t, madeBy("v1", "x y", values, "b")), old, "Table b is in the result", ""},
		{"a cell cut out", stored(t, old, `,"y":0.1`, ""), old, "column y: the result has absent", ""},
		{"a column cut out", stored(t, old, `,"y":0.1`, "", `,"y":2e-09`, ""), madeBy("v2", "x y", values), "have been edited", ""},
		{"a list for a number", stored(t, old, `"y":0.1`, `"y":[0.1]`), old, "the result has [0.1]", ""},
		{"numbers respelled", stored(t, old, "2e-09", "2.0E-9"), old, "", "laid out anew"},
		{"the kind", stored(t, old, `"kind": "paths"`, `"kind": "payg"`), old, `kind is "payg"`, ""},
		{"the cross-check", stored(t, old, `"agree": 0`, `"agree": 9`), old, "cross_check.agree is 9", ""},
		{"a warning cut out", stored(t, old), warned, "lacks the warning: beware", ""},
		{"the seed cut out", stored(t, old, `"seed": null,`, ""), old, "seed is absent", ""},
		{"no columns at all", stored(t, madeBy("v0", "", values)), old, "a row with no columns", ""},
		{"everything", stored(t, madeBy("v1", "x", make([]float64, 50))), madeBy("v1", "x", slices.Repeat(values, 25)), "There are 30 differences more", ""},
	} {
		f := c.stored.Compare(c.again)
		faults, notes := strings.Join(f.Faults, "\n"), strings.Join(f.Notes, "\n")
		if f.Partial != (c.again.Run.Version != c.stored.Run.Version && strings.Contains(notes, "also gives")) || (faults == "") != (c.fault == "") || !strings.Contains(faults, c.fault) || !strings.Contains(notes, c.note) {
			t.Errorf("%s: got %+v", c.name, f)
		}
	}
}
