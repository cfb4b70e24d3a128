package pricing

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

// A Parameter is something in the market that premiums depend on.
type Parameter int

// Each parameter moves while the others stay.
const (
	ByVolatility       Parameter = iota // every fund's, by the same amount
	BySectorVolatility                  // an index's
	// ByCorrelation is every fund's with the sector, by the same amount. A full matrix moves with
	// it, so that the funds' own shocks stay as correlated as they were.
	ByCorrelation
	ByRate // the short rate at all times, and so every continuously compounded yield
)

// String returns the name that scenarios use.
func (p Parameter) String() string {
	if p < ByVolatility || p > ByRate {
		return fmt.Sprintf("Parameter(%d)", int(p))
	}
	return [...]string{"volatility", "sector_volatility", "correlation", "rate"}[p]
}

// Sensitivities are the derivatives of a scheme's premiums. Each is a difference between two
// nearby markets on the same random numbers: central, or one-sided at the end of a range.
type Sensitivities struct {
	Scheme     Scheme
	Parameters []Parameter
}

// bump is the distance between the markets. Payments are continuous in every parameter, so a
// small one adds no noise, and leaves an error near 1e-10 from rounding and curvature alike,
// except where a premium bends sharply, as it does for a fund that tracks its sector.
const bump = 1.0 / (1 << 16)

// around returns the lower of two values that are a bump apart, inside a range if x is.
func around(x float64, r limits.Range) float64 {
	switch {
	case x-bump <= r.Min:
		return x
	case x+bump >= r.Max:
		return x - bump
	}
	return x - bump/2
}

// shifted is the scheme on the lower side of the bump, or on the upper.
func (s Scheme) shifted(parameter Parameter, upper bool) (*prepared, error) {
	offset, before := 0.0, s.Market.Funds
	if upper {
		offset = bump
	}
	s.Market.Funds = slices.Clone(before)
	switch parameter {
	case ByVolatility:
		for i, f := range before {
			s.Market.Funds[i].Volatility = around(f.Volatility, limits.Volatility) + offset
		}
	case BySectorVolatility:
		if s.Market.Sector.Average == processes.Weighted {
			return nil, errors.New("a weighted sector has no volatility of its own; want no sensitivity to it")
		}
		s.Market.Sector.Volatility = around(s.Market.Sector.Volatility, limits.Volatility) + offset
	case ByCorrelation:
		for i, f := range before {
			s.Market.Funds[i].Correlation = min(around(f.Correlation, limits.Correlation)+offset, 1)
		}
		s.Market.Correlations = movedMatrix(s.Market.Correlations, before, s.Market.Funds)
	case ByRate:
		return s.prepare(offset - bump/2)
	default:
		return nil, fmt.Errorf("the parameter is %v; want one of the constants", parameter)
	}
	return s.prepare(0)
}

func movedMatrix(matrix [][]float64, before, after []processes.Fund) (moved [][]float64) {
	scales := make([]float64, len(matrix)) // of each fund's own shock; 0 if it had none
	for i := range scales {
		if was, is := before[i].Correlation, after[i].Correlation; (1-was)*(1+was) > 1e-9 {
			scales[i] = math.Sqrt((1 - is) * (1 + is) / ((1 - was) * (1 + was)))
		}
	}
	for i, row := range matrix {
		moved = append(moved, make([]float64, len(row)))
		for j, value := range row {
			own := math.FMA(-before[i].Correlation, before[j].Correlation, value) * float64(scales[i]*scales[j])
			moved[i][j] = min(max(math.FMA(after[i].Correlation, after[j].Correlation, own), -1), 1)
		}
		moved[i][i] = 1
	}
	return moved
}

type sensitivityModel struct {
	*prepared
	parameters []Parameter
	sides      [][2]*prepared // by parameter: lower and upper
}

func (s Sensitivities) model() (m sensitivityModel, err error) {
	if len(s.Parameters) == 0 || len(s.Parameters) > int(ByRate)+1 {
		return m, fmt.Errorf("there are %d parameters; want 1 to %d", len(s.Parameters), int(ByRate)+1)
	}
	m.parameters, m.sides = s.Parameters, make([][2]*prepared, len(s.Parameters))
	m.prepared, err = s.Scheme.prepare(0)
	for i := 0; i < 2*len(m.sides) && err == nil; i++ {
		m.sides[i/2][i%2], err = s.Scheme.shifted(s.Parameters[i/2], i%2 == 1)
	}
	return m, err
}

// Premiums returns, for each parameter in turn, the rows of [Scheme.Premiums] with the
// derivative in place of the closed form.
func (s Sensitivities) Premiums(ctx context.Context) (all []Premium, err error) {
	m, err := s.model()
	if err != nil {
		return nil, err
	}
	for _, sides := range m.sides {
		lower, err := sides[0].premiums(ctx)
		if err != nil {
			return nil, err
		}
		upper, err := sides[1].premiums(ctx)
		if err != nil {
			return nil, err
		}
		for i, p := range upper {
			p.ClosedForm = (p.ClosedForm - lower[i].ClosedForm) / bump
			all = append(all, p)
		}
	}
	return all, nil
}

// Model returns a model for sim.Run, whose output i estimates the derivative at index i of Premiums.
func (s Sensitivities) Model() (sim.Model, error) {
	m, err := s.model()
	if err != nil {
		return nil, err
	}
	return m, nil
}

func (m sensitivityModel) Outputs() (outputs []sim.Output) {
	for _, parameter := range m.parameters {
		for g := range m.Guarantees {
			outputs = append(outputs, m.rowOutputs(g, ", by "+parameter.String())...)
		}
	}
	return outputs
}

func (m sensitivityModel) Simulate(t *sim.Tile) {
	memory, lower, output := t.Vectors(m.vectors(nil)), t.Vectors(len(m.Guarantees)*len(m.Market.Funds)), 0
	for _, sides := range m.sides {
		for side, p := range sides {
			for _, v := range memory {
				clear(v)
			}
			r := p.start(t, nil, memory)
			r.finish()
			for i, paid := range r.payments {
				if side == 0 {
					copy(lower[i], paid)
				} else {
					r.kernel.Linear2(paid, 1/bump, paid, -1/bump, lower[i], 0)
				}
			}
			for g := 0; side == 1 && g < len(m.Guarantees); g++ {
				output = r.recordRows(t, output, r.paymentsOf(g))
			}
		}
	}
}
