package matching

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/halley-risk/halley/balance/internal/check"
	"github.com/halley-risk/halley/balance/life"
	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

var largeProblems = flag.Int("large-problems", 12, "problems of 60 years by 1,000 bonds to solve")

func TestMeasuresAreDerivatives(t *testing.T) {
	const y, h = 0.05, 1e-4
	f := Bond{Maturity: 12, Coupon: y, Face: 100}.Flows()
	m, up, down := f.At(y), f.At(y+h).PresentValue, f.At(y-h).PresentValue
	check.Near(t, "a par bond", m.PresentValue, 100, 1e-12)
	check.Near(t, "the duration", m.Duration, (down-up)/(2*h)/100*(1+y), 1e-5) // of the order of h squared
	check.Near(t, "the convexity", m.Convexity, (up+down-200)/(h*h)/100, 1e-4)
}

func TestAnAccountsPaymentsAreWorthItsBalance(t *testing.T) {
	byCause := check.Must[[]Flows](t)(Account{1000, 62, 65, 0.07}.Payments(life.Decrements{FirstAge: 61, Causes: []string{"a", "b"}, Rates: slices.Repeat([][]float64{{0.1, 0.2}}, 4)}))
	check.Near(t, "their value", byCause[0].At(0.07).PresentValue+byCause[1].At(0.07).PresentValue+byCause[2].At(0.07).PresentValue, 1000, 1e-12)
	check.Near(t, "the second year's", byCause[1][1], 1000*1.07*1.07*0.7*0.2, 1e-12)
}

// large has a zero for every year, so that when all bonds are priced off the yield,
// every strategy costs just the payments' value and nearly every vertex ties.
func large(r *rand.Rand, priced, limited bool) Problem {
	p := Problem{Yield: 0.04, Horizon: 10, Reinvest: 0.04 * float64(r.IntN(2))}
	for range 60 {
		p.Payments = append(p.Payments, 1e6*float64(r.IntN(4)))
	}
	for j := range 1000 {
		b := Bond{Maturity: 1 + j%60, Face: 100}
		if j >= 60 {
			b.Coupon = float64(r.IntN(17)) / 200
			if limited {
				b.Max = new(float64(r.IntN(3000)))
			}
			if priced {
				b.Price = b.Flows().At(0.04).PresentValue * (1 + float64(r.IntN(5)-2)/200)
			}
		}
		p.Bonds = append(p.Bonds, b)
	}
	return p
}

func TestLargeProblemsFinishTiesIncluded(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range *largeProblems {
		priced := trial%2 == 1
		p := large(r, priced, trial%4 >= 2)
		var costs []float64
		for _, s := range []Strategy{CashFlow, Duration, Horizon} {
			costs = append(costs, check.Must[Portfolio](t)(p.Match(t.Context(), s)).Cost/p.Payments.At(0.04).PresentValue)
		}
		switch {
		case !priced:
			check.Near(t, "the dearest over the cheapest possible", slices.Max(costs)+1-slices.Min(costs), 1, 1e-9) // the solver's perturbation
			check.Near(t, "the cost", costs[0], 1, 1e-9)
		case slices.Min(costs) < 0.99-1e-9 || slices.Max(costs) >= 1 || costs[2] < costs[1]-1e-9:
			t.Errorf("trial %d: bonds up to 1%% cheap give costs of %v", trial, costs)
		}
	}
}

func zeros(maturities ...int) (bonds []Bond) {
	for _, m := range maturities {
		bonds = append(bonds, Bond{Name: fmt.Sprint(m), Maturity: m, Face: 1})
	}
	return bonds
}

func TestCashIsCarriedAndLimitsBind(t *testing.T) {
	p := Problem{Payments: Flows{10, 0, 50}, Bonds: zeros(1, 3), Yield: 0.05, Reinvest: 0.02}
	p.Bonds[1].Max = new(30.0)
	got := check.Must[Portfolio](t)(p.Match(t.Context(), CashFlow))
	check.Near(t, "the cost", got.Cost, (10+20/(1.02*1.02))/1.05+30/(1.05*1.05*1.05), 1e-12)
	p.Bonds[0].Min = 100
	if got = check.Must[Portfolio](t)(p.Match(t.Context(), CashFlow)); !slices.Equal(got.Quantities, []float64{100, 0}) || got.Redington.Duration {
		t.Errorf("got %+v", got)
	}
}

// A run-off's last payments are worth almost nothing today, and must still be met.
func TestRunOffsAreMetToTheirLastPayment(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 25 * *largeProblems {
		p, age := Problem{Yield: 0.15*r.Float64() - 0.01, Reinvest: 0.03 * float64(r.IntN(2)), Horizon: 1 + r.IntN(30)}, float64(20+r.IntN(50))
		for year := 1.0; age+year < 125; year++ {
			p.Payments = append(p.Payments, 1e7*check.Makeham(age, year))
		}
		for maturity := range 30 + r.IntN(70) {
			b := Bond{Maturity: maturity + 1, Coupon: float64(r.IntN(9)) / 100, Face: 100}
			b.Price = b.Flows().At(p.Yield).PresentValue * (0.99 + 0.02*r.Float64())
			p.Bonds = append(p.Bonds, b)
		}
		for _, s := range []Strategy{CashFlow, Duration, Horizon} {
			if _, err := p.Match(t.Context(), s); err != nil && (s == CashFlow || !errors.Is(err, ErrNoMatch)) {
				t.Errorf("at %v from age %v: %v", p.Yield, age, err)
			}
		}
	}
}

func TestAnImpossibleMatchNamesItsCause(t *testing.T) {
	capped, barbell := zeros(1, 9), zeros(1, 40)
	barbell[1].Max = new(2.6)
	capped[0].Max, capped[1].Max = new(15.0), new(15.0)
	for _, c := range []struct {
		strategy Strategy
		bonds    []Bond
		want     string
	}{
		{CashFlow, zeros(2), "cash-flow: no match is possible: all the bonds on offer do not pay enough by year 1"},
		{CashFlow, capped, "by year 2"}, {Duration, capped, "present value"}, {Duration, zeros(1, 2), "duration, 3"},
		{Duration, zeros(3), "convexity"}, {Horizon, barbell, "the cash for year 5"},
	} {
		_, err := Problem{Payments: Flows{10, 10, 10, 10, 10}, Bonds: c.bonds, Horizon: 5}.Match(t.Context(), c.strategy)
		if check.Refused(t, err, c.want); !errors.Is(err, ErrNoMatch) {
			t.Errorf("%v is not ErrNoMatch", err)
		}
	}
}

// Every portfolio is worth the payments, so its discounted surplus has a mean of 0.
// A year ahead, discounting barely varies, and the mean surplus is near 0 too.
func TestImmunisationProtectsAgainstShiftsAndNotTilts(t *testing.T) {
	p := Problem{Payments: Flows{0, 0, 0, 0, 0, 0, 0, 0, 0, 100}, Bonds: zeros(2, 18), Yield: 0.04}
	barbell := check.Must[Portfolio](t)(p.Match(t.Context(), Duration))
	p.Bonds = zeros(10)
	exact := check.Must[Portfolio](t)(p.Match(t.Context(), CashFlow))
	curve := check.Must[processes.Curve](t)(processes.NewCurve([]processes.ZeroRate{{Maturity: 1, Rate: 0.04}}))
	var spread []float64
	for _, speed := range []float64{0, 0.3} { // at 0 the curve moves in parallel
		o := check.Simulate(t, Study{p.Payments, []Portfolio{barbell, exact}, processes.HullWhite{Speed: speed, Volatility: 0.01, Curve: curve}}, sim.Config{Paths: 20_000})
		check.Near(t, "today's surplus", o[0].Surplus[0].Mean, 0, 1e-12)
		check.Near(t, "next year's", o[0].Surplus[1].Mean, 0, 4*o[0].Surplus[1].StdError+0.006*o[0].Surplus[1].StdDev) // discounting's deviation is 0.6%
		check.Near(t, "an exact match's last", math.Abs(o[1].Surplus[10].Mean)+o[1].Surplus[10].StdDev+o[1].Borrowed[10].Mean+o[1].Negative[5].Mean, 0, 1e-12)
		check.Near(t, "the barbell's borrowing", o[0].Borrowed[9].Mean+1-o[0].Borrowed[10].Mean, 0, 0.02) // it must borrow for the payment
		spread = append(spread, o[0].Surplus[1].StdDev/(70*0.01*-math.Expm1(-9*max(speed, 1e-9))/max(speed, 1e-9)))
	}
	if spread[0] > 0.06 || spread[1] < 0.2 {
		t.Errorf("the shares of the payment's own risk that are left are %v", spread)
	}
}
