package cli

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/halley-risk/halley/internal/fit"
	"github.com/halley-risk/halley/internal/history"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/scenario"
	"github.com/halley-risk/halley/internal/table"
)

// fitFlags are those that every fit has.
type fitFlags struct {
	outputFlags
	sheet, decimal, dates, from, to, extends string
	columns                                  []string
	percent                                  bool
}

func (f *fitFlags) register(c *cobra.Command, ourColumns string, run func(fit.Source) (*fit.Outcome, error)) {
	c.Args = func(_ *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("%d files were given; want one", len(args))
		}
		return nil
	}
	c.RunE = func(c *cobra.Command, args []string) error {
		source, err := f.source(c, args[0])
		if err != nil {
			return err
		}
		outcome, err := run(source)
		if err != nil {
			return err
		}
		return f.write(c, outcome)
	}
	f.outputFlags.register(c)
	c.Flags().Lookup("out").Usage = "also write `FILE`: .yaml for a scenario, or .html, .xlsx, .json, .txt or .csv; repeatable"
	c.Flags().StringVar(&f.extends, "extends", "", "make the written scenario extend `NAME`, a scenario in its folder")
	c.Flags().StringVar(&f.from, "from", "", "start in `MONTH`, as 2010-09 or 2010")
	c.Flags().StringVar(&f.to, "to", "", "end in `MONTH`")
	c.Flags().StringVar(&f.sheet, "sheet", "", "read sheet `NAME` of a workbook")
	c.Flags().StringArrayVar(&f.columns, "columns", nil, "name a column, as `ours=theirs`, where ours is "+ourColumns+"; repeatable")
	c.Flags().StringVar(&f.decimal, "decimal", "", "read numbers with decimal `MARK` point or comma (default: as the file shows)")
	c.Flags().StringVar(&f.dates, "dates", "", "read 03/04/2020 in `ORDER` day-first or month-first (default: as the file shows)")
}

func (f *fitFlags) registerPercent(c *cobra.Command) {
	c.Flags().BoolVar(&f.percent, "percent", false, "the file's rates are in per cent")
}

func chosen[T any](flag, value string, options map[string]T) (T, error) {
	option, ok := options[value]
	if !ok && value != "" {
		return option, flagPlace(flag).Errorf("the value is %s; want %s", input.Quote(value), input.OneOf(slices.Sorted(maps.Keys(options))))
	}
	return option, nil
}

// month reads a year alone as that year's given month.
func month(flag, value, inYear string) (history.Month, error) {
	for _, text := range []string{value, value + "-" + inYear} {
		if m, ok := history.ParseMonth(text); ok || value == "" {
			return m, nil
		}
	}
	return 0, flagPlace(flag).Errorf("the month is %s; want one such as 2010-09, or a year", input.Quote(value))
}

func (f *fitFlags) source(c *cobra.Command, file string) (fit.Source, error) {
	decimal, badDecimal := chosen("decimal", f.decimal, table.DecimalMarks)
	dates, badDates := chosen("dates", f.dates, table.DateOrders)
	from, badFrom := month("from", f.from, "01")
	to, badTo := month("to", f.to, "12")
	s := fit.Source{File: file, Columns: map[string]string{}, Window: history.Window{From: from, To: to},
		Options: table.Options{Sheet: f.sheet, Decimal: decimal, Dates: dates, Flags: true}}
	if c.Flags().Changed("percent") {
		s.Percent = &f.percent
	}
	for _, pair := range f.columns {
		ours, theirs, _ := strings.Cut(pair, "=")
		if s.Columns[strings.TrimSpace(ours)] = strings.TrimSpace(theirs); strings.TrimSpace(theirs) == "" {
			return s, flagPlace("columns").Errorf("%s names no column of the file; want ours=theirs", input.Quote(pair))
		}
	}
	return s, cmp.Or(badDecimal, badDates, badFrom, badTo)
}

// base is the scenario that one written to a path extends, if any.
func (f *fitFlags) base(path string) (*fit.Base, []result.Input, error) {
	if f.extends == "" {
		return nil, nil, nil
	}
	beside := filepath.Join(filepath.Dir(path), filepath.Base(f.extends))
	if info, err := os.Stat(beside); err != nil || info.IsDir() {
		return nil, nil, flagPlace("extends").Errorf("there is no file %q; want a scenario in the folder of %q", beside, path)
	}
	keys, inputs, err := scenario.Peek(beside)
	return &fit.Base{Name: filepath.Base(beside), Keys: keys}, inputs, err
}

func (f *fitFlags) write(c *cobra.Command, outcome *fit.Outcome) error {
	outcome.Run.Version = version()
	reports, inputs := f.outputFlags, slices.Clone(outcome.Run.Inputs)
	reports.files = nil
	var scenarios []outputFile
	for _, path := range f.files {
		if extension := strings.ToLower(filepath.Ext(path)); extension != ".yaml" && extension != ".yml" {
			reports.files = append(reports.files, path)
			continue
		}
		base, read, err := f.base(path)
		if err != nil {
			return err
		}
		inputs = append(inputs, read...)
		scenarios = append(scenarios, outputFile{path: path, write: func(w io.Writer, _ *result.Result) error { return outcome.WriteScenario(w, base) }})
	}
	if f.extends != "" && len(scenarios) == 0 {
		return flagPlace("extends").Errorf("no scenario is written; want --out NAME.yaml too")
	}
	var tables []string
	for _, t := range outcome.Tables {
		tables = append(tables, t.Name)
	}
	outputs, err := reports.outputs(tables, inputs, scenarios...)
	if err != nil {
		return err
	}
	printWarnings(c, outcome.Run.Warnings)
	return outputs.write(c, &outcome.Result)
}
