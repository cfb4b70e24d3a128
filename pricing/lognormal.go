package pricing

import (
	"math"

	"github.com/halley-risk/halley/internal/vec"
)

// A loading is a logarithm's dependence on four independent standard normals.
// Differences of loadings stay accurate where differences of variances cancel,
// as when a fund nearly tracks its sector.
type loading [4]float64

func (a loading) minus(b loading) loading {
	return loading{a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3]}
}

func (a loading) dot(b loading) float64 {
	return math.FMA(a[0], b[0], math.FMA(a[1], b[1], math.FMA(a[2], b[2], a[3]*b[3])))
}

// deviation is the logarithm's standard deviation. One too small to move a price
// counts as 0, which keeps its square clear of underflow.
func (a loading) deviation() float64 {
	if variance := a.dot(a); variance > 1e-60 {
		return math.Sqrt(variance)
	}
	return 0
}

// angleTo needs both deviations to be positive.
func (a loading) angleTo(b loading) angle {
	// By Lagrange's identity, the squared sine is a sum of squared minors.
	var cross, last loading
	for i := range 3 {
		j, k := (i+1)%3, (i+2)%3
		cross[i], last[i] = float64(a[j]*b[k])-float64(a[k]*b[j]), float64(a[i]*b[3])-float64(a[3]*b[i])
	}
	scale := a.deviation() * b.deviation()
	return angle{a.dot(b) / scale, math.Sqrt(cross.dot(cross)+last.dot(last)) / scale}
}

// A lognormal is a random amount, given by its mean and its logarithm's loading.
// All the closed forms are expectations of such amounts, discounted in advance.
type lognormal struct {
	mean float64
	loading
}

// exceeds returns d such that x > y has probability N(d) with x as numeraire,
// and N(d - deviation) with y. Both means and the deviation must be positive.
func (x lognormal) exceeds(y lognormal) (d, deviation float64) {
	deviation = x.minus(y.loading).deviation()
	return vec.Log(x.mean/y.mean)/deviation + float64(deviation/2), deviation
}

// certainRatio reports whether x / y is the same on every path.
func certainRatio(x, y lognormal) bool {
	return x.mean == 0 || y.mean == 0 || x.minus(y.loading).deviation() == 0
}

// exchange is the mean of max(receive - give, 0): Margrabe's formula.
func exchange(receive, give lognormal) float64 {
	if certainRatio(receive, give) {
		return max(receive.mean-give.mean, 0)
	}
	d, deviation := receive.exceeds(give)
	return max(math.FMA(receive.mean, vec.NormalCDF(d), -give.mean*vec.NormalCDF(d-deviation)), 0)
}

// exchangeForLesser is the mean of max(min(x, y) - give, 0): Stulz's formula,
// with give as the numeraire.
func exchangeForLesser(x, y, give lognormal) float64 {
	if certainRatio(x, y) {
		if y.mean < x.mean {
			x = y
		}
		return exchange(x, give)
	}
	if certainRatio(y, give) {
		x, y = y, x
	}
	if certainRatio(x, give) {
		if x.mean <= give.mean {
			return 0
		}
		return max(exchange(y, give)-exchange(y, x), 0)
	}
	overGiveX, overGiveY := x.minus(give.loading), y.minus(give.loading)
	dx, deviationX := x.exceeds(give)
	dy, deviationY := y.exceeds(give)
	xOverY, between := x.exceeds(y)
	receiveX := float64(x.mean * bivariate(dx, -xOverY, overGiveX.angleTo(y.minus(x.loading))))
	receiveY := float64(y.mean * bivariate(dy, xOverY-between, overGiveY.angleTo(x.minus(y.loading))))
	exercised := bivariate(dx-deviationX, dy-deviationY, overGiveX.angleTo(overGiveY))
	return max(math.FMA(-give.mean, exercised, receiveX+receiveY), 0)
}
