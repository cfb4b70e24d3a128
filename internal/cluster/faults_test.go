package cluster

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/halley-risk/halley/sim"
)

const middlePiece = "shard-1-of-3/0.piece"

// rewrite changes a piece under a sound checksum, as another build would have written it.
func (s *site) rewrite(name string, change func(*piece)) {
	s.t.Helper()
	f := s.folder()
	must(s.t, f.readManifest())
	p, err := f.readPiece(s.path(name))
	must(s.t, err)
	change(&p)
	must(s.t, f.writePiece(p))
}

func TestMergeNamesWhatIsWrong(t *testing.T) {
	copyFrom := func(other *site, from, to string) func(*site) {
		return func(s *site) {
			must(t, os.RemoveAll(s.path(to)))
			must(t, os.CopyFS(s.path(to), os.DirFS(other.path(from))))
		}
	}
	whole := newSite(t).computeAll(small, 3)
	for _, c := range []struct {
		want  string
		spoil func(*site)
	}{
		{"shard 1 of 3 is missing", func(s *site) { must(t, os.RemoveAll(s.path("shard-1-of-3"))) }},
		{"shards 1-2 of 3 are missing", func(s *site) {
			must(t, os.Remove(s.path(middlePiece)))
			must(t, os.Remove(s.path("shard-2-of-3/end.piece")))
		}},
		{"shard 1 of 3 is missing, unfinished", func(s *site) { s.rewrite(middlePiece, func(p *piece) { p.Finished = false }) }},
		{"this piece repeats", copyFrom(whole, "shard-0-of-3", "shard-1-of-3")},
		{"this piece repeats", copyFrom(whole, "shard-0-of-3", "copy of shard-0-of-3")},
		{"0.piece: this piece is of another run", copyFrom(newSite(t).computeAll(small.with("simulation.seed=2"), 3), "shard-1-of-3", "shard-1-of-3")},
		{"split into 2 shards", copyFrom(newSite(t).computeAll(small, 2), "shard-1-of-2", "shard-1-of-2")},
		{"made by another build, version test,", func(s *site) { s.rewrite(middlePiece, func(p *piece) { p.Fingerprint = "other" }) }},
		{"runs other simulations", func(s *site) { s.rewrite("shard-1-of-3/end.piece", func(p *piece) { p.Simulation = 0 }) }},
		{"the shard has format 2", func(s *site) { s.rewrite(middlePiece, func(p *piece) { p.Format++ }) }},
		{"the checkpoint has format 2", func(s *site) {
			s.edit(manifestName, func(data []byte) []byte { return bytes.Replace(data, []byte(`"format": 1`), []byte(`"format": 2`), 1) })
		}},
		{manifestName + " is damaged", func(s *site) {
			s.edit(manifestName, func(data []byte) []byte { return bytes.Replace(data, []byte("9001"), []byte("9002"), 1) })
		}},
		{"is missing or damaged", func(s *site) { must(t, os.RemoveAll(s.path("inputs"))) }},
	} {
		s := newSite(t)
		must(t, os.CopyFS(s.dir, os.DirFS(whole.dir)))
		c.spoil(s)
		_, err := s.merge()
		requireRefusal(t, err, c.want)
	}
}

func TestWhateverIsDamagedIsNamedAndMadeAgain(t *testing.T) {
	of := small.with("sweep={rates.speed: [0.05, 0.1]}")
	s, want := newSite(t), figures(of.unbroken(t))
	_, _, err := s.run(of, 0)
	must(t, err)
	for name, redone := range map[string]int64{
		"shard-0-of-1/1.piece": 9001, "shard-0-of-1/end.piece": 0, manifestName: 0, "inputs/" + of.plan(t).Inputs[1].SHA256: 0,
	} {
		for _, damage := range []func([]byte) []byte{
			func(data []byte) []byte { return data[:len(data)/2] },
			func(data []byte) []byte { data[len(data)/2] ^= 1; return data },
			func([]byte) []byte { return nil },
		} {
			s.warnings = nil
			s.edit(name, damage)
			if _, err := s.merge(); err == nil {
				t.Errorf("a damaged %s was merged", name)
			}
			s.warnings = nil
			got, paths, err := s.run(of, 0)
			if must(t, err); figures(got) != want || paths != redone || !s.warned(filepath.FromSlash(name)+" is damaged") {
				t.Errorf("a damaged %s cost %d paths, with the warnings %q", name, paths, s.warnings)
			}
		}
	}
}

func TestAnotherRunIsRefused(t *testing.T) {
	curve := filepath.Join(t.TempDir(), "curve.csv")
	must(t, os.WriteFile(curve, []byte("maturity,rate\n1,0.01\n5,0.02\n"), 0o600))
	of, s := small.with("rates.curve="+curve), newSite(t)
	must(t, s.compute(of, 0, 2))
	for want, other := range map[string]study{
		"simulation.seed is 1 there and 2 here": of.with("simulation.seed=2"),
		"percentiles is a list of 5 there":      of.with("percentiles=[50]"),
		"it read rate-paths/scenario.yaml":      {"savings-floor"},
		"a run to a tolerance cannot be split":  of.with("simulation.tolerance=0.1"),
	} {
		requireRefusal(t, s.compute(other, 1, 2), want)
	}
	requireRefusal(t, s.compute(of, 1, 3), "in 2 shards, not 3")
	must(t, s.compute(of.with("simulation.paths=9_001", "simulation.seed=1"), 1, 2)) // only spelled otherwise

	s.rewrite("shard-1-of-2/0.piece", func(p *piece) { p.Fingerprint = "other" })
	requireRefusal(t, s.compute(of, 1, 2), "made by another build")

	must(t, os.WriteFile(curve, []byte("maturity,rate\n1,0.01\n5,0.03\n"), 0o600))
	requireRefusal(t, s.compute(of, 1, 2), "curve.csv, which has changed")
	must(t, os.Remove(s.path(manifestName)))
	requireRefusal(t, s.compute(of, 1, 2), "this piece is of another run")
}

func TestShardsOfAnotherVersionAreDeclared(t *testing.T) {
	s := newSite(t)
	must(t, s.compute(small, 0, 2))
	s.version = "later"
	must(t, s.compute(small, 1, 2))
	r, err := s.merge()
	if must(t, err); !slices.ContainsFunc(r.Run.Warnings, func(w string) bool { return strings.Contains(w, "from version test of Halley") }) || len(r.Run.SavedWork) != 2 {
		t.Errorf("the record is %+v", r.Run)
	}
}

func TestAShardHasOneWriter(t *testing.T) {
	s, plan := newSite(t), small.plan(t)
	first, err := s.take(t.Context(), plan, 0, 2)
	must(t, err)
	if err := s.compute(small, 0, 2); err == nil || !strings.Contains(err.Error(), "in use by another process") {
		t.Errorf("a second writer got %v", err)
	}
	must(t, s.compute(small, 1, 2))
	must(t, first.Compute(t.Context(), plan, sim.Config{}))
	must(t, s.compute(small, 0, 2))
}

// Some shared file systems grant a lock to one process on each node.
func TestTwoWritersWithoutALockLeaveSoundPieces(t *testing.T) {
	of, s := small.with("simulation.paths=40000"), newSite(t)
	failures := make(chan error)
	var shares []*Share
	for range 2 {
		share, err := s.take(t.Context(), of.plan(t), 0, 1)
		must(t, err)
		share.unlock()
		share.unlock, share.pace.every = func() {}, 1
		shares = append(shares, share)
	}
	for _, share := range shares {
		plan := of.plan(t)
		go func() { failures <- share.Compute(t.Context(), plan, sim.Config{}) }()
	}
	must(t, <-failures)
	must(t, <-failures)
	got, err := s.merge()
	if must(t, err); figures(got) != figures(of.unbroken(t)) || len(s.warnings) > 0 {
		t.Errorf("the merge differs, or warns %q", s.warnings)
	}
}
