package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// These flags change no figure. Leaving them out lets a command run on any
// machine, and keeps it from replacing the files that it is to confirm.
var incidentalFlags = []string{
	"out", "extends", "export", "format", "table", "workers", "kernel", "checkpoint", "checkpoint-every", "shard",
	"shards", "partition", "account", "time", "cpus", "retries", "sbatch", "program", "wait", "dry-run",
}

// commandLine returns the words of a command that gives the same tables.
func commandLine(c *cobra.Command) []string {
	var flags []string
	c.Flags().Visit(func(f *pflag.Flag) {
		values := []string{f.Value.String()}
		if list, ok := f.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		for _, value := range values {
			switch {
			case slices.Contains(incidentalFlags, f.Name):
			case f.NoOptDefVal != "": // a switch, which takes its value only after =
				flags = append(flags, "--"+f.Name+"="+value)
			default:
				flags = append(flags, "--"+f.Name, value)
			}
		}
	})
	command, args := strings.Fields(c.CommandPath()), c.Flags().Args()
	if slices.ContainsFunc(args, func(arg string) bool { return strings.HasPrefix(arg, "-") }) {
		return slices.Concat(command, flags, []string{"--"}, args)
	}
	return slices.Concat(command, args, flags)
}
