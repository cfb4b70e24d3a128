// Package world steps a population and its economy through the years, on vectors
// of paths. The central projection is the same code on one path with no deviations.
package world

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/processes"
)

// A Plan is a checked outlook with its tables worked out. Years are counted from
// 0, for the first.
type Plan struct {
	cohort.Outlook
	LastAge  int
	Central  []cohort.Assumption // by year
	Earnings ByAge
	// Stationary is, by year, the population that its life table would give for one
	// birth a year, as Paths.People counts it.
	Stationary []ByAge

	dying        [][sexes][]float64 // by year, sex and age at the year's end
	childbearing ByAge              // the share of a woman's children, by the age that she reaches
	migration    [sexes]ByAge
	birthShare   [sexes]float64
	past         []level // by years before the first, from 1
	recursion    *processes.Recursion
	bounds       [sources]cohort.Bound
}

type level struct{ price, realWage float64 }

const sources = int(cohort.Disability) + 1

// NewPlan checks an outlook.
func NewPlan(o cohort.Outlook) (*Plan, error) {
	if err := validate(o); err != nil {
		return nil, err
	}
	p := &Plan{Outlook: o, LastAge: len(o.Population.Ages) - 1, Earnings: Tabulate(o.Economy.Earnings)}
	for t := range o.Years {
		p.Central = append(p.Central, assumptionFor(o.Assumptions, o.FirstYear+t))
	}
	mortality, err := tabulateMortality(o.Population.Mortality, p.LastAge)
	if err != nil {
		return nil, err
	}
	p.Population.Ages = spreadOpenGroup(o.Population.Ages, mortality, p.Central[0])
	p.LastAge = len(p.Population.Ages) - 1
	p.compoundHistory()
	err = cmp.Or(p.scaleProfiles(), p.prepareUncertainty())
	if p.tabulateSurvival(mortality); err != nil {
		return nil, err
	}
	return p, nil
}

func historyOf(e cohort.Economy) (years []cohort.Assumption) {
	for _, g := range e.History {
		years = append(years, cohort.Assumption{Year: g.Year, Inflation: g.Inflation, RealWageGrowth: g.RealWageGrowth})
	}
	return years
}

func (p *Plan) compoundHistory() {
	history := historyOf(p.Economy)
	if len(history) == 0 {
		history = p.Assumptions[len(p.Assumptions)-1:]
	}
	now := level{1, 1}
	for back := range 2 * limits.MaxAge {
		p.past = append(p.past, now)
		a := assumptionFor(history, p.FirstYear-1-back)
		now = level{now.price / (1 + a.Inflation), now.realWage / (1 + a.RealWageGrowth)}
	}
}

// Past returns the price and real wage indexes of a year before the first, from
// -1, whose are both 1.
func (p *Plan) Past(year int) (price, realWage float64) {
	return p.past[-1-year].price, p.past[-1-year].realWage
}

func (p *Plan) scaleProfiles() error {
	people := p.Population
	p.birthShare = [sexes]float64{female: 1 / (1 + people.BoysPerGirl), male: people.BoysPerGirl / (1 + people.BoysPerGirl)}
	fertility := Tabulate(people.Fertility)
	p.migration = [sexes]ByAge{female: Tabulate(people.FemaleMigration), male: Tabulate(people.MaleMigration)}
	births, migrants := fertility.sum(p.LastAge), p.migration[female].sum(p.LastAge)+p.migration[male].sum(p.LastAge)
	migrates := slices.ContainsFunc(p.Central, func(a cohort.Assumption) bool { return a.Migration != 0 }) || p.Varies(cohort.Migration)
	switch {
	case births == 0 || fertility[0] != 0 || fertility[p.LastAge-1] != 0 || fertility[p.LastAge] != 0:
		return errors.New("the fertility profile is empty, or reaches age 0 or the last ages; want values above 0 at childbearing ages")
	case p.Earnings.sum(p.LastAge) == 0:
		return errors.New("the earnings profile is 0 at every age; want values above 0 at working ages")
	case migrants <= 0 && migrates:
		return fmt.Errorf("the migration profiles add up to %v; want a sum above 0, as the assumptions give the sign", migrants)
	}
	for age := range fertility {
		p.childbearing[age] = fertility.Reaching(float64(age)) / births
		for sex := range sexes {
			p.migration[sex][age] /= cmp.Or(migrants, 1)
		}
	}
	return nil
}

func (p *Plan) tabulateSurvival(mortality []logDeaths) {
	p.dying, p.Stationary = make([][sexes][]float64, p.Years), make([]ByAge, p.Years)
	for t, a := range p.Central {
		for sex := range sexes {
			lived := livedBy(mortality, sex, a)
			p.dying[t][sex] = dyingByCohort(&lived, p.LastAge)
			for age := range lived {
				p.Stationary[t][age] = math.FMA(p.birthShare[sex], lived.Reaching(float64(age)), p.Stationary[t][age])
			}
		}
	}
}

// Varies reports whether a source may leave its central path.
func (p *Plan) Varies(s cohort.Source) bool {
	equations := p.Uncertainty.Deviations.Equations
	if int(s) >= len(equations) {
		return false
	}
	e := equations[s]
	return e.StdDev > 0 || e.MeanStdDev > 0 || slices.ContainsFunc(e.Terms, func(t processes.Term) bool { return t.Series != int(s) })
}

// naturalBounds keep every path's arithmetic meaningful, whatever bounds are given.
var naturalBounds = [sources]limits.Range{
	cohort.Fertility: limits.Fertility, cohort.Mortality: limits.Rate, cohort.Migration: limits.Signed, cohort.Unemployment: limits.MostOf,
	cohort.Inflation: limits.Rate, cohort.Interest: limits.Rate, cohort.Wages: limits.Rate, cohort.Disability: limits.Share,
}

// centralOf is the value that a source's bounds apply to.
func centralOf(a cohort.Assumption, s cohort.Source) float64 {
	return [sources]float64{
		cohort.Fertility: a.Fertility, cohort.Migration: a.Migration, cohort.Unemployment: a.Unemployment, cohort.Inflation: a.Inflation,
		cohort.Interest: a.Interest, cohort.Wages: a.RealWageGrowth, cohort.Disability: a.Disability,
	}[s]
}

func (p *Plan) prepareUncertainty() (err error) {
	deviations := p.Uncertainty.Deviations
	if len(deviations.Equations) > sources {
		return fmt.Errorf("there are %d equations; want at most one for each of the %d sources", len(deviations.Equations), sources)
	}
	deviations.Equations = make([]processes.Equation, sources)
	copy(deviations.Equations, p.Uncertainty.Deviations.Equations)
	for _, s := range cohort.Sources() {
		deviations.Equations[s].Name = s.String()
		if (s == cohort.Unemployment || s == cohort.Disability) && p.Varies(s) && !slices.ContainsFunc(p.Central, func(a cohort.Assumption) bool { return centralOf(a, s) > 0 }) {
			return fmt.Errorf("%v has an equation but is 0 in every year, so it cannot deviate; want it in the assumptions", s)
		}
		p.bounds[s] = cohort.Bound{Source: s, Min: naturalBounds[s].Min, Max: naturalBounds[s].Max}
	}
	for _, b := range p.Uncertainty.Bounds {
		if b.Source < 0 || int(b.Source) >= sources {
			return fmt.Errorf("a bound is on source %d; want one of cohort.Sources", b.Source)
		}
		for _, a := range p.Central {
			if central := centralOf(a, b.Source); !(b.Min <= central && central <= b.Max) {
				return fmt.Errorf("the bounds on %v are %v and %v; want them around its central value, which is %v in %d", b.Source, b.Min, b.Max, central, a.Year)
			}
		}
		p.bounds[b.Source].Min, p.bounds[b.Source].Max = max(b.Min, p.bounds[b.Source].Min), min(b.Max, p.bounds[b.Source].Max)
	}
	p.recursion, err = deviations.Recursion()
	return err
}
