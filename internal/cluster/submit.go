package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/report"
)

// ResultName is the file in the folder that the merge of a submitted run writes.
const ResultName = "result.json"

// Slurm says how to run a folder's shards and their merge. Zero values leave it to the cluster.
type Slurm struct {
	Partition, Account, Time string
	CPUs, Retries            int
	Every                    time.Duration // between saves
	Options                  []string      // more for sbatch
	Program                  string        // on the nodes; by default, a copy of this one in the folder
	Files                    []string      // that the merge writes beside ResultName, as absolute paths
	Print                    []string      // the merge's flags for its standard output
}

type submission struct {
	Slurm
	folder    *Folder
	dir, name string // an absolute path, and the jobs' name
}

func (f *Folder) submission(how Slurm) (*submission, error) {
	dir, err := filepath.Abs(f.Dir)
	if err != nil {
		return nil, err
	}
	// The jobs' name must not depend on the way that the folder was reached.
	known := dir
	if resolved, err := filepath.EvalSymlinks(dir); err == nil {
		known = resolved
	}
	return &submission{Slurm: how, folder: f, dir: dir, name: "halley-" + shortHash(known, f.ID, fmt.Sprint(f.Shards))}, nil
}

func shortHash(words ...string) string { return input.Hash([]byte(quote(words...)))[:12] }

func (s *submission) slurmDir() string { return filepath.Join(s.dir, "slurm") }

func (s *submission) files() []string {
	own := filepath.Join(s.dir, ResultName)
	return append([]string{own}, slices.DeleteFunc(slices.Clone(s.Files), func(file string) bool { return samePath(file, own) })...)
}

// samePath sees through links to folders.
func samePath(a, b string) bool {
	first, err := os.Stat(filepath.Dir(a))
	second, otherErr := os.Stat(filepath.Dir(b))
	return a == b || err == nil && otherErr == nil && os.SameFile(first, second) && filepath.Base(a) == filepath.Base(b)
}

func (s *submission) mergeArguments() []string {
	arguments := append([]string{s.dir}, s.Print...)
	for _, file := range s.files() {
		arguments = append(arguments, "--out", file)
	}
	return arguments
}

// mergeTag tells merges with different outputs apart.
func (s *submission) mergeTag() string { return "merge-" + shortHash(s.mergeArguments()...) }

// printed is the merge's standard output, which has this name only once it has written all else.
func (s *submission) printed() string { return filepath.Join(s.slurmDir(), s.mergeTag()+".out") }

func (s *submission) merged() bool {
	return !slices.ContainsFunc(append(s.files(), s.printed()), func(file string) bool { _, err := os.Stat(file); return err != nil })
}

// done trusts only the folder's own result. Another run may have written over any other
// file, and a merge is quick.
func (s *submission) done() bool {
	data, err := os.ReadFile(s.files()[0])
	return s.merged() && len(s.files()) == 1 && err == nil && json.Valid(data)
}

// A backlog is what is neither done nor queued.
type backlog struct {
	arrays []job
	merge  bool
	after  []string // arrays in the queue, which a new merge must follow
	stale  []string // merges in the queue, which a new one replaces
	queued int      // tasks
}

// backlog looks at the queue first, so that a task that ends meanwhile is not missed by both.
func (s *submission) backlog(ctx context.Context, dryRun bool) (b backlog, err error) {
	size, err := arraySize(ctx)
	var tasks []task
	if err == nil {
		tasks, err = queue(ctx, s.name)
	}
	if err != nil && !dryRun {
		return b, err
	} else if err != nil && !errors.Is(err, exec.ErrNotFound) {
		s.folder.Warn(fmt.Sprintf("%v; so these scripts take the queue to be empty", err))
	}
	found, err := s.folder.survey(ctx)
	if err != nil {
		return b, err
	}
	for _, path := range found.damaged {
		s.folder.Warn(path + " is damaged")
	}
	queued, mergeQueued := map[int]bool{}, false
	for _, t := range tasks {
		if queued[t.shard] = true; t.shard < 0 {
			b.stale, mergeQueued = append(b.stale, t.job), mergeQueued || t.comment == s.mergeTag()
		} else if !slices.Contains(b.after, t.job) {
			b.after = append(b.after, t.job)
		}
	}
	for wanted := slices.DeleteFunc(found.lacking, func(shard int) bool { return queued[shard] }); len(wanted) > 0; {
		offset := wanted[0] / size * size
		n, _ := slices.BinarySearch(wanted, offset+size)
		b.arrays, wanted = append(b.arrays, s.arrayJob(wanted[:n], offset)), wanted[n:]
	}
	b.queued, b.merge = len(tasks), len(b.arrays) > 0 || !mergeQueued && !s.done()
	return b, nil
}

// Submit hands Slurm the shards that are neither done nor queued, and a merge to follow them.
func (f *Folder) Submit(ctx context.Context, how Slurm, tell func(string)) error {
	s, err := f.submission(how)
	if err != nil {
		return err
	}
	unlock, err := f.lock(s.slurmDir())
	if err != nil {
		return err
	}
	defer unlock()
	if err := s.chooseProgram(true); err != nil {
		return err
	}
	b, err := s.backlog(ctx, false)
	if err != nil {
		return err
	} else if !b.merge {
		tell(b.nothingMissing())
		return nil
	}
	// An old merge goes first: were this process to die, it would pass for one that follows the new arrays.
	if len(b.stale) > 0 {
		if _, err := slurm(ctx, "", append([]string{"scancel", "--quiet"}, b.stale...)...); err != nil {
			return err
		}
	}
	if err := os.Remove(s.printed()); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	send := func(j job) error {
		output, err := slurm(ctx, j.script, append([]string{"sbatch"}, j.options...)...)
		if err != nil {
			return fmt.Errorf("submitting %s: %w; the same command submits what is still missing", j.title, err)
		}
		id, _, _ := strings.Cut(strings.TrimSpace(output), ";")
		b.after = append(b.after, id)
		tell(fmt.Sprintf("Submitted %s as job %s.", j.title, id))
		return nil
	}
	for _, j := range b.arrays {
		if err := send(j); err != nil {
			return err
		}
	}
	return send(s.mergeJob(b.after))
}

func (b backlog) nothingMissing() string {
	if b.queued > 0 {
		return "Nothing to submit: all that is not done is in the queue."
	}
	return "Nothing to submit: the run is done."
}

// DryRun prints what Submit would run, and changes nothing.
func (f *Folder) DryRun(ctx context.Context, how Slurm, w io.Writer) error {
	s, err := f.submission(how)
	if err == nil {
		err = s.chooseProgram(false)
	}
	if err != nil {
		return err
	}
	b, err := s.backlog(ctx, true)
	if err != nil {
		return err
	} else if !b.merge {
		_, err = fmt.Fprintln(w, "#", b.nothingMissing())
		return err
	}
	var text strings.Builder
	if len(b.stale) > 0 {
		fmt.Fprintf(&text, "scancel %s\n\n", strings.Join(b.stale, " "))
	}
	for i := range b.arrays {
		b.after = append(b.after, fmt.Sprint("ARRAY", i+1))
	}
	for _, j := range append(b.arrays, s.mergeJob(b.after)) {
		fmt.Fprintf(&text, "# %s\nsbatch %s <<'SCRIPT'\n%sSCRIPT\n\n", j.title, report.ShellLine(j.options), j.script)
	}
	_, err = io.WriteString(w, text.String())
	return err
}
