package vec

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// Known answers for philox4x32 with 10 rounds, from D. E. Shaw Research's Random123.
func TestPhiloxKnownAnswers(t *testing.T) {
	for _, c := range []struct {
		key           uint64
		counter       Counter
		first, second uint64
	}{
		{0, Counter{}, 0x6627e8d5_e169c58d, 0xbc57ac4c_9b00dbd8},
		{math.MaxUint64, Counter{math.MaxUint64, math.MaxUint64}, 0x408f276d_41c83b0e, 0xa20bc7c6_6d5451fd},
		{0x299f31d0_a4093822, Counter{0x243f6a88_85a308d3, 0x13198a2e_03707344}, 0xd16cfe09_94fdcceb, 0x5001e420_24126ea1},
	} {
		if first, second := Philox(c.key, c.counter); first != c.first || second != c.second {
			t.Errorf("key %x: got %x %x, want %x %x", c.key, first, second, c.first, c.second)
		}
		for _, k := range Available() {
			// Start early, so that the vector loop's own counting reaches the counter.
			dst := make([]float64, 256)
			k.Uniforms(dst, c.key, c.counter.plus(-37))
			if dst[74] != uniform(c.first) || dst[75] != uniform(c.second) {
				t.Errorf("%v, key %x: the uniforms are not those of the known answer", k, c.key)
			}
		}
	}
}

func TestUniformsStayInsideTheInterval(t *testing.T) {
	if low, high := uniform(0), uniform(math.MaxUint64); low != 0x1p-53 || high != 1-0x1p-53 {
		t.Errorf("the extremes are %v and %v", low, high)
	}
}

func exactBoxMuller(first, second uint64) (even, odd *big.Float) {
	midpoint := func(bits uint64) *big.Float { return over(wide(float64(bits>>12)+0.5), wide(1<<52)) }
	radius := wide(0).Sqrt(times(wideLog(midpoint(first)), wide(-2)))
	angle := times(minus(midpoint(second), wide(0.5)), over(widePi, wide(2)))
	if second&2 != 0 {
		angle = minus(over(widePi, wide(2)), angle)
	}
	if second&1 != 0 {
		angle = plus(angle, widePi)
	}
	sin, cos := wideSinCos(angle)
	return times(radius, cos), times(radius, sin)
}

func TestNormalsErrorInUlps(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	worst := 0.0
	for i := range 2 * *ulpSamples {
		first, second := r.Uint64(), r.Uint64()
		switch i % 4 { // radii far out in the tail, and close to 0
		case 1:
			first >>= r.IntN(64)
		case 2:
			first = ^(first >> r.IntN(64))
		}
		even, odd := boxMuller(first, second)
		wantEven, wantOdd := exactBoxMuller(first, second)
		worst = max(worst, ulps(even, wantEven), ulps(odd, wantOdd))
	}
	t.Logf("at most %.2f ulps", worst)
	if worst > 4 {
		t.Errorf("off by %.2f ulps; the stated limit is 4", worst)
	}
	if even, odd := boxMuller(0, 1<<63); math.Abs(math.Hypot(even, odd)-8.5717) > 1e-4 {
		t.Errorf("the largest radius is %v, want sqrt(106 ln 2)", math.Hypot(even, odd))
	}
}
