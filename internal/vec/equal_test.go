package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"
)

// A loop runs one method on a destination, three operands and three scalars.
// The operands are twice as long as the destination.
type loop struct {
	name string
	run  func(k Kernel, dst, x, y, z []float64, a, b, c float64)
}

func counterOf(b, c float64) Counter { return Counter{math.Float64bits(b), math.Float64bits(c)} }

func bitsOf(x []float64) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(x))), len(x))
}

// into tests a loop that writes several slices, by making the destination one of four.
func into(written int, run func(k Kernel, s [4][]float64, y, z []float64, a, c float64)) func(k Kernel, dst, x, y, z []float64, a, b, c float64) {
	return func(k Kernel, dst, x, y, z []float64, a, _, c float64) {
		n := len(dst)
		s := [4][]float64{slices.Clone(x[:n]), slices.Clone(x[n:]), slices.Clone(y[n:]), slices.Clone(z[n:])}
		s[written] = dst
		run(k, s, y, z, a, c)
	}
}

func topUp(k Kernel, s [4][]float64, y, z []float64, a, _ float64) {
	k.TopUp(s[0], s[1], s[2], s[3], y, z, a)
}

func pay(k Kernel, s [4][]float64, y, _ []float64, a, c float64) {
	k.GrowAndPay(s[0], s[3], s[1], y, a, c)
}

func payTwo(k Kernel, s [4][]float64, y, z []float64, a, c float64) {
	k.GrowAndPayTwo(s[0], s[3], s[1], y, s[2], z, a, c)
}

func surviveBoth(k Kernel, s [4][]float64, y, z []float64, a, c float64) {
	k.SurviveBoth(Cohort{s[0], a, c}, Cohort{s[1], c, 0.25}, s[2], s[3], y, z, a)
}

var loops = []loop{
	{"Uniforms", func(k Kernel, dst, _, _, _ []float64, a, b, c float64) {
		k.Uniforms(dst, math.Float64bits(a), counterOf(b, c))
	}},
	{"Normals", func(k Kernel, dst, _, _, _ []float64, a, b, c float64) {
		k.Normals(dst, math.Float64bits(a), counterOf(b, c))
	}},
	{"Scramble", func(k Kernel, dst, x, y, _ []float64, a, _, _ float64) {
		k.Scramble(dst, uint32(math.Float64bits(a)), bitsOf(x[:len(dst)]), bitsOf(y[:len(dst)]))
	}},
	{"NormalQuantile", func(k Kernel, dst, x, _, _ []float64, _, _, _ float64) { k.NormalQuantile(dst, x) }},
	{"Mirror", func(k Kernel, dst, x, _, _ []float64, _, _, c float64) { k.Mirror(dst, x, c) }},
	{"PairMeans", func(k Kernel, dst, x, _, _ []float64, _, _, _ float64) { k.PairMeans(dst, x) }},
	{"Exp", func(k Kernel, dst, x, _, _ []float64, a, _, c float64) { k.Exp(dst, a, x, c) }},
	{"Exp2", func(k Kernel, dst, x, y, _ []float64, a, b, c float64) { k.Exp2(dst, a, x, b, y, c) }},
	{"Log", func(k Kernel, dst, x, _, _ []float64, _, _, _ float64) { k.Log(dst, x) }},
	{"QuadraticExponential", func(k Kernel, dst, x, y, z []float64, _, _, _ float64) { k.QuadraticExponential(dst, x, y, z) }},
	{"Linear", func(k Kernel, dst, x, _, _ []float64, a, _, c float64) { k.Linear(dst, a, x, c) }},
	{"Linear2", func(k Kernel, dst, x, y, _ []float64, a, b, c float64) { k.Linear2(dst, a, x, b, y, c) }},
	{"Linear2InPlace", func(k Kernel, dst, _, y, _ []float64, a, b, c float64) { k.Linear2(dst, a, dst, b, y, c) }},
	{"Mul", func(k Kernel, dst, x, y, _ []float64, _, _, _ float64) { k.Mul(dst, x, y) }},
	{"Div", func(k Kernel, dst, x, y, _ []float64, _, _, _ float64) { k.Div(dst, x, y) }},
	{"Min", func(k Kernel, dst, x, y, _ []float64, _, _, _ float64) { k.Min(dst, x, y) }},
	{"Max", func(k Kernel, dst, x, y, _ []float64, _, _, _ float64) { k.Max(dst, x, y) }},
	{"Sqrt", func(k Kernel, dst, x, _, _ []float64, _, _, _ float64) { k.Sqrt(dst, x) }},
	{"Clamp", func(k Kernel, dst, x, _, _ []float64, a, b, _ float64) { k.Clamp(dst, x, a, b) }},
	{"MarkBelow", func(k Kernel, dst, x, _, _ []float64, a, b, _ float64) { k.MarkBelow(dst, x, a, b) }},
	{"Survive", func(k Kernel, dst, x, y, z []float64, a, b, c float64) {
		k.Survive(dst, slices.Clone(x), y, z, a, b, c)
	}},
	{"SurviveMean", func(k Kernel, dst, x, y, z []float64, a, b, c float64) {
		k.Survive(slices.Clone(x[:len(dst)]), dst, y, z, a, b, c)
	}},
	{"TopUp", into(0, topUp)}, {"TopUpPast", into(1, topUp)}, {"TopUpReserve", into(2, topUp)}, {"TopUpPaid", into(3, topUp)},
	{"GrowAndPay", into(0, pay)}, {"GrowAndPayPaid", into(1, pay)},
	{"GrowAndPayTwo", into(0, payTwo)}, {"GrowAndPayTwoPaid", into(1, payTwo)}, {"GrowAndPayTwoPaidToo", into(2, payTwo)},
	{"SurviveWomen", into(0, surviveBoth)}, {"SurviveMen", into(1, surviveBoth)}, {"SurviveBothMean", into(2, surviveBoth)}, {"SurviveBirths", into(3, surviveBoth)},
	{"AddWeighted", func(k Kernel, dst, x, y, z []float64, a, b, c float64) {
		k.AddWeighted(dst, []float64{a, 0, b, c, 3, a}, [][]float64{x, x, y, z, x[len(dst):], y})
	}},
	{"Fill", func(k Kernel, dst, _, _, _ []float64, a, _, _ float64) { k.Fill(dst, a) }},
	{"MulMax", func(k Kernel, dst, x, y, _ []float64, _, _, _ float64) { k.MulMax(dst, x, y) }},
	{"AddProduct", func(k Kernel, dst, x, y, _ []float64, a, _, _ float64) { k.AddProduct(dst, a, x, y) }},
	{"AddShortfall", func(k Kernel, dst, x, y, z []float64, a, _, _ float64) { k.AddShortfall(dst, a, x, y, z) }},
	{"PowerSums", func(k Kernel, dst, x, _, _ []float64, a, _, _ float64) {
		s := k.PowerSums(x[:len(dst)], a)
		copy(dst, []float64{float64(s.NonZero), s.First, s.Squares, s.Cubes})
	}},
}

var specials = []float64{
	0, math.Copysign(0, -1), 1, -1, math.Inf(1), math.Inf(-1), math.NaN(), math.MaxFloat64,
	math.SmallestNonzeroFloat64, minFloat, 1e-310, 709.5, -708.9, -745, 1e300, -1e300,
}

func ordinary(r *rand.Rand) float64 { return 3 * r.NormFloat64() }
func positive(r *rand.Rand) float64 { return r.ExpFloat64() }
func extreme(r *rand.Rand) float64 {
	if r.IntN(2) == 0 {
		return specials[r.IntN(len(specials))]
	}
	return math.Float64frombits(r.Uint64())
}

func draws(r *rand.Rand, n int, draw func(*rand.Rand) float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = draw(r)
	}
	return x
}

func sameBits(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

// Lengths run past four turns of the widest loop. The margins on both sides of
// the destination catch stray writes, and vary its alignment.
func TestKernelsGiveTheReferenceBitsAtEveryLength(t *testing.T) {
	for _, l := range loops {
		t.Run(l.name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(1, 2))
			for n := range 270 {
				for _, draw := range []func(*rand.Rand) float64{ordinary, positive, extreme} {
					margin := 64 + n%8
					start := draws(r, n+2*margin, draw)
					x, y, z := draws(r, 2*n, draw), draws(r, 2*n, draw), draws(r, 2*n, draw)
					a, b, c := draw(r), draw(r), draw(r)
					want := slices.Clone(start)
					l.run(Portable, want[margin:margin+n], x, y, z, a, b, c)
					for _, k := range Available() {
						got := slices.Clone(start)
						l.run(k, got[margin:margin+n], x, y, z, a, b, c)
						for i := range got {
							if !sameBits(got[i], want[i]) {
								t.Fatalf("%v, length %d, element %d: got %v, want %v", k, n, i-margin, got[i], want[i])
							}
						}
					}
				}
			}
		})
	}
}

func TestShortOperandPanicsDespiteItsCapacity(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	Available()[0].Log(make([]float64, 64), make([]float64, 63, 64))
}

func TestFill(t *testing.T) {
	for n := range 40 {
		got := make([]float64, n+1)
		Fill(got[:n], 2)
		if want := append(slices.Repeat([]float64{2}, n), 0); !slices.Equal(got, want) {
			t.Fatalf("length %d: got %v", n, got)
		}
	}
}

func BenchmarkLoops(b *testing.B) {
	const n = 256
	r := rand.New(rand.NewPCG(1, 2))
	dst, x, y, z := make([]float64, n), draws(r, 2*n, positive), draws(r, 2*n, positive), draws(r, 2*n, positive)
	for _, l := range loops {
		for _, k := range Available() {
			b.Run(l.name+"/"+k.String(), func(b *testing.B) {
				for b.Loop() {
					l.run(k, dst, x, y, z, 0.5, 0.25, 0.125)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/n, "ns/element")
			})
		}
	}
}
