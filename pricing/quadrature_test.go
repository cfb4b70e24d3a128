package pricing

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"
)

// The references in this package's tests use package math and gonum alone.

func cdf(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }

var ruleNodes, ruleWeights = func() (x, w [20]float64) {
	quad.Legendre{}.FixedLocations(x[:], w[:], 0, 1)
	return x, w
}()

// expectation integrates f against the normal density. Panels shrink towards
// each kink, so that a near-kink of any width is resolved too.
func expectation(f func(z float64) float64, kinks ...float64) float64 {
	const reach = 12
	var edges []float64
	for z := -reach; z <= reach; z++ {
		edges = append(edges, float64(z))
	}
	for _, kink := range kinks {
		for gap := 1.0; gap > 1e-16 && math.Abs(kink) < reach; gap /= 2 {
			edges = append(edges, kink-gap, kink, kink+gap)
		}
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	var sum, lost float64 // Kahan's summation
	for i, low := range edges[:len(edges)-1] {
		width, panel := edges[i+1]-low, 0.0
		for j, x := range ruleNodes {
			z := low + width*x
			panel += ruleWeights[j] * math.Exp(-z*z/2) * f(z)
		}
		term := panel*width - lost
		next := sum + term
		sum, lost = next, next-sum-term
	}
	return sum / math.Sqrt(2*math.Pi)
}

// A line is a + b z, the logarithm of something that depends on the shock z.
type line struct{ a, b float64 }

func (l line) exp(z float64) float64 { return math.Exp(l.a + l.b*z) }

func crossings(lines ...line) (z []float64) {
	for i, l := range lines {
		for _, m := range lines[:i] {
			z = append(z, (l.a-m.a)/(m.b-l.b))
		}
	}
	return z
}

// blackPut is the mean of max(strike - x, 0) for a lognormal x.
func blackPut(strike, mean, deviation float64) float64 {
	if deviation == 0 || strike == 0 {
		return max(strike-mean, 0)
	}
	d := math.Log(mean/strike)/deviation + deviation/2
	return strike*cdf(deviation-d) - mean*cdf(-d)
}
