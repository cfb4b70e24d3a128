package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/halley-risk/halley/internal/audit"
	"github.com/halley-risk/halley/internal/report"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/scenario"
)

var errNotConfirmed = errors.New("the result is not confirmed")

type verifyFlags struct {
	machineFlags
	folders []string
}

func verifyCommand() *cobra.Command {
	var flags verifyFlags
	c := &cobra.Command{
		Use:   "verify RESULT.json",
		Short: "Run a result again, and confirm its figures",
		Long: "Check the hashes of a result's inputs, run it again, and confirm its digest or say what differs.\n" +
			"Inputs are looked for in --inputs, beside the result, and where the run read them.",
		Example: "  halley verify result.json",
		Args:    oneArgument("one result, as --out NAME.json writes it"),
		RunE:    func(c *cobra.Command, args []string) error { return flags.verify(c, args[0]) },
	}
	flags.register(c)
	c.Flags().StringArrayVar(&flags.folders, "inputs", nil, "look for the inputs in `DIR`, which may be a checkpoint; repeatable")
	return c
}

func (f *verifyFlags) verify(c *cobra.Command, path string) error {
	machine, err := f.machine()
	if err != nil {
		return err
	}
	stored, err := audit.Read(path)
	if err != nil {
		return err
	}
	inputs, err := stored.FindInputs(f.folders)
	if err != nil {
		return err
	}
	if err := printFindings(c, inputs.Findings, ""); err != nil {
		return err
	}
	plan, err := scenario.Replay(c.Context(), stored.Run, inputs.Contents)
	if err != nil {
		return err
	}
	again, err := runInMemory(c, plan, machine)
	if err != nil {
		return err
	}
	confirmed := fmt.Sprintf("Confirmed: a new run gives the same %s, with digest %s.", result.Count(len(stored.Tables), "table"), stored.Digest)
	findings := stored.Compare(again)
	if findings.Partial {
		confirmed = fmt.Sprintf("Confirmed in part: a new run gives every figure in the result's %s, and also what is named above. Its digest is %s.",
			result.Count(len(stored.Tables), "table"), report.Digest(again.Tables))
	}
	return errors.Join(printFindings(c, findings, confirmed), verdict(again.Run.CrossCheck))
}

func printFindings(c *cobra.Command, f audit.Findings, confirmed string) error {
	lines := slices.Concat(f.Notes, f.Faults)
	if len(f.Faults) == 0 && confirmed != "" {
		lines = append(lines, confirmed)
	}
	var text strings.Builder
	for _, line := range lines {
		fmt.Fprintln(&text, report.Printable(line))
	}
	if _, err := fmt.Fprint(c.OutOrStdout(), text.String()); err != nil || len(f.Faults) == 0 {
		return err
	}
	return fmt.Errorf("%w: %s", errNotConfirmed, f.Faults[0])
}
