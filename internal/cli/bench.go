package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/halley-risk/halley/internal/speed"
	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/sim"
)

type benchFlags struct {
	outputFlags
	machineFlags
	seconds float64
}

func benchCommand() *cobra.Command {
	var flags benchFlags
	c := &cobra.Command{
		Use:   "bench",
		Short: "Measure this machine's speed, by kernel and worker count",
		Long: "Time 40 years of example spain-2003 on each kernel, with 1, 2, 4 and so on up to all CPUs,\n" +
			"and confirm that each gives the same digest. Run it on an idle machine.",
		Example: "  halley bench\n  halley bench --out speed.html",
		Args:    argumentsUpTo(0, "only flags, as the workload is built in"),
		RunE:    func(c *cobra.Command, _ []string) error { return flags.bench(c) },
	}
	flags.outputFlags.register(c)
	flags.machineFlags.register(c)
	c.Flags().Lookup("workers").Usage = "go up to `N` workers (default one per CPU)"
	c.Flags().Lookup("kernel").Usage = "time only kernel `NAME`: avx512, avx2 or portable (default all that the machine has)"
	c.Flags().Float64Var(&flags.seconds, "seconds", 30, "take about `N` seconds in all")
	return c
}

func (f *benchFlags) request() (speed.Request, error) {
	const mostSeconds = 3600
	if !(f.seconds > 0 && f.seconds <= mostSeconds) {
		return speed.Request{}, flagPlace("seconds").Errorf("the time is %v; want a number above 0 and at most %d", f.seconds, mostSeconds)
	}
	asked, err := f.machine()
	if err != nil {
		return speed.Request{}, err
	}
	resolved, err := asked.Resolve()
	request := speed.Request{Workers: resolved.Workers, Seconds: f.seconds}
	for _, k := range vec.Available() {
		if kernel := sim.Kernel(k); f.kernel == "" || kernel == asked.Kernel {
			request.Kernels = append(request.Kernels, kernel)
		}
	}
	return request, err
}

func (f *benchFlags) bench(c *cobra.Command) error {
	request, err := f.request()
	if err != nil {
		return err
	}
	outputs, err := f.outputs(speed.Tables(), nil)
	if err != nil {
		return err
	}
	tell(c)(fmt.Sprintf("Measuring for about %v s.", f.seconds))
	r, err := speed.Run(c.Context(), request, version())
	if r == nil {
		return err
	}
	return errors.Join(err, outputs.write(c, r))
}
