package sim

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/halley-risk/halley/internal/sobol"
	"github.com/halley-risk/halley/internal/vec"
)

type ranked struct {
	custom
	factors []Factor
}

func (m ranked) Factors() []Factor { return m.factors }

type drawFunc func(t *Tile, dst []float64, step, factor int)

// drawsAt returns the draws of factor 3, by step and path, asked for in the given order.
func drawsAt(t *testing.T, c Config, draw drawFunc, factors []Factor, steps []int) map[int][]float64 {
	t.Helper()
	kept := map[int][]float64{}
	for _, step := range steps {
		kept[step] = make([]float64, c.Paths)
	}
	body := custom{nil, func(t *Tile) {
		for _, step := range steps {
			draw(t, kept[step][t.FirstPath():], step, 3)
		}
	}}
	if factors == nil {
		mustRun(t, body, c)
	} else {
		mustRun(t, ranked{body, factors}, c)
	}
	return kept
}

func upTo(n int) (list []int) {
	for i := range n {
		list = append(list, i)
	}
	return list
}

// The first two dimensions put one point in every box of the right area.
func TestEachScrambleOfAnUnrankedModelIsANet(t *testing.T) {
	const level = 7
	u := drawsAt(t, Config{Paths: scrambles << level, Sampling: Sobol, Seed: 5}, (*Tile).Uniforms, nil, []int{1 << 30, 7})
	for across := range level + 1 {
		boxes := map[[3]int]bool{}
		for path, x := range u[7] {
			boxes[[3]int{path % scrambles, int(math.Ldexp(x, across)), int(math.Ldexp(u[1<<30][path], level-across))}] = true
		}
		if len(boxes) != scrambles<<level {
			t.Errorf("2^%d boxes across: %d hold a point, want %d", across, len(boxes), scrambles<<level)
		}
	}
}

func TestDrawsPastTheLastDimensionArePlain(t *testing.T) {
	factors, steps := []Factor{{Number: 3, Steps: 5000}}, []int{sobol.Dimensions - 1, sobol.Dimensions}
	got := drawsAt(t, Config{Paths: 300, Sampling: Sobol}, (*Tile).Normals, factors, steps)
	plain := drawsAt(t, Config{Paths: 300}, (*Tile).Normals, factors, steps)
	if slices.Equal(got[steps[0]], plain[steps[0]]) || !slices.Equal(got[steps[1]], plain[steps[1]]) {
		t.Error("the change to plain draws is not at the last dimension")
	}
}

func TestFactorsTakeDimensionsInTurns(t *testing.T) {
	l, err := newLayout(t.Context(), ranked{factors: []Factor{{Number: 9, Steps: 1, Minor: true}, {Number: 1, Steps: 4, Bridge: true}, {Number: 2, Steps: 2, Uniform: true}}}, Portable)
	if err != nil {
		t.Fatal(err)
	}
	for want, a := range []address{{0, 1, 0}, {0, 2, uniformDomain}, {2, 1, 0}, {1, 2, uniformDomain}, {1, 1, 0}, {3, 1, 0}, {0, 9, 0}} {
		if got, ok := l.dimensions[a]; !ok || got != want {
			t.Errorf("%+v has dimension %d, want %d", a, got, want)
		}
	}
	for want, factors := range map[string][]Factor{
		"factor -1": {{Number: -1}}, "-2 steps": {{Steps: -2}}, "twice": {{Steps: 1}, {Steps: 2}}, "only for normals": {{Uniform: true, Bridge: true}},
	} {
		if _, err := Run(t.Context(), ranked{factors: factors}, Config{Paths: 1, Sampling: Sobol}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestBridgedDrawsAreIndependentNormalsWhoseSumIsTheFirstDimension(t *testing.T) {
	const steps, paths = 11, 20_000
	config, bridged := Config{Paths: paths, Sampling: Sobol}, []Factor{{Number: 3, Steps: steps, Bridge: true}}
	z := drawsAt(t, config, (*Tile).Normals, bridged, upTo(steps+1))
	for i := range steps + 1 {
		for j := range i + 1 {
			want := float64(1 - min(i-j, 1))
			if got := stat.Covariance(z[i], z[j], nil); math.Abs(got-want) > 4*math.Sqrt(2.0/paths) { // plain standard errors
				t.Errorf("steps %d and %d have a covariance of %v", i, j, got)
			}
		}
	}
	for path, first := range drawsAt(t, config, (*Tile).Normals, nil, []int{0})[0] {
		var sum float64
		for step := range steps {
			sum += z[step][path]
		}
		if math.Abs(sum-first*math.Sqrt(steps)) > 1e-13 { // a few dozen roundings
			t.Fatalf("path %d sums to %v, and its first dimension is %v", path, sum, first)
		}
	}
	// Neither the order of asking, nor the run's length, nor the kernel changes a draw.
	for _, k := range vec.Available() {
		order := append(rand.New(rand.NewPCG(1, uint64(k))).Perm(steps), 0, steps-1)
		for step, got := range drawsAt(t, Config{Paths: 777, Sampling: Sobol, Kernel: Kernel(k)}, (*Tile).Normals, bridged, order) {
			if !slices.Equal(got, z[step][:777]) {
				t.Errorf("%v: step %d differs in the order %v", k, step, order)
			}
		}
	}
	plain := drawsAt(t, Config{Paths: 99}, (*Tile).Normals, bridged, []int{4})
	if !slices.Equal(plain[4], drawsAt(t, Config{Paths: 99}, (*Tile).Normals, nil, []int{4})[4]) {
		t.Error("a bridge changed plain draws")
	}
}

func TestTheSequenceStartsAfreshAfter2To32Points(t *testing.T) {
	l, err := newLayout(t.Context(), modelOf(same), Portable)
	if err != nil {
		t.Fatal(err)
	}
	tile := Tile{sampling: Sobol, kernel: vec.Portable, sobol: newSobolSource(l)}
	at := func(path int64) []float64 {
		tile.reset(path, tilePaths)
		z := make([]float64, tilePaths)
		tile.Normals(z, 0, 0)
		return z
	}
	if first, later, again := at(0), at(scrambles<<32), at(0); slices.Equal(first, later) || !slices.Equal(first, again) {
		t.Error("a later round repeats the first, or changes it")
	}
}

func TestTheStandardErrorIsThatOfTheScramblesMeans(t *testing.T) {
	for _, paths := range []int64{2, 31, 32 * 40, 32 * 333} {
		model := modelOf(func(z float64) float64 { return 1e3 + put0(z) }).keeping(paths)
		s := mustRun(t, model, Config{Paths: paths, Sampling: Sobol, Seed: 2})[0]
		means := make([]float64, min(paths, scrambles))
		for path, x := range model.kept[0] {
			means[path%scrambles] += (x - 1e3) / float64(int(paths)/len(means))
		}
		if s.Scrambles != len(means) {
			t.Errorf("%d paths have %d scrambles", paths, s.Scrambles)
		}
		// The offset of 1,000 costs about six digits of so small an error.
		requireClose(t, "standard error", s.StdError, stat.StdErr(stat.StdDev(means, nil), float64(len(means))), 1e-8)
	}
	constant := modelOf(func(float64) float64 { return 0.3 })
	if s := mustRun(t, constant, Config{Paths: 5003, Sampling: Sobol})[0]; s.StdError != 0 || s.Mean != 0.3 {
		t.Errorf("a constant gives %+v", s)
	}
	if s := mustRun(t, constant, Config{Paths: 1, Sampling: Sobol})[0]; !math.IsInf(s.StdError, 1) {
		t.Errorf("one path gives %+v", s)
	}
}

// The threshold leaves a fiftieth of a stratum on one side, so in half of all runs no
// scramble has a point there.
func TestScramblesThatAllAgreeOnAChanceStillGiveAnError(t *testing.T) {
	const points, runs, chance = 64, 200, 10.02 / 64
	threshold := distuv.UnitNormal.Quantile(chance)
	model := modelOf(func(z float64) float64 { return max(math.Copysign(1, threshold-z), 0) })
	var missed int
	for seed := range uint64(runs) {
		if s := mustRun(t, model, Config{Paths: points * scrambles, Seed: seed, Sampling: Sobol})[0]; math.Abs(s.Mean-chance) > t975*s.StdError {
			missed++
		}
	}
	if missed > runs/20 {
		t.Errorf("%d of %d intervals miss", missed, runs)
	}
}

func TestRunUntilEqualsARunOfItsLengthAndRepeatsNoPath(t *testing.T) {
	model := modelOf(same, math.Round)
	for _, sampling := range []Sampling{Plain, Antithetic, Sobol} {
		for _, c := range []struct{ least, limit, want int64 }{{1, 99, 99}, {16_000, 1e9, 16_384}, {260_000, 1e9, 262_144}, {1e9, 20_001, 20_001}} {
			var done int64
			config := Config{Paths: c.limit, Sampling: sampling, Workers: 1, Progress: func(paths int) { done += int64(paths) }}
			got, err := RunUntil(t.Context(), model, config, func(s []Summary) bool { return s[0].Paths >= c.least })
			if err != nil || done != c.want || fingerprint(t, got) != fingerprint(t, mustRun(t, model, Config{Paths: c.want, Sampling: sampling, Workers: 3})) {
				t.Errorf("%v, %+v: %d paths were simulated, or the summaries differ (%v)", sampling, c, done, err)
			}
		}
	}
}

// The file also holds the Sobol draws themselves to what they were.
func TestFormat2StillOpens(t *testing.T) {
	model, config := modelOf(math.Round, func(z float64) float64 { return max(z, 2) }), Config{Paths: 200, Seed: 1, Sampling: Sobol}
	data, err := os.ReadFile("testdata/format2-200-paths.bin")
	if err != nil {
		t.Fatal(err)
	}
	got, err := loaded(t, data).Summaries()
	if err != nil || fingerprint(t, got) != fingerprint(t, mustRun(t, model, config)) || !bytes.Equal(data, saved(t, mustShard(t, model, config, 0, 1))) {
		t.Errorf("the stored summaries differ from a new run's (%v)", err)
	}
	for i := range data {
		flipped := slices.Clone(data)
		flipped[i] ^= 0x81
		if s := new(Shard); i%3 == 0 && s.UnmarshalBinary(resealed(flipped)) == nil { // may load, but must not crash
			if summaries, err := s.Summaries(); err == nil {
				fingerprint(t, summaries)
			}
		}
	}
}
