package pricing

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

var (
	floor  = Fixed{Name: "floor", Minimum: 0.02}
	chile  = Relative{Name: "chile", Alpha: 0.02, Beta: 0.5, Capital: 0.01}
	spread = Relative{Name: "spread", Alpha: 0.01, Beta: 1}
)

func threeFunds(rates processes.ShortRate) processes.Market {
	return processes.Market{
		Funds: []processes.Fund{
			{Name: "a", Segment: "x", Assets: 5, Volatility: 0.2, Correlation: 0.9},
			{Name: "b", Segment: "y", Assets: 2, Volatility: 0.04, Correlation: -0.3},
			{Name: "c", Segment: "x", Assets: 1, Volatility: 0.1, Correlation: 0.5},
		},
		Sector: processes.Sector{Volatility: 0.11}, Rates: rates, RateCorrelation: -0.6,
	}
}

func simulate(t *testing.T, s Scheme, config sim.Config) []sim.Summary {
	t.Helper()
	model, err := s.Model()
	if err != nil {
		t.Fatal(err)
	}
	summaries, err := sim.Run(t.Context(), model, config)
	if err != nil {
		t.Fatal(err)
	}
	return summaries
}

// About 300 comparisons, so 4.5 standard errors fails one seed in 500.
func TestSimulationAgreesWithEveryClosedForm(t *testing.T) {
	curve, err := processes.NewCurve([]processes.ZeroRate{{Maturity: 1, Rate: 0.005}, {Maturity: 4, Rate: 0.03}})
	if err != nil {
		t.Fatal(err)
	}
	const all, sectorOnly = "floor chile spread ", "spread "
	for _, c := range []struct {
		rates          processes.ShortRate
		paid, credited string // the guarantees with a closed form
	}{
		{processes.Constant{Rate: 0.01}, all, all},
		{processes.Vasicek{Rate: 0.01, Speed: 0.15, Mean: 0.03, Volatility: 0.03}, all, sectorOnly},
		{processes.HullWhite{Speed: 0.05, Volatility: 0.02, Curve: curve}, all, sectorOnly},
		{processes.HullWhite{Curve: curve}, all, all},
		{processes.CIR{Rate: 0.01, Speed: 0.15, Mean: 0.05}, all, all},
		{processes.CIR{Rate: 0.01, Speed: 0.15, Mean: 0.05, Volatility: 0.2}, sectorOnly, sectorOnly},
	} {
		for topUp, want := range map[TopUp]string{Paid: c.paid, Credited: c.credited} {
			s := Scheme{Market: threeFunds(c.rates), Guarantees: []Guarantee{floor, chile, spread}, Years: 9, Period: 1.5, Growth: 0.04, TopUp: topUp}
			summaries, got := simulate(t, s, sim.Config{Paths: 120_000, Seed: 1, Sampling: sim.Antithetic}), ""
			for i, p := range mustPremiums(t, s) {
				if z := (summaries[i].Mean - p.ClosedForm) / summaries[i].StdError; p.HasClosedForm && !(math.Abs(z) < 4.5) {
					t.Errorf("%T, top-up %d, %s: %.1f standard errors from %v", c.rates, topUp, summaries[i].Name, z, p.ClosedForm)
				}
				if p.HasClosedForm && p.Level == TotalLevel {
					got += p.Guarantee + " "
				}
			}
			if got != want {
				t.Errorf("%+v, top-up %d: closed forms for %q, want %q", c.rates, topUp, got, want)
			}
		}
	}
}

// scalarTotal simulates one path the long way: undiscounted amounts, the rule as
// the docs write it, another generator, and the rate in small Euler steps.
func scalarTotal(r *rand.Rand, s Scheme, g Guarantee) float64 {
	const substeps = 40
	var rates processes.Vasicek
	cir, isCIR := s.Market.Rates.(processes.CIR)
	if rates, _ = s.Market.Rates.(processes.Vasicek); isCIR {
		rates = processes.Vasicek(cir)
	}
	m, a, period, dt := s.Market, s.Market.Sector.Volatility, s.Period, s.Period/substeps
	values, returns := make([]float64, len(m.Funds)), make([]float64, len(m.Funds))
	var assets, paid, discounting float64
	for i, f := range m.Funds {
		values[i], assets = f.Assets, assets+f.Assets
	}
	rate := rates.Rate
	for range int(s.Years / period) {
		var interest, sector float64
		for range substeps {
			dw, before, volatility := math.Sqrt(dt)*r.NormFloat64(), rate, rates.Volatility
			if isCIR {
				volatility *= math.Sqrt(max(rate, 0))
			}
			rate += rates.Speed*(rates.Mean-rate)*dt + volatility*dw
			interest, sector = interest+(before+rate)/2*dt, sector+m.RateCorrelation*dw
		}
		sector += math.Sqrt(period*(1-m.RateCorrelation*m.RateCorrelation)) * r.NormFloat64()
		discounting += interest

		var opening, closing float64
		for i, f := range m.Funds {
			w := f.Correlation*sector + math.Sqrt(period*(1-f.Correlation*f.Correlation))*r.NormFloat64()
			returns[i] = math.Exp(interest + f.Volatility*w - f.Volatility*f.Volatility*period/2)
			opening, closing = opening+values[i], closing+values[i]*returns[i]
		}
		average := math.Exp(interest + a*sector - a*a*period/2)
		if m.Sector.Average == processes.Weighted {
			average = closing / opening
		}
		var least float64
		switch g := g.(type) {
		case Fixed:
			least = math.Exp(g.Minimum * period)
		case Relative:
			least = min(average*math.Exp(-(g.Alpha+g.Capital)*period), math.Pow(average, g.Beta)*math.Exp((g.Beta*(1-g.Beta)*a*a/2-g.Capital)*period))
		}
		for i := range values {
			topUp := values[i] * max(least-returns[i], 0)
			paid += topUp * math.Exp(-discounting)
			if values[i] *= returns[i]; s.TopUp == Credited {
				values[i] += topUp
			}
			values[i] *= math.Pow(1+s.Growth, period)
		}
	}
	return paid / assets
}

func TestContractsWithoutAFormulaMatchAScalarSimulation(t *testing.T) {
	const paths = 40_000
	vasicek, cir := processes.Vasicek{Rate: 0.01, Speed: 0.15, Mean: 0.03, Volatility: 0.03}, processes.CIR{Rate: 0.03, Speed: 0.3, Mean: 0.05, Volatility: 0.15}
	for _, c := range []struct {
		rates   processes.ShortRate
		average processes.Average
		topUp   TopUp
	}{{vasicek, processes.Weighted, Paid}, {vasicek, processes.Weighted, Credited}, {vasicek, processes.Index, Credited}, {cir, processes.Index, Paid}} {
		t.Run(fmt.Sprintf("%T/average %d/top-up %d", c.rates, c.average, c.topUp), func(t *testing.T) {
			s := Scheme{Market: threeFunds(c.rates), Guarantees: []Guarantee{floor, chile}, Years: 8, Period: 2, Growth: 0.04, TopUp: c.topUp}
			s.Market.Sector.Average = c.average
			summaries, premiums := simulate(t, s, sim.Config{Paths: 4 * paths}), mustPremiums(t, s)
			for g, guarantee := range s.Guarantees {
				r, totals := rand.New(rand.NewPCG(7, 7)), make([]float64, paths)
				for i := range totals {
					totals[i] = scalarTotal(r, s, guarantee)
				}
				mean, stdDev := stat.MeanStdDev(totals, nil)
				got := summaries[6*g+5]
				if z := (got.Mean - mean) / math.Hypot(got.StdError, stdDev/math.Sqrt(paths)); !(math.Abs(z) < 4) {
					t.Errorf("%s is %v, %.1f standard errors from %v", got.Name, got.Mean, z, mean)
				}
				// Kurtosis puts a standard error of about 1% on the scalar run's spread.
				if math.Abs(got.StdDev/stdDev-1) > 0.04 {
					t.Errorf("%s has a standard deviation of %v, want %v", got.Name, got.StdDev, stdDev)
				}
			}
			if premiums[11].HasClosedForm {
				t.Error("the relative guarantee claims a closed form")
			}
		})
	}
}

func TestAFundThatIsItsOwnSectorIsNeverPaid(t *testing.T) {
	market := oneFund(0.2, 0.3, 0.06, processes.Constant{Rate: 0.01})
	market.Sector.Average = processes.Weighted
	if got := simulate(t, Scheme{Market: market, Guarantees: []Guarantee{chile}, Years: 5, Period: 1}, sim.Config{Paths: 5000})[1]; got.NonZero != 0 {
		t.Errorf("%d paths paid", got.NonZero)
	}
}

func TestTheModelDoesNotAllocatePerTile(t *testing.T) {
	s := Scheme{Market: threeFunds(processes.CIR{Rate: 0.03, Volatility: 0.1}), Guarantees: []Guarantee{floor, chile}, Years: 1, Period: 1}
	allocations := func(paths int64) float64 {
		return testing.AllocsPerRun(1, func() { simulate(t, s, sim.Config{Paths: paths, Workers: 1}) })
	}
	if few, many := allocations(1<<14), allocations(1<<17); many > few+20 { // 448 more tiles
		t.Errorf("allocations grew from %v to %v", few, many)
	}
}
