package notional

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/balance/internal/world"
	"github.com/halley-risk/halley/internal/limits"
)

// Balancing is how a balance ratio below 1 cuts the indexation of accounts and
// pensions. While they are behind average wages, each year's indexation is
// multiplied by the last ratio, whether below or above 1, until they catch up.
type Balancing int

// The mechanisms.
const (
	FullBalancing   Balancing = iota
	DampedBalancing           // by 1 + (ratio - 1) / 3
	NoBalancing               // the buffer fund takes all the strain, and may go negative
)

// A System is a notional-account scheme in a population and an economy.
//
// Contributions earn the growth of average wages, and the accounts of the dead go
// to their cohort. At RetirementAge an account is divided by that year's unisex
// annuity at the Norm, and the pension then grows by wages less the Norm. All of a
// year's flows fall at its middle. The opening accounts and pensions are those that
// the first year's rules and life table would have built up.
type System struct {
	Outlook          cohort.Outlook
	ContributionRate float64
	RetirementAge    int
	Norm             float64
	Balancing        Balancing
	BufferFund       float64 // a year before the first flows
	// The fund's expected return is the outlook's yield plus FundPremium, compounded.
	// FundVolatility is that of its log return around that.
	FundPremium, FundVolatility float64
}

// prepared is a checked system.
type prepared struct {
	System
	plan     *world.Plan
	credited []float64   // by age alone: per person and unit of earnings
	dying    [][]float64 // by year and age reached; unisex
	payIn    []float64   // by year
	// The opening accounts and pensions, by the age reached in the year before the first.
	accounts, pensions []float64
}

func (s System) prepare() (*prepared, error) {
	plan, err := world.NewPlan(s.Outlook)
	if err = cmp.Or(err,
		limits.Return.Check("the contribution rate", s.ContributionRate), limits.Norm.Check("the norm", s.Norm), limits.Signed.Check("the buffer fund", s.BufferFund),
		limits.RateChange.Check("the fund's premium", s.FundPremium), limits.Share.Check("the fund's volatility", s.FundVolatility),
	); err != nil {
		return nil, err
	}
	firstEarnings := slices.IndexFunc(plan.Earnings[:], func(e float64) bool { return e > 0 })
	switch {
	case !(s.ContributionRate > 0):
		return nil, fmt.Errorf("the contribution rate is %v; want more than 0", s.ContributionRate)
	case s.RetirementAge <= firstEarnings || s.RetirementAge >= plan.LastAge:
		return nil, fmt.Errorf("the retirement age is %d; want it above the first age with earnings, %d, and below the population's last, %d",
			s.RetirementAge, firstEarnings, plan.LastAge)
	case s.Balancing < FullBalancing || s.Balancing > NoBalancing:
		return nil, fmt.Errorf("balancing is %d; want FullBalancing, DampedBalancing or NoBalancing", s.Balancing)
	}
	p := &prepared{System: s, plan: plan}
	p.tabulate()
	p.open()
	return p, nil
}

func (p *prepared) tabulate() {
	credited := make([]float64, p.RetirementAge+1)
	for age := range credited {
		earnings := p.plan.Earnings.Reaching(float64(age))
		if age == p.RetirementAge {
			earnings = p.plan.Earnings.At(float64(age-1)) / 2 // half a year's work
		}
		credited[age] = p.ContributionRate * p.Outlook.Economy.Wage * earnings
	}
	p.credited = credited
	for _, stationary := range p.plan.Stationary {
		dying := make([]float64, len(stationary))
		for age := 1; age < len(dying); age++ {
			dying[age] = world.Dying(stationary[age-1], stationary[age])
		}
		var credits, weighted float64
		for age, perPerson := range credited {
			expected := float64(perPerson * stationary[age])
			credits, weighted = credits+expected, weighted+float64(expected*float64(p.RetirementAge-age))
		}
		p.dying, p.payIn = append(p.dying, dying), append(p.payIn, weighted/credits)
	}
}

// open gives each cohort what it would have, had the first year's life table,
// employment and rules always held.
func (p *prepared) open() {
	first := p.plan.Start(world.CentralLane(), 0, nil)
	first.Next()
	stationary, retire, last := &p.plan.Stationary[0], p.RetirementAge, p.plan.LastAge
	births := func(age int) float64 { // that the cohort which reaches this age in the first year implies
		people, lives := first.People[min(age, last)][0], stationary[age]
		if age >= last {
			lives = 0
			for _, more := range stationary[last:] {
				lives += more
			}
		}
		if lives == 0 {
			return 0
		}
		return people / lives
	}
	p.accounts, p.pensions = make([]float64, retire+1), make([]float64, len(stationary)-retire)
	var capital float64 // per birth
	for age, perPerson := range p.credited {
		if capital += float64(perPerson * stationary[age] * first.Employed[0]); age < retire {
			p.accounts[age] = capital * births(age+1)
		}
	}
	var annuity float64
	discount := 1.0
	for i := range p.pensions {
		p.pensions[i] = float64(discount * stationary[retire+i])
		annuity, discount = annuity+p.pensions[i], discount/(1+p.Norm)
	}
	for i := range p.pensions {
		p.pensions[i] *= capital / annuity * births(min(retire+i+1, limits.MaxAge))
	}
}

// A Year is one year of the central projection, after its flows.
type Year struct {
	Accounts
	// Longevity is all the change in liabilities that new life tables bring.
	Contributions, Pensions, InvestmentReturn, Indexation, Longevity float64
	TurnoverDuration                                                 float64
	// BalanceIndex is the accounts' indexation so far over that of average wages.
	BalanceIndex float64
	// PensionLevel is the pensions over what they would be with no balancing.
	PensionLevel float64
}

// Movements returns the year's income statement, given the year before. The change
// in the contribution asset is split at the two years' means.
func (y Year) Movements(before Year) Movements {
	return Movements{
		Year: y.Year, Contributions: y.Contributions, PensionsPaid: -y.Pensions, InvestmentReturn: y.InvestmentReturn,
		ContributionChange:     (y.Contributions - before.Contributions) * (y.TurnoverDuration + before.TurnoverDuration) / 2,
		TurnoverDurationChange: (y.TurnoverDuration - before.TurnoverDuration) * (y.Contributions + before.Contributions) / 2,
		NewCredits:             y.Contributions, Indexation: y.Indexation, Longevity: y.Longevity, PensionsDue: -y.Pensions,
	}
}

// Central projects the system with every assumption on its central path.
func (s System) Central() ([]Year, error) {
	p, err := s.prepare()
	if err != nil {
		return nil, err
	}
	var years []Year
	for r := p.start(world.CentralLane()); r.next(); {
		y := r.year(0)
		if err := cmp.Or(limits.Flow.Check("the liability", y.Liabilities()), limits.Finite.Check("the balance ratio", y.BalanceRatio()+y.PensionLevel)); err != nil {
			return nil, fmt.Errorf("the central projection for %d: %w", y.Year, err)
		}
		years = append(years, y)
	}
	return years, nil
}

func (r *run) year(path int) Year {
	return Year{
		Accounts:      Accounts{r.system.plan.FirstYear + r.Year, r.fund[path], r.asset[path], r.toContributors[path], r.toPensioners[path]},
		Contributions: r.contributions[path], Pensions: r.actual.paid[path], InvestmentReturn: r.fundReturn[path], Indexation: r.indexation[path],
		Longevity: r.longevity[path], TurnoverDuration: r.duration[path], BalanceIndex: r.balanceIndex[path], PensionLevel: r.actual.paid[path] / r.unbalanced.paid[path],
	}
}
