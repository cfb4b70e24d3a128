package pricing

import (
	"cmp"
	"fmt"
	"math"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
)

// BivariateNormal returns the probability that two standard normal variables
// with the given correlation are below a and b, which may be infinite. The
// absolute error is under 1e-15 for any correlation from -1 to 1.
func BivariateNormal(a, b, correlation float64) (float64, error) {
	var nan error
	if math.IsNaN(a) || math.IsNaN(b) {
		nan = fmt.Errorf("the bounds are %v and %v; want numbers", a, b)
	}
	if err := cmp.Or(nan, limits.Correlation.Check("correlation", correlation)); err != nil {
		return 0, err
	}
	return bivariate(a, b, angleOf(correlation)), nil
}

// An angle is a correlation with sqrt(1 - correlation^2), which keeps the digits
// that the correlation alone loses near 1 and -1.
type angle struct{ cos, sin float64 }

func angleOf(correlation float64) angle {
	return angle{correlation, math.Sqrt((1 - correlation) * (1 + correlation))}
}

// bivariate follows Genz (2004): it integrates the density over the correlation,
// from 0 or from the nearer of 1 and -1.
func bivariate(a, b float64, r angle) float64 {
	const far = 38 // the normal tail is 0 in float64 from here
	a, b = min(max(a, -far), far), min(max(b, -far), far)
	below := vec.NormalCDF(min(a, b))
	var p float64
	switch {
	case math.Abs(r.cos) < 0.925:
		p = math.FMA(vec.NormalCDF(a), vec.NormalCDF(b), gainFromZero(a, b, r))
	case r.cos > 0:
		p = below - gainUpToOne(a, b, r.sin)
	default:
		p = max(below-vec.NormalCDF(-max(a, b)), 0) + gainUpToOne(a, -b, r.sin)
	}
	return min(max(p, 0), below)
}

// gainFromZero integrates from a correlation of 0 to r, in the variable t for
// which the correlation is 2t / (1 + t^2). That needs no trigonometry.
func gainFromZero(a, b float64, r angle) float64 {
	halfSquares := float64(math.FMA(a, a, b*b) / 2)
	return integrate(r.cos/(1+r.sin), func(t float64) float64 {
		norm := math.FMA(t, t, 1)
		correlation, sin := 2*t/norm, (1-t)*(1+t)/norm
		return vec.Exp(math.FMA(correlation, a*b, -halfSquares)/(sin*sin)) / norm
	}) / math.Pi
}

// gainUpToOne integrates up to a correlation of 1, in x = sqrt(1 - correlation^2)
// from 0 to sin. The integrand is exp(-gap^2 / 2x^2), which is too steep for
// quadrature, times a smooth factor. That factor's first three Taylor terms are
// integrated exactly, and only the remainder numerically.
func gainUpToOne(a, b, sin float64) float64 {
	gap, product := math.Abs(a-b), float64(a*b)
	if sin*1e3 <= gap || sin < 1e-100 || product < -100 {
		return 0 // below 1e-21
	}
	square := (4 - product) / 8
	fourth := square * (12 - product) / 16
	steepAt := func(x float64) float64 { return vec.Exp(-math.FMA(gap/x, gap/x, product) / 2) }

	// The integrals of x^0, x^2 and x^4 times steepAt(x), each from the last by parts.
	edge, sinSquared := float64(sin*steepAt(sin)), sin*sin
	power0 := math.FMA(-math.Sqrt(2*math.Pi)*gap*vec.Exp(-product/2), vec.NormalCDF(-gap/sin), edge)
	power2 := math.FMA(-gap*gap, power0, edge*sinSquared) / 3
	power4 := math.FMA(-gap*gap, power2, edge*sinSquared*sinSquared) / 5
	exact := math.FMA(fourth, power4, math.FMA(square, power2, power0))

	remainder := integrate(sin, func(x float64) float64 {
		correlation := angleOf(x).sin
		ratio := x / (1 + correlation)
		smooth := vec.Exp(-product*ratio*ratio/2) / correlation
		return steepAt(x) * (smooth - math.FMA(math.FMA(fourth, x*x, square), x*x, 1))
	})
	return (exact + remainder) / (2 * math.Pi)
}
