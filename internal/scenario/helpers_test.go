package scenario

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/sim"
)

const oneFund = `kind: guarantee
funds:
  - {fund: mixed, assets: 5, volatility: 10%, correlation: 0.9}
rates: {model: constant, rate: 1%}
guarantees:
  floor: {type: fixed, minimum: 0}
simulation: {paths: 2000}
`

// written saves a scenario, and pairs of a name and contents beside it.
func written(t testing.TB, scenario string, files ...string) string {
	t.Helper()
	dir := t.TempDir()
	files = append(files, "s.yaml", scenario)
	for i := 0; i < len(files); i += 2 {
		if err := os.WriteFile(filepath.Join(dir, files[i]), []byte(files[i+1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "s.yaml")
}

func overridesOf(sets ...string) (overrides []Override) {
	for _, set := range sets {
		key, value, _ := strings.Cut(set, "=")
		overrides = append(overrides, Override{"--set", key, value})
	}
	return overrides
}

func mustLoad(t testing.TB, name string, sets ...string) *Plan {
	t.Helper()
	p, err := Load(t.Context(), name, overridesOf(sets...))
	if err != nil {
		t.Fatal(err)
	}
	fitsSchema(t, p)
	return p
}

func runOn(t testing.TB, p *Plan, machine sim.Config) *result.Result {
	t.Helper()
	r, err := p.Run(t.Context(), machine, "test")
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// mustRun also requires that no cross-check disagrees.
func mustRun(t testing.TB, name string, sets ...string) *result.Result {
	t.Helper()
	r := runOn(t, mustLoad(t, name, sets...), sim.Config{})
	if r.Run.CrossCheck.Disagree > 0 {
		t.Fatalf("%s %v: %+v", name, sets, r.Run.CrossCheck)
	}
	return r
}

type record map[string]result.Cell

// rowsOf returns a table's rows that match every column=value.
func rowsOf(r *result.Result, table string, where ...string) (records []record) {
	for _, t := range r.Tables {
		for _, row := range t.Rows {
			cells, matches := record{}, t.Name == table
			for i, c := range t.Columns {
				cells[c.Name] = row.Cells[i]
			}
			for _, condition := range where {
				column, value, _ := strings.Cut(condition, "=")
				c := cells[column]
				matches = matches && (c.Text == value || c.Kind == result.NumberCell && fmt.Sprint(c.Number) == value)
			}
			if matches {
				records = append(records, cells)
			}
		}
	}
	return records
}

func rowOf(t testing.TB, r *result.Result, table string, where ...string) record {
	t.Helper()
	records := rowsOf(r, table, where...)
	if len(records) != 1 {
		t.Fatalf("%d rows of %s match %v", len(records), table, where)
	}
	return records[0]
}
