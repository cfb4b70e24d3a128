package processes

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/halley-risk/halley/internal/vec"
)

// schemeBonds returns the exact expectation of the simulated discount factor
// after each year, by backward induction: a midpoint rule over the shock, and
// six-point interpolation on a grid in sqrt(r) that has the starting rate as a node.
func schemeBonds(c CIR, years int) []float64 {
	const nodes, shocks, points = 300, 2000, 6
	s := c.stepper(1, years).(*cirStepper)
	top := math.Sqrt(max(c.Rate, c.Mean)) + 2.5*c.Volatility*math.Sqrt(decay(c.Speed+c.Volatility, float64(years))) + 0.02
	start := int(math.Ceil(math.Sqrt(c.Rate) / top * nodes))
	spacing := top / nodes
	if start > 0 {
		spacing = math.Sqrt(c.Rate) / float64(start)
	}
	size := int(top/spacing) + 2
	rateAt := func(i int) float64 { return float64(i*i) * spacing * spacing }

	transition := mat.NewDense(size, size, nil)
	z, mean, variance, next := make([]float64, shocks), make([]float64, shocks), make([]float64, shocks), make([]float64, shocks)
	for j := range z {
		z[j] = 16 * ((float64(j)+0.5)/shocks - 0.5)
	}
	for i := range size {
		vec.Fill(mean, s.meanSlope*rateAt(i)+s.meanBase)
		vec.Fill(variance, s.varianceSlope*rateAt(i)+s.varianceBase)
		vec.Available()[0].QuadraticExponential(next, mean, variance, z)
		row := transition.RawRowView(i)
		for j, r := range next {
			weight := 16.0 / shocks / math.Sqrt(2*math.Pi) * math.Exp(-z[j]*z[j]/2-s.endWeight*(rateAt(i)+r)-s.interestBase)
			r = min(r, rateAt(size-1))
			first := min(max(int(math.Sqrt(r)/spacing)-points/2+1, 0), size-points)
			for a := first; a < first+points; a++ {
				lagrange := weight
				for b := first; b < first+points; b++ {
					if a != b {
						lagrange *= (r - rateAt(b)) / (rateAt(a) - rateAt(b))
					}
				}
				row[a] += lagrange
			}
		}
	}
	value, earlier := mat.NewVecDense(size, nil), mat.NewVecDense(size, nil)
	vec.Fill(value.RawVector().Data, 1)
	var bonds []float64
	for range years {
		for range s.substeps {
			earlier.MulVec(transition, value)
			value, earlier = earlier, value
		}
		bonds = append(bonds, value.AtVec(start))
	}
	return bonds
}

// The bound must hold twice over, and the bias stay under the docs' 3e-5 a year.
func TestCIRBiasIsWithinItsBound(t *testing.T) {
	for _, volatility := range []float64{0.03, 0.1, 0.5, 2} {
		for _, speed := range []float64{0, 0.1, 1, 8} {
			for _, rates := range [][2]float64{{0.05, 0.1}, {0, 0.03}, {0.15, 0.005}} {
				c := CIR{Rate: rates[0], Speed: speed, Mean: rates[1], Volatility: volatility}
				for i, got := range schemeBonds(c, 30) {
					maturity := float64(i + 1)
					// 1e-11 covers the rounding in 1,440 steps of induction.
					bias, bound := got/math.Exp(c.logBond(maturity))-1, c.stepper(1, 1).bias(maturity)
					if !(math.Abs(bias) <= min(bound/2, 3e-5*maturity)+1e-11) {
						t.Errorf("%+v: relative bias %.2g at %v years; the bound is %.2g", c, bias, maturity, bound)
					}
				}
			}
		}
	}
}
