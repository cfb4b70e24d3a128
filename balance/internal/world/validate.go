package world

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/internal/limits"
)

// minLastAge leaves room for a working life and a retirement.
const minLastAge = 70

func validate(o cohort.Outlook) error {
	if len(o.Assumptions) == 0 || o.Assumptions[0].Year > o.FirstYear {
		return fmt.Errorf("the assumptions do not cover %d; want them to start by the first year", o.FirstYear)
	}
	if o.Years < 2 {
		return fmt.Errorf("years is %d; want at least 2", o.Years)
	}
	return cmp.Or(
		limits.CalendarYear.Check("the first year", float64(o.FirstYear)), limits.Years.Check("years", float64(o.Years)),
		validatePopulation(o.Population), validateYears("assumptions", o.Assumptions), validateYears("history", historyOf(o.Economy)),
		limits.Assets.Check("wage", o.Economy.Wage), CheckProfile("earnings", o.Economy.Earnings, limits.Amount),
		limits.Share.Check("repricing", o.Uncertainty.Repricing),
	)
}

func validatePopulation(p cohort.Population) error {
	if last := len(p.Ages) - 1; last < minLastAge || last > limits.MaxAge {
		return fmt.Errorf("the population's last age is %d; want %d to %d", last, minLastAge, limits.MaxAge)
	}
	for age, count := range p.Ages {
		if err := cmp.Or(limits.Amount.Check("men", count.Male), limits.Amount.Check("women", count.Female)); err != nil {
			return fmt.Errorf("the population at age %d: %w", age, err)
		}
	}
	if len(p.Mortality) == 0 {
		return errors.New("there are no death probabilities; want them for at least one year")
	}
	for _, q := range p.Mortality {
		if err := cmp.Or(limits.Age.Check("age", float64(q.Age)), limits.Share.Check("men's", q.Male), limits.Share.Check("women's", q.Female)); err != nil {
			return fmt.Errorf("the death probability in %d at age %d: %w", q.Year, q.Age, err)
		}
	}
	return cmp.Or(
		limits.BoysPerGirl.Check("boys per girl", p.BoysPerGirl), CheckProfile("fertility", p.Fertility, limits.Amount),
		CheckProfile("men's migration", p.MaleMigration, limits.Signed), CheckProfile("women's migration", p.FemaleMigration, limits.Signed),
	)
}

func validateYears(name string, years []cohort.Assumption) error {
	for i, a := range years {
		if i > 0 && a.Year <= years[i-1].Year {
			return fmt.Errorf("in the %s, %d follows %d; want each year once, in order", name, a.Year, years[i-1].Year)
		}
		if err := cmp.Or(
			limits.CalendarYear.Check("year", float64(a.Year)), limits.Fertility.Check("fertility", a.Fertility), limits.Signed.Check("migration", a.Migration),
			limits.Change.Check("mortality under 65", a.MortalityUnder65), limits.Change.Check("mortality from 65", a.MortalityFrom65),
			limits.MostOf.Check("unemployment", a.Unemployment), limits.Rate.Check("inflation", a.Inflation),
			limits.Rate.Check("real wage growth", a.RealWageGrowth), limits.Rate.Check("interest", a.Interest), limits.Share.Check("disability", a.Disability),
		); err != nil {
			return fmt.Errorf("the %s for %d: %w", name, a.Year, err)
		}
	}
	return nil
}

// CheckProfile requires ages in order and values within a range.
func CheckProfile(name string, p cohort.Profile, values limits.Range) error {
	for i, point := range p {
		if i > 0 && point.Age <= p[i-1].Age {
			return fmt.Errorf("in the profile of %s, age %d follows %d; want each age once, in order", name, point.Age, p[i-1].Age)
		}
		if err := cmp.Or(limits.Age.Check("an age", float64(point.Age)), values.Check(fmt.Sprint("the value at ", point.Age), point.Value)); err != nil {
			return fmt.Errorf("the profile of %s: %w", name, err)
		}
	}
	return nil
}
