package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/sim"
)

// machineFlags say how to compute, and change no figure.
type machineFlags struct {
	workers int
	kernel  string
}

func (f *machineFlags) register(c *cobra.Command) {
	c.Flags().IntVar(&f.workers, "workers", 0, "use `N` workers (default one per CPU)")
	c.Flags().StringVar(&f.kernel, "kernel", "", "use kernel `NAME`: avx512, avx2 or portable (default the fastest)")
}

func (f *machineFlags) machine() (sim.Config, error) {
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
