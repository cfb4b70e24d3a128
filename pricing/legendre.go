package pricing

import "math"

// gonum has Gauss-Legendre rules, but its nodes pass through math.Cos, whose
// last bit depends on the platform.
const legendreOrder = 28

type legendrePoint struct{ node, weight float64 } // on (-1, 1)

var legendreRule = func() (rule [legendreOrder]legendrePoint) {
	for i := range rule {
		// The rounding makes Newton's method start from the same bits everywhere.
		x := float64(float32(math.Cos(math.Pi * (float64(i) + 0.75) / (legendreOrder + 0.5))))
		var slope float64
		for range 6 {
			value, previous := x, 1.0
			for n := 2.0; n <= legendreOrder; n++ {
				value, previous = math.FMA((n+n-1)*x, value, (1-n)*previous)/n, value
			}
			slope = legendreOrder * math.FMA(-x, value, previous) / ((1 - x) * (1 + x))
			x -= value / slope
		}
		rule[i] = legendrePoint{x, 2 / ((1 - x) * (1 + x) * slope * slope)}
	}
	return rule
}()

// integrate returns the integral of a smooth f from 0 to end.
func integrate(end float64, f func(float64) float64) float64 {
	var sum float64
	for _, p := range &legendreRule {
		sum = math.FMA(p.weight, f(float64(end/2*(1+p.node))), sum)
	}
	return float64(sum * end / 2)
}
