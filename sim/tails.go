package sim

import "math"

const (
	z975         = 1.959963984540054 // the standard normal's 97.5th percentile
	minTailPaths = 10
)

// tails estimates percentiles and shortfalls, and their sampling errors.
type tails struct {
	count      int64
	paths      ranking
	pairMinima ranking          // under antithetic sampling
	scrambles  *scrambleEffects // under Sobol sampling
}

func (t tails) percentile(percent float64) Percentile {
	n, p := float64(t.count), percent/100
	rank, fraction := math.Modf((n - 1) * percent / 100)
	below, above := t.paths.at(int64(rank)), t.paths.at(min(int64(rank)+1, t.count-1))
	result := Percentile{
		Percent: percent, Value: math.FMA(fraction, above.value-below.value, below.value),
		Lower: math.Inf(-1), Upper: math.Inf(1),
	}

	// The number of paths under the true percentile is binomial. Its quantiles,
	// by Cornish and Fisher's expansion, give the ranks that bound it.
	effect := t.pairEffect(result.Value)
	if t.scrambles != nil {
		effect = t.scrambles.onCount(n*(1-p)) * (t975 * t975 / (z975 * z975))
	}
	reach := float64(z975 * math.Sqrt(math.FMA(n*p*(1-p), effect, below.rankVariance)))
	centre := float64(n*p) + float64(max(effect, 1)*(z975*z975-1)/6*math.FMA(-2, p, 1))
	if low := math.Floor(centre-reach+0.5) - 1; low >= 0 && p > 0 {
		result.Lower = t.paths.at(int64(min(low, rank))).atLeast
	}
	if high := math.Ceil(centre+reach+0.5) - 1; high < n && p < 1 {
		result.Upper = t.paths.at(int64(max(high, min(math.Ceil(rank+fraction), n-1)))).atMost
	}
	return result
}

// pairEffect is the factor by which antithetic pairing changes the variance of
// the number of paths above a threshold: from 0 up to 2, for identical partners.
func (t tails) pairEffect(threshold float64) float64 {
	if t.pairMinima == nil {
		return 1
	}
	n, beyond := float64(t.count), t.paths.above(threshold).count
	if min(beyond, n-beyond) < minTailPaths {
		return 2
	}
	one, both := beyond/n, t.pairMinima.above(threshold).count/float64(t.count/2)
	return min(max(1+math.FMA(-one, one, both)/(one*(1-one)), 0), 2)
}

// expectedShortfall uses Rockafellar and Uryasev's form, the percentile plus
// the scaled mean excess over it, whose error is that of the mean excess alone.
func (t tails) expectedShortfall(percent float64) (value, stdError float64) {
	n := float64(t.count)
	tail := n * (100 - percent) / 100
	threshold := t.paths.at(int64(min(max(math.Ceil(n-tail)-1, 0), n-1))).value
	e := t.paths.above(threshold)
	value = threshold + e.sum/tail
	if tail < minTailPaths {
		return value, math.Inf(1)
	}
	centring := e.sum * e.sum / n
	varianceOfSum := e.squares - centring
	if t.pairMinima != nil {
		// Cauchy and Schwarz bound the sum of partners' products. The bound is
		// exact if partners are equal, or never both in the tail.
		lesser := t.pairMinima.above(threshold).squares
		varianceOfSum += float64(2*math.Sqrt(lesser)*math.Sqrt(max(e.squares-lesser, 0))) - centring
	}
	if t.scrambles != nil {
		varianceOfSum *= t.scrambles.onExcess(e.count, t.paths)
	}
	return value, math.Sqrt(math.FMA(e.doubt, e.doubt, max(varianceOfSum, 0)*n/(n-1))) / tail
}
