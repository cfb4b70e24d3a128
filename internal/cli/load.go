package cli

import (
	"fmt"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/report"
	"github.com/halley-risk/halley/internal/scenario"
)

// scenarioFlags change a scenario, for run and check alike.
type scenarioFlags struct {
	paths, seed, tolerance string
	sets                   []string
}

func (f *scenarioFlags) register(c *cobra.Command) {
	c.Args = func(_ *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("%d scenarios were given; want one file, or a built-in example's name", len(args))
		}
		return nil
	}
	c.Flags().StringVar(&f.paths, "paths", "", "simulate `N` paths, as 1e7 or 10_000_000; 0 gives closed forms only")
	c.Flags().StringVar(&f.seed, "seed", "", "seed the random numbers with `N`")
	c.Flags().StringVar(&f.tolerance, "tolerance", "", "simulate until the headline figure's standard error is at most `X`, as 1e-5 or 0.001%; --paths is then the cap, 1e8 unless given")
	c.Flags().StringArrayVar(&f.sets, "set", nil, "change the scenario by `key.path=value`, in YAML; repeatable")
}

func (f *scenarioFlags) load(c *cobra.Command, name string) (*scenario.Plan, error) {
	var overrides []scenario.Override
	// A scenario's own paths are a run's length, and would make a poor cap.
	if c.Flags().Changed("tolerance") {
		overrides = append(overrides, scenario.Override{Flag: "--tolerance", Key: "simulation.paths", Value: scenario.DefaultCap})
	}
	for _, set := range f.sets {
		key, value, _ := strings.Cut(set, "=")
		if strings.TrimSpace(value) == "" {
			return nil, flagPlace("set").Errorf("%s has no value; want key.path=value", input.Quote(set))
		}
		key = strings.TrimSpace(key)
		overrides = append(overrides, scenario.Override{Flag: "--set " + input.Shorten(key), Key: key, Value: value})
	}
	for _, flag := range [][2]string{{"paths", f.paths}, {"seed", f.seed}, {"tolerance", f.tolerance}} {
		if name, value := flag[0], flag[1]; c.Flags().Changed(name) {
			// Quoting keeps the value from being read as YAML's null.
			overrides = append(overrides, scenario.Override{Flag: "--" + name, Key: "simulation." + name, Value: fmt.Sprintf("%q", value)})
		}
	}
	// Nearly all that reading a large table allocates stays in use, so collecting is wasted.
	defer debug.SetGCPercent(debug.SetGCPercent(400))
	return scenario.Load(c.Context(), name, overrides)
}

func printWarnings(c *cobra.Command, warnings []string) {
	for _, warning := range warnings {
		c.PrintErrln("halley: warning:", report.Printable(warning))
	}
}
