package vec

import (
	"flag"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

var ulpSamples = flag.Int("ulp-samples", 2000, "arguments tried for each function and range")

// The limits are the ones that the functions' comments state.
func TestErrorInUlps(t *testing.T) {
	between := func(low, high float64) func(*rand.Rand) float64 {
		return func(r *rand.Rand) float64 { return low + (high-low)*r.Float64() }
	}
	anyPositive := func(r *rand.Rand) float64 { return math.Float64frombits(1 + r.Uint64N(0x7ff<<52-1)) }
	small := func(r *rand.Rand) float64 { return math.Ldexp(r.Float64()-0.5, -r.IntN(100)) }
	for _, c := range []struct {
		name   string
		limit  float64
		got    func(float64) float64
		want   func(float64) *big.Float
		ranges []func(*rand.Rand) float64
	}{
		{"Exp", 1, Exp, func(x float64) *big.Float { return wideExp(wide(x)) },
			[]func(*rand.Rand) float64{between(-708, 709), between(-2, 2), small}},
		{"Expm1", 4, Expm1, func(x float64) *big.Float { return minus(wideExp(wide(x)), wide(1)) },
			[]func(*rand.Rand) float64{between(-1, 1), small}},
		{"Log", 1.5, Log, func(x float64) *big.Float { return wideLog(wide(x)) },
			[]func(*rand.Rand) float64{anyPositive, between(0.25, 3), between(1-1e-9, 1+1e-9), between(0, minFloat)}},
		{"Log1p", 3, Log1p, func(x float64) *big.Float { return wideLog(plus(wide(1), wide(x))) },
			[]func(*rand.Rand) float64{between(-0.99, 2), small}},
		{"NormalCDF", 6, NormalCDF, wideNormalCDF,
			[]func(*rand.Rand) float64{between(-37.5, 0), between(-3, 8)}},
	} {
		r := rand.New(rand.NewPCG(3, 4))
		worst, at := 0.0, 0.0
		for _, draw := range c.ranges {
			for range *ulpSamples {
				x := draw(r)
				if e := ulps(c.got(x), c.want(x)); e > worst {
					worst, at = e, x
				}
			}
		}
		t.Logf("%s: at most %.2f ulps, at %v", c.name, worst, at)
		if worst > c.limit {
			t.Errorf("%s(%v) is off by %.2f ulps; the limit is %v", c.name, at, worst, c.limit)
		}
	}
}

func TestSpecialValues(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	for i, c := range []struct{ got, want float64 }{
		{Exp(0), 1}, {Exp(-inf), 0}, {Exp(-709), 0}, {Exp(710), inf}, {Exp(inf), inf}, {Exp(nan), nan},
		{Log(1), 0}, {Log(0), -inf}, {Log(-1), nan}, {Log(inf), inf}, {Log(nan), nan},
		{Expm1(0), 0}, {Expm1(-inf), -1}, {Log1p(0), 0}, {Log1p(-1), -inf}, {Log1p(-2), nan},
		{NormalCDF(-inf), 0}, {NormalCDF(0), 0.5}, {NormalCDF(inf), 1}, {NormalCDF(nan), nan},
	} {
		if !sameBits(c.got, c.want) {
			t.Errorf("case %d: got %v, want %v", i, c.got, c.want)
		}
	}
}

// Integrating over z must give back the mean and variance on both branches.
func TestQuadraticExponentialMatchesTwoMoments(t *testing.T) {
	const mean, step = 0.04, 1e-4
	for _, psi := range []float64{0, 1e-12, 0.3, 1.49, 1.51, 40} {
		variance := psi * mean * mean
		var first, second float64
		for z := -9.0; z < 9; z += step {
			x := quadraticExponential(mean, variance, z)
			weight := step * math.Exp(-z*z/2) / math.Sqrt(2*math.Pi)
			first += weight * x
			second += weight * (x - mean) * (x - mean)
		}
		// The kink at 0 limits the rule to about step squared.
		if math.Abs(first/mean-1) > 1e-7 || math.Abs(second-variance) > 1e-7*variance {
			t.Errorf("psi %v: mean %v and variance %v, want %v and %v", psi, first, second, mean, variance)
		}
	}
	if got := quadraticExponential(0, 0, 1); got != 0 {
		t.Errorf("a mean of 0 gave %v", got)
	}
}
