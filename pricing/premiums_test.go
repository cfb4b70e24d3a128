package pricing

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/halley-risk/halley/processes"
)

func mustPremiums(t *testing.T, s Scheme) []Premium {
	t.Helper()
	premiums, err := s.Premiums(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return premiums
}

func oneFund(volatility, correlation, sector float64, rates processes.ShortRate) processes.Market {
	return processes.Market{
		Funds:  []processes.Fund{{Name: "f", Assets: 1, Volatility: volatility, Correlation: correlation}},
		Sector: processes.Sector{Volatility: sector}, Rates: rates,
	}
}

// Given the sector's shock, the floor is known and the premium is a put.
func TestOnePeriodMatchesQuadratureAtEveryLimit(t *testing.T) {
	const rate, period = 0.01, 2.0
	for _, s := range []float64{0, 0.05, 0.1, 0.1 + 1e-9, 0.2} {
		for _, rho := range []float64{-1, 0, 0.9, 0.999999, 1 - 1e-15, 1} {
			for _, a := range []float64{0, 1e-10, 0.1} {
				root := math.Sqrt(period)
				fund, own := line{(rate - s*s*rho*rho/2) * period, s * rho * root}, s*root*math.Sqrt((1-rho)*(1+rho))
				check := func(g Guarantee, x, v line) {
					want := math.Exp(-rate*period) * expectation(func(z float64) float64 {
						return blackPut(min(x.exp(z), v.exp(z)), fund.exp(z), own)
					}, crossings(fund, x, v)...)
					got := mustPremiums(t, Scheme{Market: oneFund(s, rho, a, processes.Constant{Rate: rate}), Guarantees: []Guarantee{g}, Years: period, Period: period})[0]
					if !got.HasClosedForm || !(math.Abs(got.ClosedForm-want) <= 2e-15) { // rounding of terms near 1
						t.Errorf("%+v, s %v, rho %v, a %v: got %v, want %v", g, s, rho, a, got.ClosedForm, want)
					}
				}
				check(Fixed{Minimum: 0.02}, line{0.02 * period, 0}, line{0.02 * period, 0})
				index := line{(rate - a*a/2) * period, a * root}
				for _, beta := range []float64{0, 0.5, 1 - 1e-12, 1} {
					for _, g := range []Relative{{Alpha: 0.02, Beta: beta, Capital: 0.01}, {Beta: beta}} {
						check(g, line{index.a - (g.Alpha+g.Capital)*period, index.b},
							line{beta*index.a + (beta*(1-beta)*a*a/2-g.Capital)*period, beta * index.b})
					}
				}
			}
		}
	}
}

func TestManyPeriodsAreGeometricSums(t *testing.T) {
	s := Scheme{Market: oneFund(0.08, 0.8, 0.05, processes.Constant{Rate: 0.02}), Guarantees: []Guarantee{chile}, Years: 0.25, Period: 0.25}
	h := mustPremiums(t, s)[0].ClosedForm
	s.Years, s.Growth = 10, 0.03
	for topUp, ratio := range map[TopUp]float64{Paid: math.Pow(1.03, 0.25), Credited: math.Pow(1.03, 0.25) * (1 + h)} {
		s.TopUp = topUp
		if got, want := mustPremiums(t, s)[0].ClosedForm, h*(math.Pow(ratio, 40)-1)/(ratio-1); math.Abs(got/want-1) > 1e-13 { // ratio - 1 cancels
			t.Errorf("top-up %d: got %v, want %v", topUp, got, want)
		}
	}
}

// Merton's (1973) put under a Vasicek rate: Black's formula on the bond, with the
// variance of the fund over the bond.
func TestOnePeriodUnderVasicekIsMertonsPut(t *testing.T) {
	const s, correlation, speed, volatility, years = 0.1, 0.6 * -0.5, 0.15, 0.012, 10.0
	rates := processes.Vasicek{Rate: 0.01, Speed: speed, Mean: 0.03, Volatility: volatility}
	market := oneFund(s, 0.6, 0.05, rates)
	market.RateCorrelation = -0.5
	b, c := (1-math.Exp(-speed*years))/speed, (1-math.Exp(-2*speed*years))/(2*speed)
	variance := s*s*years + 2*correlation*s*volatility*(years-b)/speed + volatility*volatility*(years-2*b+c)/(speed*speed)
	want := blackPut(math.Exp(0.02*years)*mustValue(t)(rates.Bond(years)), 1, math.Sqrt(variance))
	got := mustPremiums(t, Scheme{Market: market, Guarantees: []Guarantee{Fixed{Minimum: 0.02}}, Years: years, Period: years})[0]
	if math.Abs(got.ClosedForm-want) > 1e-15 { // rounding
		t.Errorf("got %v, want %v", got.ClosedForm, want)
	}
}

func TestSegmentsAndTheTotalAreWeightedByAssets(t *testing.T) {
	p := mustPremiums(t, Scheme{Market: threeFunds(processes.Constant{Rate: 0.01}), Guarantees: []Guarantee{floor}, Years: 1, Period: 1})
	for i, want := range []Premium{
		{"floor", SegmentLevel, "x", 6, true, (5*p[0].ClosedForm + p[2].ClosedForm) / 6},
		{"floor", SegmentLevel, "y", 2, true, p[1].ClosedForm},
		{"floor", TotalLevel, "", 8, true, (5*p[0].ClosedForm + 2*p[1].ClosedForm + p[2].ClosedForm) / 8},
	} {
		got := p[3+i]
		if math.Abs(got.ClosedForm-want.ClosedForm) < 1e-16 {
			got.ClosedForm = want.ClosedForm
		}
		if got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestSchemeMistakesAreNamed(t *testing.T) {
	for want, change := range map[string]func(*Scheme){
		"at least one of each":           func(s *Scheme) { s.Guarantees = nil },
		"guarantee 0 is nil":             func(s *Scheme) { s.Guarantees = []Guarantee{nil} },
		`guarantee "g": beta is 2`:       func(s *Scheme) { s.Guarantees = []Guarantee{Relative{Name: "g", Beta: 2}} },
		"years is 1e+09":                 func(s *Scheme) { s.Years = 1e9 },
		"want a whole number of periods": func(s *Scheme) { s.Period = 0.3 },
		"want at most 75000":             func(s *Scheme) { s.Period = 1e-9 },
		"growth is -1":                   func(s *Scheme) { s.Growth = -1 },
		"top-up is 5":                    func(s *Scheme) { s.TopUp = 5 },
		"over 1e100": func(s *Scheme) {
			s.Years, s.Growth, s.TopUp, s.Guarantees = 200, 1, Credited, []Guarantee{Fixed{Minimum: 1}}
		},
	} {
		s := Scheme{Market: threeFunds(processes.Constant{}), Guarantees: []Guarantee{floor}, Years: 1, Period: 1}
		change(&s)
		if _, err := s.Premiums(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPremiumsStopWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (Scheme{Market: threeFunds(processes.Constant{}), Guarantees: []Guarantee{floor}, Years: 1, Period: 1}).Premiums(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
