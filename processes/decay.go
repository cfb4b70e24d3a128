package processes

import (
	"math"

	"github.com/halley-risk/halley/internal/vec"
)

// decay returns B(t), the integral of exp(-speed u) from 0 to t. It is t at a
// speed of 0.
func decay(speed, t float64) float64 { return float64(t * phi(1, speed*t)) }

// decayIntegral returns the integral of B from 0 to t.
func decayIntegral(speed, t float64) float64 { return float64(t * t * phi(2, speed*t)) }

// decaySquaredIntegral returns the integral of B squared from 0 to t.
func decaySquaredIntegral(speed, t float64) float64 {
	u := float64(speed * t)
	if u > 1 {
		return (t - float64(2*decay(speed, t)) + decay(2*speed, t)) / (speed * speed)
	}
	return float64(t * t * t * math.FMA(4, phi(3, 2*u), -2*phi(3, u)))
}

// phi sums (-u)^n / (n+k)! over n from 0, for k up to 3 and u of 0 or more. The
// closed form, used above 2, cancels as u goes to 0.
func phi(k int, u float64) float64 {
	factorials := [...]float64{1, 1, 2, 6}
	if u > 2 {
		sum := vec.Exp(-u)
		for _, factorial := range factorials[:k] {
			sum = (1/factorial - sum) / u
		}
		return sum
	}
	sum := 1.0
	for n := 26; n > 0; n-- { // 2^26 / 27! is below 1e-20
		sum = math.FMA(-u/float64(n+k), sum, 1)
	}
	return sum / factorials[k]
}
