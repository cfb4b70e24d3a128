package processes

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/halley-risk/halley/sim"
)

// A trace is what a model sees of every path at the last step.
type trace struct {
	grid                            *Grid
	discount, interest, rate, index []float64
	earlierIndex                    []float64   // the index's log return up to the last step
	opening, returns                [][]float64 // by fund
}

func (*trace) Outputs() []sim.Output { return nil }

func (tr *trace) Simulate(t *sim.Tile) {
	own := func(all []float64) []float64 { return all[t.FirstPath():][:t.Len()] }
	var opening, returns [][]float64
	for f := range tr.returns {
		opening, returns = append(opening, own(tr.opening[f])), append(returns, own(tr.returns[f]))
	}
	for paths := tr.grid.Start(t); paths.Next(); {
		for f := range returns {
			for i, r := range returns[f] {
				opening[f][i] *= r
			}
			paths.FundReturn(returns[f], f)
		}
		for i, interest := range paths.Interest() {
			own(tr.discount)[i] *= math.Exp(-interest)
			own(tr.earlierIndex)[i] += own(tr.index)[i]
		}
		copy(own(tr.interest), paths.Interest())
		paths.ShortRate(own(tr.rate))
		paths.SectorLogReturn(own(tr.index), opening, returns)
	}
}

const tracedPaths = 100_000

func traceOf(t *testing.T, m Market, step float64, steps int) *trace {
	t.Helper()
	grid, err := m.Grid(step, steps)
	if err != nil {
		t.Fatal(err)
	}
	filled := func(x float64) []float64 { return slices.Repeat([]float64{x}, tracedPaths) }
	tr := &trace{grid: grid, discount: filled(1), interest: filled(0), rate: filled(0), index: filled(0), earlierIndex: filled(0)}
	for range m.Funds {
		tr.opening, tr.returns = append(tr.opening, filled(1)), append(tr.returns, filled(1))
	}
	if _, err := sim.Run(t.Context(), tr, sim.Config{Paths: tracedPaths, Seed: 8}); err != nil {
		t.Fatal(err)
	}
	return tr
}

// requireMean allows 4 standard errors, and rounding.
func requireMean(t *testing.T, name string, x []float64, want float64) {
	t.Helper()
	mean, stdDev := stat.MeanStdDev(x, nil)
	if stdError := stdDev / math.Sqrt(float64(len(x))); !(math.Abs(mean-want) <= 4*stdError+1e-11) {
		t.Errorf("%s is %v with a standard error of %.2g, want %v", name, mean, stdError, want)
	}
}

func requireCovariance(t *testing.T, name string, x, y []float64, want float64) {
	t.Helper()
	meanX, meanY := stat.Mean(x, nil), stat.Mean(y, nil)
	products := make([]float64, len(x))
	for i := range x {
		products[i] = (x[i] - meanX) * (y[i] - meanY)
	}
	requireMean(t, name, products, want)
}

func logs(x []float64) []float64 {
	y := make([]float64, len(x))
	for i := range x {
		y[i] = math.Log(x[i])
	}
	return y
}

var twoFunds = []Fund{{Name: "a", Assets: 3, Volatility: 0.2, Correlation: 0.8}, {Name: "b", Assets: 1, Volatility: 0.1, Correlation: -0.4}}

// Steps of five years would show any bias of discretisation.
func TestDiscountFactorsAverageToBondPrices(t *testing.T) {
	for _, rates := range []ShortRate{
		Constant{0.03},
		Vasicek{Rate: 0.01, Speed: 0.3, Mean: 0.05, Volatility: 0.03},
		Vasicek{Rate: 0.05, Speed: 1e-7, Mean: 0.03, Volatility: 0.01},
		Vasicek{Rate: 0.05, Speed: 40, Mean: 0.03, Volatility: 0.5},
		HullWhite{Speed: 0.05, Volatility: 0.015, Curve: risingCurve(t)},
		CIR{Rate: 0.02, Speed: 0.4, Mean: 0.05, Volatility: 0.1},
		CIR{Rate: 0.05, Speed: 0.1, Mean: 0.1, Volatility: 0.5}, // Feller's condition fails
		CIR{Rate: 0.02, Speed: 0.4, Mean: 0.05},
	} {
		tr := traceOf(t, Market{Rates: rates, RateCorrelation: 0.3}, 5, 3)
		requireMean(t, "the discount factor", tr.discount, mustBond(t, rates, 15))
		if _, ok := rates.(CIR); ok && slices.Min(tr.rate) < 0 {
			t.Errorf("%+v reached %v", rates, slices.Min(tr.rate))
		}
	}
}

func TestFutureBondsDiscountToTodaysPrices(t *testing.T) {
	for _, rates := range []ShortRate{Constant{0.03}, Vasicek{0.01, 0.3, 0.05, 0.03}, HullWhite{0.05, 0.015, risingCurve(t)}, CIR{0.02, 0.4, 0.05, 0.2}} {
		tr := traceOf(t, Market{Rates: rates}, 2, 2)
		bond := tr.grid.FutureBond(2, 7)
		for i, rate := range tr.rate {
			tr.discount[i] *= math.Exp(bond.LogPrice - bond.ByRate*rate)
		}
		requireMean(t, "the discounted bond", tr.discount, mustBond(t, rates, 11))
	}
}

func TestShortRatesHaveTheirTextbookMoments(t *testing.T) {
	const r0, speed, mean, horizon = 0.01, 0.3, 0.05, 4.0
	kept := math.Exp(-speed * horizon)
	gaussian := 0.02 * 0.02 * (1 - kept*kept) / (2 * speed)
	forward := math.Log(math.Pow(1.03, 10)/(1.015*1.015*1.015)) / 7
	for _, c := range []struct {
		rates          ShortRate
		mean, variance float64
	}{
		{Vasicek{r0, speed, mean, 0.02}, mean + (r0-mean)*kept, gaussian},
		{HullWhite{speed, 0.02, risingCurve(t)}, forward + 0.02*0.02*(1-kept)*(1-kept)/(2*speed*speed), gaussian},
		{CIR{r0, speed, mean, 0.4}, mean + (r0-mean)*kept, 0.16 / speed * (r0*(kept-kept*kept) + mean/2*(1-kept)*(1-kept))},
	} {
		tr := traceOf(t, Market{Rates: c.rates}, 2, 2)
		requireMean(t, "the short rate", tr.rate, c.mean)
		requireCovariance(t, "its variance", tr.rate, tr.rate, c.variance)
	}
}

func TestFundsHaveTheirMomentsAndCorrelations(t *testing.T) {
	const step = 0.5
	tr := traceOf(t, Market{Funds: twoFunds, Sector: Sector{Volatility: 0.15}, Rates: Constant{0.02}}, step, 3)
	a, b := logs(tr.returns[0]), logs(tr.returns[1])
	requireMean(t, "a discounted return", tr.returns[0], 1)
	requireMean(t, "a discounted value", tr.opening[1], 1)
	requireMean(t, "the index's log return", tr.index, -0.15*0.15*step/2)
	requireCovariance(t, "a fund's variance", a, a, 0.04*step)
	requireCovariance(t, "its covariance with the index", a, tr.index, 0.8*0.2*0.15*step)
	requireCovariance(t, "with the other fund", a, b, 0.8*-0.4*0.2*0.1*step)
	requireCovariance(t, "with its own past", a, logs(tr.opening[0]), 0)
}

func TestAWeightedSectorIsTheGrowthOfTotalAssets(t *testing.T) {
	tr := traceOf(t, Market{Funds: twoFunds, Sector: Sector{Average: Weighted}, Rates: Constant{0.02}}, 1, 4)
	for i, got := range tr.index {
		a, b := 3*tr.opening[0][i], tr.opening[1][i]
		if want := math.Log((a*tr.returns[0][i] + b*tr.returns[1][i]) / (a + b)); math.Abs(got-want) > 1e-15 { // rounding
			t.Fatalf("path %d: got %v, want %v", i, got, want)
		}
	}
	if got, want := SectorVolatility(twoFunds), 0.75*0.16-0.25*0.04; math.Abs(got-want) > 1e-16 {
		t.Errorf("the sector's volatility is %v, want %v", got, want)
	}
}

func TestNormalInterestDescribesThePaths(t *testing.T) {
	const step, a = 2.0, 0.1
	for _, rates := range []ShortRate{Vasicek{0.01, 0.15, 0.03, 0.012}, HullWhite{0.05, 0.01, risingCurve(t)}} {
		tr := traceOf(t, Market{Sector: Sector{Volatility: a}, Rates: rates, RateCorrelation: -0.5}, step, 3)
		law, ok := tr.grid.NormalInterest(2)
		if !ok {
			t.Fatalf("%T is not normal", rates)
		}
		requireMean(t, "the interest", tr.interest, law.Mean)
		requireCovariance(t, "its variance", tr.interest, tr.interest, law.BySector*law.BySector+law.ByOther*law.ByOther)
		requireCovariance(t, "its covariance with the step's shock", tr.interest, tr.index, law.BySector*a*math.Sqrt(step))
		requireCovariance(t, "with the earlier ones", tr.interest, tr.earlierIndex, law.EarlierCovariance*a)
	}
}

// Starting at its mean with a small volatility, CIR is Vasicek with that
// volatility times sqrt(mean).
func TestCIRKeepsItsCorrelationWithTheSector(t *testing.T) {
	tr := traceOf(t, Market{Sector: Sector{Volatility: 0.1}, Rates: CIR{0.04, 0.2, 0.04, 0.01}, RateCorrelation: 0.7}, 1, 1)
	requireCovariance(t, "the covariance", tr.rate, tr.index, 0.7*0.1*0.01*0.2*-math.Expm1(-0.2)/0.2)
}

func TestFundsSeeTheSameDrawsUnderEveryRateModel(t *testing.T) {
	constant := traceOf(t, Market{Funds: twoFunds, Rates: Constant{0.02}}, 1, 2)
	cir := traceOf(t, Market{Funds: twoFunds, Rates: CIR{0.04, 0.2, 0.04, 0.1}, RateCorrelation: 0.7}, 1, 2)
	if !slices.Equal(constant.returns[0], cir.returns[0]) {
		t.Error("the discounted returns differ")
	}
}
