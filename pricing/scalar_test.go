package pricing

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

// A scalarWorld draws one path at a time, by the month, in money of the day. It shares no
// code with the engine.
type scalarWorld struct {
	Scheme
	means  []float64 // nil for pricing
	random *rand.Rand
	factor mat.TriDense // of the sector and then the funds
}

type scalarMonth struct {
	funds           []float64 // gross returns
	index, discount float64
}

func newScalarWorld(t *testing.T, s Scheme, means []float64) *scalarWorld {
	t.Helper()
	funds := s.Market.Funds
	joint := mat.NewSymDense(len(funds)+1, nil)
	joint.SetSym(0, 0, 1)
	for i, a := range funds {
		joint.SetSym(0, i+1, a.Correlation)
		for j, b := range funds {
			if joint.SetSym(i+1, j+1, a.Correlation*b.Correlation); s.Market.Correlations != nil {
				joint.SetSym(i+1, j+1, s.Market.Correlations[i][j])
			}
		}
		joint.SetSym(i+1, i+1, 1)
	}
	w := &scalarWorld{Scheme: s, means: means, random: rand.New(rand.NewPCG(7, 8))}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(joint) {
		t.Fatal("the test's matrix is singular")
	}
	cholesky.LTo(&w.factor)
	return w
}

// path takes Euler steps of a Vasicek rate, whose bias over months is far below the tests' errors.
func (w *scalarWorld) path() (months []scalarMonth) {
	const dt = 1.0 / 12
	m, jumps := w.Market, w.Market.Jumps
	rates := m.Rates.(processes.Vasicek)
	r, discount, z := rates.Rate, 1.0, make([]float64, len(m.Funds)+1)
	for range int(math.Round(12 * w.Years)) {
		for i := range z {
			z[i] = w.random.NormFloat64()
		}
		next := r + rates.Speed*(rates.Mean-r)*dt + rates.Volatility*math.Sqrt(dt)*(m.RateCorrelation*z[0]+math.Sqrt(1-m.RateCorrelation*m.RateCorrelation)*w.random.NormFloat64())
		interest, jump := (r+next)/2*dt, 0.0
		for n := 0.0; jumps.Intensity > 0 && n == 0; n++ {
			for range int(distuv.Poisson{Lambda: jumps.Intensity * dt, Src: w.random}.Rand()) {
				jump += jumps.Mean + jumps.Volatility*w.random.NormFloat64()
			}
		}
		gross := func(drift, volatility, shock, exposure float64) float64 {
			compensation := jumps.Intensity * (math.Exp(exposure*jumps.Mean+exposure*exposure*jumps.Volatility*jumps.Volatility/2) - 1)
			return math.Exp(drift - (volatility*volatility/2+compensation)*dt + volatility*math.Sqrt(dt)*shock + exposure*jump)
		}
		r, discount = next, discount*math.Exp(-interest)
		month := scalarMonth{discount: discount}
		var assets, sectorDrift, sectorExposure float64
		for i, f := range m.Funds {
			drift, exposure, shock := interest, 1.0, 0.0
			if w.means != nil {
				drift, month.discount = w.means[i]*dt, 1
			}
			if f.JumpExposure != nil {
				exposure = *f.JumpExposure
			}
			for j := range i + 2 {
				shock += w.factor.At(i+1, j) * z[j]
			}
			month.funds = append(month.funds, gross(drift, f.Volatility, shock, exposure))
			assets, sectorDrift, sectorExposure = assets+f.Assets, sectorDrift+f.Assets*drift, sectorExposure+f.Assets*exposure
		}
		month.index = gross(sectorDrift/assets, m.Sector.Volatility, z[0], sectorExposure/assets)
		months = append(months, month)
	}
	return months
}

// statutory returns the guarantor's payments by year, per unit of all assets.
func (w *scalarWorld) statutory(g Statutory) []float64 {
	funds, years := w.Market.Funds, float64(g.WindowMonths)/12
	byYear, sector, units, reserves := make([]float64, int(math.Ceil(w.Years))), []float64{1}, make([][]float64, len(funds)), make([]float64, len(funds))
	var assets float64
	for i, f := range funds {
		units[i], assets = []float64{1}, assets+f.Assets
	}
	for t, month := range w.path() {
		var opening, closing float64
		for i, f := range funds {
			opening, closing = opening+f.Assets*units[i][t], closing+f.Assets*units[i][t]*month.funds[i]
		}
		if w.Market.Sector.Average == processes.Weighted {
			month.index = closing / opening
		}
		sector = append(sector, sector[t]*month.index)
		for i, f := range funds {
			if t == 0 || g.RefillMonths > 0 && t%g.RefillMonths == 0 {
				reserves[i] = g.Reserve * units[i][t]
			}
			units[i], reserves[i] = append(units[i], units[i][t]*month.funds[i]), reserves[i]*month.funds[i]
			start := t + 1 - g.WindowMonths
			if start < 0 {
				continue
			}
			average := math.Pow(sector[t+1]/sector[start], 1/years) - 1
			floor := average - g.Spread
			if g.Share != nil && g.Absolute {
				floor = min(floor, average-(1-*g.Share)*math.Abs(average))
			} else if g.Share != nil {
				floor = min(floor, *g.Share*average)
			}
			if g.Cap != nil {
				floor = min(floor, *g.Cap)
			}
			if topUp := units[i][start]*math.Pow(1+floor, years) - units[i][t+1]; topUp > 0 {
				fromReserve := min(topUp, reserves[i])
				units[i][t+1], reserves[i] = units[i][t+1]+topUp, reserves[i]-fromReserve
				byYear[t/12] += (topUp - fromReserve) * month.discount * math.Pow(1+w.Growth, float64(t)/12) * f.Assets / assets
			}
		}
	}
	return byYear
}

// maturity returns the payment to a saver in the first fund, per unit of the contributions' value.
func (w *scalarWorld) maturity(g Maturity) float64 {
	account, promised, worth, discount := g.OpeningBalance, g.OpeningBalance, g.OpeningBalance, 0.0
	for t, month := range w.path() {
		if t%(12/g.ContributionsPerYear) == 0 {
			paid := math.Pow(1+g.ContributionGrowth, float64(t/12)) / float64(g.ContributionsPerYear)
			bond := 1.0
			if w.means == nil {
				bond, _ = w.Market.Rates.Bond(float64(t) / 12)
			}
			account, promised, worth = account+paid*(1-g.ContributionFee), promised+paid, worth+paid*bond
		}
		account, promised, discount = account*month.funds[0]*math.Exp(-g.AssetFee/12), promised*math.Exp(g.Minimum/12), month.discount
	}
	return max(promised-account, 0) * discount / worth
}

// requireSameMean allows 4.5 standard errors of the gap, which must be under a tenth of the mean for the test to see anything.
func requireSameMean(t *testing.T, got sim.Summary, scalar []float64) {
	t.Helper()
	mean, deviation := stat.MeanStdDev(scalar, nil)
	if limit := 4.5 * math.Hypot(got.StdError, deviation/math.Sqrt(float64(len(scalar)))); !(math.Abs(got.Mean-mean) < limit && limit < mean/10) {
		t.Errorf("%s is %v, and the scalar simulation gives %v within %v", got.Name, got.Mean, mean, limit)
	}
}

const scalarPaths = 12_000

var movingRates = processes.Vasicek{Rate: 0.01, Speed: 0.2, Mean: 0.04, Volatility: 0.02}

// crashing has everything that a market can have.
func crashing() processes.Market {
	m := threeFunds(movingRates)
	m.Correlations, m.Jumps = [][]float64{{1, -0.5, 0.7}, {-0.5, 1, -0.2}, {0.7, -0.2, 1}}, processes.Jumps{Intensity: 0.6, Mean: -0.15, Volatility: 0.1}
	m.Funds[1].JumpExposure, m.Sector.Average = new(0.3), processes.Weighted
	return m
}

var (
	chilean   = Statutory{Name: "chilean", WindowMonths: 18, Spread: 0.01, Share: new(0.3), Absolute: true, Reserve: 0.05}
	polish    = Statutory{Name: "polish", WindowMonths: 18, Spread: 0.01, Share: new(0.3), Reserve: 0.03, RefillMonths: 5}
	uruguayan = Statutory{Name: "uruguayan", WindowMonths: 24, Spread: 0.02, Cap: new(0.02)}
	saver     = Maturity{Name: "saver", Minimum: 0.025, ContributionsPerYear: 4, ContributionGrowth: 0.2, OpeningBalance: 0.7, ContributionFee: 0.06, AssetFee: 0.015}
)

func TestStatutoryAndMaturityGuaranteesMatchAScalarSimulation(t *testing.T) {
	for _, market := range []processes.Market{threeFunds(movingRates), crashing()} {
		s := Scheme{Market: market, Guarantees: []Guarantee{chilean, polish, uruguayan, saver}, Years: 3.5, Growth: 0.1}
		summaries, w := simulate(t, s, sim.Config{Paths: 60_000, Seed: 3}), newScalarWorld(t, s, nil)
		rows, scalar := len(summaries)/len(s.Guarantees), make([]float64, scalarPaths)
		for g, rule := range []Statutory{chilean, polish, uruguayan} {
			for i := range scalar {
				byYear := w.statutory(rule)
				scalar[i] = byYear[0] + byYear[1] + byYear[2] + byYear[3]
			}
			requireSameMean(t, summaries[(g+1)*rows-1], scalar)
		}
		for i := range scalar {
			scalar[i] = w.maturity(saver)
		}
		requireSameMean(t, summaries[3*rows], scalar)
	}
}

func simulateRisk(t *testing.T, w RealWorld, paths int64) []Risk {
	t.Helper()
	model, err := w.Model()
	if err != nil {
		t.Fatal(err)
	}
	risks, err := w.Risk(mustRun(t, model, sim.Config{Paths: paths, Seed: 4}))
	if err != nil {
		t.Fatal(err)
	}
	return risks
}

func TestTheRealWorldMatchesAScalarSimulation(t *testing.T) {
	for _, market := range []processes.Market{threeFunds(movingRates), crashing()} {
		world := RealWorld{Scheme: Scheme{Market: market, Guarantees: []Guarantee{saver, uruguayan}, Years: 3.5, Growth: 0.1}, MeanReturns: []float64{0.1, -0.02, 0.05}}
		risks, w := simulateRisk(t, world, 60_000), newScalarWorld(t, world.Scheme, world.MeanReturns)
		var third, called, calledBy, total, saved []float64
		for range scalarPaths {
			byYear := w.statutory(uruguayan)
			third, total = append(third, byYear[2]), append(total, byYear[1]+byYear[2]+byYear[3])
			called, calledBy = append(called, min(math.Ceil(byYear[2]), 1)), append(calledBy, min(math.Ceil(byYear[1]+byYear[2]), 1))
			saved = append(saved, w.maturity(saver), w.maturity(saver))
		}
		year := risks[1].Years[1]
		if year.Year != 3 || len(risks[1].Years) != 3 || len(risks[0].Years) != 1 {
			t.Fatalf("the years are %+v", risks)
		}
		requireSameMean(t, year.Payments, third)
		requireSameMean(t, year.Called, called)
		requireSameMean(t, year.CalledBy, calledBy)
		requireSameMean(t, risks[1].Total, total)
		requireSameMean(t, risks[0].Funds[0].Payments, saved)
	}
}
