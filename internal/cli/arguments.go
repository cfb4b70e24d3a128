package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/halley-risk/halley/internal/input"
)

func oneArgument(want string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("%d arguments were given; want %s", len(args), want)
		}
		return nil
	}
}

func argumentsUpTo(most int, want string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) > most {
			return fmt.Errorf("the argument %s is one too many; want %s", input.Quote(args[most]), want)
		}
		return nil
	}
}
