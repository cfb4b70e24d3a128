package cli

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/halley-risk/halley/internal/report"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/scenario"
	"github.com/halley-risk/halley/sim"
)

type exportFlags struct{ exportPaths []string }

func (f *exportFlags) register(c *cobra.Command) {
	c.Flags().StringArrayVar(&f.exportPaths, "export", nil, "for kind paths, write every path and step to `FILE`: .csv or .parquet; repeatable")
}

// exports returns files that each simulate the plan's paths again as they are written.
func (f *exportFlags) exports(c *cobra.Command, plan *scenario.Plan, machine sim.Config) (files []outputFile, err error) {
	for _, path := range f.exportPaths {
		if err := plan.CheckExport(); err != nil {
			return nil, flagPlace("export").Errorf("%v", err)
		}
		var format func(io.Writer, result.Stream) error
		switch strings.ToLower(filepath.Ext(path)) {
		case ".csv":
			format = report.StreamCSV
		case ".parquet":
			format = report.StreamParquet
		default:
			return nil, flagPlace("export").Errorf("the file is %q; want a name that ends in .csv or .parquet", path)
		}
		files = append(files, outputFile{path: path, flag: "export", write: func(w io.Writer, _ *result.Result) error {
			bar := startProgress(c.ErrOrStderr(), plan.Paths)
			defer bar.stop()
			machine.Progress = bar.add
			return format(w, plan.Export(c.Context(), machine))
		}})
	}
	return files, nil
}
