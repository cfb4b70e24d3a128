package notional

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/limits"
)

// Accounts are a system's assets and liabilities at the end of a year.
type Accounts struct {
	Year                                       int
	BufferFund, ContributionAsset              float64
	LiabilityContributors, LiabilityPensioners float64
}

// Assets returns the buffer fund plus the contribution asset.
func (a Accounts) Assets() float64 { return a.BufferFund + a.ContributionAsset }

// Liabilities returns those to contributors plus those to pensioners.
func (a Accounts) Liabilities() float64 { return a.LiabilityContributors + a.LiabilityPensioners }

// BalanceRatio returns assets over liabilities. Balancing starts below 1.
func (a Accounts) BalanceRatio() float64 { return a.Assets() / a.Liabilities() }

// FundingRatio returns the buffer fund over liabilities.
func (a Accounts) FundingRatio() float64 { return a.BufferFund / a.Liabilities() }

// Movements are what changed the accounts in a year. Each has the sign of its
// effect on its own total, so pensions and costs are negative.
type Movements struct {
	Year int
	// In the buffer fund.
	Contributions, PensionsPaid, InvestmentReturn, Administration float64
	// In the contribution asset.
	ContributionChange, TurnoverDurationChange float64
	// In the liabilities.
	NewCredits, Indexation, Longevity, InheritanceGains, AdministrationDeducted, PensionsDue float64
}

// Changes are a year's income statement in its three totals.
type Changes struct{ BufferFund, ContributionAsset, Liabilities float64 }

// Result returns the year's actuarial gain, or a loss as a negative.
func (c Changes) Result() float64 { return c.BufferFund + c.ContributionAsset - c.Liabilities }

// Totals adds up the movements.
func (m Movements) Totals() Changes {
	return Changes{
		m.Contributions + m.PensionsPaid + m.InvestmentReturn + m.Administration,
		m.ContributionChange + m.TurnoverDurationChange,
		m.NewCredits + m.Indexation + m.Longevity + m.InheritanceGains + m.AdministrationDeducted + m.PensionsDue,
	}
}

// A Statement is a year's balance sheet and income statement.
type Statement struct {
	Accounts
	Changes   *Changes   // nil in the first year, unless its movements are given
	Movements *Movements // nil if they are not given
}

// Statements takes consecutive years' accounts, and the movements of any of them.
// It refuses movements that miss the change in the accounts by more than rounding:
// 1e-6 of the liabilities.
func Statements(accounts []Accounts, movements []Movements) ([]Statement, error) {
	statements := make([]Statement, len(accounts))
	for i, a := range accounts {
		if err := cmp.Or(
			limits.Signed.Check("the buffer fund", a.BufferFund), limits.Amount.Check("the contribution asset", a.ContributionAsset),
			limits.Amount.Check("the liability to contributors", a.LiabilityContributors),
			limits.Amount.Check("the liability to pensioners", a.LiabilityPensioners), limits.Flow.Check("the sum of the liabilities", a.Liabilities()),
		); err != nil {
			return nil, fmt.Errorf("year %d: %w", a.Year, err)
		}
		if statements[i].Accounts = a; i == 0 {
			continue
		}
		before := accounts[i-1]
		if a.Year != before.Year+1 {
			return nil, fmt.Errorf("in the accounts, %d follows %d; want every year once, in order", a.Year, before.Year)
		}
		statements[i].Changes = &Changes{a.BufferFund - before.BufferFund, a.ContributionAsset - before.ContributionAsset, a.Liabilities() - before.Liabilities()}
	}
	for _, m := range movements {
		i := slices.IndexFunc(accounts, func(a Accounts) bool { return a.Year == m.Year })
		if i < 0 || statements[i].Movements != nil {
			return nil, fmt.Errorf("there are movements for %d; want them at most once, for a year of the accounts", m.Year)
		}
		if err := statements[i].itemise(m); err != nil {
			return nil, err
		}
	}
	return statements, nil
}

func (s *Statement) itemise(m Movements) error {
	totals := m.Totals()
	s.Movements, s.Changes = &m, cmp.Or(s.Changes, &totals)
	agree := func(name string, items, change float64) error {
		if math.Abs(items-change) <= 1e-6*s.Liabilities() {
			return nil
		}
		return fmt.Errorf("in %d the movements of the %s add up to %.10g, but it changed by %.10g; want them equal, with pensions and costs negative", m.Year, name, items, change)
	}
	return cmp.Or(
		agree("buffer fund", totals.BufferFund, s.Changes.BufferFund),
		agree("contribution asset", totals.ContributionAsset, s.Changes.ContributionAsset),
		agree("liability", totals.Liabilities, s.Changes.Liabilities),
	)
}
