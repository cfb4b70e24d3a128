package pricing

import (
	"context"
	"fmt"
	"math"

	"github.com/halley-risk/halley/sim"
)

const (
	// pilotPaths is fixed, so that coefficients do not depend on the length of a run.
	pilotPaths = 8192
	// A control is fitted to a fund only if both pay, and differ, on so many of the pilot's
	// paths. What is left would otherwise be too rare for its standard error to hold.
	fewestPaying = 100
	// Controls are kept only if they cut the total's variance by more than they add to the time.
	leastGain = 1.5
)

// A pilot records, for each controlled guarantee and fund, the payments, their controls, and
// the difference of each pair. The variances of those give the covariances.
type pilot struct {
	*prepared
	controls *controls
}

// pairs is the number of outputs for so many variables.
func pairs(variables int) int { return variables * (variables + 1) / 2 }

func (m pilot) Outputs() (outputs []sim.Output) {
	for g := range m.Guarantees {
		if own := m.controls.of(g); len(own) > 0 {
			for range pairs(1+len(own)) * len(m.Market.Funds) {
				outputs = append(outputs, sim.Output{Name: fmt.Sprint("the pilot run of ", m.Guarantees[g].name())})
			}
		}
	}
	return outputs
}

func (m pilot) Simulate(t *sim.Tile) {
	r, output := m.start(t, m.controls, t.Vectors(m.vectors(m.controls))), 0
	r.finish()
	for g := range m.Guarantees {
		own := m.controls.of(g)
		for fund := 0; len(own) > 0 && fund < len(m.Market.Funds); fund++ {
			variables := [3][]float64{r.paymentsOf(g)[fund]}
			for i := range 1 + len(own) {
				if i > 0 {
					variables[i] = r.paymentOf(own[i-1], fund)
				}
				for j := range i {
					r.kernel.Linear2(r.x, 1, variables[i], -1, variables[j], 0)
					r.kernel.Mul(r.y, r.x, r.x)
					r.kernel.MarkBelow(r.x, r.y, rounding*rounding, 0)
					t.Record(output+pairs(i)+j, r.x)
				}
				t.Record(output+pairs(i)+i, variables[i])
			}
			output += pairs(1 + len(own))
		}
	}
}

// fitControls runs the pilot on other random numbers than the run's, which keeps the estimates
// unbiased. It uses the run's sampling, since the best coefficients depend on that.
func (p *prepared) fitControls(ctx context.Context, config sim.Config) (*controls, error) {
	trial, err := p.controlsFor(ctx, func(int) bool { return true })
	if trial == nil || err != nil {
		return nil, err
	}
	summaries, err := sim.Run(ctx, pilot{p, trial}, sim.Config{
		Paths: pilotPaths, Seed: config.Seed ^ 0x9e3779b97f4a7c15, Sampling: config.Sampling, Workers: config.Workers, Kernel: config.Kernel})
	if err != nil {
		return nil, err
	}
	pays := make([]bool, len(p.Guarantees))
	for g := range p.Guarantees {
		own := trial.of(g)
		var before, after float64 // the funds' errors, added as if they moved together
		for fund := 0; len(own) > 0 && fund < len(p.Market.Funds); fund++ {
			coefficients, variance := regress(summaries, len(own))
			for i := range own {
				own[i].coefficients = append(own[i].coefficients, coefficients[i])
			}
			assets := p.Market.Funds[fund].Assets
			before, after = math.FMA(assets, summaries[0].StdError, before), math.FMA(assets, math.Sqrt(variance), after)
			summaries = summaries[pairs(1+len(own)):]
		}
		pays[g] = before > after*math.Sqrt(leastGain)
	}
	kept, err := p.controlsFor(ctx, func(g int) bool { return pays[g] })
	for g := range p.Guarantees {
		copy(kept.of(g), trial.of(g))
	}
	return kept, err
}

// regress returns the coefficients of one or two controls, and the variance that they leave.
func regress(summaries []sim.Summary, controls int) (coefficients [2]float64, variance float64) {
	varianceAt := func(i, j int) float64 {
		e := summaries[pairs(i)+j].StdError
		return float64(e * e)
	}
	covariance := func(i, j int) float64 { return float64((varianceAt(i, i) + varianceAt(j, j) - varianceAt(i, j)) / 2) }
	if variance = varianceAt(0, 0); min(summaries[0].NonZero, summaries[1].NonZero, summaries[2].NonZero) < fewestPaying || !(varianceAt(1, 1) > 0) {
		return coefficients, variance
	}
	coefficients[0] = covariance(1, 0) / varianceAt(1, 1)
	variance = math.FMA(-coefficients[0], covariance(1, 0), variance)
	if controls == 2 && min(summaries[3].NonZero, summaries[5].NonZero) >= fewestPaying { // on what the first control leaves of the second
		slope := covariance(2, 1) / varianceAt(1, 1)
		left, shared := math.FMA(-slope, covariance(2, 1), varianceAt(2, 2)), math.FMA(-slope, covariance(1, 0), covariance(2, 0))
		if left > 1e-9*varianceAt(2, 2) {
			coefficients[1] = shared / left
			coefficients[0], variance = math.FMA(-slope, coefficients[1], coefficients[0]), math.FMA(-coefficients[1], shared, variance)
		}
	}
	return coefficients, max(variance, 0)
}
