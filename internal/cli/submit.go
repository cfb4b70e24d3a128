package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/halley-risk/halley/internal/audit"
	"github.com/halley-risk/halley/internal/cluster"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/sim"
)

type submitFlags struct {
	scenarioFlags
	outputFlags
	checkpointFlags
	slurm        cluster.Slurm
	shards       int
	wait, dryRun bool
}

func submitCommand() *cobra.Command {
	var f submitFlags
	c := &cobra.Command{
		Use:   "submit SCENARIO --shards N --checkpoint DIR",
		Short: "Run a scenario on Slurm",
		Long: "Run a scenario on Slurm, as a job array of shards and a merge that writes DIR/" + cluster.ResultName + ".\n" +
			"Every node must see DIR. Run again, it submits only what is neither done nor queued.",
		Example: "  halley submit us-2026 --paths 1e9 --shards 64 --checkpoint /shared/us --cpus 8 --wait",
		RunE:    f.submit,
	}
	f.scenarioFlags.register(c)
	f.outputFlags.register(c)
	f.checkpointFlags.register(c)
	flags := c.Flags()
	flags.IntVar(&f.shards, "shards", 0, "split the run into `N` tasks")
	flags.StringVar(&f.slurm.Partition, "partition", "", "use Slurm's partition `NAME`")
	flags.StringVar(&f.slurm.Account, "account", "", "charge Slurm's account `NAME`")
	flags.StringVar(&f.slurm.Time, "time", "", "give each task `TIME`, as Slurm writes it: 90 for minutes, or 1:30:00")
	flags.IntVar(&f.slurm.CPUs, "cpus", 0, "ask for `N` CPUs for each task (default the cluster's)")
	flags.IntVar(&f.slurm.Retries, "retries", 3, "requeue a killed task at most `N` times")
	flags.StringArrayVar(&f.slurm.Options, "sbatch", nil, "pass `OPTION` to sbatch, as --sbatch=--mem=2G; repeatable")
	flags.StringVar(&f.slurm.Program, "program", "", "run the halley at `PATH` on the nodes (default a copy of this one in DIR)")
	flags.BoolVar(&f.wait, "wait", false, "show progress until the jobs end, and print the result")
	flags.BoolVar(&f.dryRun, "dry-run", false, "print the scripts, and neither write nor submit anything")
	return c
}

func (f *submitFlags) check(c *cobra.Command, args []string) error {
	const mostRetries = 100
	switch option := slices.IndexFunc(f.slurm.Options, func(o string) bool { return !strings.HasPrefix(o, "-") }); {
	case f.dir == "":
		return flagPlace("checkpoint").Errorf("no folder was given; want one that every node can see")
	case (len(args) > 0 || c.Flags().Changed("shards")) && (f.shards < 1 || f.shards > cluster.MaxShards):
		return flagPlace("shards").Errorf("the number of shards is %d; want 1 to %d", f.shards, cluster.MaxShards)
	case c.Flags().Changed("cpus") && (f.slurm.CPUs < 1 || f.slurm.CPUs > sim.MaxWorkers):
		return flagPlace("cpus").Errorf("the number of CPUs is %d; want 1 to %d", f.slurm.CPUs, sim.MaxWorkers)
	case f.slurm.Retries < 0 || f.slurm.Retries > mostRetries:
		return flagPlace("retries").Errorf("the number of retries is %d; want 0 to %d", f.slurm.Retries, mostRetries)
	case option >= 0:
		return flagPlace("sbatch").Errorf("the option is %s; want one word that starts with a dash, as in --sbatch=--mem=2G", input.Quote(f.slurm.Options[option]))
	}
	return nil
}

// resolve makes paths absolute, as the jobs run in another folder.
func (f *submitFlags) resolve() (err error) {
	f.slurm.Every, f.slurm.Print = f.every, []string{"--format=" + f.format}
	if f.table != "" {
		f.slurm.Print = append(f.slurm.Print, "--table="+f.table)
	}
	f.slurm.Files = make([]string, len(f.files))
	for i := 0; i < len(f.files) && err == nil; i++ {
		f.slurm.Files[i], err = filepath.Abs(f.files[i])
	}
	if err == nil && filepath.Base(f.slurm.Program) != f.slurm.Program && f.slurm.Program != "" {
		f.slurm.Program, err = filepath.Abs(f.slurm.Program)
	}
	return err
}

func (f *submitFlags) submit(c *cobra.Command, args []string) error {
	if err := cmp.Or(f.check(c, args), f.resolve()); err != nil {
		return err
	}
	ctx, folder := c.Context(), newFolder(c, f.dir)
	request, err := f.request(c, folder, args)
	if err != nil {
		return err
	}
	request.Shards, request.Split = cmp.Or(f.shards, request.Shards), true
	plan := request.Plan
	// A fault that would show only on the nodes is cheaper to find now.
	outputs, err := f.choose(plan.Tables())
	if err = cmp.Or(err, plan.Rehearse(ctx)); err != nil {
		return err
	}
	found, err := folder.Adopt(ctx, request)
	if err != nil {
		return err
	}
	resultPath := filepath.Join(f.dir, cluster.ResultName)
	if _, err := os.Stat(resultPath); err == nil && !found {
		return flagPlace("checkpoint").Errorf("%q would pass for this run's result; want it moved away, or another folder", resultPath)
	}
	printWarnings(c, plan.Warnings)
	if f.dryRun {
		return folder.DryRun(ctx, f.slurm, c.OutOrStdout())
	}
	if err := f.makeFolder(); err != nil {
		return err
	}
	if err := checkWritable(outputs.files, plan.Inputs); err != nil {
		return err
	}
	if err := folder.Freeze(ctx, request); err != nil {
		return err
	}
	if err := folder.Submit(ctx, f.slurm, tell(c)); err != nil {
		return err
	}
	tell(c)(fmt.Sprintf("The result goes to %s, and the logs to %s.", resultPath, filepath.Join(f.dir, "slurm")))
	if !f.wait {
		return nil
	}
	printed, err := folder.Wait(ctx, f.slurm, plan.Paths(), tell(c))
	if err != nil {
		return err
	}
	merged, err := audit.Read(resultPath)
	if err != nil {
		return err
	}
	printWarnings(c, slices.DeleteFunc(merged.Run.Warnings, func(w string) bool { return slices.Contains(plan.Warnings, w) }))
	_, err = c.OutOrStdout().Write(printed)
	return errors.Join(err, verdict(merged.Run.CrossCheck))
}
