package cli

import (
	"github.com/spf13/cobra"

	"github.com/halley-risk/halley/internal/scenario"
)

func schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print the JSON Schema of scenarios, for an editor",
		Long: "Print the JSON Schema of scenarios. With it, an editor completes keys and marks misspelt ones.\n" +
			"Save it beside a scenario, and add this line to the scenario:\n\n" +
			"  # yaml-language-server: $schema=scenario.schema.json",
		Example: "  halley schema > scenario.schema.json",
		Args:    argumentsUpTo(0, "none, as one schema serves every kind"),
		RunE: func(c *cobra.Command, _ []string) error {
			text, err := scenario.Schema()
			if err == nil {
				_, err = c.OutOrStdout().Write(text)
			}
			return err
		},
	}
}
