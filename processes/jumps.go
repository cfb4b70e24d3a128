package processes

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/sim"
)

// Jumps are Merton's (1976): they come at random times, to the whole sector at once, and
// each adds a normal amount to log values. They are on top of funds' volatilities, and
// leave expected returns as they are. The zero Jumps has none.
type Jumps struct {
	Intensity float64 // the expected number in a year
	// Of one jump's size, so a Mean of -0.2 is a fall of about 18%.
	Mean, Volatility float64
}

func (j Jumps) validate(step float64) error {
	const mostInStep = 100
	if j.Intensity*step > mostInStep {
		return fmt.Errorf("a step of %v years expects %v jumps; want at most %d", step, j.Intensity*step, mostInStep)
	}
	return cmp.Or(limits.JumpIntensity.Check("the jumps' intensity", j.Intensity), limits.JumpMean.Check("the jumps' mean", j.Mean),
		limits.JumpVolatility.Check("the jumps' volatility", j.Volatility))
}

// Drift is the yearly rate at which the jumps alone would raise the expected value of a
// fund with the given exposure to them. The fund's own drift is less by as much.
func (j Jumps) Drift(exposure float64) float64 {
	deviation := exposure * j.Volatility
	return float64(j.Intensity * vec.Expm1(math.FMA(deviation, deviation/2, exposure*j.Mean)))
}

// JumpExposures returns each fund's, and their average by assets, which is the index's.
func (m Market) JumpExposures() (funds []float64, sector float64) {
	var assets float64
	for _, f := range m.Funds {
		exposure := 1.0
		if f.JumpExposure != nil {
			exposure = *f.JumpExposure
		}
		funds, sector, assets = append(funds, exposure), math.FMA(f.Assets, exposure, sector), assets+f.Assets
	}
	if assets == 0 {
		return funds, 1
	}
	return funds, sector / assets
}

// A jumpStepper draws the sum of a step's jumps.
type jumpStepper struct {
	Jumps
	atMost []float64 // the chance of so many jumps or fewer, until a uniform draw cannot tell it from 1
}

func newJumpStepper(j Jumps, step float64) *jumpStepper {
	if j.Intensity == 0 {
		return nil
	}
	s, expected := &jumpStepper{Jumps: j}, float64(j.Intensity*step)
	for n, chance, sum := 0.0, vec.Exp(-expected), 0.0; n <= expected || chance > 1e-17; n++ {
		sum += chance
		s.atMost, chance = append(s.atMost, sum), float64(chance*(expected/(n+1)))
	}
	return s
}

func (s *jumpStepper) draw(t *sim.Tile, step int, dst, count, scratch []float64) {
	k := vec.Kernel(t.Kernel())
	t.Uniforms(scratch, step, jumpCountFactor)
	vec.Fill(count, float64(len(s.atMost)-1))
	for n, chance := range slices.Backward(s.atMost) {
		k.MarkBelow(count, scratch, chance, float64(n))
	}
	k.Linear(dst, s.Mean, count, 0)
	if s.Volatility > 0 {
		t.Normals(scratch, step, jumpSizeFactor)
		k.Sqrt(count, count)
		k.AddProduct(dst, s.Volatility, count, scratch)
	}
}
