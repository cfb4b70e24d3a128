package cli

import (
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/report"
	"github.com/halley-risk/halley/internal/result"
)

type outputFlags struct {
	format, table string
	files         []string
}

func (f *outputFlags) register(c *cobra.Command) {
	c.Flags().StringVar(&f.format, "format", "table", "print in format `NAME`: table, json or csv")
	c.Flags().StringVar(&f.table, "table", "", "print only table `NAME`, with all its rows (csv prints the first by default)")
	c.Flags().StringArrayVar(&f.files, "out", nil, "also write `FILE`: .html, .xlsx, .json, .txt, or .csv with a file for each table; repeatable")
}

// A writer writes a result in one format.
type writer func(io.Writer, *result.Result) error

func csvWriter(table int) writer {
	return func(w io.Writer, r *result.Result) error { return report.CSV(w, r.Tables[table]) }
}

func firstTableCSV(w io.Writer, r *result.Result) error {
	return csvWriter(max(slices.IndexFunc(r.Tables, func(t result.Table) bool { return len(t.Rows) > 0 }), 0))(w, r)
}

func terminalWriter(table string) writer {
	return func(w io.Writer, r *result.Result) error { return report.Terminal(w, r, table) }
}

type outputs struct {
	stdout writer
	files  []outputFile
}

// outputs checks, before any work is done, that the result can be written.
// Files that other flags name are checked with these, and written first.
func (f *outputFlags) outputs(tables []string, inputs []result.Input, others ...outputFile) (outputs, error) {
	o, err := f.choose(tables)
	if err != nil {
		return o, err
	}
	o.files = slices.Concat(others, o.files)
	return o, checkWritable(o.files, inputs)
}

// choose reads the flags, and touches no file.
func (f *outputFlags) choose(tables []string) (o outputs, err error) {
	if f.table != "" && !slices.Contains(tables, f.table) {
		return o, flagPlace("table").Errorf("the table is %s; want %s", input.Quote(f.table), input.OneOf(tables))
	}
	switch f.format {
	case "table":
		o.stdout = terminalWriter(f.table)
	case "csv":
		if o.stdout = firstTableCSV; f.table != "" {
			o.stdout = csvWriter(slices.Index(tables, f.table))
		}
	case "json":
		if o.stdout = report.JSON; f.table != "" {
			return o, flagPlace("table").Errorf("JSON always has every table; want --format table or csv")
		}
	default:
		return o, flagPlace("format").Errorf("the format is %s; want table, json or csv", input.Quote(f.format))
	}
	for _, path := range f.files {
		extension := filepath.Ext(path)
		add := func(path string, write writer) { o.files = append(o.files, outputFile{path: path, write: write}) }
		switch strings.ToLower(extension) {
		case ".html", ".htm":
			add(path, report.HTML)
		case ".xlsx":
			add(path, report.Workbook)
		case ".json":
			add(path, report.JSON)
		case ".txt":
			add(path, func(w io.Writer, r *result.Result) error { return report.Text(w, r, f.table) })
		case ".csv":
			add(path, csvWriter(0))
			for i := 1; i < len(tables); i++ {
				add(strings.TrimSuffix(path, extension)+"-"+tables[i]+extension, csvWriter(i))
			}
		default:
			return o, flagPlace("out").Errorf("the file is %q; want a name that ends in .json, .csv, .txt, .html or .xlsx", path)
		}
	}
	return o, nil
}

// write tries every output, so that one failure does not lose the run. Files go
// first, as a closed pipe on standard output ends the process.
func (o outputs) write(c *cobra.Command, r *result.Result) error {
	if r.Command == nil {
		r.Command = commandLine(c)
	}
	var failures []error
	for _, file := range o.files {
		if failures = append(failures, file.replace(c.Context(), r)); c.Context().Err() != nil {
			return c.Context().Err()
		}
	}
	return errors.Join(append(failures, o.stdout(c.OutOrStdout(), r))...)
}
