//go:build unix

package cli

import (
	"bufio"
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
)

// The run would take hours, so only the interrupt can end it with exit code 1.
func TestATerminalShowsTimeLeftAndCtrlCStopsTheRun(t *testing.T) {
	out := filepath.Join(t.TempDir(), "r.json")
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // turns a hang into a failure
	defer cancel()
	command := exec.CommandContext(ctx, "halley", "run", "spain-2003", "--paths", "1e12", "--out", out)
	command.Env = append(os.Environ(), "TERM=xterm")
	terminal, err := pty.Start(command)
	if err != nil {
		t.Skip("no pseudo-terminal:", err)
	}
	screen := bufio.NewReader(terminal)
	if !regexp.MustCompile(`\d+% \|.*\[\d+s:\d+h`).MatchReader(screen) {
		t.Fatal("no progress bar")
	}
	if _, err := terminal.WriteString("\x03"); err != nil {
		t.Fatal(err)
	}
	rest, _ := io.ReadAll(screen) // Linux ends a terminal's output with an error
	_ = command.Wait()
	left, _ := os.ReadDir(filepath.Dir(out))
	if code := command.ProcessState.ExitCode(); code != 1 || !strings.Contains(string(rest), "halley: interrupted") || len(left) > 0 {
		t.Errorf("exit code %d, output %q, files %v", code, rest, left)
	}
}
