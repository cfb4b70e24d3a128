package cli

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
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
// requires that exit code. "edit FROM TO OLD NEW" copies a file with its first OLD replaced.
// "onlyhalley" takes all other programs off the path, and "copytree FROM TO" copies a folder.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Setup: func(env *testscript.Env) error {
		stored, err := filepath.Abs("testdata/formats")
		env.Setenv("STORED", stored)
		return err
	}, Cmds: map[string]func(*testscript.TestScript, bool, []string){
		"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			code := 0
			if exit, ok := errors.AsType[*exec.ExitError](ts.Exec("halley", args[1:]...)); ok {
				code = exit.ExitCode()
			}
			if strconv.Itoa(code) != args[0] {
				ts.Fatalf("exit code %d, want %s", code, args[0])
			}
		},
		"edit": func(ts *testscript.TestScript, _ bool, args []string) {
			text := ts.ReadFile(args[0])
			if !strings.Contains(text, args[2]) {
				ts.Fatalf("%s has no %s", args[0], args[2])
			}
			ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(strings.Replace(text, args[2], args[3], 1)), 0o600))
		},
		"copytree": func(ts *testscript.TestScript, _ bool, args []string) {
			ts.Check(os.CopyFS(ts.MkAbs(args[1]), os.DirFS(ts.MkAbs(args[0]))))
		},
		"onlyhalley": func(ts *testscript.TestScript, _ bool, _ []string) {
			program, err := exec.LookPath("halley")
			ts.Check(err)
			ts.Setenv("PATH", filepath.Dir(program))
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
