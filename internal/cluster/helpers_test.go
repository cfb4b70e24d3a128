package cluster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/report"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/scenario"
	"github.com/halley-risk/halley/sim"
)

// A study is a built-in example's name, and then keys to set.
type study []string

var small = study{"rate-paths", "years=2", "simulation.paths=9001"}

func (s study) with(sets ...string) study { return append(s[:len(s):len(s)], sets...) }

func (s study) plan(t testing.TB) *scenario.Plan {
	t.Helper()
	var overrides []scenario.Override
	for _, set := range s[1:] {
		key, value, _ := strings.Cut(set, "=")
		overrides = append(overrides, scenario.Override{Flag: "--set", Key: key, Value: value})
	}
	plan, err := scenario.Load(t.Context(), s[0], overrides)
	must(t, err)
	return plan
}

func (s study) unbroken(t testing.TB) *result.Result {
	t.Helper()
	r, err := s.plan(t).Run(t.Context(), sim.Config{}, "test")
	must(t, err)
	return r
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A site is a folder as successive processes see it, with the warnings that they gave.
type site struct {
	t        *testing.T
	dir      string
	version  string
	warnings []string
}

func newSite(t *testing.T) *site { return &site{t: t, dir: t.TempDir(), version: "test"} }

func (s *site) folder() *Folder {
	return &Folder{Dir: s.dir, Version: s.version, Warn: func(text string) { s.warnings = append(s.warnings, text) }}
}

func (s *site) take(ctx context.Context, plan *scenario.Plan, shard, shards int) (*Share, error) {
	f := s.folder()
	if err := f.Freeze(ctx, Request{Plan: plan, Shards: shards}); err != nil {
		return nil, err
	}
	return f.Take(shard, time.Hour)
}

func (s *site) compute(of study, shard, shards int) error {
	plan := of.plan(s.t)
	share, err := s.take(s.t.Context(), plan, shard, shards)
	if err != nil {
		return err
	}
	return share.Compute(s.t.Context(), plan, sim.Config{})
}

func (s *site) computeAll(of study, shards int) *site {
	s.t.Helper()
	for shard := range shards {
		must(s.t, s.compute(of, shard, shards))
	}
	return s
}

// run is cancelled after some paths, unless that is 0. It also returns the paths simulated.
func (s *site) run(of study, stopAfter int64) (*result.Result, int64, error) {
	ctx, cancel := context.WithCancel(s.t.Context())
	defer cancel()
	plan := of.plan(s.t)
	share, err := s.take(ctx, plan, 0, 1)
	if err != nil {
		return nil, 0, err
	}
	var paths atomic.Int64
	r, err := share.Run(ctx, plan, sim.Config{Workers: 2, Progress: func(more int) {
		if paths.Add(int64(more)) >= stopAfter && stopAfter > 0 {
			cancel()
		}
	}})
	return r, paths.Load(), err
}

func (s *site) merge() (*result.Result, error) {
	f := s.folder()
	plan, err := f.Open(s.t.Context())
	if err != nil {
		return nil, err
	}
	return f.Merge(s.t.Context(), plan, sim.Config{})
}

func (s *site) path(name string) string { return s.folder().path(name) }

func (s *site) warned(of string) bool { return strings.Contains(strings.Join(s.warnings, "\n"), of) }

func (s *site) edit(name string, change func([]byte) []byte) {
	s.t.Helper()
	data, err := os.ReadFile(s.path(name))
	must(s.t, err)
	must(s.t, os.WriteFile(s.path(name), change(data), 0o600))
}

// figures is all that a report shows, but for the run record.
func figures(r *result.Result) string {
	text := fmt.Sprintf("%s %q %q %+v %+v %+v", report.Digest(r.Tables), r.Headlines, r.Caveat, r.Charts(), r.Assumptions, r.Run.CrossCheck)
	return address.ReplaceAllString(text, "")
}

var address = regexp.MustCompile(`0x[0-9a-f]+`)

func requireRefusal(t *testing.T, err error, want string) {
	t.Helper()
	if _, bad := errors.AsType[*input.Error](err); !bad || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want bad input with %q", err, want)
	}
}
