package cli

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"mvdan.cc/sh/v3/interp"
	"mvdan.cc/sh/v3/syntax"
)

// notRun has the start of each command that the test leaves out, with the reason. Any
// other command that is not halley fails it.
var notRun = map[string]string{
	"halley submit ":                   "needs Slurm; .ci/slurm runs it",
	"halley merge /saved":              "needs Kubernetes",
	"go install ./cmd/halley":          ".ci/install runs it",
	"go run ./bench":                   "a benchmark",
	"go run ./internal/sobol/compare ": "needs Joe and Kuo's file",
	"go test ":                         "these tests, or a benchmark",
	"go generate ./...":                ".ci/run runs it",
	"go vet":                           ".ci/run runs it",
	"go install github.com/":           ".ci/install runs it",
	"git config --global url.":         ".ci/install runs it",
	"go build ./cmd/halley":            ".ci/install runs it",
	"go doc ":                          "needs the clone",
}

// Each page's commands run in order, in one folder that starts empty.
func TestEveryCommandInTheDocsRuns(t *testing.T) {
	for _, p := range readManual(t) {
		if len(p.scripts) == 0 {
			continue
		}
		t.Run(filepath.Base(p.path), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			for _, script := range p.scripts {
				if strings.Contains(script, "> docs/") { // a developer's command, for the clone
					if err := os.MkdirAll(filepath.Join(dir, "docs"), 0o700); err != nil {
						t.Fatal(err)
					}
				}
				if output, err := runScript(t.Context(), dir, script); err != nil {
					t.Errorf("%s\n%v\n%s", script, err, output)
				}
			}
		})
	}
}

func TestAFaultyCommandInTheDocsIsCaught(t *testing.T) {
	for _, script := range []string{
		"halley run missing.yaml\nhalley example\n", "halley run SCENARIO --path N", "halley walk", "halley submit us-2026 --shard 4\n",
		"kubectl apply\n", "go fix ./...", "go test ./missing", "go test ./sim -run NoSuchTest",
	} {
		if _, err := runScript(t.Context(), t.TempDir(), script); err == nil {
			t.Errorf("%q passes", script)
		}
	}
}

// A span such as `halley run SCENARIO` or `halley check` names a command, and does not call it.
var mention = regexp.MustCompile(`^halley( fit)? [a-z]+$|\b[A-Z]{3,}\b`)

func runScript(ctx context.Context, dir, script string) (string, error) {
	if isSpan := !strings.Contains(script, "\n"); isSpan && strings.HasPrefix(script, "halley ") && mention.MatchString(script) {
		return "", checkFlags(strings.Fields(script))
	}
	program, err := syntax.NewParser().Parse(strings.NewReader(script), "")
	if err != nil {
		return "", err
	}
	var output strings.Builder
	shell, err := interp.New(interp.Dir(dir), interp.Params("-e"), interp.StdIO(nil, nil, &output), interp.ExecHandlers(briefly))
	if err == nil {
		err = shell.Run(ctx, program)
	}
	return output.String(), err
}

// briefly runs halley on few paths, and nothing else.
func briefly(next interp.ExecHandlerFunc) interp.ExecHandlerFunc {
	return func(ctx context.Context, args []string) error {
		if len(args) > 3 && strings.Join(args[:3], " ") == "go run ./cmd/halley" {
			args = append([]string{"halley"}, args[3:]...)
		}
		line := strings.Join(args, " ")
		for start := range notRun {
			if strings.HasPrefix(line, start) && args[0] == "halley" {
				return checkFlags(args)
			} else if strings.HasPrefix(line, start) {
				return checkPackages(args)
			}
		}
		switch {
		case args[0] != "halley":
			return fmt.Errorf("%q cannot be run here; want it in notRun, with the reason", line)
		case strings.HasPrefix(line, "halley bench"):
			args = append(args, "--seconds", "0.01", "--workers", "2")
		case strings.HasPrefix(line, "halley run ") && !strings.HasPrefix(args[2], "-"):
			args = append(args, "--paths", "2500")
		}
		return next(ctx, args)
	}
}

// checkFlags requires that a command exists and takes its flags.
func checkFlags(args []string) error {
	root := rootCommand()
	addCompletionCommand(root)
	c, rest, err := root.Find(args[1:])
	if err != nil {
		return err
	}
	for _, word := range rest {
		if name, isFlag := strings.CutPrefix(word, "--"); isFlag && c.Flags().Lookup(strings.Split(name, "=")[0]) == nil {
			return fmt.Errorf("%s has no flag %s", c.CommandPath(), word)
		}
	}
	return nil
}

// checkPackages requires that a call of go names packages that exist, and tests that they have.
func checkPackages(args []string) error {
	var tests []byte
	for _, word := range args {
		if strings.HasPrefix(word, "./") {
			dir := filepath.Join(repository, strings.TrimSuffix(word, "..."))
			entries, err := os.ReadDir(dir)
			if err != nil {
				return err
			}
			for _, e := range entries {
				if strings.HasSuffix(e.Name(), "_test.go") {
					source, err := os.ReadFile(filepath.Join(dir, e.Name()))
					if err != nil {
						return err
					}
					tests = append(tests, source...)
				}
			}
		}
	}
	if i := slices.IndexFunc(args, func(word string) bool { return word == "-run" || word == "-bench" }); i >= 0 {
		if !regexp.MustCompile(`func (Test|Benchmark)\w*(` + args[i+1] + `)`).Match(tests) {
			return fmt.Errorf("no test matches %s", args[i+1])
		}
	}
	return nil
}
