package cli

import (
	"github.com/spf13/cobra"

	"github.com/halley-risk/halley/internal/result"
)

func mergeCommand() *cobra.Command {
	var flags resultFlags
	c := &cobra.Command{
		Use:     "merge DIR",
		Short:   "Combine shards into the result of the whole run",
		Long:    "Combine the shards in a --checkpoint folder into exactly the result of a single run.\nThe folder has the scenario and its inputs, and is left unchanged.",
		Example: "  halley merge saved --out result.json --out report.html",
		Args:    oneArgument("the folder that --checkpoint named"),
		RunE: func(c *cobra.Command, args []string) error {
			machine, err := flags.machine()
			if err != nil {
				return err
			}
			folder := newFolder(c, args[0])
			plan, err := folder.Open(c.Context())
			if err != nil {
				return err
			}
			return flags.deliver(c, plan, machine, func() (*result.Result, error) { return folder.Merge(c.Context(), plan, machine) })
		},
	}
	flags.register(c)
	return c
}
