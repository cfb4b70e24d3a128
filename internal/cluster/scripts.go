package cluster

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

const arrayComment = "first-shard-%d"

// A job is one call of sbatch. Options are passed as arguments, not as #SBATCH lines,
// which could not hold every path.
type job struct {
	title   string
	options []string
	script  string
}

// quote keeps a word whole in any POSIX shell, line breaks included.
func quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return strings.Join(quoted, " ")
}

// The trap makes the shell wait while Halley saves. Slurm requeues by itself only after
// a node fails or a job is preempted, so the script asks for the rest.
const scriptLayout = `#!/bin/sh
stopped=
trap 'stopped=yes' TERM
cpus=${SLURM_CPUS_ON_NODE:-1}
export GOMAXPROCS="$cpus"
job=%s
%s
status=$?
%scase $status in 0 | 2 | 3) exit $status ;; esac
if [ -z "$stopped" ] && [ "${SLURM_RESTART_COUNT:-0}" -lt %d ] &&
  [ "$(squeue --noheader --jobs="$job" --format=%%T)" = RUNNING ]; then
  echo "halley ended with status $status; requeueing $job" >&2
  scontrol requeue "$job"
fi
exit $status
`

func (s *submission) arrayJob(shards []int, offset int) job {
	log := "shard-%a.log"
	if offset > 0 {
		log = fmt.Sprintf("shard-%d+%%a.log", offset)
	}
	command := fmt.Sprintf(`%s run --checkpoint %s --shard "$((%d + SLURM_ARRAY_TASK_ID))/%d" --workers "$cpus"`, quote(s.Program), quote(s.dir), offset, s.folder.Shards)
	if s.Every > 0 {
		command += " --checkpoint-every " + quote(s.Every.String())
	}
	return job{
		title:   "shards " + ranges(shards, 0),
		options: s.options(log, fmt.Sprintf(arrayComment, offset), "--array="+ranges(shards, offset)),
		// The last task's own job number is the whole array's.
		script: fmt.Sprintf(scriptLayout, "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID", command, "", s.Retries),
	}
}

// mergeJob follows the arrays however they end. If a shard failed, the merge names it,
// where one that needed their success would stay in the queue for ever.
func (s *submission) mergeJob(arrays []string) job {
	var after []string
	if len(arrays) > 0 {
		after = append(after, "--dependency=afterany:"+strings.Join(arrays, ":"))
	}
	draft := s.printed() + ".draft"
	command := fmt.Sprintf(`%s merge %s --workers "$cpus" >%s`, quote(s.Program), quote(s.mergeArguments()...), quote(draft))
	keep := fmt.Sprintf("case $status in 0 | 3) mv %s || status=1 ;; esac\n", quote(draft, s.printed()))
	return job{"the merge", s.options("merge.log", s.mergeTag(), after...), fmt.Sprintf(scriptLayout, "$SLURM_JOB_ID", command, keep, s.Retries)}
}

func (s *submission) options(log, comment string, own ...string) []string {
	options := []string{"--requeue", "--nodes=1", "--ntasks=1"}
	for _, o := range [][2]string{{"partition", s.Partition}, {"account", s.Account}, {"time", s.Time}} {
		if o[1] != "" {
			options = append(options, "--"+o[0]+"="+o[1])
		}
	}
	if s.CPUs > 0 {
		options = append(options, fmt.Sprint("--cpus-per-task=", s.CPUs))
	}
	// The last of two options counts, and these must.
	return slices.Concat(options, s.Options, []string{
		"--parsable", "--job-name=" + s.name, "--comment=" + comment, "--chdir=" + s.dir, "--open-mode=append", "--output=" + logPattern(s.slurmDir(), log),
	}, own)
}

// logPattern keeps Slurm from reading a folder's name as a pattern. A backslash anywhere
// switches patterns off, so the tasks then share one log.
func logPattern(dir, log string) string {
	if strings.Contains(dir, `\`) {
		return filepath.Join(strings.ReplaceAll(dir, `\`, `\\`), strings.ReplaceAll(log, "%a", "all"))
	}
	return filepath.Join(strings.ReplaceAll(dir, "%", "%%"), log)
}
