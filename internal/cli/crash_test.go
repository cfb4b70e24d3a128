//go:build unix

package cli

import (
	"encoding/json"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/halley-risk/halley/internal/result"
)

// A process is a command with what it has printed.
type process struct {
	*exec.Cmd
	stdout, stderr strings.Builder
	ended          chan struct{}
}

func launch(t *testing.T, words ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), words[0], words[1:]...), ended: make(chan struct{})}
	p.Stdout, p.Stderr = &p.stdout, &p.stderr
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	go func() { _ = p.Wait(); close(p.ended) }() // exits has the outcome
	return p
}

func (p *process) exits(t *testing.T, code int, says string) *process {
	t.Helper()
	if <-p.ended; p.ProcessState.ExitCode() != code || !strings.Contains(p.stderr.String(), says) {
		t.Fatalf("%q: %v, want code %d and %q, in:\n%s", p.Args, p.ProcessState, code, says, &p.stderr)
	}
	return p
}

type printedResult struct {
	Digest string
	Run    result.Run
}

func (p *process) result(t *testing.T) (r printedResult) {
	t.Helper()
	if err := json.Unmarshal([]byte(p.stdout.String()), &r); err != nil || r.Digest == "" {
		t.Fatalf("%q printed no result: %v", p.Args, err)
	}
	return r
}

// awaitSave returns once a piece has been written, or the process has ended.
func (p *process) awaitSave(dir string) {
	pieces := func() (all []os.FileInfo) {
		names, _ := filepath.Glob(filepath.Join(dir, "*", "*.piece"))
		for _, name := range names {
			if info, err := os.Stat(name); err == nil {
				all = append(all, info)
			}
		}
		return all
	}
	for before := pieces(); slices.EqualFunc(before, pieces(), os.SameFile); {
		select {
		case <-p.ended:
			return
		case <-time.After(time.Millisecond):
		}
	}
}

var sweptRun = []string{"halley", "run", "savings-floor", "--paths", "300001", "--set", "years=5", "--set", "sweep.growth=[0%, 1%]", "--format", "json"}

// Half of the kills are timed from the start, to hit the freezing too, and half from a save.
// A run that outlives its kill is checked, and the next starts in a new folder.
func TestTwentyKillsAtRandomMoments(t *testing.T) {
	t.Parallel()
	want := launch(t, sweptRun...).exits(t, 0, "").result(t).Digest
	dir, resumed := t.TempDir(), 0
	for kills, finished := 0, false; kills < 20 || !finished; {
		p := launch(t, slices.Concat(sweptRun, []string{"--checkpoint", dir, "--checkpoint-every", "2ms", "--workers", []string{"1", "2", "7"}[kills%3]})...)
		if kills < 20 {
			if kills%2 == 1 {
				p.awaitSave(dir)
			}
			time.Sleep(rand.N(25 * time.Millisecond))
			_ = p.Process.Kill() // it may have ended
		}
		if <-p.ended; strings.Contains(p.stderr.String(), "damaged") {
			t.Fatalf("a kill damaged the folder: %s", &p.stderr)
		}
		if finished = p.ProcessState.Exited(); !finished {
			kills++
			continue
		}
		got := p.exits(t, 0, "").result(t)
		if drafts, _ := filepath.Glob(filepath.Join(dir, "shard-*", ".draft-*")); got.Digest != want || len(drafts) > 0 {
			t.Fatalf("after %d kills the digest is %s, want %s; drafts left: %q", kills, got.Digest, want, drafts)
		}
		dir, resumed = t.TempDir(), resumed+len(got.Run.SavedWork)
	}
	if resumed == 0 {
		t.Error("no run went on from saved work")
	}
}

func TestASignalEndsARunWithItsProgressSaved(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		p := launch(t, "halley", "run", "spain-2003", "--paths", "1e12", "--checkpoint", dir, "--checkpoint-every", "10ms")
		p.awaitSave(dir)
		launch(t, "halley", "run", "--checkpoint", dir).exits(t, 1, "in use by another process")
		if err := p.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		if p.exits(t, 1, "Progress is saved"); signal == syscall.SIGTERM {
			p.exits(t, 1, "Going on from")
		}
	}
}

// A limit on the size of files fails a write part of the way through, as a full disk does.
// The Slurm tests, which run as root, fill a real one.
func TestAFailedWriteLosesNoSavedWork(t *testing.T) {
	t.Parallel()
	run := []string{"halley", "run", "rate-paths", "--paths", "100000", "--set", "years=1", "--format", "json"}
	want := launch(t, run...).exits(t, 0, "").result(t).Digest
	limited := func(words ...string) *process {
		return launch(t, slices.Concat([]string{"sh", "-c", `ulimit -f 1000 && exec "$@"`, "sh"}, run, words)...)
	}
	saving := []string{"--checkpoint", t.TempDir(), "--checkpoint-every", "1ns", "--workers", "1"}
	limited(saving...).exits(t, 1, "what was saved before is intact: make room")
	got := launch(t, slices.Concat(run, saving[:2])...).exits(t, 0, "Going on from").result(t)
	if got.Digest != want {
		t.Errorf("the digest is %s, want %s", got.Digest, want)
	}
	if got := limited("--checkpoint", t.TempDir(), "--checkpoint-every", "1h").exits(t, 1, "cannot save").result(t); got.Digest != want {
		t.Errorf("a run whose last save failed has the digest %s, want %s", got.Digest, want)
	}
}
