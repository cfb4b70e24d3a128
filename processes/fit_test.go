package processes

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// scores collects estimates' distances from the truth, in their own standard errors.
type scores map[string][]float64

func (s scores) add(name string, e Estimate, truth float64) {
	s[name] = append(s[name], (e.Value-truth)/e.StdError)
}

// judge wants scores of mean 0 and deviation 1: within 4.5 of their sampling errors, and
// 0.25 and 0.1 more for the biases of a finite history.
func (s scores) judge(t *testing.T) {
	t.Helper()
	for name, z := range s {
		mean, deviation := stat.MeanStdDev(z, nil)
		if n := float64(len(z)); !(math.Abs(mean) < 0.25+4.5/math.Sqrt(n) && math.Abs(deviation-1) < 0.1+4.5/math.Sqrt(2*n)) {
			t.Errorf("%s: the scores have mean %.2f and deviation %.2f", name, mean, deviation)
		}
	}
}

func TestTheSectorIsWeightedByOpeningAssetsOfTheFundsThatExist(t *testing.T) {
	none := math.NaN()
	growth, err := SectorGrowth([]FundHistory{
		{"a", []float64{100, 110, 99, none, none}, []float64{3, 1, 1, none, none}},
		{"b", []float64{10, 9, 9, none, 5}, []float64{1, 4, 1, none, 1}},
		{"c", []float64{none, 1, 2, 3, none}, []float64{none, 5, 1, 1, none}},
	})
	for i, want := range []float64{(3*1.1 + 0.9) / 4, (0.9 + 4 + 5*2) / 10, 1.5} {
		if err != nil || math.Abs(growth[i]-want) > 1e-15 || !math.IsNaN(growth[3]) {
			t.Fatalf("got %v, %v", growth, err)
		}
	}
}

func TestFundsAreRecoveredWithHonestErrorsUnderFatTails(t *testing.T) {
	const months, volatility, rho, drift = 600, 0.2, 0.8, 0.05
	random, s := rand.New(rand.NewPCG(1, 2)), scores{}
	for range 300 {
		sector, fund := FundHistory{Values: []float64{1}, Assets: []float64{1e12}}, FundHistory{Values: []float64{1}, Assets: []float64{1}}
		for m := range months {
			size := math.Sqrt([]float64{0.5, 0.5, 0.5, 2.5}[random.IntN(4)] / 12) // the kurtosis is 5.25
			z := random.NormFloat64()
			own := volatility*size*(rho*z+0.6*random.NormFloat64()) + (drift-volatility*volatility/2)/12
			sector.Values, sector.Assets = append(sector.Values, sector.Values[m]*math.Exp(0.1*size*z)), append(sector.Assets, 1e12)
			fund.Values, fund.Assets = append(fund.Values, fund.Values[m]*math.Exp(own)), append(fund.Assets, 1)
		}
		fits, all, err := FitSector([]FundHistory{sector, fund}, 1.0/12)
		if err != nil {
			t.Fatal(err)
		}
		s.add("volatility", fits[1].Volatility, volatility)
		s.add("correlation", fits[1].Correlation, rho)
		s.add("drift", fits[1].MeanReturn, drift)
		s.add("tracking error", fits[1].TrackingError, math.Hypot(0.16-0.1, 0.12))
		s.add("sector", all.Volatility, 0.1)
	}
	s.judge(t)
}

func TestAFundInAnotherSectorKeepsItsSlopeAndOwnRisk(t *testing.T) {
	// The slope is 0.3 / 0.2, and the fund's own risk 0.4.
	s, rho := FundFit{Volatility: Estimate{Value: 0.5}, Correlation: Estimate{Value: 0.6}, SectorVolatility: 0.2}.ScaledTo(0.1)
	if math.Abs(s*rho-0.15) > 1e-15 || math.Abs(s*math.Sqrt(1-rho*rho)-0.4) > 1e-15 {
		t.Errorf("got %v and %v", s, rho)
	}
}

func TestRatesAreRecoveredWithHonestErrors(t *testing.T) {
	const step, speed, mean = 0.25, 1.2, 0.04
	random, s := rand.New(rand.NewPCG(3, 4)), scores{}
	decay := math.Exp(-speed * step)
	for name, c := range map[string]struct {
		fit        func([]float64, float64) (RateFit, error)
		volatility float64
		runs       int
		next       func(r float64) float64
	}{
		"vasicek": {FitVasicek, 0.01, 300, func(r float64) float64 {
			return mean + (r-mean)*decay + 0.01*math.Sqrt((1-decay*decay)/(2*speed))*random.NormFloat64()
		}},
		"cir": {FitCIR, 0.25, 40, func(r float64) float64 { // a gamma, mixed by a Poisson
			scale := 2 * speed / (0.25 * 0.25 * (1 - decay))
			return distuv.Gamma{Alpha: 2*speed*mean/(0.25*0.25) + distuv.Poisson{Lambda: scale * r * decay, Src: random}.Rand(), Beta: scale, Src: random}.Rand()
		}},
	} {
		random = rand.New(rand.NewPCG(3, 4))
		for range c.runs {
			rates := []float64{mean}
			for i := range 600 {
				rates = append(rates, c.next(rates[i]))
			}
			rates[300] = math.NaN()
			fit, err := c.fit(rates, step)
			if err != nil || fit.Steps != 598 {
				t.Fatal(fit, err)
			}
			s.add(name+" speed", fit.Speed, speed)
			s.add(name+" mean", fit.Mean, mean)
			s.add(name+" volatility", fit.Volatility, c.volatility)
		}
	}
	s.judge(t)
}

func TestTheDensityOfCIRHasMassOneAndTheKnownMean(t *testing.T) {
	for _, step := range []float64{1, 1.0 / 12, 1.0 / 40, 1.0 / 365} { // on both sides of the change of formula
		for _, c := range []CIR{{Speed: 0.5, Mean: 0.04, Volatility: 0.1}, {Speed: 3, Mean: 0.05, Volatility: 0.03}} {
			want, reach := c.Mean+(0.03-c.Mean)*math.Exp(-c.Speed*step), 20*c.Volatility*math.Sqrt(0.04*step)
			moment := func(power float64) float64 {
				return quad.Fixed(func(r float64) float64 { return math.Pow(r, power) * math.Exp(c.logDensity(0.03, r, step)) }, max(want-reach, 0), want+reach, 600, nil, 0)
			}
			// The expansion is good to 1e-10.
			if mass, mean := moment(0), moment(1); math.Abs(mass-1) > 1e-9 || math.Abs(mean/want-1) > 1e-9 {
				t.Errorf("%+v, step %v: mass %v, mean %v, want %v", c, step, mass, mean, want)
			}
		}
	}
}

func TestRatesThatFitNoModelAreRefused(t *testing.T) {
	var growing []float64
	for i := range 60 {
		growing = append(growing, 0.001*math.Exp(0.08*float64(i)+0.01*math.Sin(float64(i))))
	}
	for want, rates := range map[string][]float64{"at least 10": growing[:5], "no random movement": slices.Repeat([]float64{0.02}, 20), "do not revert": growing, "rate 1 is 5": {0.1, 5}} {
		for _, fit := range []func([]float64, float64) (RateFit, error){FitVasicek, FitCIR} {
			if got, err := fit(rates, 1); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %+v, %v; want %q", got, err, want)
			}
		}
	}
}

func TestEquationsAreRecoveredWithHonestErrors(t *testing.T) {
	shape := Autoregression{Correlations: []Correlation{{A: 0, B: 1}}, Equations: []Equation{
		{Terms: []Term{{Series: 0, Lag: 1}}, MovingAverage: []float64{0, 0}}, {Terms: []Term{{Series: 0, Lag: 2}, {Series: 1, Lag: 1}}}, {Name: "absent"},
	}}
	random, s := rand.New(rand.NewPCG(5, 6)), scores{}
	for range 150 {
		x, y, e := make([]float64, 400), make([]float64, 400), make([]float64, 400)
		x[0], x[1] = 2, 2
		for t := 2; t < len(x); t++ {
			e[t] = random.NormFloat64()
			x[t] = 1 + 0.5*x[t-1] + e[t] + 0.6*e[t-1] + 0.3*e[t-2]
			y[t] = 1e5*x[t-2] - 0.3*y[t-1] + 1e6*(-0.6*e[t]+0.8*random.NormFloat64())
		}
		y[200] = math.NaN()
		fit, err := FitAutoregression(shape, [][]float64{x, y, nil})
		if err != nil {
			t.Fatal(err)
		}
		got, errors := fit.Estimate.Equations, fit.StdError.Equations
		s.add("constant", fit.Constants[0], 1)
		s.add("ar", Estimate{got[0].Terms[0].Coefficient, errors[0].Terms[0].Coefficient}, 0.5)
		s.add("ma", Estimate{got[0].MovingAverage[1], errors[0].MovingAverage[1]}, 0.3)
		s.add("lag", Estimate{got[1].Terms[0].Coefficient, errors[1].Terms[0].Coefficient}, 1e5)
		s.add("std_dev", Estimate{got[1].StdDev, errors[1].StdDev}, 1e6)
		s.add("correlation", Estimate{fit.Estimate.Correlations[0].Value, fit.StdError.Correlations[0].Value}, -0.6)
	}
	s.judge(t)
	if _, err := FitAutoregression(shape, [][]float64{make([]float64, 50), nil, nil}); err == nil {
		t.Error("a series that never moves was fitted")
	}
}

func TestParYieldsBootstrapAsByHand(t *testing.T) {
	curve, err := NewParCurve([]ParYield{{1.5, 0.06}, {0.25, 0.03}, {0.5, 0.04}, {1, 0.05}, {30, 0.045}}, 2)
	if err != nil {
		t.Fatal(err)
	}
	half := 1 / 1.02
	one := (1 - 0.025*half) / 1.025
	for maturity, want := range map[float64]float64{0.25: 1 / 1.0075, 0.5: half, 1: one, 1.5: (1 - 0.03*(half+one)) / 1.03} {
		if got := math.Exp(curve.logDiscount(maturity)); math.Abs(got-want) > 1e-14 { // a few roundings
			t.Errorf("maturity %v: got %v, want %v", maturity, got, want)
		}
	}
	long := math.Exp(curve.logDiscount(30))
	for n := range 60 {
		long += 0.0225 * math.Exp(curve.logDiscount(float64(n+1)/2))
	}
	if math.Abs(long-1) > 1e-13 {
		t.Errorf("the 30-year bond is worth %v", long)
	}
	if _, err := NewParCurve([]ParYield{{29, 0.01}, {30, 0.5}}, 2); err == nil {
		t.Error("coupons worth more than the bond were taken")
	}
}
