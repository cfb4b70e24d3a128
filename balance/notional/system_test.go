package notional

import (
	"math"
	"strings"
	"testing"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/balance/internal/check"
	"github.com/halley-risk/halley/balance/internal/world"
	"github.com/halley-risk/halley/sim"
)

func systemOn(o cohort.Outlook, b Balancing) System {
	return System{Outlook: o, ContributionRate: 0.16, RetirementAge: 65, Norm: 0.016, Balancing: b}
}

func riskOf(t *testing.T, s System, paths int64) Risk {
	t.Helper()
	return check.Simulate(t, s, sim.Config{Paths: paths})
}

// Settergren and Mikula's theorem: with a stable population, contributions times
// the turnover duration equal the liability. 1e-11 allows for compounded rounding.
func TestASteadyStateHasARatioOf1(t *testing.T) {
	for _, norm := range []float64{0, 0.016} {
		s := systemOn(check.Steady(100), FullBalancing)
		s.Norm = norm
		for _, y := range check.Must[[]Year](t)(s.Central()) {
			check.Near(t, "the balance ratio", y.BalanceRatio(), 1, 1e-11)
			check.Near(t, "pensions over contributions", y.Pensions/y.Contributions, 1, 1e-11)
			check.Near(t, "the balance index", y.BalanceIndex, 1, 0)
		}
	}
}

// audit checks every path's accounts as the model makes them.
type audit struct {
	*prepared
	t *testing.T
}

func (audit) Outputs() []sim.Output { return nil }

// longevity is the cost of the change of life table, summed directly over the
// pensions that were in payment.
func (a audit) longevity(r *run, path int, pensions, laterBefore []float64, growth float64) (cost float64) {
	for i, pension := range pensions {
		var later float64
		for k, alive := i+1, 1.0; k < len(pensions); k++ {
			alive *= max(1-a.dying[r.Year][a.RetirementAge+k]*r.Hazard[path], 0) / (1 + a.Norm)
			later += alive
		}
		cost += pension * growth * (later - laterBefore[i])
	}
	return cost
}

func (a audit) Simulate(t *sim.Tile) {
	r := a.start(world.LanesOf(t))
	before, index := make([]Year, t.Len()), make([]float64, t.Len())
	pensions, later := make([][]float64, t.Len()), make([][]float64, t.Len())
	remember := func() {
		for path := range before {
			before[path], index[path], pensions[path], later[path] = r.year(path), r.Prices[0][path]*r.RealWages[0][path]*r.balanceIndex[path], nil, nil
			for i := range r.later {
				pensions[path], later[path] = append(pensions[path], r.actual.pensions[i][path]*index[path]), append(later[path], r.later[i][path])
			}
		}
	}
	for remember(); r.next(); remember() {
		for path, last := range before {
			y := r.year(path)
			growth := r.Prices[0][path] * r.RealWages[0][path] * y.BalanceIndex / index[path]
			wantIndex := min(last.BalanceIndex*(1+(last.BalanceRatio()-1)*map[Balancing]float64{FullBalancing: 1, DampedBalancing: 1.0 / 3}[a.Balancing]), 1)
			if r.Year == 0 {
				wantIndex = 1
			}
			tolerance := 1e-12 * y.Liabilities() // rounding
			check.Near(a.t, "the fund", y.BufferFund, last.BufferFund+y.Contributions-y.Pensions+y.InvestmentReturn, tolerance)
			longevity := a.longevity(r, path, pensions[path], later[path], growth)
			check.Near(a.t, "the liability", y.Liabilities(), last.Liabilities()*growth+y.Contributions-y.Pensions+longevity, tolerance)
			check.Near(a.t, "the longevity item", y.Longevity, longevity, tolerance)
			check.Near(a.t, "the balance index", y.BalanceIndex, wantIndex, 1e-11)
			if r.Year > 0 {
				check.Near(a.t, "the result", y.Movements(last).Totals().Result(), y.Assets()-y.Liabilities()-last.Assets()+last.Liabilities(), tolerance)
			}
			if a.t.Failed() {
				return
			}
		}
	}
}

func TestTheAccountsAddUpOnEveryPath(t *testing.T) {
	for _, b := range []Balancing{FullBalancing, DampedBalancing, NoBalancing} {
		s := systemOn(check.Shifting(50), b)
		s.BufferFund, s.FundPremium, s.FundVolatility = 5000, 0.01, 0.1
		check.Must[[]sim.Summary](t)(sim.Run(t.Context(), audit{check.Must[*prepared](t)(s.prepare()), t}, sim.Config{Paths: 70}))
	}
}

func TestWithNoUncertaintyEveryPathIsTheCentralOne(t *testing.T) {
	s := systemOn(check.Shifting(60), DampedBalancing)
	s.Outlook.Uncertainty, s.Outlook.Assumptions[1].Migration = cohort.Uncertainty{}, 0
	risk, started := riskOf(t, s, 100), 0.0
	for i, y := range check.Must[[]Year](t)(s.Central()) {
		if y.BalanceIndex < 1 {
			started = 1
		}
		if r := risk.BalanceRatio[i]; r.Mean != y.BalanceRatio() || r.StdDev != 0 || risk.BufferFund[i].Mean != y.BufferFund || risk.BalancedBy[i].Mean != started {
			t.Errorf("%d: got %+v, want %+v", y.Year, r, y)
		}
	}
	if started == 0 {
		t.Error("falling fertility never started balancing")
	}
}

func TestBalancingCostsPensionersWhatItSavesTheFund(t *testing.T) {
	o := check.Shifting(60)
	o.Uncertainty, o.Assumptions[1].Migration = cohort.Uncertainty{}, 0
	o.Assumptions[1].Interest = o.Assumptions[0].Interest
	balanced, unbalanced := check.Must[[]Year](t)(systemOn(o, FullBalancing).Central()), check.Must[[]Year](t)(systemOn(o, NoBalancing).Central())
	var promised float64
	for i, y := range unbalanced {
		check.Near(t, "the pension level", balanced[i].PensionLevel, balanced[i].Pensions/y.Pensions, 1e-15)
		promised += y.Pensions * math.Pow(1.045, float64(59-i))
	}
	saved := balanced[59].BufferFund - unbalanced[59].BufferFund
	check.Near(t, "the pension loss", riskOf(t, systemOn(o, FullBalancing), 1).PensionLoss.Mean, saved/promised, 1e-13)
	if none := riskOf(t, systemOn(o, NoBalancing), 1); none.PensionLoss.Mean != 0 || none.BalancedBy[59].Mean != 0 || saved <= 0 {
		t.Errorf("with no balancing the loss is %v; balancing saves %v", none.PensionLoss.Mean, saved)
	}
}

func TestTheFundEarnsItsPremiumOnAverage(t *testing.T) {
	s := systemOn(check.Steady(5), NoBalancing)
	s.BufferFund, s.FundPremium, s.FundVolatility = 1000, 0.02, 0.15
	fund, mean := riskOf(t, s, 20_000).BufferFund[4], 1000*math.Pow(1.045*1.02, 5)
	check.Near(t, "the fund", fund.Mean, mean, 4*fund.StdError)
	check.Near(t, "its spread", fund.StdDev/mean/math.Sqrt(math.Expm1(5*0.15*0.15)), 1, 0.03) // 4 standard errors
}

func TestSystemMistakesAreNamed(t *testing.T) {
	for want, change := range map[string]func(*System){
		"the retirement age is 12":   func(s *System) { s.RetirementAge = 12 },
		"the contribution rate is 0": func(s *System) { s.ContributionRate = 0 },
		"the norm is 1.6":            func(s *System) { s.Norm = 1.6 },
		"balancing is 7":             func(s *System) { s.Balancing = 7 },
	} {
		s := systemOn(check.Steady(5), FullBalancing)
		change(&s)
		if _, err := s.Central(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
