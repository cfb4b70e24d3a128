package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/jedib0t/go-pretty/v6/table"

	"github.com/halley-risk/halley/internal/result"
)

// Terminal writes a summary for people. If only names a table, it writes that
// one alone, with all its rows and columns.
func Terminal(w io.Writer, r *result.Result, only string) error {
	var b strings.Builder
	fmt.Fprintf(&b, "%s: %s\n%s\n", Printable(r.Run.Inputs[0].File), Printable(r.Description), describeRun(r.Run))
	if verdict := describeCheck(r.Run.CrossCheck); verdict != "" {
		b.WriteString(verdict + "\n")
	}
	var others []string
	for _, t := range r.Tables {
		rows := t.Rows
		if only == "" {
			rows = slices.DeleteFunc(slices.Clone(rows), func(row result.Row) bool { return row.Detail })
		}
		if only != "" && only != t.Name || len(t.Rows) == 0 {
			continue
		}
		if len(rows) == 0 {
			others = append(others, t.Name)
			continue
		}
		fmt.Fprintf(&b, "\n%s\n%s\n", t.Title, render(t.Columns, rows, only != ""))
		if hidden := len(t.Rows) - len(rows); hidden > 0 {
			fmt.Fprintf(&b, "(--table %s shows %s)\n", t.Name, result.Count(hidden, "more row"))
		}
	}
	if len(others) > 0 {
		fmt.Fprintf(&b, "\nMore with --table: %s\n", strings.Join(others, ", "))
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func describeRun(r result.Run) string {
	if r.Paths != nil && *r.Paths == 0 {
		return "No paths were simulated."
	}
	var parts []string
	if r.Paths != nil {
		parts = append(parts, result.Count(*r.Paths, "path"))
	}
	if r.Sampling != nil {
		parts = append(parts, *r.Sampling+" sampling")
	}
	if r.Seed != nil {
		parts = append(parts, fmt.Sprint("seed ", *r.Seed))
	}
	parts = append(parts, r.Kernel+" kernel", result.Count(r.Workers, "worker"), fmt.Sprintf("%.2f s", r.Seconds))
	return strings.Join(parts, ", ")
}

func describeCheck(c result.CrossCheck) string {
	if c == (result.CrossCheck{}) {
		return ""
	}
	return fmt.Sprintf("Estimates against closed forms: %d agree, %d disagree, %d not checked.", c.Agree, c.Disagree, c.NotChecked)
}

// render leaves out the columns that have nothing to show.
func render(columns []result.Column, rows []result.Row, details bool) string {
	var header table.Row
	body := make([]table.Row, len(rows))
	for i, column := range columns {
		cells := make([]result.Cell, len(rows))
		for j, row := range rows {
			cells[j] = row.Cells[i]
		}
		if column.Detail && !details || !slices.ContainsFunc(cells, func(c result.Cell) bool { return c.Kind != result.NullCell || c.Text != "" }) {
			continue
		}
		heading, shown := showColumn(column, cells)
		header = append(header, heading)
		for j := range body {
			body[j] = append(body[j], shown[j])
		}
	}
	out := table.NewWriter()
	out.SetStyle(table.Style{
		Box:     table.BoxStyle{MiddleVertical: "  ", MiddleHorizontal: "-", MiddleSeparator: "  "},
		Options: table.Options{SeparateColumns: true, SeparateHeader: true},
	})
	out.SuppressTrailingSpaces()
	out.AppendHeader(header)
	out.AppendRows(body)
	return out.Render()
}
