package notional

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
)

// A Census is one year's data by age at the year's end. Each list has consecutive ages.
type Census struct {
	// Norm is the rate of growth that annuities credit in advance: 0.016 in Sweden.
	Norm         float64
	Contributors []ContributorAge // up to at least the retirement age less 1
	Pensioners   []PensionerAge
}

// A ContributorAge is the contributors of one age.
type ContributorAge struct {
	Age     int
	Credits float64 // earned in the year
	// Insured is the living people who were ever credited, and InsuredLastYear the
	// same figure for this age, not this cohort, a year ago.
	Insured, InsuredLastYear float64
}

// A PensionerAge is the pensioners of one age. Amounts are of one month.
type PensionerAge struct {
	Age       int
	Survivors float64 // l(x), of the life table for annuity divisors
	Pensions  float64
	// NewPensions were granted in the year. Ceased were paid last year and have
	// ended since, and CeasedNew both began and ended within the year.
	NewPensions, Ceased, CeasedNew float64
	// EarlierDivisors are this age's economic divisors of the last two years. Any
	// that are not 0 are averaged with this year's.
	EarlierDivisors [2]float64
}

// A Valuation is what a census gives.
type Valuation struct {
	// RetirementAge is the mean age of new pensions, weighted by their capital and rounded.
	RetirementAge int
	// The turnover duration is the years that money stays in the system: PayIn
	// before retirement, and PayOut after it.
	PayIn, PayOut, TurnoverDuration float64
	// ContributionAsset is the year's credits times that duration, with no smoothing.
	ContributionAsset   float64
	LiabilityPensioners float64
	Divisors            []Divisors
}

// Divisors are the annuity values at one age.
type Divisors struct {
	Age int
	// Annuity turns an account into a pension: a monthly annuity-due on the life
	// table. Economic values pensions in payment, by how they cease.
	Annuity, Economic float64
	Liability         float64
}

// Value computes the divisors, the turnover duration and the pensioners' liability.
func (c Census) Value() (Valuation, error) {
	if err := c.validate(); err != nil {
		return Valuation{}, err
	}
	v := Valuation{Divisors: c.divisors()}
	var capital, byAge float64
	for i, d := range v.Divisors {
		granted := float64(c.Pensioners[i].NewPensions * d.Annuity)
		capital, byAge = capital+granted, math.FMA(granted, float64(d.Age), byAge)
		v.LiabilityPensioners += d.Liability
	}
	if capital == 0 {
		return Valuation{}, errors.New("there are no new pensions; want some, as they give the retirement age")
	}
	v.RetirementAge = int(math.Round(byAge / capital))
	var err error
	if v.PayIn, err = c.payIn(v.RetirementAge); err != nil {
		return Valuation{}, err
	}
	v.PayOut = c.payOut(v.RetirementAge)
	v.TurnoverDuration = v.PayIn + v.PayOut
	for _, a := range c.Contributors {
		v.ContributionAsset = math.FMA(a.Credits, v.TurnoverDuration, v.ContributionAsset)
	}
	return v, nil
}

func (c Census) validate() error {
	if len(c.Contributors) == 0 || len(c.Pensioners) == 0 {
		return errors.New("the census lacks contributors or pensioners; want both")
	}
	for i, a := range c.Contributors {
		if err := cmp.Or(
			nextAge(a.Age, c.Contributors[0].Age+i), limits.Amount.Check("credits", a.Credits),
			limits.Flow.Check("the insured", a.Insured), limits.Flow.Check("last year's insured", a.InsuredLastYear),
		); err != nil {
			return fmt.Errorf("contributors aged %d: %w", a.Age, err)
		}
	}
	for i, a := range c.Pensioners {
		err := cmp.Or(
			nextAge(a.Age, c.Pensioners[0].Age+i), limits.Amount.Check("survivors", a.Survivors), limits.Amount.Check("pensions", a.Pensions),
			limits.Amount.Check("new pensions", a.NewPensions), limits.Amount.Check("ceased pensions", a.Ceased), limits.Amount.Check("ceased new pensions", a.CeasedNew),
			limits.Age.Check("an earlier divisor", a.EarlierDivisors[0]), limits.Age.Check("an earlier divisor", a.EarlierDivisors[1]),
		)
		if err == nil && i > 0 && a.Survivors > c.Pensioners[i-1].Survivors {
			err = fmt.Errorf("survivors is %v; want no more than at the age before", a.Survivors)
		}
		if err == nil && a.Survivors == 0 && a.Pensions+a.NewPensions > 0 {
			err = errors.New("survivors is 0; want more at an age with pensions")
		}
		if err != nil {
			return fmt.Errorf("pensioners aged %d: %w", a.Age, err)
		}
	}
	if last := c.Pensioners[len(c.Pensioners)-1]; last.Survivors > 0.05*c.Pensioners[0].Survivors {
		return fmt.Errorf("the pensioners' ages end at %d with over 5%% still alive; want them up to an age that few reach", last.Age)
	}
	return limits.Norm.Check("the norm", c.Norm)
}

func nextAge(age, want int) error {
	if age != want {
		return fmt.Errorf("age %d is missing or out of place; want every age once, in order", want)
	}
	return limits.Age.Check("age", float64(age))
}

// continuing is the share of pensions that go on to this age from the one before.
// Where none were paid, the life table says.
func (a PensionerAge) continuing(younger PensionerAge) float64 {
	if exposed := math.FMA(2, a.CeasedNew, a.Pensions+a.Ceased); exposed > 0 {
		return a.Pensions / exposed
	}
	return a.Survivors / max(younger.Survivors, limits.Flow.Min)
}

// divisors works down from the last age, beyond which nobody lives.
func (c Census) divisors() []Divisors {
	discount := 1 / (1 + c.Norm)
	// A year's monthly payments are worth atStart per life at its start, plus atEnd
	// per life at its end, with deaths spread evenly.
	var atStart, atEnd float64
	for month := range 12 {
		share := float64(month) / 12
		payment := vec.Exp(share*vec.Log(discount)) / 12
		atStart, atEnd = math.FMA(payment, 1-share, atStart), math.FMA(payment, share, atEnd)
	}
	all := make([]Divisors, len(c.Pensioners))
	var older PensionerAge
	var d Divisors
	for i := len(all) - 1; i >= 0; i-- {
		a := c.Pensioners[i]
		d.Age, d.Economic = a.Age, discount*math.FMA(older.continuing(a), 0.5+d.Economic, 0.5)
		if a.Survivors > 0 {
			d.Annuity = math.FMA(older.Survivors/a.Survivors, math.FMA(discount, d.Annuity, atEnd), atStart)
		}
		sum, count := d.Economic, 1.0
		for _, earlier := range a.EarlierDivisors {
			if earlier > 0 {
				sum, count = sum+earlier, count+1
			}
		}
		d.Liability = 12 * a.Pensions * sum / count
		all[i], older = d, a
	}
	return all
}

func (c Census) payIn(retirementAge int) (float64, error) {
	working := retirementAge - c.Contributors[0].Age
	if working < 1 || working > len(c.Contributors) {
		return 0, fmt.Errorf("the contributors' ages do not include %d; want them up to the retirement age, %d, less 1", retirementAge-1, retirementAge)
	}
	var credits, weighted float64
	ages, insured := c.Contributors[:working], 1.0
	for i, a := range ages {
		if i > 0 {
			insured *= a.Insured / ages[i-1].InsuredLastYear
		}
		next := ages[min(i+1, working-1)]
		expected := float64((a.Credits/a.Insured + next.Credits/next.Insured) / 2 * insured)
		credits, weighted = credits+expected, math.FMA(expected, float64(retirementAge-a.Age)-0.5, weighted)
	}
	if !limits.Assets.Holds(credits) {
		return 0, fmt.Errorf("expected credits below the retirement age add up to %v; want %v", credits, limits.Assets)
	}
	return weighted / credits, nil
}

func (c Census) payOut(retirementAge int) float64 {
	var pensions, weighted float64
	weight := 1.0
	retired := c.Pensioners[retirementAge-c.Pensioners[0].Age:]
	for i, a := range retired {
		if i > 0 {
			weight = float64(weight * a.continuing(retired[i-1]) / (1 + c.Norm))
		}
		pensions, weighted = pensions+weight, math.FMA(weight, float64(i)+0.5, weighted)
	}
	return weighted / pensions
}
