package cli

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/halley-risk/halley/examples"
	"github.com/halley-risk/halley/internal/builtin"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/report"
)

func exampleCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "example [NAME [DIR]]",
		Short: "List the built-in examples, or write one out to edit",
		Long: "List the built-in examples, or write one's files into DIR, which is named after\n" +
			"the example by default. No file is ever overwritten.",
		Example: "  halley example\n  halley example spain-2003 my-study",
		Args:    argumentsUpTo(2, "an example's name and a folder"),
		RunE: func(c *cobra.Command, args []string) error {
			if len(args) == 0 {
				return listExamples(c)
			}
			file, ok := builtin.Find(args[0])
			if !ok {
				nearest, _ := input.Nearest(args[0], builtin.Names())
				return input.Place{}.Errorf("there is no example %s; the nearest is %s, and \"halley example\" lists them all", input.Quote(args[0]), nearest)
			}
			dir := path.Dir(file)
			if len(args) == 2 {
				dir = args[1]
			}
			if err := writeExample(path.Dir(file), dir); err != nil {
				return err
			}
			_, err := fmt.Fprintf(c.OutOrStdout(), "Wrote the example. Edit it, then: halley run %s\n", report.Printable(filepath.Join(dir, path.Base(file))))
			return err
		},
	}
}

func listExamples(c *cobra.Command) error {
	w := tabwriter.NewWriter(c.OutOrStdout(), 0, 0, 2, ' ', 0)
	for _, name := range builtin.Names() {
		fmt.Fprintf(w, "%s\t%s\n", name, builtin.Title(name))
	}
	return w.Flush()
}

func writeExample(folder, dir string) error {
	files, err := fs.Sub(examples.Files, folder)
	if err != nil {
		return err
	}
	entries, err := fs.ReadDir(files, ".")
	if err != nil {
		return err
	}
	for _, e := range entries {
		target := filepath.Join(dir, e.Name())
		if _, err := os.Lstat(target); err == nil {
			return input.Place{Source: target}.Errorf("the file exists; want a folder that does not have the example's files")
		}
	}
	if err := os.CopyFS(dir, files); err != nil {
		return input.Place{Source: dir}.Errorf("cannot write the example: %v", cause(err))
	}
	return nil
}
