package payg

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/balance/internal/world"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
)

// A System is a pension scheme in a population and an economy.
type System struct {
	Outlook     cohort.Outlook
	Scheme      Scheme
	Reserve     float64
	Timing      Timing
	Calibration *Calibration // optional
	Reforms     []Reform
	// SolvencyFrom is the year from which Outcome.RequiredRise is paid. 0 means the first.
	SolvencyFrom int
}

// A Scheme is the rules for contributions and benefits.
type Scheme struct {
	ContributionRate float64 // of payroll
	BenefitTax       float64 // the share of cost that comes back as income

	// Claiming is the share of people who draw an old-age benefit. Its last value
	// goes on at later ages. A cohort's benefit is set in the year it reaches BenefitAge,
	// at ReplacementRate times the wage of WageLag years before; those who claim earlier
	// draw that year's new benefit. A BenefitAge of 0 means the first age of claiming,
	// which must then be within 8 years of the median.
	BenefitAge      int
	Claiming        cohort.Profile
	ReplacementRate float64
	WageLag         int
	// Benefits follow prices, a year late, and this share of real wage growth.
	WageIndexation float64

	// The disabled are the assumed prevalence times the population weighted by
	// DisabilityAges. Each draws DisabilityReplacementRate times the mean real wage of
	// the last DisabilityWageYears years, at today's prices.
	DisabilityAges            cohort.Profile
	DisabilityReplacementRate float64
	DisabilityWageYears       int
}

func (s Scheme) validate() error {
	const longestMemory = 50
	switch {
	case s.WageLag < 0 || s.WageLag > longestMemory:
		return fmt.Errorf("the wage lag is %d years; want 0 to %d", s.WageLag, longestMemory)
	case len(s.DisabilityAges) > 0 && s.DisabilityWageYears < 1, s.DisabilityWageYears < 0, s.DisabilityWageYears > longestMemory:
		return fmt.Errorf("disability benefits average %d years of wages; want 1 to %d", s.DisabilityWageYears, longestMemory)
	case len(s.Claiming) == 0:
		return errors.New("the claiming profile is empty; want the share who draw a benefit, by age")
	}
	return cmp.Or(
		limits.Share.Check("contribution rate", s.ContributionRate), limits.MostOf.Check("tax on benefits", s.BenefitTax),
		limits.Replacement.Check("replacement rate", s.ReplacementRate), limits.Share.Check("wage indexation", s.WageIndexation),
		limits.Replacement.Check("disability replacement rate", s.DisabilityReplacementRate),
		world.CheckProfile("claiming", s.Claiming, limits.Share), world.CheckProfile("disability", s.DisabilityAges, limits.Amount),
	)
}

// A Reform is a set of changes to a scheme.
type Reform struct {
	Name string
	// ContributionRate is added to the rate.
	ContributionRate Change
	// RetirementAge, in years, moves claiming and the end of disability benefits. The
	// old-age benefit is not adjusted for it. A cohort gets the change in force when its
	// benefit is set. The fall in earnings with age moves by the share WorkingLonger of it.
	RetirementAge Change
	WorkingLonger float64
	// BenefitLevel changes old-age benefits by this share, for cohorts as above.
	BenefitLevel Change
	// Indexation changes old-age benefits that are already set by this share each year.
	Indexation Change
	// AllBenefits changes every benefit, old or new, by this share.
	AllBenefits Change
}

// A Change is phased in by equal steps over Years years, the first in year From.
type Change struct {
	Amount      float64
	From, Years int // Years of 0 or 1 is all at once
}

func (c Change) in(year int) float64 {
	return float64(c.Amount * min(max(float64(year-c.From+1)/float64(max(c.Years, 1)), 0), 1))
}

func (r Reform) validate(o cohort.Outlook, s Scheme) error {
	check := func(name string, c Change, amounts limits.Range) error {
		if last := o.FirstYear + o.Years - 1; c.Amount != 0 && (c.From < o.FirstYear || c.From > last || c.Years < 0) {
			return fmt.Errorf("%s starts in %d over %d years; want a start from %d to %d, and 0 or more years", name, c.From, c.Years, o.FirstYear, last)
		}
		return amounts.Check(name, c.Amount)
	}
	if err := cmp.Or(
		check("the change in the contribution rate", r.ContributionRate, limits.RateChange), check("the change in the retirement age", r.RetirementAge, limits.AgeChange),
		check("the change in the benefit level", r.BenefitLevel, limits.Change), check("the change in indexation", r.Indexation, limits.RateChange),
		check("the change in all benefits", r.AllBenefits, limits.Change), limits.Share.Check("the share working longer", r.WorkingLonger),
		limits.Share.Check("the reformed contribution rate", s.ContributionRate+r.ContributionRate.Amount),
	); err != nil {
		return fmt.Errorf("reform %q: %w", r.Name, err)
	}
	return nil
}

// prepared is a checked system.
type prepared struct {
	System
	plan       *world.Plan
	benefitAge int
	factors    []Scaling // by year
	variants   []variant // the baseline, then each reform
}

func (s System) prepare() (*prepared, error) {
	plan, err := world.NewPlan(s.Outlook)
	if err = cmp.Or(err, s.Scheme.validate(), s.Timing.validate(), limits.Signed.Check("reserve", s.Reserve)); err != nil {
		return nil, err
	}
	if len(s.Reforms) > limits.Reforms {
		return nil, fmt.Errorf("there are %d reforms; want at most %d", len(s.Reforms), limits.Reforms)
	}
	s.SolvencyFrom = cmp.Or(s.SolvencyFrom, plan.FirstYear)
	if last := plan.FirstYear + plan.Years - 1; s.SolvencyFrom < plan.FirstYear || s.SolvencyFrom > last {
		return nil, fmt.Errorf("the rise for solvency starts in %d; want a year from %d to %d", s.SolvencyFrom, plan.FirstYear, last)
	}
	p := &prepared{System: s, plan: plan}
	if p.benefitAge, err = s.Scheme.benefitAge(plan); err != nil {
		return nil, err
	}
	if p.factors, err = s.Calibration.factors(s.Outlook); err != nil {
		return nil, fmt.Errorf("calibration: %w", err)
	}
	for _, r := range append([]Reform{{}}, s.Reforms...) {
		if err := r.validate(s.Outlook, s.Scheme); err != nil {
			return nil, err
		}
		p.variants = append(p.variants, p.newVariant(r))
	}
	return p, nil
}

// benefitAge also checks that the scheme has the assumptions that it needs.
func (s Scheme) benefitAge(plan *world.Plan) (int, error) {
	claiming := s.claiming()
	first := slices.IndexFunc(claiming[:plan.LastAge], func(share float64) bool { return share > 0 })
	most := slices.Max(claiming[:])
	median := slices.IndexFunc(claiming[:], func(share float64) bool { return share >= most/2 })
	switch {
	case first < 0 || s.BenefitAge < 0 || s.BenefitAge >= plan.LastAge:
		return 0, fmt.Errorf("benefits are not set and claimed before the population's last age, %d; want earlier ages", plan.LastAge)
	case s.BenefitAge == 0 && median-first > 8:
		return 0, fmt.Errorf("claiming starts at %d but its median is %d; want a benefit age, which says when most benefits are set", first, median)
	case s.DisabilityReplacementRate > 0 && !slices.ContainsFunc(plan.Central, func(a cohort.Assumption) bool { return a.Disability > 0 }):
		return 0, errors.New("the scheme has disability benefits but prevalence is 0 in every year; want disability in the assumptions")
	}
	return cmp.Or(s.BenefitAge, first), nil
}

func (s Scheme) claiming() world.ByAge {
	table, last := world.Tabulate(s.Claiming), s.Claiming[len(s.Claiming)-1]
	vec.Fill(table[last.Age:], last.Value)
	return table
}

// A Central is the projection with every assumption on its central path.
type Central struct {
	Baseline   Projection
	Reforms    []Projection
	Population []cohort.Headcount
	Scalings   []Scaling // nil without a calibration
}

// Central projects the system, and each reform of it.
func (s System) Central() (Central, error) {
	p, err := s.prepare()
	if err != nil {
		return Central{}, err
	}
	projections := make([]Projection, len(p.variants))
	for run := p.start(world.CentralLane(), nil); run.next(); {
		for i := range projections {
			f := run.flowsOf(i)
			projections[i] = Projection{s.Reserve, s.Timing, append(projections[i].Flows, Flow{
				Year: p.plan.FirstYear + run.Year, Payroll: f.payroll[0], Income: f.income[0], BenefitTax: f.benefitTax[0], Cost: f.cost[0], Interest: run.Yield[0],
			})}
		}
	}
	for _, projection := range projections {
		if err := projection.validate(); err != nil {
			return Central{}, fmt.Errorf("the central projection: %w", err)
		}
	}
	central := Central{Baseline: projections[0], Reforms: projections[1:], Population: p.plan.Headcounts()}
	if s.Calibration != nil {
		central.Scalings = p.factors
	}
	return central, nil
}
