package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/halley-risk/halley/internal/report"
	"github.com/halley-risk/halley/internal/result"
)

func checkCommand() *cobra.Command {
	var flags scenarioFlags
	c := &cobra.Command{
		Use:     "check SCENARIO",
		Short:   "Validate a scenario and say what would run",
		Example: "  halley check spain-2003 --set years=40",
		RunE: func(c *cobra.Command, args []string) error {
			plan, err := flags.load(c, args[0])
			if err == nil {
				err = plan.Rehearse(c.Context())
			}
			if err != nil {
				return err
			}
			printWarnings(c, plan.Warnings)
			text := fmt.Sprintf("%s is valid.\nModel:   %s\nWork:    %s in all\nTables:  %s\n",
				report.Printable(plan.Inputs[0].File), plan.Describe(), result.Count(plan.Paths(), "path"), strings.Join(plan.Tables(), ", "))
			for _, in := range plan.Inputs[1:] {
				text += "Reads:   " + report.Printable(in.File) + "\n"
			}
			_, err = io.WriteString(c.OutOrStdout(), text)
			return err
		},
	}
	flags.register(c)
	return c
}
