package payg

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/halley-risk/halley/balance/internal/check"
)

// Table 1 of Boado-Penas, Settergren and Vidal-Meliá gives present values for the
// US in 2009, in billions. Flows that grow at the rate of interest have just those.
func TestThePapersTable1(t *testing.T) {
	p := Projection{Reserve: 2419, Timing: StartOfYear}
	for k := range 76 {
		grown := math.Pow(1.05, float64(k)) / 75
		f := Flow{Year: 2009 + k, Payroll: 282_781 * grown, Income: (35_041 + 2175) * grown, BenefitTax: 2175 * grown, Cost: 44_894 * grown, Interest: 0.05}
		if k == 75 {
			f.Cost = 402 * 75 * grown // the target fund
		}
		p.Flows = append(p.Flows, f)
	}
	b := check.Must[Balance](t)(p.Balance(75))
	// Each tolerance is half of the last printed digit.
	check.Near(t, "the income rate", b.IncomeRate, 0.1402, 5e-5)
	check.Near(t, "the cost rate", b.CostRate, 0.1602, 5e-5)
	check.Near(t, "the balance", b.Balance, -0.0200, 5e-5)
	check.Near(t, "the unfunded obligation", b.UnfundedObligation, 5259, 0.5)
}

func worsening(years int, timing Timing) Projection {
	p := Projection{Reserve: 40, Timing: timing}
	for k := range years {
		payroll := 100 * math.Pow(1.03, float64(k))
		cost := payroll * (0.11 + 0.002*float64(min(k, 29)))
		p.Flows = append(p.Flows, Flow{2000 + k, payroll, 0.12*payroll + 0.05*cost, 0.05 * cost, cost, 0.04 + 0.01*float64(min(k, 10)%3)})
	}
	return p
}

// The reference rolls the reserve forward, where the package discounts.
func TestAnnualFollowsTheReserve(t *testing.T) {
	for timing, earning := range map[Timing]float64{MidYear: 0.5, StartOfYear: 1} {
		p := worsening(60, timing)
		reserve, unspent, deficit, depletion := p.Reserve, p.Reserve, 0, 0
		for _, y := range check.Must[[]Year](t)(p.Annual()) {
			check.Near(t, "the trust fund ratio", y.TrustFundRatio, reserve/y.Cost, 1e-12)
			grown := math.Pow(1+y.Interest, earning)
			reserve = reserve*(1+y.Interest) + (y.Income-y.Cost)*grown
			check.Near(t, "the reserve", y.Reserve, reserve, 1e-10)
			// Paying the payable share, and losing the tax on the rest, never overdraws.
			unspent = unspent*(1+y.Interest) + (y.Income-y.BenefitTax-y.Payable*(y.Cost-y.BenefitTax))*grown
			check.Near(t, "the fund that may not borrow", unspent, max(reserve, 0), 1e-10)
			if deficit == 0 && y.Cost > y.Income {
				deficit = y.Year
			}
			if depletion == 0 && reserve < 0 {
				depletion = y.Year
			}
		}
		if b := check.Must[Balance](t)(p.Balance(60)); b.FirstDeficit != deficit || b.Depletion != depletion || depletion == 0 {
			t.Errorf("got %+v, want years %d and %d", b, deficit, depletion)
		}
		if b := check.Must[Balance](t)(p.Balance(5)); b.FirstDeficit != 0 || b.Depletion != 0 {
			t.Errorf("within 5 years: %+v", b)
		}
	}
}

func TestTheTaxRiseAndTheBenefitCutEachCloseTheGap(t *testing.T) {
	p := worsening(60, MidYear)
	for _, years := range []int{40, 60} {
		b := check.Must[Balance](t)(p.Balance(years))
		taxed, cut := p, p
		taxed.Flows, cut.Flows = slices.Clone(p.Flows), slices.Clone(p.Flows)
		for i, f := range p.Flows {
			taxed.Flows[i].Income += b.TaxRise * f.Payroll
			cut.Flows[i].Income -= b.BenefitCut * f.BenefitTax
			cut.Flows[i].Cost *= 1 - b.BenefitCut
		}
		check.Near(t, "the balance after the rise", check.Must[Balance](t)(taxed.Balance(years)).Balance, 0, 1e-15)
		check.Near(t, "the balance after the cut", check.Must[Balance](t)(cut.Balance(years)).Balance, 0, 1e-15)
		check.Near(t, "the difference of the rates", b.IncomeRate-b.CostRate, b.Balance, 1e-15)
	}
}

// At 25% interest and 3% growth, what lies beyond 200 years is under 1e-14.
func TestTheInfiniteHorizonIsTheLimitOfLongOnes(t *testing.T) {
	long := worsening(200, MidYear)
	for i := 30; i < 200; i++ {
		long.Flows[i].Interest = 0.25
	}
	long.Reserve = 48
	short := long
	short.Flows = long.Flows[:31]
	got, want := check.Must[Balance](t)(short.InfiniteBalance(0.03)), check.Must[Balance](t)(long.Balance(200))
	check.Near(t, "the balance", got.Balance, want.Balance, 1e-13)
	check.Near(t, "the benefit cut", got.BenefitCut, want.BenefitCut, 1e-12)
	check.Near(t, "the unfunded obligation", got.UnfundedObligation, want.UnfundedObligation, 1e-10)
	for _, reserve := range []float64{20, 30, 31, 38} { // it runs out within the flows, after them, or never
		short.Reserve, long.Reserve = reserve, reserve
		if got, want := check.Must[Balance](t)(short.InfiniteBalance(0.03)).Depletion, check.Must[Balance](t)(long.Balance(200)).Depletion; got != want {
			t.Errorf("a reserve of %v runs out in %d, want %d", reserve, got, want)
		}
	}
}

func TestProjectionMistakesAreNamed(t *testing.T) {
	for want, change := range map[string]func(*Projection){
		"cover 1 years":                      func(p *Projection) { p.Flows = p.Flows[:1] },
		"2002 follows 2000":                  func(p *Projection) { p.Flows = slices.Delete(p.Flows, 1, 2) },
		"year 2001: payroll is 0":            func(p *Projection) { p.Flows[1].Payroll = 0 },
		"reserve is NaN":                     func(p *Projection) { p.Reserve = math.NaN() },
		"less than the last year's interest": func(p *Projection) { p.Flows[9].Interest = 0.03 },
	} {
		p := worsening(10, MidYear)
		change(&p)
		if _, err := p.InfiniteBalance(0.03); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
