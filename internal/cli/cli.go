// Package cli is the halley command: its subcommands, flags and exit codes.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/report"
	"github.com/halley-risk/halley/internal/speed"
)

const (
	exitDone      = 0
	exitFailed    = 1
	exitBadInput  = 2
	exitDisagreed = 3
)

var errDisagreed = errors.New("the simulation and the closed forms disagree")

// saving is true while an interrupted command would still have progress to save.
var saving atomic.Bool

// Main runs the process's command line and returns its exit code.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	finished := make(chan error, 1)
	go func() { finished <- execute(ctx, os.Args[1:], os.Stdout, os.Stderr) }()
	var err error
	select {
	case err = <-finished:
	case <-ctx.Done():
		stop() // so that a second signal ends the process at once
		err = windDown(finished)
	}
	return exitCode(err, os.Stderr)
}

// windDown waits for an interrupted command. Simulations stop at once, but a read from a
// pipe cannot be cancelled.
func windDown(finished <-chan error) error {
	for {
		select {
		case err := <-finished:
			return err
		case <-time.After(700 * time.Millisecond):
			if !saving.Load() {
				return context.Canceled
			}
		}
	}
}

// exitCode also prints the error.
func exitCode(err error, stderr io.Writer) int {
	if err == nil {
		return exitDone
	}
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	fmt.Fprintln(stderr, "halley:", report.Printable(err.Error()))
	if _, bad := errors.AsType[*input.Error](err); bad {
		return exitBadInput
	}
	if errors.Is(err, errDisagreed) || errors.Is(err, errNotConfirmed) || errors.Is(err, speed.ErrDigestsDiffer) {
		return exitDisagreed
	}
	return exitFailed
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "halley",
		Short: "A Monte Carlo engine for pension risk",
		Long: "Halley is a Monte Carlo engine for pension risk. Try: halley run spain-2003\n\n" +
			"Exit codes: 0 done, 1 failed or interrupted, 2 bad input, 3 a check of the figures disagreed.",
		Version:       version(),
		SilenceErrors: true, SilenceUsage: true,
	}
	root.AddCommand(runCommand(), checkCommand(), exampleCommand(), fitCommand(), mergeCommand(), submitCommand(), verifyCommand(), benchCommand(), schemaCommand())
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages ", ".FlagUsagesWrapped 100 "))
	addCompletions(root)
	return root
}

func execute(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	started := false
	root := rootCommand()
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	addCompletionCommand(root)
	command, err := root.ExecuteContextC(ctx)
	if err != nil && !started {
		return input.Place{}.Errorf("%s; see \"%s --help\"", oneLine(err.Error()), command.CommandPath())
	}
	return err
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// version is the module's, which Go derives from the commit when it can.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

func flagPlace(name string) input.Place { return input.Place{Source: "--" + name} }
