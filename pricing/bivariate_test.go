package pricing

import (
	"math"
	"math/rand/v2"
	"testing"
)

func mustValue(t *testing.T) func(float64, error) float64 {
	return func(x float64, err error) float64 {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
}

func TestBivariateNormalIdentities(t *testing.T) {
	must, inf := mustValue(t), math.Inf(1)
	for _, c := range []struct{ a, b, correlation, want float64 }{
		{0, 0, 0.5, 1.0 / 3}, {0, 0, -0.5, 1.0 / 6}, {0, 0, 0.999999, 0.25 + math.Asin(0.999999)/(2*math.Pi)},
		{1, 0, 0, cdf(1) / 2}, {0.5, -0.3, 1, cdf(-0.3)}, {0.5, -0.3, -1, cdf(0.5) - cdf(0.3)}, {0.3, -0.5, -1, 0},
		{0.7, 0.7, 1, cdf(0.7)}, {inf, 0.2, 0.99, cdf(0.2)}, {inf, inf, -1, 1}, {-inf, 3, -0.95, 0}, {-30, 30, 0.96, 0},
	} {
		// math.Asin loses three digits at 0.999999.
		if got := must(BivariateNormal(c.a, c.b, c.correlation)); math.Abs(got-c.want) > 1e-14 {
			t.Errorf("N2(%v, %v; %v) is %v, want %v", c.a, c.b, c.correlation, got, c.want)
		}
	}
}

func TestBivariateNormalMatchesQuadrature(t *testing.T) {
	must, r := mustValue(t), rand.New(rand.NewPCG(1, 2))
	worst := 0.0
	for i := range 3000 {
		a, b, correlation := 2*r.NormFloat64(), 2*r.NormFloat64(), r.Float64()
		switch i % 3 {
		case 1: // around the change of method
			correlation = 0.9 + correlation/20
		case 2:
			correlation = 1 - math.Pow(10, -1-14*correlation)
		}
		sin := math.Sqrt((1 - correlation) * (1 + correlation))
		if i%2 == 0 {
			b = a + sin*r.NormFloat64()*r.Float64() // the hard case
		}
		if r.IntN(2) == 0 {
			b, correlation = -b, -correlation
		}
		want := expectation(func(z float64) float64 {
			if z > a {
				return 0
			}
			return cdf(math.FMA(-correlation, z, b) / sin)
		}, a, b/correlation)
		got := must(BivariateNormal(a, b, correlation))
		worst = max(worst, math.Abs(got-want))
		if !(math.Abs(got-want) <= 1e-15) {
			t.Errorf("N2(%v, %v; %v) is %v, want %v", a, b, correlation, got, want)
		}
	}
	t.Logf("the largest error is %.2g", worst)
}
