package pricing

import (
	"math"
	"strings"
	"testing"

	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

func mustRun(t *testing.T, model sim.Model, config sim.Config) []sim.Summary {
	t.Helper()
	summaries, err := sim.Run(t.Context(), model, config)
	if err != nil {
		t.Fatal(err)
	}
	return summaries
}

// requireNear allows 4.5 standard errors.
func requireNear(t *testing.T, got sim.Summary, want float64) {
	t.Helper()
	if !(math.Abs(got.Mean-want) <= 4.5*got.StdError+1e-9) {
		t.Errorf("%s is %v with an error of %v; want %v", got.Name, got.Mean, got.StdError, want)
	}
}

func TestStatutoryRulesWithAClosedForm(t *testing.T) {
	const volatility, rho, sector, rate, years = 0.2, 0.6, 0.1, 0.03, 3.0
	s := Scheme{Market: oneFund(volatility, rho, sector, processes.Constant{Rate: rate}), Years: years, Growth: 0.04, Guarantees: []Guarantee{
		Statutory{WindowMonths: 36}, Statutory{WindowMonths: 36, Cap: new(-0.2)}, Statutory{WindowMonths: 36, Reserve: 0.05}, Statutory{WindowMonths: 1},
	}}
	// The sector is hardly ever below that cap, which leaves a put.
	summaries, inflows := simulate(t, s, sim.Config{Paths: 100_000, Seed: 1}), math.Pow(1.04, 35.0/12)
	exchange := func(given float64) float64 {
		price, _ := Margrabe(Asset{Spot: 1, Volatility: sector}, Asset{Spot: given, Volatility: volatility}, rho, years)
		return inflows * price
	}
	requireNear(t, summaries[0], exchange(1))
	requireNear(t, summaries[2], inflows*blackPut(math.Pow(0.8, years)*math.Exp(-rate*years), 1, volatility*math.Sqrt(years)))
	requireNear(t, summaries[4], exchange(1.05))
	// With a window of a month, the rule is a credited relative guarantee, path by path.
	s.Guarantees, s.Period, s.TopUp = []Guarantee{Relative{Beta: 1}}, 1.0/12, Credited
	if same := simulate(t, s, sim.Config{Paths: 100_000, Seed: 1})[0]; math.Abs(same.Mean/summaries[6].Mean-1) > 1e-12 {
		t.Errorf("got %v, want %v", summaries[6].Mean, same.Mean)
	}
	requireNear(t, summaries[6], mustPremiums(t, s)[0].ClosedForm)
}

func TestASingleContributionIsAPut(t *testing.T) {
	single := Maturity{Minimum: 0.02, ContributionFee: 0.05, AssetFee: 0.01}
	s := Scheme{Market: oneFund(0.2, 0.5, 0.1, processes.Constant{Rate: 0.03}), Years: 7, Guarantees: []Guarantee{single}}
	want, _ := BlackScholes(Option{Right: Put, Strike: math.Exp(0.14), Expiry: 7, Rate: 0.03}, Asset{Spot: 0.95, Yield: 0.01, Volatility: 0.2})
	if got := mustPremiums(t, s)[0]; !got.HasClosedForm || math.Abs(got.ClosedForm-want) > 1e-15 {
		t.Errorf("got %+v, want %v", got, want)
	}
	// One year of yearly contributions is a single one too, though the formula is not told so.
	s.Years, s.Period, s.Guarantees = 1, 1, []Guarantee{Maturity{Minimum: 0.02, ContributionsPerYear: 1}, floor}
	if both := simulate(t, s, sim.Config{Paths: 5000}); math.Abs(both[0].Mean/both[2].Mean-1) > 1e-13 {
		t.Errorf("got %v, want %v", both[0].Mean, both[2].Mean)
	}
}

func TestJumpsGiveMertonsSeries(t *testing.T) {
	const years, volatility, rate = 2.0, 0.15, 0.03
	for _, j := range []processes.Jumps{{Intensity: 0.4, Mean: -0.25, Volatility: 0.2}, {Intensity: 12, Mean: 0.02}, {Intensity: 1e-6, Mean: -1}} {
		s := Scheme{Market: oneFund(volatility, 0.5, 0.1, processes.Constant{Rate: rate}), Years: years, Period: years, Guarantees: []Guarantee{floor}}
		s.Market.Jumps = j
		// Merton (1976), equation 19.
		k, want := math.Exp(j.Mean+j.Volatility*j.Volatility/2)-1, 0.0
		expected := j.Intensity * (1 + k) * years
		for n := range 150 {
			n, own := float64(n), rate-j.Intensity*k+float64(n)*math.Log1p(k)/years
			want += math.Exp(-expected) * math.Pow(expected, n) / math.Gamma(n+1) *
				blackPut(math.Exp((floor.Minimum-own)*years), 1, math.Sqrt(volatility*volatility*years+n*j.Volatility*j.Volatility))
		}
		if got := mustPremiums(t, s)[0].ClosedForm; math.Abs(got-want) > 1e-14 {
			t.Errorf("%+v: got %v, want %v", j, got, want)
		}
	}
}

// A statutory rule makes the steps months, which the other guarantees must add up.
func TestClosedFormsHoldWithJumpsAMatrixAndShorterSteps(t *testing.T) {
	for _, others := range [][]Guarantee{nil, {Statutory{WindowMonths: 2}}} {
		for _, rates := range []processes.ShortRate{processes.Constant{Rate: 0.02}, movingRates} {
			s := Scheme{Market: crashing(), Guarantees: append([]Guarantee{floor, chile, spread, Maturity{AssetFee: 0.02}}, others...), Years: 3, Period: 1.5, Growth: 0.05}
			if s.Market.Rates, s.Market.Sector.Average = rates, processes.Index; rates != movingRates {
				s.TopUp = Credited
			}
			summaries := simulate(t, s, sim.Config{Paths: 100_000, Seed: 2})
			for i, p := range mustPremiums(t, s)[:4*6] {
				requireNear(t, summaries[i], p.ClosedForm)
			}
		}
	}
}

func TestASingularMatrixIsTakenAndAnImpossibleOneIsNot(t *testing.T) {
	twin := processes.Fund{Assets: 1, Volatility: 0.2, Correlation: 0.3}
	s := Scheme{Years: 2, Period: 1, Guarantees: []Guarantee{floor}, Market: processes.Market{
		Funds: []processes.Fund{twin, twin, twin}, Rates: processes.Constant{}, Correlations: [][]float64{{1, 1, 0}, {1, 1, 0}, {0, 0, 1}}}}
	if got := simulate(t, s, sim.Config{Paths: 1000}); math.Abs(got[0].Mean-got[1].Mean) > 1e-15 || math.Abs(got[0].Mean-got[2].Mean) < 1e-4 {
		t.Errorf("got %+v", got)
	}
	// Three funds with a common correlation c have the eigenvalue 1 + 2c.
	for c, want := range map[float64]string{-0.6: "impossible together: their matrix has the eigenvalue -0.2,", -0.5: "with those with the sector", 2: "from -1 to 1"} {
		s.Market.Correlations = [][]float64{{1, c, c}, {c, 1, c}, {c, c, 1}}
		if _, err := s.Model(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTheRealWorldOfALognormalFund(t *testing.T) {
	const mean, volatility = 0.07, 0.15
	risk := simulateRisk(t, RealWorld{MeanReturns: []float64{mean}, Scheme: Scheme{Market: oneFund(volatility, 0.5, 0.1, movingRates), Years: 3, Period: 1, Guarantees: []Guarantee{floor}}}, 100_000)[0]
	chance := cdf((floor.Minimum - mean + volatility*volatility/2) / volatility)
	for i, y := range risk.Years {
		requireNear(t, y.Called, chance)
		requireNear(t, y.CalledBy, 1-math.Pow(1-chance, float64(i+1)))
		requireNear(t, y.Payments, math.Exp(mean*float64(i))*blackPut(math.Exp(floor.Minimum), math.Exp(mean), volatility))
	}
	requireNear(t, risk.Funds[0].Called, risk.Years[2].CalledBy.Mean)
}

func TestAReplayPaysAShortfallOnce(t *testing.T) {
	none := math.NaN()
	tests, err := Statutory{WindowMonths: 2, Reserve: 0.04}.Replay([]processes.FundHistory{
		{Name: "sector", Values: []float64{1, 1, 1, 1, 1, 1}, Assets: []float64{1e20, 1e20, 1e20, 1e20, 1e20, 1e20}},
		{Name: "laggard", Values: []float64{10, 10, 8, 8, 7.2, none}, Assets: []float64{1, 1, 1, 1, 1, none}},
	})
	if err != nil || len(tests[0]) != 4 || len(tests[1]) != 3 {
		t.Fatalf("got %+v, %v", tests, err)
	}
	for i, want := range []MonthlyTest{{Month: 2, Return: math.Pow(0.8, 6) - 1, TopUp: 0.25, FromGuarantor: 0.21}, {Month: 3}, {Month: 4, Return: math.Pow(0.9, 6) - 1, TopUp: 1.0 / 9, FromGuarantor: 1.0 / 9}} {
		if got := tests[1][i]; got.Month != want.Month || math.Abs(got.Return-want.Return)+math.Abs(got.TopUp-want.TopUp)+math.Abs(got.FromGuarantor-want.FromGuarantor) > 1e-14 {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
	for rule, want := range map[*Statutory]float64{&chilean: -0.17, &polish: -0.11, &uruguayan: -0.12} {
		if low, high := rule.floor(-0.1), rule.floor(0.1); math.Abs(low-want) > 1e-15 || math.Abs(high-0.025) > 0.0051 {
			t.Errorf("%s has the floors %v and %v", rule.Name, low, high)
		}
	}
}
