package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/halley-risk/halley/internal/cluster"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/scenario"
	"github.com/halley-risk/halley/sim"
)

// resultFlags are those of the commands that end in a result.
type resultFlags struct {
	outputFlags
	exportFlags
	machineFlags
}

func (f *resultFlags) register(c *cobra.Command) {
	f.outputFlags.register(c)
	f.exportFlags.register(c)
	f.machineFlags.register(c)
}

// deliver checks the outputs, and writes them if compute gives a result, even with an error.
func (f *resultFlags) deliver(c *cobra.Command, plan *scenario.Plan, machine sim.Config, compute func() (*result.Result, error)) error {
	exports, err := f.exports(c, plan, machine)
	if err != nil {
		return err
	}
	outputs, err := f.outputs(plan.Tables(), plan.Inputs, exports...)
	if err != nil {
		return err
	}
	printWarnings(c, plan.Warnings)
	r, err := compute()
	if r == nil {
		return err
	}
	printWarnings(c, r.Run.Warnings[len(plan.Warnings):])
	return errors.Join(err, outputs.write(c, r), verdict(r.Run.CrossCheck))
}

type runFlags struct {
	scenarioFlags
	resultFlags
	checkpointFlags
	shard string
}

func runCommand() *cobra.Command {
	var flags runFlags
	c := &cobra.Command{
		Use:   "run SCENARIO",
		Short: "Run a scenario file or a built-in example",
		Long: "Run a scenario: a YAML file, a folder with a scenario.yaml, or a built-in example.\n" +
			"Results go to standard output, and progress and warnings to standard error.\n" +
			"With --checkpoint and no scenario, it runs the one that is frozen in the folder.",
		Example: "  halley run spain-2003\n" +
			"  halley run spain-2003 --paths 1e7 --set years=10 --out report.html\n" +
			"  halley run spain-2003 --paths 1e10 --checkpoint saved --shard 0/4",
		RunE: flags.run,
	}
	flags.scenarioFlags.register(c)
	flags.resultFlags.register(c)
	flags.checkpointFlags.register(c)
	c.Flags().StringVar(&flags.shard, "shard", "", "compute only share `I/N`, with I from 0, into the --checkpoint folder, for halley merge")
	return c
}

func (f *runFlags) run(c *cobra.Command, args []string) error {
	machine, err := f.machine()
	if err != nil {
		return err
	}
	shard, shards := 0, 1
	if c.Flags().Changed("shard") {
		if shard, shards, err = parseShard(c, f.shard, f.dir); err != nil {
			return err
		}
	}
	folder := newFolder(c, f.dir)
	request, err := f.request(c, folder, args)
	if err != nil {
		return err
	}
	plan := request.Plan
	if request.Split = c.Flags().Changed("shard"); f.dir == "" {
		return f.deliver(c, plan, machine, func() (*result.Result, error) { return runInMemory(c, plan, machine) })
	}
	if err := f.makeFolder(); err != nil {
		return err
	}
	if request.Shards = shards; c.Flags().Changed("shard") {
		printWarnings(c, plan.Warnings)
		if err = f.compute(c, folder, request, shard, machine, (*cluster.Share).Compute); err == nil {
			tell(c)(fmt.Sprintf("Shard %d of %d is saved in %s.", shard, shards, f.dir))
		}
		return err
	}
	return f.deliver(c, plan, machine, func() (r *result.Result, err error) {
		err = f.compute(c, folder, request, 0, machine, func(s *cluster.Share, ctx context.Context, plan *scenario.Plan, machine sim.Config) (err error) {
			if r, err = s.Run(ctx, plan, machine); r != nil {
				r.Command = request.Command
			}
			return err
		})
		return r, err
	})
}

func runInMemory(c *cobra.Command, plan *scenario.Plan, machine sim.Config) (*result.Result, error) {
	bar := startProgress(c.ErrOrStderr(), plan.ExpectedPaths)
	defer bar.stop()
	machine.Progress = bar.add
	return plan.Run(c.Context(), machine, version())
}

func verdict(check result.CrossCheck) error {
	if check.Disagree == 0 {
		return nil
	}
	return fmt.Errorf("%w beyond chance in %s; do not rely on this result", errDisagreed, result.Count(check.Disagree, "row"))
}
