package pricing

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
)

// Maturity promises a saver, at the scheme's horizon, the contributions back with interest,
// whatever the fees took. Its premium is per unit of the contributions' present value, so
// with one contribution and no fees it is a Fixed guarantee of one period.
type Maturity struct {
	Name    string
	Minimum float64 // continuously compounded; 0 is money back
	// ContributionsPerYear divides 12. They are equal within a year, and the first is today.
	// With 0 there is a single one.
	ContributionsPerYear int
	ContributionGrowth   float64 // from each year to the next
	// OpeningBalance is a further contribution today, in years of the first year's. It bears no ContributionFee.
	OpeningBalance  float64
	ContributionFee float64 // a share of each contribution
	AssetFee        float64 // a yearly rate, taken continuously
}

func (m Maturity) name() string { return m.Name }

func (m Maturity) validate() error {
	switch n := m.ContributionsPerYear; {
	case n < 0 || n > 0 && 12%n != 0:
		return fmt.Errorf("there are %d contributions a year; want 1, 2, 3, 4, 6 or 12, or 0 for a single one", n)
	case n == 0 && (m.OpeningBalance != 0 || m.ContributionGrowth != 0):
		return errors.New("there is a single contribution; want no opening balance and no growth")
	}
	return cmp.Or(limits.Rate.Check("minimum", m.Minimum), limits.RateChange.Check("contribution growth", m.ContributionGrowth),
		limits.Expiry.Check("opening balance", m.OpeningBalance), limits.MostOf.Check("contribution fee", m.ContributionFee), limits.Norm.Check("asset fee", m.AssetFee))
}

// savings is a Maturity guarantee in a scheme. Amounts are per unit of the contributions' present value.
type savings struct {
	Maturity
	guarantee int
	deposits  []float64 // at the start of each step, after the fee
	bonds     []float64 // for the start of each step, and for the horizon
	promised  float64
}

func (p *prepared) savingsOf(m Maturity, guarantee int) (savings, error) {
	s := savings{Maturity: m, guarantee: guarantee, deposits: make([]float64, p.steps), bonds: make([]float64, p.steps+1)}
	var worth float64
	for k := range s.bonds {
		var err error
		if s.bonds[k], err = p.bond(k); err != nil {
			return s, err
		}
	}
	for k := range s.deposits {
		gross := m.contribution(k, p.step)
		if s.deposits[k] = float64(gross * (1 - m.ContributionFee)); k == 0 {
			gross, s.deposits[k] = gross+m.OpeningBalance, s.deposits[k]+m.OpeningBalance
		}
		worth = math.FMA(gross, s.bonds[k], worth)
		s.promised = math.FMA(gross, vec.Exp(m.Minimum*p.step*float64(p.steps-k)), s.promised)
	}
	for k := range s.deposits {
		s.deposits[k] /= worth
	}
	s.promised /= worth
	return s, nil
}

// contribution is what is paid at the start of a step, if the first year's add up to 1.
func (m Maturity) contribution(step int, length float64) float64 {
	month := step * int(math.Round(12*length))
	switch {
	case m.ContributionsPerYear == 0 && step == 0:
		return 1
	case m.ContributionsPerYear == 0 || month%(12/m.ContributionsPerYear) != 0:
		return 0
	}
	return vec.Exp(vec.Log1p(m.ContributionGrowth)*float64(month/12)) / float64(m.ContributionsPerYear)
}

// deposit is a step's, less all the asset fees that it will bear, so that accounts need
// not be charged at each step.
func (s *savings) deposit(p *prepared, step int) float64 {
	return s.deposits[step] * vec.Exp(-s.AssetFee*p.step*float64(p.steps-step))
}

func (s *savings) step(r *run) {
	k, interest, accounts := r.kernel, r.take(1)[0], r.take(len(r.Market.Funds))
	deposit := s.deposit(r.prepared, r.taken)
	if deposit > 0 {
		k.Exp(r.x, -1, interest, 0)
	}
	for fund, account := range accounts {
		if deposit > 0 {
			k.Linear2(account, 1, account, deposit, r.x, 0)
		}
		k.Mul(account, account, r.returns[fund])
	}
	if k.Linear2(interest, 1, interest, 1, r.interest, 0); !r.isLastStep() {
		return
	}
	k.Exp(r.x, -1, interest, 0)
	for fund, paid := range r.paymentsOf(s.guarantee) {
		k.Linear2(paid, s.promised, r.x, -1, accounts[fund], 0)
		k.Clamp(paid, paid, 0, math.Inf(1))
	}
}
