package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/halley-risk/halley/internal/cluster"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/report"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/scenario"
	"github.com/halley-risk/halley/sim"
)

// checkpointFlags keep a run in a folder, for run and submit alike.
type checkpointFlags struct {
	dir   string
	every time.Duration
}

// register comes after the scenario's flags, as it lets the scenario be left out.
func (f *checkpointFlags) register(c *cobra.Command) {
	c.Flags().StringVar(&f.dir, "checkpoint", "", "save progress in folder `DIR`, and go on from what is there")
	c.Flags().DurationVar(&f.every, "checkpoint-every", 0, "save every `TIME`, as 30s or 10m (default from a second to a minute, or as saving allows)")
	oneScenario := c.Args
	c.Args = func(c *cobra.Command, args []string) error {
		switch {
		case c.Flags().Changed("checkpoint") && f.dir == "":
			return errors.New("--checkpoint is empty; want a folder")
		case c.Flags().Changed("checkpoint-every") && (f.every <= 0 || f.dir == ""):
			return fmt.Errorf("--checkpoint-every is %v; want a time above 0, and --checkpoint DIR", f.every)
		case len(args) == 0 && f.dir != "":
			return nil
		}
		return oneScenario(c, args)
	}
}

func newFolder(c *cobra.Command, dir string) *cluster.Folder {
	return &cluster.Folder{Dir: dir, Version: version(), Warn: func(text string) { printWarnings(c, []string{text}) }}
}

// request loads the scenario that was named, or else the one frozen in the folder.
func (f *scenarioFlags) request(c *cobra.Command, folder *cluster.Folder, args []string) (r cluster.Request, err error) {
	if len(args) > 0 {
		r.Plan, err = f.load(c, args[0])
		r.Command = commandLine(c)
		r.Command[1] = "run"
		return r, err
	}
	if name := firstGiven(c, "paths", "seed", "tolerance", "set"); name != "" {
		return r, flagPlace(name).Errorf("the run in the folder cannot be changed; want a scenario as well, or only --checkpoint")
	}
	r.Plan, err = folder.Open(c.Context())
	r.Shards, r.Command = folder.Shards, folder.Command
	return r, err
}

func firstGiven(c *cobra.Command, flags ...string) string {
	if i := slices.IndexFunc(flags, c.Flags().Changed); i >= 0 {
		return flags[i]
	}
	return ""
}

// makeFolder comes before outputs are checked, as they may be in it.
func (f *checkpointFlags) makeFolder() error {
	if err := os.MkdirAll(f.dir, 0o777); err != nil {
		return flagPlace("checkpoint").Errorf("cannot make the folder %q: %v", f.dir, cause(err))
	}
	return nil
}

func parseShard(c *cobra.Command, text, dir string) (index, count int, err error) {
	first, second, _ := strings.Cut(text, "/")
	index, badIndex := strconv.Atoi(first)
	count, badCount := strconv.Atoi(second)
	switch name := firstGiven(c, "out", "export", "format", "table"); {
	case badIndex != nil || badCount != nil || index < 0 || index >= count || count > cluster.MaxShards:
		err = flagPlace("shard").Errorf("the shard is %s; want I/N, with N from 1 to %d and I from 0 to N - 1", input.Quote(text), cluster.MaxShards)
	case dir == "":
		err = flagPlace("shard").Errorf("a shard is saved in a folder; want --checkpoint DIR as well")
	case name != "":
		err = flagPlace(name).Errorf("a shard has no result of its own; want this flag on halley merge")
	}
	return index, count, err
}

// compute takes a shard of the folder, and has run finish it.
func (f *checkpointFlags) compute(c *cobra.Command, folder *cluster.Folder, request cluster.Request, shard int, machine sim.Config,
	run func(*cluster.Share, context.Context, *scenario.Plan, sim.Config) error,
) error {
	if err := folder.Freeze(c.Context(), request); err != nil {
		return err
	}
	share, err := folder.Take(shard, f.every)
	if err != nil {
		return err
	}
	saved := share.SavedPaths()
	if saved > 0 {
		tell(c)(fmt.Sprintf("Going on from %s saved in %s.", result.Count(saved, "path"), f.dir))
	}
	bar := startProgress(c.ErrOrStderr(), func() int64 { return request.Plan.ExpectedPaths()/int64(request.Shards) - saved })
	machine.Progress = bar.add
	saving.Store(true)
	err = run(share, c.Context(), request.Plan, machine)
	saving.Store(false)
	bar.stop()
	if errors.Is(err, context.Canceled) {
		tell(c)(fmt.Sprintf("Progress is saved in %s; the same command goes on from there.", f.dir))
	}
	return err
}

// tell prints news on standard error.
func tell(c *cobra.Command) func(string) {
	return func(text string) { c.PrintErrln(report.Printable(text)) }
}
