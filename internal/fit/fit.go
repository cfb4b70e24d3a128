// Package fit estimates models from users' files, and returns a result and a scenario.
package fit

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/halley-risk/halley/internal/history"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/table"
	"github.com/halley-risk/halley/processes"
)

// A Source is a file, and how to read it.
type Source struct {
	File    string
	Options table.Options
	Columns map[string]string // the file's headings, by ours
	Window  history.Window
	// Percent says whether bare rates are in per cent. It is nil if the user did not say.
	Percent *bool
}

func (s Source) percent() bool { return s.Percent != nil && *s.Percent }

func (s Source) allowColumns(ours ...string) error {
	for _, name := range slices.Sorted(maps.Keys(s.Columns)) {
		if !slices.Contains(ours, name) {
			return input.Place{Source: "--columns"}.Errorf("%s is not one of our columns; want %s before each =", input.Quote(name), input.OneOf(ours))
		}
	}
	return nil
}

// An Outcome is the estimates, as tables and as a scenario.
type Outcome struct {
	result.Result
	// The scenario's keys: those that were fitted, and those that make them runnable.
	fitted, rest string
	merged       mergedKey
	// settled are the warnings that the scenario has corrected for.
	settled []string
	omitted int // warnings
}

func (o *Outcome) open(file string) (*table.File, error) {
	data, err := input.ReadFile(file, table.MaxBytes)
	if err != nil {
		return nil, input.Place{Source: file}.Errorf("%v", err)
	}
	o.Run.Inputs = append(o.Run.Inputs, result.Input{File: file, SHA256: input.Hash(data)})
	return table.Open(file, data)
}

func (o *Outcome) warn(format string, args ...any) {
	const most = 30
	if len(o.Run.Warnings) > most {
		o.Run.Warnings = o.Run.Warnings[:most]
	}
	if len(o.Run.Warnings) == most {
		o.omitted++
		format, args = "and %s more", []any{strconv.Itoa(o.omitted)}
	}
	o.Run.Warnings = append(o.Run.Warnings, fmt.Sprintf(format, args...))
}

func (o *Outcome) warnAll(warnings []*input.Error) {
	for _, w := range warnings {
		o.warn("%v", w)
	}
}

func newOutcome(kind string) *Outcome {
	return &Outcome{Result: result.Result{Kind: kind, Run: result.Run{Paths: new(int64(0)), Warnings: []string{}}}}
}

// Ten digits are far more than any estimate has.
func plain(x float64) string   { return strconv.FormatFloat(x, 'g', 10, 64) }
func percent(x float64) string { return plain(100*x) + "%" }

func estimateColumns(name string, percent bool) []result.Column {
	return []result.Column{{Name: name, Percent: percent}, {Name: name + "_std_error", Label: "error", Percent: percent}}
}

func estimateCells(estimates ...processes.Estimate) (cells []result.Cell) {
	for _, e := range estimates {
		cells = append(cells, result.Estimate(e.Value, e.StdError), result.Estimate(e.StdError, e.StdError))
	}
	return cells
}

func withRows(t result.Table, rows ...[]result.Cell) result.Table {
	for _, cells := range rows {
		t.Rows = append(t.Rows, result.Row{Cells: cells})
	}
	return t
}

// oneSeries picks the series with a name, or the only one. Flag says how to name it.
func oneSeries(h *table.History, name, flag string) (table.Series, error) {
	at := slices.IndexFunc(h.Series, func(s table.Series) bool { return table.SameHeading(s.Name, name) })
	switch {
	case at >= 0:
		return h.Series[at], nil
	case name != "":
		return table.Series{}, input.Place{Source: h.Source}.Errorf("there is no series %s; want %s", input.Quote(name), h.Names())
	case len(h.Series) > 1:
		return table.Series{}, input.Place{Source: h.Source}.Errorf("there are %d series; want one, picked with %sNAME, where NAME is %s", len(h.Series), flag, h.Names())
	}
	return h.Series[0], nil
}
