package pricing

import (
	"math"
	"testing"

	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

func estimate(t *testing.T, s Scheme, config sim.Config) []Outcome {
	t.Helper()
	e, err := s.Estimator(t.Context(), &config)
	if err != nil {
		t.Fatal(err)
	}
	estimates, err := e.Outcomes(mustRun(t, e, config))
	if err != nil {
		t.Fatal(err)
	}
	return estimates
}

func TestControlsHaveTheirClosedFormsAndCutTheVariance(t *testing.T) {
	calm, weighted, jumping := processes.Constant{Rate: 0.02}, threeFunds(processes.Constant{Rate: 0.02}), crashing()
	weighted.Sector.Average, jumping.Rates = processes.Weighted, calm
	for name, c := range map[string]struct {
		scheme Scheme
		gain   float64
	}{
		"weighted":          {Scheme{Market: weighted, Guarantees: []Guarantee{chile}, Period: 1}, 5},
		"matrix and jumps":  {Scheme{Market: jumping, Guarantees: []Guarantee{chile, saver}, Period: 0.5, TopUp: Credited}, 2},
		"cir":               {Scheme{Market: threeFunds(processes.CIR{Rate: 0.02, Speed: 0.2, Mean: 0.04, Volatility: 0.1}), Guarantees: []Guarantee{floor, chile}, Period: 1}, 10},
		"contributions":     {Scheme{Market: threeFunds(calm), Guarantees: []Guarantee{saver}}, 100},
		"and a random rate": {Scheme{Market: threeFunds(movingRates), Guarantees: []Guarantee{saver, floor}, Period: 1, TopUp: Credited}, 5},
	} {
		c.scheme.Years = 4
		estimates := estimate(t, c.scheme, sim.Config{Paths: 50_000, Seed: 5})
		for i, e := range estimates {
			requireNear(t, e.Payments, e.Premium.Mean)
			if i%6 < 3 && math.Abs(e.Overpayment.Mean-(estimates[i-i%6+5].Premium.Mean-e.Premium.Mean)) > 1e-14 {
				t.Errorf("%s: %+v", name, e.Overpayment)
			}
			for _, control := range e.Controls {
				requireNear(t, control.Estimate, control.ClosedForm)
			}
			if gain := e.Payments.StdError * e.Payments.StdError / (e.Premium.StdError * e.Premium.StdError); i%6 == 5 && !(gain > c.gain) {
				t.Errorf("%s: %s gains %v, want %v", name, e.Payments.Name, gain, c.gain)
			}
		}
	}
}

func TestLargeJumpsDoNotBiasAControlledPremium(t *testing.T) {
	s := Scheme{Market: oneFund(0.2, 1, 0, processes.Constant{Rate: 0.02}), Years: 10, Guarantees: []Guarantee{Maturity{ContributionsPerYear: 1}}}
	s.Market.Jumps = processes.Jumps{Intensity: 10, Mean: 0.3, Volatility: 0.3}
	for seed := range uint64(8) {
		e := estimate(t, s, sim.Config{Paths: 8192, Seed: seed, Sampling: sim.Sobol})[1]
		requireNear(t, e.Payments, e.Premium.Mean)
	}
}

func TestAClosedFormIsNeverItsOwnControl(t *testing.T) {
	for _, e := range estimate(t, Scheme{Market: threeFunds(movingRates), Guarantees: []Guarantee{floor, chile, Maturity{}}, Years: 2, Period: 1}, sim.Config{Paths: 100}) {
		if len(e.Controls) > 0 || e.Premium != e.Payments {
			t.Errorf("got %+v", e)
		}
	}
}

// Two yearly contributions have a price by quadrature: given the first year, the rest is a put.
func TestControlledIntervalsCoverTheTruth(t *testing.T) {
	const runs, volatility = 200, 0.3
	s := Scheme{Market: oneFund(volatility, 1, 0, processes.Constant{}), Years: 2, Guarantees: []Guarantee{Maturity{ContributionsPerYear: 1}}}
	truth := expectation(func(z float64) float64 {
		return blackPut(2, 1+math.Exp(volatility*z-volatility*volatility/2), volatility) / 2
	})
	for sampling, reach := range map[sim.Sampling]float64{sim.Plain: 1.96, sim.Antithetic: 1.96, sim.Sobol: 2.04} {
		covered := 0
		for seed := range uint64(runs) { // Sobol leaves so little that the pilot may drop its controls
			if e := estimate(t, s, sim.Config{Paths: 16_384, Seed: seed, Sampling: sampling})[1]; (len(e.Controls) > 0 || sampling == sim.Sobol) && math.Abs(e.Premium.Mean-truth) < reach*e.Premium.StdError {
				covered++
			}
		}
		if covered < 180 || covered == runs { // 95% of them, give or take 3.2 standard deviations
			t.Errorf("%v: %d of %d intervals cover the truth", sampling, covered, runs)
		}
	}
}

var allParameters = []Parameter{ByVolatility, BySectorVolatility, ByCorrelation, ByRate}

func TestDerivativesOfAPutAndOfAnExchange(t *testing.T) {
	const s, rho, a, r, years = 0.2, 0.6, 0.1, 0.03, 2.0
	got, err := Sensitivities{Scheme{Market: oneFund(s, rho, a, processes.Constant{Rate: r}), Years: years, Period: years, Guarantees: []Guarantee{floor, Relative{Beta: 1}}}, allParameters}.Premiums(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	vega := func(d float64) float64 { return math.Sqrt(years/(2*math.Pi)) * math.Exp(-d*d/2) }
	d1, apart := (r-floor.Minimum+s*s/2)*math.Sqrt(years)/s, math.Sqrt(s*s+a*a-2*rho*s*a)
	byApart := vega(apart*math.Sqrt(years)/2) / apart
	for i, want := range []float64{
		vega(d1), byApart * (s - rho*a), 0, byApart * (a - rho*s), 0, -byApart * s * a, -years * math.Exp((floor.Minimum-r)*years) * cdf(s*math.Sqrt(years)-d1), 0,
	} {
		if p := got[2*i]; math.Abs(p.ClosedForm-want) > 1e-9 { // the curvature over the bump
			t.Errorf("%v of %q is %v, want %v", allParameters[i/2], p.Guarantee, p.ClosedForm, want)
		}
	}
}

func TestSimulatedDerivativesAgreeWithTheClosedForms(t *testing.T) {
	market := crashing()
	market.Sector.Average = processes.Index
	edges := threeFunds(processes.Constant{Rate: 0.01})
	edges.Funds[0].Correlation, edges.Funds[2].Volatility = 1, 0
	singular := threeFunds(processes.Constant{})
	singular.Funds[2].Correlation, singular.Correlations = 0.9, [][]float64{{1, -0.2, 1}, {-0.2, 1, -0.2}, {1, -0.2, 1}}
	for _, m := range []processes.Market{market, edges, singular} {
		s := Sensitivities{Scheme{Market: m, Guarantees: []Guarantee{floor, chile, Maturity{Minimum: 0.02}}, Years: 3, Period: 1, Growth: 0.02}, allParameters}
		derivatives, err := s.Premiums(t.Context())
		model, modelErr := s.Model()
		if err != nil || modelErr != nil {
			t.Fatal(err, modelErr)
		}
		for i, summary := range mustRun(t, model, sim.Config{Paths: 30_000, Seed: 6}) {
			// On other random numbers, the error of such a difference would be in the tens.
			if requireNear(t, summary, derivatives[i].ClosedForm); summary.StdError > 0.5 {
				t.Errorf("%s has the error %v", summary.Name, summary.StdError)
			}
		}
	}
}

// With no formula, a derivative must still be that of the premium on the same draws.
func TestTheRateMovesEveryContract(t *testing.T) {
	const step = 1e-4
	at := func(rate float64) Scheme {
		return Scheme{Market: threeFunds(processes.Constant{Rate: rate}), Guarantees: []Guarantee{uruguayan, saver}, Years: 3}
	}
	model, err := Sensitivities{at(0.02), []Parameter{ByRate}}.Model()
	if err != nil {
		t.Fatal(err)
	}
	config := sim.Config{Paths: 5000}
	lower, upper := simulate(t, at(0.02-step), config), simulate(t, at(0.02+step), config)
	for i, got := range mustRun(t, model, config) {
		// The few paths that reach a kink within the wider step make the gap.
		if want := (upper[i].Mean - lower[i].Mean) / (2 * step); math.Abs(got.Mean-want) > 0.003 || got.Mean > -0.05 {
			t.Errorf("%s is %v, want %v", got.Name, got.Mean, want)
		}
	}
}
