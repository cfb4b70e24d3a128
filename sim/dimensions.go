package sim

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/sobol"
	"github.com/halley-risk/halley/internal/vec"
)

// A Ranked model lists its draws by importance. Only Sobol sampling asks, and gives the
// first its best dimensions. Any other model's draws take dimensions in the order that
// it asks for them, which is found by running it on one extra path.
type Ranked interface {
	Model
	// Factors lists the model's factors, the most important first. They take dimensions
	// in turns: each one's first draw, then each one's second. Draws that are not listed,
	// or come after the 4,096th, are plain.
	Factors() []Factor
}

// A Factor stands for the draws at one factor number, from step 0.
type Factor struct {
	Number, Steps int
	// Minor factors take their turns once the others have no draws left.
	Minor bool
	// Uniform means the draws of Tile.Uniforms rather than Tile.Normals.
	Uniform bool
	// Bridge builds the normals by Brownian bridge: the first dimension sets their
	// sum, the next its split between the halves of the steps, and so on. They remain
	// independent standard normals. It pays when outputs depend on running sums more
	// than on single steps, and is fastest when steps are asked for in order.
	Bridge bool
}

type address struct {
	step, factor uint32
	domain       domain
}

// A layout assigns a model's draws to dimensions. It depends on the model alone.
type layout struct {
	dimensions map[address]int
	bridges    map[uint32]bridgeLayout // by factor
}

type bridgeLayout struct{ index, steps int }

func newLayout(ctx context.Context, model Model, kernel Kernel) (*layout, error) {
	l := &layout{map[address]int{}, map[uint32]bridgeLayout{}}
	if ranked, ok := model.(Ranked); ok {
		return l, l.declare(ranked.Factors())
	}
	probe := Tile{kernel: vec.Kernel(kernel), done: ctx.Done(), probing: l}
	probe.reset(0, 1)
	model.Simulate(&probe)
	return l, ctx.Err()
}

func (l *layout) add(a address) {
	if _, known := l.dimensions[a]; !known && len(l.dimensions) < sobol.Dimensions {
		l.dimensions[a] = len(l.dimensions)
	}
}

func (f Factor) at(step int) address {
	if f.Uniform {
		return address{uint32(step), uint32(f.Number), uniformDomain}
	}
	return address{uint32(step), uint32(f.Number), normalDomain}
}

func (l *layout) declare(factors []Factor) error {
	seen := map[address]bool{}
	for _, f := range factors {
		switch {
		case uint64(f.Number) > math.MaxUint32 || uint64(f.Steps) > math.MaxUint32:
			return fmt.Errorf("the model ranks factor %d with %d steps; want both from 0 to 2^32-1", f.Number, f.Steps)
		case f.Uniform && f.Bridge:
			return fmt.Errorf("the model ranks factor %d as uniform and bridged; want a bridge only for normals", f.Number)
		case seen[f.at(0)]:
			return fmt.Errorf("the model ranks factor %d twice; want each once", f.Number)
		case f.Bridge && f.Steps > 1:
			l.bridges[uint32(f.Number)] = bridgeLayout{len(l.bridges), f.Steps}
		}
		seen[f.at(0)] = true
	}
	for _, minor := range []bool{false, true} {
		l.takeTurns(slices.DeleteFunc(slices.Clone(factors), func(f Factor) bool { return f.Minor != minor }))
	}
	return nil
}

// takeTurns overwrites factors.
func (l *layout) takeTurns(factors []Factor) {
	splits := map[int][]int{} // by number of steps
	for turn := 0; len(factors) > 0 && len(l.dimensions) < sobol.Dimensions; turn++ {
		factors = slices.DeleteFunc(factors, func(f Factor) bool { return f.Steps <= turn })
		for _, f := range factors {
			step := turn
			if f.Bridge {
				if splits[f.Steps] == nil {
					splits[f.Steps] = bridgeOrder(f.Steps, sobol.Dimensions)
				}
				step = splits[f.Steps][turn]
			}
			l.add(f.at(step))
		}
	}
}
