package audit

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/report"
	"github.com/halley-risk/halley/internal/result"
)

// mostShown keeps a report readable when everything differs.
const mostShown = 20

// Compare sets the stored result beside a new run of it.
func (s *Stored) Compare(again *result.Result) (f Findings) {
	var added []string
	for _, t := range again.Tables {
		if rows, ok := s.Tables[t.Name]; ok {
			added = append(added, f.compareTable(rows, t)...)
		} else {
			added = append(added, "table "+t.Name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.Tables)) {
		if !slices.ContainsFunc(again.Tables, func(t result.Table) bool { return t.Name == name }) {
			f.fault("Table %s is in the result, and not in the new run.", name)
		}
	}
	if more := len(f.Faults) - mostShown; more > 0 {
		f.Faults = append(f.Faults[:mostShown], fmt.Sprintf("There are %s more.", result.Count(more, "difference")))
	}
	sameFigures, sameDigest := len(f.Faults) == 0, report.Digest(again.Tables) == s.Digest
	switch {
	case !s.intact && sameDigest && sameFigures && len(added) == 0:
		f.note("The file has been laid out anew, with the same values.")
	case !s.intact && sameDigest:
		f.fault("The tables have been edited: the digest is the new run's, and not theirs.")
	case !s.intact:
		f.fault("The tables do not have the result's digest, so the file has been changed since it was written.")
	}
	if len(added) > 0 {
		// Only another release can have added them.
		if sameDigest || s.sameRelease(again) || s.Tables[again.Tables[0].Name] == nil {
			f.fault("The result lacks %s.", strings.Join(added, ", "))
		} else {
			f.Partial = true
			f.note("This release also gives %s. The result has nothing there to compare.", strings.Join(added, ", "))
		}
	}
	s.compareRecord(&f, again, len(added) == 0 && sameFigures)
	if !sameFigures && s.Run.Version != again.Run.Version {
		f.note("The result is from version %s of Halley, and this is %s.", s.Run.Version, again.Run.Version)
	}
	if !sameFigures && s.Run.Overrides == nil {
		f.note("The result has no record of its flags, so it was run from its resolved scenario, where a swept mapping may be spelled otherwise.")
	}
	return f
}

// sameRelease is false for builds whose version does not pin their source.
func (s *Stored) sameRelease(again *result.Result) bool {
	version := s.Run.Version
	return version == again.Run.Version && version != "(devel)" && !strings.HasSuffix(version, "+dirty")
}

// compareTable returns the columns that no stored row has.
func (f *Findings) compareTable(rows []row, t result.Table) (added []string) {
	if len(rows) != len(t.Rows) {
		f.fault("Table %s has %s, and the new run's has %d.", t.Name, result.Count(len(rows), "row"), len(t.Rows))
	}
	if slices.ContainsFunc(rows, func(r row) bool { return len(r) == 0 }) {
		f.fault("Table %s has a row with no columns.", t.Name)
	}
	columns, stored := map[string]bool{}, map[string]bool{}
	for _, r := range rows {
		for name := range r {
			stored[name] = true
		}
	}
	for _, c := range t.Columns {
		if columns[c.Name] = true; len(rows) > 0 && !stored[c.Name] {
			added = append(added, "column "+t.Name+"."+c.Name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(stored)) {
		if !columns[name] {
			f.fault("Table %s has a column %s, and the new run's has not.", t.Name, name)
		}
	}
	for i := range min(len(rows), len(t.Rows)) {
		for j, c := range t.Columns {
			old, has := rows[i][c.Name]
			if now := valueOf(t.Rows[i].Cells[j]); stored[c.Name] && (!has || old != now) {
				shown := result.Absent
				if has {
					shown = spell(old)
				}
				f.fault("Table %s, row %d%s, column %s: the result has %s, and the new run %s.", t.Name, i+1, label(t.Rows[i]), c.Name, shown, spell(now))
			}
		}
	}
	return added
}

func valueOf(c result.Cell) any {
	switch c.Kind {
	case result.TextCell:
		return string([]rune(c.Text)) // as JSON leaves text that is not UTF-8
	case result.NumberCell:
		return c.Number
	case result.BoolCell:
		return c.Bool
	}
	return nil
}

func spell(value any) string {
	text, _ := json.Marshal(value) // it came from JSON, or is a finite number
	return input.Shorten(string(text))
}

// label names a row by its first few words.
func label(r result.Row) string {
	var words []string
	for _, c := range r.Cells[:min(len(r.Cells), 4)] {
		if c.Kind == result.TextCell {
			words = append(words, input.Shorten(c.Text))
		}
	}
	if len(words) == 0 {
		return ""
	}
	return " (" + strings.Join(words, ", ") + ")"
}

// compareRecord checks what the record says was run, which the digest does not cover. Keys
// that a later release has added are no fault.
func (s *Stored) compareRecord(f *Findings, again *result.Result, sameTables bool) {
	if s.Kind != again.Kind {
		f.fault("The result's kind is %s, and the scenario's %s.", input.Quote(s.Kind), again.Kind)
	}
	checked := []string{"stream_version", "seed", "paths", "paths_used", "sampling", "scenario"}
	if sameTables {
		checked = append(checked, "cross_check")
	}
	record, _ := json.Marshal(again.Run) // if it failed, every key would differ
	var lacking []string
	for _, c := range result.Changes(s.record, record) {
		switch field, _, nested := strings.Cut(c.Key, "."); {
		case !slices.Contains(checked, field) || len(f.Faults) >= 2*mostShown:
		case c.Old == result.Absent && nested && c.Key != "scenario.kind" && !s.sameRelease(again):
			lacking = append(lacking, c.Key)
		default:
			f.fault("The record's %s is %s, and the new run's is %s.", c.Key, c.Old, c.New)
		}
	}
	if len(lacking) > 0 {
		f.Partial = true
		f.note("The record lacks %s, which the new run has.", input.Shorten(strings.Join(lacking, ", ")))
	}
	for _, in := range s.Run.Inputs {
		if s.Run.Overrides != nil && !slices.ContainsFunc(again.Run.Inputs, func(read result.Input) bool { return read.SHA256 == in.SHA256 }) {
			f.fault("The record lists the input %s, which the run does not read.", in.File)
		}
	}
	for _, warning := range again.Run.Warnings {
		switch {
		case slices.Contains(s.Run.Warnings, warning):
		case s.Run.Version == again.Run.Version:
			f.fault("The record lacks the warning: %s.", warning)
		default:
			f.note("This release warns: %s.", warning)
		}
	}
}
