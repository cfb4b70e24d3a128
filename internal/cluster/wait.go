package cluster

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"
)

// Wait tells of progress until the folder has no jobs left in the queue, and returns what the
// merge printed. paths is the whole run's.
func (f *Folder) Wait(ctx context.Context, how Slurm, paths int64, tell func(string)) ([]byte, error) {
	const patience = 10 // failures of squeue in a row, as a busy controller times out now and then
	s, err := f.submission(how)
	if err != nil {
		return nil, err
	}
	shown, failures, ended := "", 0, map[int]int64{}
	for start := time.Now(); ; {
		tasks, err := queue(ctx, s.name)
		if err == nil && len(tasks) == 0 {
			return s.outcome(ctx)
		} else if err == nil {
			if line := f.progress(tasks, paths, ended); line != shown {
				shown = line
				tell(line)
			}
			failures = 0
		} else if failures++; failures == patience {
			return nil, fmt.Errorf("%w; the jobs go on, and the same command waits for them again", err)
		}
		select {
		case <-ctx.Done():
			tell(fmt.Sprintf("The jobs go on. To stop them: scancel --name=%s", s.name))
			return nil, ctx.Err()
		case <-time.After(min(time.Second+time.Since(start)/20, 30*time.Second)):
		}
	}
}

// progress keeps in ended the paths of shards that it need not read again.
func (f *Folder) progress(tasks []task, paths int64, ended map[int]int64) string {
	var saved int64
	for shard := range f.Shards {
		own, done := ended[shard]
		if !done {
			if own, done = f.savedPaths(shard); done {
				ended[shard] = own
			}
		}
		saved += own
	}
	var running, waiting int
	var reasons []string
	for _, t := range tasks {
		switch {
		case t.state != "PENDING":
			running++
		case t.reason == "None" || t.reason == "Dependency" || slices.Contains(reasons, t.reason):
			waiting++
		default:
			waiting, reasons = waiting+1, append(reasons, t.reason)
		}
	}
	line := fmt.Sprintf("%d of %d shards done, %d%% of paths saved; jobs: %d running, %d waiting", len(ended), f.Shards, min(100*saved/max(paths, 1), 100), running, waiting)
	if slices.Sort(reasons); len(reasons) > 0 {
		line += " (" + strings.Join(reasons, ", ") + ")"
	}
	return line
}

func (s *submission) outcome(ctx context.Context) ([]byte, error) {
	// NFS may go on saying for a minute that a file is absent, unless its folder is read again.
	_, _ = os.ReadDir(s.slurmDir())
	if printed, err := os.ReadFile(s.printed()); err == nil {
		return printed, nil
	}
	found, err := s.folder.survey(ctx)
	if err != nil {
		return nil, err
	}
	problem := "the merge failed"
	if len(found.lacking) > 0 {
		problem = found.describe(s.folder.Shards)
	}
	return nil, fmt.Errorf("%s; see the logs in %q, and run the same command to submit what is missing", problem, s.slurmDir())
}
