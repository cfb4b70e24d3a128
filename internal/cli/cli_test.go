package cli

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/halley-risk/halley/internal/result"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"halley": func() { os.Exit(Main()) }})
}

// The scripts run the command in an empty folder. "exits N ARGS" runs it and
// requires that exit code.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			code := 0
			if exit, ok := errors.AsType[*exec.ExitError](ts.Exec("halley", args[1:]...)); ok {
				code = exit.ExitCode()
			}
			if strconv.Itoa(code) != args[0] {
				ts.Fatalf("exit code %d, want %s", code, args[0])
			}
		},
	}})
}

func TestADisagreementExits3(t *testing.T) {
	var stderr strings.Builder
	err := errors.Join(nil, verdict(result.CrossCheck{Agree: 60, Disagree: 2}))
	if code := exitCode(err, &stderr); code != 3 || !strings.Contains(stderr.String(), "disagree beyond chance in 2 rows") {
		t.Errorf("exit code %d, message %q", code, stderr.String())
	}
	if err := verdict(result.CrossCheck{Agree: 1, NotChecked: 5}); err != nil {
		t.Error(err)
	}
	if code := exitCode(fmt.Errorf("writing: %w", os.ErrClosed), &stderr); code != 1 {
		t.Errorf("a failure exits %d", code)
	}
}
