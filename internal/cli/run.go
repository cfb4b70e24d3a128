package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/sim"
)

type runFlags struct {
	scenarioFlags
	outputFlags
	exportFlags
	workers int
	kernel  string
}

func runCommand() *cobra.Command {
	var flags runFlags
	c := &cobra.Command{
		Use:   "run SCENARIO",
		Short: "Run a scenario file or a built-in example",
		Long: "Run a scenario: a YAML file, a folder with a scenario.yaml, or a built-in example.\n" +
			"Results go to standard output, and progress and warnings to standard error.",
		Example: "  halley run spain-2003\n" +
			"  halley run spain-2003 --paths 1e7 --set years=10 --out report.html",
		RunE: func(c *cobra.Command, args []string) error { return flags.run(c, args[0]) },
	}
	flags.scenarioFlags.register(c)
	flags.outputFlags.register(c)
	flags.exportFlags.register(c)
	c.Flags().IntVar(&flags.workers, "workers", 0, "use `N` workers (default one per CPU)")
	c.Flags().StringVar(&flags.kernel, "kernel", "", "use kernel `NAME`: avx512, avx2 or portable (default the fastest)")
	return c
}

func (f *runFlags) run(c *cobra.Command, name string) error {
	machine, err := f.machine()
	if err != nil {
		return err
	}
	plan, err := f.load(c, name)
	if err != nil {
		return err
	}
	exports, err := f.exports(c, plan, machine)
	if err != nil {
		return err
	}
	outputs, err := f.outputs(plan.Tables(), plan.Inputs, exports...)
	if err != nil {
		return err
	}
	printWarnings(c, plan.Warnings)
	bar := startProgress(c.ErrOrStderr(), plan.ExpectedPaths)
	machine.Progress = bar.add
	r, err := plan.Run(c.Context(), machine, version())
	bar.stop()
	if err != nil {
		return err
	}
	printWarnings(c, r.Run.Warnings[len(plan.Warnings):])
	return errors.Join(outputs.write(c, r), verdict(r.Run.CrossCheck))
}

func verdict(check result.CrossCheck) error {
	if check.Disagree == 0 {
		return nil
	}
	return fmt.Errorf("%w beyond chance in %s; do not rely on this result", errDisagreed, result.Count(check.Disagree, "row"))
}

func (f *runFlags) machine() (sim.Config, error) {
	config := sim.Config{Workers: f.workers}
	if f.kernel != "" {
		kernels := []sim.Kernel{sim.AVX512, sim.AVX2, sim.Portable}
		i := slices.IndexFunc(kernels, func(k sim.Kernel) bool { return k.String() == f.kernel })
		if i < 0 {
			return config, flagPlace("kernel").Errorf("the kernel is %s; want avx512, avx2 or portable", input.Quote(f.kernel))
		}
		config.Kernel = kernels[i]
	}
	if _, err := config.Resolve(); err != nil {
		return config, input.Place{}.Errorf("--%v", err)
	}
	return config, nil
}
