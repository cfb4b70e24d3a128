//go:build slurm && linux

package cli

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// These tests need the private cluster that .ci/slurm starts: one node with 4 CPUs, and
// arrays of at most 3 tasks.

func requireOwnCluster(t *testing.T) {
	t.Helper()
	if os.Getenv("HALLEY_TEST_CLUSTER") == "" {
		t.Fatal("run this through .ci/slurm, so that it submits to no real cluster")
	}
	t.Parallel()
}

func eventually(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !happened(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("still waiting for %s", what)
		}
	}
}

// taskOf finds the process that computes a shard of the folder, or else 0.
func taskOf(dir, shard string) int {
	entries, _ := os.ReadDir("/proc")
	for _, e := range entries {
		line, _ := os.ReadFile(filepath.Join("/proc", e.Name(), "cmdline"))
		if bytes.Contains(line, []byte("\x00run\x00--checkpoint\x00"+dir+"\x00--shard\x00"+shard+"\x00")) {
			pid, _ := strconv.Atoi(e.Name())
			return pid
		}
	}
	return 0
}

func exists(path string) bool { _, err := os.Stat(path); return err == nil }

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestSlurmRunsAgainATaskKilledMidway(t *testing.T) {
	requireOwnCluster(t)
	dir := filepath.Join(t.TempDir(), `it's "5%j" of $HOME; `+"`id`")
	scenario := []string{"savings-floor", "--paths", "4000001", "--format", "json"}
	submit := slices.Concat([]string{"halley", "submit"}, scenario, []string{
		"--shards", "4", "--checkpoint", dir, "--checkpoint-every", "10ms", "--cpus", "2", "--partition", "other", "--time", "5", "--out", dir + "/a b.html",
	})
	launch(t, submit...).exits(t, 0, "Submitted shards 0-2").exits(t, 0, "Submitted shards 3 ")

	// Shard 2 is its array's last task, whose job number is the whole array's.
	eventually(t, "shard 2 to save", func() bool { return exists(dir + "/shard-2-of-4/0.piece") })
	pid := taskOf(dir, "2/4")
	if pid == 0 || syscall.Kill(pid, syscall.SIGKILL) != nil || exists(dir+"/shard-2-of-4/end.piece") {
		t.Fatal("shard 2 ended before it could be killed")
	}
	got := launch(t, append(submit, "--wait")...).exits(t, 0, "Nothing to submit: all that is not done is in the queue").exits(t, 0, "of 4 shards done").result(t)
	want := launch(t, append([]string{"halley", "run"}, scenario...)...).exits(t, 0, "").result(t).Digest
	if got.Digest != want || got.Run.Workers != 2 || got.Run.Shards != 4 || !exists(dir+"/a b.html") {
		t.Errorf("the digest is %s, want %s; the record is %+v", got.Digest, want, got.Run)
	}
	if log := contents(t, dir+"/slurm/shard-2.log"); !strings.Contains(log, "status 137; requeueing") || !strings.Contains(log, "Going on from") {
		t.Errorf("shard 2 did not go on from its checkpoint:\n%s", log)
	}
	if log := contents(t, dir+"/slurm/shard-0.log"); strings.Count(log, "is saved") != 1 {
		t.Errorf("shard 0 did not run once:\n%s", log)
	}
	launch(t, append(submit, "--wait")...).exits(t, 0, "Submitted the merge") // as its --out file may have changed
	launch(t, append(slices.Clone(submit[:len(submit)-2]), "--wait")...).exits(t, 0, "Submitted the merge")
	launch(t, submit[:len(submit)-2]...).exits(t, 0, "Nothing to submit: the run is done")

	if err := os.Truncate(dir+"/shard-3-of-4/0.piece", 100); err != nil {
		t.Fatal(err)
	}
	again := launch(t, append(submit, "--wait")...).exits(t, 0, "0.piece is damaged").exits(t, 0, "Submitted shards 3 ")
	if strings.Count(again.stderr.String(), "Submitted") != 2 || again.result(t).Digest != want {
		t.Errorf("mending one shard went thus:\n%s", &again.stderr)
	}
}

func TestSlurmGivesUpOnATaskThatIsAlwaysKilled(t *testing.T) {
	requireOwnCluster(t)
	dir, doomed := filepath.Join(t.TempDir(), `back\slash %a`), filepath.Join(t.TempDir(), "doomed")
	script := "#!/bin/sh\nif [ \"$5\" = 1/2 ]; then echo try >>\"$0.tries\"; kill -9 $$; fi\nexec halley \"$@\"\n"
	if err := os.WriteFile(doomed, []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	submit := []string{"halley", "submit", "spain-2003", "--paths", "5000", "--shards", "2", "--checkpoint", dir, "--wait"}
	launch(t, append(submit, "--program", doomed, "--retries", "1")...).exits(t, 1, "shard 1 of 2 is missing")
	if tries := contents(t, doomed+".tries"); tries != "try\ntry\n" || exists(dir+"/result.json") || !strings.Contains(contents(t, dir+"/slurm/merge.log"), "shard 1 of 2") {
		t.Errorf("one retry gave %q, or a result, or no word from the merge", tries)
	}
	launch(t, append(submit, "--partition", "unknown")...).exits(t, 1, "invalid partition")
	launch(t, submit...).exits(t, 0, "Submitted shards 1 ")
	launch(t, "halley", "verify", dir+"/result.json").exits(t, 0, "")
}

func TestSlurmDoesNotReviveACancelledTask(t *testing.T) {
	requireOwnCluster(t)
	dir := t.TempDir()
	submit := []string{"halley", "submit", "spain-2003", "--paths", "1e12", "--shards", "1", "--checkpoint", dir, "--checkpoint-every", "1h"}
	_, job, _ := strings.Cut(launch(t, submit...).exits(t, 0, "").stderr.String(), "as job ")
	job, _, _ = strings.Cut(job, ".")
	eventually(t, "the shard to start", func() bool { return exists(dir + "/shard-0-of-1/lock") })
	waiting := launch(t, append(submit, "--wait")...)
	time.Sleep(2 * time.Second) // for some paths to be done, and the wait to begin
	launch(t, "scancel", job).exits(t, 0, "")
	waiting.exits(t, 1, "shard 0 of 1 is missing, unfinished")
	if log := contents(t, dir+"/slurm/shard-0.log"); strings.Contains(log, "requeueing") || !exists(dir+"/shard-0-of-1/0.piece") {
		t.Errorf("the cancelled task saved nothing, or came back:\n%s", log)
	}
}

func TestAFullDiskLosesNoSavedWork(t *testing.T) {
	requireOwnCluster(t) // for its private mounts
	dir := t.TempDir()
	if err := syscall.Mount("tmpfs", dir, "tmpfs", 0, "size=1m"); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = syscall.Unmount(dir, 0) })
	run := []string{"halley", "run", "rate-paths", "--paths", "100000", "--set", "years=1", "--format", "json"}
	want := launch(t, run...).exits(t, 0, "").result(t).Digest
	run = append(run, "--checkpoint", dir, "--workers", "1")
	launch(t, append(run, "--checkpoint-every", "1ns")...).exits(t, 1, "no space left on device; what was saved before is intact")
	if err := syscall.Mount("tmpfs", dir, "tmpfs", syscall.MS_REMOUNT, "size=64m"); err != nil {
		t.Fatal(err)
	}
	if got := launch(t, run...).exits(t, 0, "Going on from").result(t).Digest; got != want {
		t.Errorf("the digest is %s, want %s", got, want)
	}
}
