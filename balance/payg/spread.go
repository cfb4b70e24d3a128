package payg

import (
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/balance/internal/world"
	"github.com/halley-risk/halley/sim"
)

// A SourceShare is one source's part in the spread of the baseline's balance.
type SourceShare struct {
	Source cohort.Source
	// StdDev is the balance's when this source alone deviates, as it does in the
	// full simulation, and the others keep to their central paths.
	StdDev float64
	// Share is that balance's covariance with the full one, over the full one's
	// variance. Shares add up to 1 but for interactions, and a source that offsets
	// others has a negative one.
	Share, ShareStdError float64
}

// SpreadModel returns a model for sim.Run that attributes the variance of the balance to the
// sources that vary. It projects each path once more for each, so a few thousand paths are
// usual. Pass the summaries to Spread.
func (s System) SpreadModel() (sim.Model, error) {
	m, err := s.newSpreadModel()
	if err != nil {
		return nil, err
	}
	m.central = m.balanceWith(world.CentralLane(), nil)[0]
	return m, nil
}

func (s System) newSpreadModel() (spreadModel, error) {
	s.Reforms = nil
	p, err := s.prepare()
	if err != nil {
		return spreadModel{}, err
	}
	return spreadModel{prepared: p, sources: slices.DeleteFunc(cohort.Sources(), func(s cohort.Source) bool { return !p.plan.Varies(s) })}, nil
}

// Spread arranges the summaries of the SpreadModel. It returns nothing if the balance does not vary.
func (s System) Spread(summaries []sim.Summary) ([]SourceShare, error) {
	m, err := s.newSpreadModel()
	if err != nil {
		return nil, err
	}
	if want := len(m.Outputs()); len(summaries) != want {
		return nil, fmt.Errorf("there are %d summaries; want the %d of this system's spread model", len(summaries), want)
	}
	all, square := summaries[0], summaries[1]
	variance := math.FMA(-all.Mean, all.Mean, square.Mean)
	if all.StdDev == 0 || !(variance > 0) {
		return nil, nil
	}
	var shares []SourceShare
	for i, source := range m.sources {
		alone, product, sum := summaries[2+3*i], summaries[3+3*i], summaries[4+3*i]
		share := math.FMA(-alone.Mean, all.Mean, product.Mean) / variance
		// By the delta method, the error is that of product - share * square.
		a, b, c := float64(product.StdError*product.StdError), float64(square.StdError*square.StdError), float64(sum.StdError*sum.StdError)
		errorVariance := math.FMA(share, math.FMA(share, b, a+b-c), a)
		shares = append(shares, SourceShare{source, alone.StdDev, share, math.Sqrt(max(errorVariance, 0)) / variance})
	}
	return shares, nil
}

// A spreadModel records the full balance's deviation and its square; then, for
// each source, its own deviation, the product of the two, and that plus the square.
type spreadModel struct {
	*prepared
	sources []cohort.Source
	central float64
}

func (m spreadModel) Outputs() []sim.Output {
	return slices.Repeat([]sim.Output{{Name: "a moment of the balance"}}, 2+3*len(m.sources))
}

func (m spreadModel) Factors() []sim.Factor { return m.plan.Factors() }

// balanceWith returns the balance less the central one.
func (m spreadModel) balanceWith(l world.Lanes, deviating []cohort.Source) []float64 {
	a, balance := m.newAccount(newDiscounter(l, m.Timing)), l.Vector()
	for run := m.start(l, deviating); run.next(); {
		a.next(run.Yield)
		a.book(run.flowsOf(0))
	}
	a.close(balance)
	l.Linear(balance, 1, balance, -m.central)
	return balance
}

func (m spreadModel) Simulate(t *sim.Tile) {
	l := world.LanesOf(t)
	all, square := m.balanceWith(l, m.sources), l.Vector()
	l.Mul(square, all, all)
	t.Record(0, all)
	t.Record(1, square)
	for i := range m.sources {
		x := m.balanceWith(l, m.sources[i:i+1])
		t.Record(2+3*i, x)
		l.Mul(x, x, all)
		t.Record(3+3*i, x)
		l.Add(x, 1, square)
		t.Record(4+3*i, x)
	}
}
