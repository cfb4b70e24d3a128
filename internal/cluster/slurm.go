package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// defaultArraySize is Slurm's own, for a dry run where there is no Slurm to ask.
const defaultArraySize = 1001

// slurm runs one of Slurm's commands.
func slurm(ctx context.Context, stdin string, words ...string) (string, error) {
	command := exec.CommandContext(ctx, words[0], words[1:]...)
	// A user's settings for squeue could hide jobs, and a count of restarts is one job's own.
	command.Env = slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "SQUEUE_") || strings.HasPrefix(v, "SLURM_RESTART_COUNT=")
	})
	command.Stdin = strings.NewReader(stdin)
	output, err := command.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("%s failed: %s", words[0], cmp.Or(strings.Join(strings.Fields(string(exit.Stderr)), " "), exit.Error()))
	} else if errors.Is(err, exec.ErrNotFound) {
		err = fmt.Errorf("%w; want a machine with Slurm's commands, or --dry-run to see the scripts", err)
	}
	return string(output), cmp.Or(ctx.Err(), err)
}

var arrayLimit = regexp.MustCompile(`(?i)(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)

// arraySize is the most tasks in a job array, and one more than the highest index.
func arraySize(ctx context.Context) (int, error) {
	config, err := slurm(ctx, "", "scontrol", "show", "config")
	if err != nil {
		return defaultArraySize, err
	}
	var limits []int
	for _, match := range arrayLimit.FindAllStringSubmatch(config, -1) {
		limit, _ := strconv.Atoi(match[1]) // digits only
		limits = append(limits, limit)
	}
	if len(limits) == 0 {
		return defaultArraySize, nil
	} else if slices.Min(limits) == 0 {
		return 0, errors.New("this cluster has job arrays switched off; want a MaxArraySize above 0")
	}
	return slices.Min(limits), nil
}

// A task is a shard or a merge that Slurm has not finished with.
type task struct {
	job           string // for a shard, its array's
	shard         int    // -1 for a merge
	state, reason string
	comment       string
}

// queue asks Slurm, and keeps no list of its own that a crash could leave stale. A folder's
// jobs share a name, and an array's comment has the shard that its task 0 stands for.
func queue(ctx context.Context, name string) (tasks []task, err error) {
	output, err := slurm(ctx, "", "squeue", "--all", "--noheader", "--array", "--name="+name, "--format=%F|%K|%T|%k|%r")
	if err != nil {
		return nil, err
	}
	for line := range strings.Lines(output) {
		fields := strings.SplitN(strings.TrimSpace(line), "|", 5)
		if len(fields) < 5 {
			return nil, fmt.Errorf("squeue printed %q; want five fields", line)
		}
		t := task{job: fields[0], shard: -1, state: fields[2], comment: fields[3], reason: fields[4]}
		if index, err := strconv.Atoi(fields[1]); err == nil {
			if _, err := fmt.Sscanf(t.comment, arrayComment, &t.shard); err != nil {
				return nil, fmt.Errorf("job %s has the comment %q; want the one that it was submitted with", t.job, t.comment)
			}
			t.shard += index
		}
		tasks = append(tasks, t)
	}
	return tasks, nil
}
