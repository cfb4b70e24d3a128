// Package funding values a defined-benefit pension plan under the usual cost
// methods, and projects its fund: as assumed, and under uncertain returns, rates
// and wages.
//
// The entry-age methods follow Peláez Fermoso and García González (2003). The plan is
// closed, death is the only exit before retirement, and every flow falls at the start
// of a year. Rates are yearly effective fractions, and amounts are in any one unit.
package funding

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/halley-risk/halley/balance/amortize"
	"github.com/halley-risk/halley/balance/life"
	"github.com/halley-risk/halley/internal/limits"
)

// A Method spreads the cost of benefits over the years of service.
type Method int

// An individual method gives each member a cost that is level from entry. An
// aggregate one gives all members their average, and does not depend on the fund.
const (
	EntryAgeIndividual       Method = iota // a level amount
	EntryAgeAggregate                      // a level amount
	EntryAgeIndividualSalary               // a level share of pay
	EntryAgeAggregateSalary                // a level share of pay
	ProjectedUnitCredit                    // an equal part of the benefit each year
	methods
)

// Methods lists the methods in order.
func Methods() []Method {
	return []Method{EntryAgeIndividual, EntryAgeAggregate, EntryAgeIndividualSalary, EntryAgeAggregateSalary, ProjectedUnitCredit}
}

// String returns the name that scenarios use.
func (m Method) String() string {
	if m < 0 || m >= methods {
		return "unknown"
	}
	return [...]string{"entry-age-individual", "entry-age-aggregate", "entry-age-individual-salary", "entry-age-aggregate-salary", "projected-unit-credit"}[m]
}

// A Member stands for Count actives, each with this year's Salary.
type Member struct {
	EntryAge, Age int
	Count, Salary float64
}

// A Pensioner stands for Count people, each with this year's Pension.
type Pensioner struct {
	Age            int
	Count, Pension float64
}

// A Benefit is a pension, paid monthly in advance, of ReplacementRate plus
// AccrualRate for each year of service, times the last year's salary.
type Benefit struct {
	ReplacementRate, AccrualRate float64
	Indexation                   float64
	// AnnuityFactor, if above 0, is the value at retirement of 1 a year, in place of
	// the life table's.
	AnnuityFactor float64
	// FromFund keeps new pensioners in the plan. Otherwise the fund buys their
	// annuities as they retire, and is done with them.
	FromFund bool
}

// Mortality gives each cohort its table.
type Mortality struct {
	Table  life.Table   // closed, if any annuity is valued on it
	Select *life.Select // optional; actives are selected at entry
	// Improvement is optional, and needs the calendar Year of the valuation.
	Improvement *life.Improvement
	Year        int
}

// Repayment is the policy for the supplementary cost. With no Years, it is the
// unfunded liability spread over the actives' mean future service. Otherwise each
// year's new deficit or surplus starts a schedule of its own.
type Repayment struct {
	Years  int
	Method amortize.Method
	// AllowRefunds lets a surplus make the contribution negative.
	AllowRefunds bool
}

// A Change replaces the cost method from a year on.
type Change struct {
	Year   int // from 1
	Method Method
}

// A Plan is a census, its benefits and the assumptions to value them on.
type Plan struct {
	Members                []Member
	Pensioners             []Pensioner
	RetirementAge          int
	Benefit                Benefit
	Mortality              Mortality
	Interest, SalaryGrowth float64

	Methods   []Method // alternatives, each with a fund of its own
	Change    *Change  // optional; it applies to all of them
	Fund      *float64 // today; nil means each method's liability
	Repayment Repayment
	Years     int // to project; 0 values today only
	// NoDeaths keeps every active alive until retirement, though the valuation still
	// expects deaths. Each year then shows a loss.
	NoDeaths   bool
	Experience Experience
}

func (p Plan) validate() error {
	if len(p.Members)+len(p.Pensioners) == 0 || len(p.Methods) == 0 {
		return errors.New("the plan has no people or no methods; want at least one of each")
	}
	for i, m := range p.Members {
		if m.EntryAge < 0 || m.EntryAge > m.Age || m.Age > p.RetirementAge || m.EntryAge == p.RetirementAge || !limits.Amount.Holds(m.Count) || !limits.Amount.Holds(m.Salary) {
			return fmt.Errorf("member %d is %+v; want an entry age up to the age and below the retirement age, an age up to %d, and a count and salary of 0 or more", i+1, m, p.RetirementAge)
		}
	}
	for i, r := range p.Pensioners {
		if !limits.Age.Holds(float64(r.Age)) || !limits.Amount.Holds(r.Count) || !limits.Amount.Holds(r.Pension) {
			return fmt.Errorf("pensioner %d is %+v; want an age up to %d, and a count and pension of 0 or more", i+1, r, limits.MaxAge)
		}
	}
	all := p.Methods
	if c := p.Change; c != nil {
		if all = append(all[:len(all):len(all)], c.Method); c.Year < 1 || c.Year > p.Years {
			return fmt.Errorf("the method changes in year %d; want a year from 1 to the projection's last, %d", c.Year, p.Years)
		}
	}
	for _, m := range all {
		if m < 0 || m >= methods {
			return fmt.Errorf("the method is %d; want one of Methods", m)
		}
	}
	if p.Benefit.FromFund && p.Benefit.AnnuityFactor > 0 {
		return errors.New("pensions are paid from the fund, but valued by an annuity factor; want the life table alone to value them")
	}
	return p.validateRanges()
}

func (p Plan) validateRanges() error {
	b := p.Benefit
	return cmp.Or(
		limits.Age.Check("the retirement age", float64(p.RetirementAge)), limits.Replacement.Check("the replacement rate", b.ReplacementRate),
		limits.Share.Check("the accrual rate", b.AccrualRate), limits.Rate.Check("indexation", b.Indexation), limits.Age.Check("the annuity factor", b.AnnuityFactor),
		limits.Valuation.Check("interest", p.Interest), limits.Valuation.Check("salary growth", p.SalaryGrowth), limits.Amount.Check("the fund", *cmp.Or(p.Fund, new(0.0))),
		limits.Expiry.Check("years", float64(p.Years)), limits.Expiry.Check("the years of repayment", float64(p.Repayment.Years)), p.Experience.validate(),
	)
}
