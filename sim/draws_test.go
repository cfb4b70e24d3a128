package sim

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/halley-risk/halley/internal/vec"
)

var _ rand.Source = (*Stream)(nil)

func tileAt(seed uint64, sampling Sampling, first int64, length int) *Tile {
	t := &Tile{seed: seed, sampling: sampling, kernel: vec.Available()[0]}
	t.reset(first, length)
	return t
}

func normalsAt(seed uint64, first int64, step, factor int) []float64 {
	z := make([]float64, tilePaths)
	tileAt(seed, Plain, first, tilePaths).Normals(z, step, factor)
	return z
}

// Seeded draws are public: a change here needs a new StreamVersion. The values
// were computed outside Go, from the layout in docs/methods.md.
func TestDrawsAreFrozen(t *testing.T) {
	tile := tileAt(0x0123456789abcdef, Plain, 1<<35, 2)
	z, u := tile.Vector(), tile.Vector()
	tile.Normals(z, 7, 3)
	tile.Uniforms(u, 7, 3)
	want := []float64{-0.7463743676248772, 2.2105564123007904, 0.5815430857979712, 0.6182059916751951}
	for i, got := range slices.Concat(z, u) {
		if math.Abs(got-want[i]) > 4*0x1p-52*math.Abs(want[i]) { // the kernels' stated 4 ulps
			t.Errorf("draw %d is %v, want %v", i, got, want[i])
		}
	}
	stream := tile.Stream(1)
	if got := [...]uint64{stream.Uint64(), stream.Uint64(), tile.Stream(1).Uint64()}; got != [...]uint64{0xa11f37143948e676, 0xb2d6536e9c22d6a, 0x24a62de8737f96} {
		t.Errorf("the stream gives %#x", got)
	}
}

func TestADrawDoesNotDependOnTheTileLength(t *testing.T) {
	for _, sampling := range []Sampling{Plain, Antithetic} {
		whole := make([]float64, tilePaths)
		tileAt(9, sampling, 512, tilePaths).Normals(whole, 1, 2)
		for length := 1; length < tilePaths; length++ {
			part := make([]float64, length)
			tileAt(9, sampling, 512, length).Normals(part, 1, 2)
			if !slices.Equal(part, whole[:length]) {
				t.Fatalf("%v: a tile of %d paths has other draws", sampling, length)
			}
		}
	}
}

func TestAntitheticPairsMirrorThePlainDraws(t *testing.T) {
	pairs, plain := tileAt(4, Antithetic, 1024, tilePaths), tileAt(4, Plain, 512, tilePaths)
	z, u, plainZ, plainU := pairs.Vector(), pairs.Vector(), plain.Vector(), plain.Vector()
	pairs.Normals(z, 3, 0)
	pairs.Uniforms(u, 3, 1)
	plain.Normals(plainZ, 3, 0)
	plain.Uniforms(plainU, 3, 1)
	for i := range tilePaths / 2 {
		if z[2*i] != plainZ[i] || z[2*i+1] != -plainZ[i] || u[2*i] != plainU[i] || u[2*i+1] != 1-plainU[i] {
			t.Fatalf("pair %d is not the mirrored plain draw", i)
		}
	}
}

func TestSeedRestartsAStream(t *testing.T) {
	stream := tileAt(1, Plain, 0, 4).Stream(3)
	stream.Uint64()
	stream.Seed(2)
	if stream.Uint64() != tileAt(2, Plain, 0, 4).Stream(3).Uint64() {
		t.Error("the reseeded stream is not that of the other seed")
	}
}

// requireChiSquare fails on a fit that is too bad, or too good, once in 5,000.
func requireChiSquare(t *testing.T, name string, observed, expected []float64) {
	t.Helper()
	var statistic float64
	for i := range observed {
		statistic += square(observed[i]-expected[i]) / expected[i]
	}
	if p := (distuv.ChiSquared{K: float64(len(observed) - 1)}).Survival(statistic); p < 1e-4 || p > 1-1e-4 {
		t.Errorf("%s: chi-square %.1f over %d cells has p = %.2g", name, statistic, len(observed), p)
	}
}

// 67 million draws put about 19 beyond 5 standard deviations on each side.
func TestNormalsFitOutToTheTails(t *testing.T) {
	const draws = 1 << 26
	edges := []float64{math.Inf(-1)}
	for x := -5.0; x <= 5; x += 0.25 {
		edges = append(edges, x)
	}
	edges = append(edges, math.Inf(1))
	observed, expected := make([]float64, len(edges)-1), make([]float64, len(edges)-1)
	tile := tileAt(0, Plain, 0, tilePaths)
	z := tile.Vector()
	for tile.first = 0; tile.first < draws; tile.first += tilePaths {
		tile.Normals(z, 0, 0)
		for _, x := range z {
			observed[min(max(int(4*x+64)-43, 0), len(observed)-1)]++
		}
	}
	for i := range expected {
		expected[i] = draws * (distuv.UnitNormal.CDF(edges[i+1]) - distuv.UnitNormal.CDF(edges[i]))
		if math.Abs(observed[i]-expected[i]) > 4.5*math.Sqrt(expected[i]) {
			t.Errorf("from %v to %v: %v draws, want %.1f", edges[i], edges[i+1], observed[i], expected[i])
		}
	}
	requireChiSquare(t, "all cells", observed, expected)
}

// Each pair of neighbours must fill a grid whose outer cells are 0.3% tails, and
// have no correlation between values or squares.
func TestNeighbouringDrawsAreIndependent(t *testing.T) {
	const tiles = 8192
	levels := []float64{0, 0.003, 0.05, 0.25, 0.5, 0.75, 0.95, 0.997, 1}
	var edges []float64
	for _, p := range levels[1 : len(levels)-1] {
		edges = append(edges, distuv.UnitNormal.Quantile(p))
	}
	for _, c := range []struct {
		name              string
		seed              uint64
		first             int64
		lag, step, factor int
		start             int // with a lag of 1, 0 pairs the two draws of one counter
	}{
		{name: "paths of one counter", lag: 1}, {name: "paths of two counters", lag: 1, start: 1},
		{name: "next tile", first: tilePaths}, {name: "paths 2^33 apart", first: 1 << 33},
		{name: "steps", step: 1}, {name: "factors", factor: 1}, {name: "seeds", seed: 1}, {name: "seeds 2^32 apart", seed: 1 << 32},
	} {
		size := len(levels) - 1
		observed, expected := make([]float64, size*size), make([]float64, size*size)
		var n, products, squares float64
		for tile := range int64(tiles) {
			first := 2 * tile * tilePaths
			x, y := normalsAt(0, first, 0, 0), normalsAt(c.seed, first+c.first, c.step, c.factor)
			for i := c.start; i+c.lag < tilePaths; i += 2 {
				a, b := x[i], y[i+c.lag]
				observed[size*sort.SearchFloat64s(edges, a)+sort.SearchFloat64s(edges, b)]++
				n, products, squares = n+1, products+a*b, squares+(a*a-1)*(b*b-1)/2
			}
		}
		for i := range expected {
			expected[i] = n * (levels[i/size+1] - levels[i/size]) * (levels[i%size+1] - levels[i%size])
		}
		requireChiSquare(t, c.name, observed, expected)
		if max(math.Abs(products), math.Abs(squares)) > 4*math.Sqrt(n) {
			t.Errorf("%s: correlations of %.1f and %.1f standard errors", c.name, products/math.Sqrt(n), squares/math.Sqrt(n))
		}
	}
}

func TestUniformsAndStreamsAreEven(t *testing.T) {
	const cells, tiles = 64, 1024
	uniforms, streams := make([]float64, cells), make([]float64, cells)
	for first := range int64(tiles) {
		tile := tileAt(0, Plain, first*tilePaths, tilePaths)
		u := tile.Vector()
		tile.Uniforms(u, 0, 0)
		for i := range u {
			uniforms[int(u[i]*cells)]++
			s := tile.Stream(i)
			streams[s.Uint64()>>62<<4|s.Uint64()>>62<<2|s.Uint64()>>62]++
		}
	}
	expected := slices.Repeat([]float64{tiles * tilePaths / cells}, cells)
	requireChiSquare(t, "uniforms", uniforms, expected)
	requireChiSquare(t, "streams", streams, expected)
}
