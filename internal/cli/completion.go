package cli

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/halley-risk/halley/internal/builtin"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/scenario"
	"github.com/halley-risk/halley/internal/speed"
)

func words(all ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(all, cobra.ShellCompDirectiveNoFileComp)
}

func filesEnding(extensions ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(extensions, cobra.ShellCompDirectiveFilterFileExt)
}

var (
	folders = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
	// A table's format is known by its contents, so it may have any name.
	anyFile = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault)
)

// addCompletionCommand adds cobra's own, which keeps the root's output as it is now. It would
// answer an unknown shell with help and exit code 0, and so fill a user's script with that.
func addCompletionCommand(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	for _, c := range root.Commands() {
		if c.Name() == "completion" {
			c.Short, c.Args = "Print a shell's completion script", cobra.ArbitraryArgs
			c.RunE = func(c *cobra.Command, args []string) error {
				if len(args) == 0 {
					return c.Help()
				}
				return input.Place{}.Errorf("the shell is %s; want bash, fish, powershell or zsh", input.Quote(args[0]))
			}
		}
	}
}

// addCompletions tells shells what a command's arguments and flags take, and those of its
// subcommands. A flag means the same wherever it is, so it is known by its name.
func addCompletions(c *cobra.Command) {
	reports := []string{"html", "xlsx", "json", "txt", "csv"}
	if c.HasParent() && c.Parent().Name() == "fit" {
		reports = append(reports, "yaml")
	}
	flags := map[string]cobra.CompletionFunc{
		"format": words("table", "json", "csv"), "kernel": words("avx512", "avx2", "portable"), "model": words("vasicek", "cir"),
		"decimal": words("point", "comma"), "dates": words("day-first", "month-first"), "table": tableNames,
		"out": filesEnding(reports...), "export": filesEnding("csv", "parquet"), "extends": filesEnding("yaml", "yml"),
		"checkpoint": folders, "inputs": folders, "deflator": anyFile, "program": anyFile,
	}
	c.Flags().VisitAll(func(f *pflag.Flag) {
		complete := flags[f.Name]
		if complete == nil {
			complete = cobra.NoFileCompletions
		}
		_ = c.RegisterFlagCompletionFunc(f.Name, complete) // the flag exists, and has none yet
	})
	arguments := map[string][]cobra.CompletionFunc{
		"run": {scenarios}, "check": {scenarios}, "submit": {scenarios}, "example": {exampleNames, folders},
		"merge": {folders}, "verify": {filesEnding("json")}, "funds": {anyFile}, "rates": {anyFile}, "series": {anyFile},
	}[c.Name()]
	c.ValidArgsFunction = func(c *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		if len(args) < len(arguments) {
			return arguments[len(args)](c, args, typed)
		}
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	for _, sub := range c.Commands() {
		addCompletions(sub)
	}
}

func exampleNames(_ *cobra.Command, _ []string, typed string) (names []string, _ cobra.ShellCompDirective) {
	for _, name := range builtin.Names() {
		if strings.HasPrefix(name, typed) {
			names = append(names, cobra.CompletionWithDesc(name, builtin.Title(name)))
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

// scenarios lists files itself beside examples, as a shell takes either words or file types.
func scenarios(c *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	names, directive := exampleNames(c, args, typed)
	if len(names) == 0 {
		return filesEnding("yaml", "yml")(c, args, typed)
	}
	folder, start := filepath.Split(typed)
	entries, _ := os.ReadDir(filepath.Clean(folder)) // an example's folder need not be on disk
	for _, e := range entries {
		name := e.Name()
		if strings.HasPrefix(name, start) && name[0] != '.' && (e.IsDir() || filepath.Ext(name) == ".yaml" || filepath.Ext(name) == ".yml") {
			names = append(names, folder+name)
		}
	}
	return names, directive
}

func tableNames(c *cobra.Command, args []string, _ string) (names []string, _ cobra.ShellCompDirective) {
	if c.Name() == "bench" {
		names = speed.Tables()
	} else if len(args) == 1 && c.Flags().Lookup("set") != nil {
		if plan, err := scenario.Load(c.Context(), args[0], nil); err == nil {
			names = plan.Tables()
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}
