package vec

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"
)

func normalQuantile(u float64) float64 {
	var z [1]float64
	Portable.NormalQuantile(z[:], []float64{u})
	return z[0]
}

// A pole and a zero that nearly cancel could hide between the ulp test's samples.
func TestTheQuantilesDenominatorNeverNearsZero(t *testing.T) {
	for w := 0.0; w > -35.4; w -= 1e-4 {
		if q := quantileBelowPolynomial(w); !(q > 0.5) {
			t.Fatalf("it is %v at %v", q, w)
		}
	}
}

// One Newton step on the 320-bit distribution function gives the exact quantile.
func TestNormalQuantileInUlps(t *testing.T) {
	r, worst, at := rand.New(rand.NewPCG(5, 6)), 0.0, 0.0
	for i := range *ulpSamples {
		u := uniform(r.Uint64() >> (i % 2 * r.IntN(56))) // half of them far into the tail
		z := normalQuantile(u)
		if mirrored := normalQuantile(1 - u); mirrored != -z {
			t.Fatalf("the quantiles of %v and of 1 less that are %v and %v", u, z, mirrored)
		}
		density := math.Exp(-z*z/2) / math.Sqrt(2*math.Pi)
		if e := ulps(z, minus(wide(z), over(minus(wideNormalCDF(z), wide(u)), wide(density)))); e > worst {
			worst, at = e, u
		}
	}
	t.Logf("NormalQuantile: at most %.2f ulps, at %v", worst, at)
	if worst > 10 { // as its comment states
		t.Errorf("the quantile of %v is off by %.2f ulps", at, worst)
	}
}

// Under Owen's scramble, two points keep the digits that they share, differ in the
// next, and have independent fair digits from there on.
func TestScrambledPairsHaveOwensLaw(t *testing.T) {
	const keys = 1 << 14
	r := rand.New(rand.NewPCG(7, 8))
	first, second, a, b := make([]uint64, keys), make([]uint64, keys), make([]float64, keys), make([]float64, keys)
	for i := range keys {
		first[i], second[i] = r.Uint64(), r.Uint64()
	}
	for shared := range 20 {
		digits := r.Uint32()
		Available()[0].Scramble(a, digits, first, second)
		Available()[0].Scramble(b, digits^(r.Uint32()|1)<<shared, first, second)
		var ones, differ [52]float64
		for i := range keys {
			x, y := uint64(a[i]*0x1p52)<<12, uint64(b[i]*0x1p52)<<12
			if got := bits.LeadingZeros64(x ^ y); got != shared {
				t.Fatalf("points that shared %d digits share %d", shared, got)
			}
			for d := range ones {
				ones[d] += float64(x >> (63 - d) & 1)
				differ[d] += float64((x ^ y) >> (63 - d) & 1)
			}
		}
		limit := 4.5 * math.Sqrt(keys) / 2 // standard deviations, for about 2,000 counts
		for d := range ones {
			if math.Abs(ones[d]-keys/2) > limit || d > shared && math.Abs(differ[d]-keys/2) > limit {
				t.Errorf("%d digits shared: digit %d is 1 under %v keys of %d, and differs under %v", shared, d, ones[d], keys, differ[d])
			}
		}
	}
}
