package funding

import (
	"math"

	"github.com/halley-risk/halley/balance/life"
)

// yearValues are the plan's present values in one year, at one rate of interest,
// with salaries as assumed.
type yearValues struct {
	// Of the actives who are still to retire.
	liability, normalCost      [methods]float64
	actives, service, payroll  float64   // service: the value of 1 a year from each until retirement
	retiredLiability, benefits []float64 // by tranche
}

// Tranche 0 is today's pensioners. Tranche s + 1 retires in year s, and its pensions
// are fixed by the wages of the year before.
func (v *yearValues) addRetired(tranche int, liability, benefits float64) {
	for len(v.benefits) <= tranche {
		v.retiredLiability, v.benefits = append(v.retiredLiability, 0), append(v.benefits, 0)
	}
	v.retiredLiability[tranche] += float64(liability)
	v.benefits[tranche] += float64(benefits)
}

// A career has an active group's values by years since entry, for all of today's
// members, supposing that they are alive then.
type career struct {
	group
	pension                           float64
	living                            []float64 // the chance of surviving each year
	salary                            []float64
	benefitValue, service, salaryFlow []float64 // present values: of the pension, of 1 a year each, and of the salaries
	annuities                         []float64 // from retirement, by age
}

func (p Plan) annuity(interest float64) life.Annuity {
	return life.Annuity{Interest: interest, Indexation: p.Benefit.Indexation, PerYear: 12}
}

func (p Plan) careerOf(g group, interest float64) (c career, err error) {
	years, served := p.RetirementAge-g.entryAge, g.age-g.entryAge
	values := func() []float64 { return make([]float64, years+1) }
	c = career{group: g, living: values(), salary: values(), benefitValue: values(), service: values(), salaryFlow: values(), annuities: []float64{p.Benefit.AnnuityFactor}}
	if _, err := g.table.Q(g.entryAge); err != nil {
		return c, err
	}
	if p.Benefit.AnnuityFactor == 0 {
		if c.annuities, err = p.annuity(interest).ByAge(g.table, p.RetirementAge); err != nil {
			return c, err
		}
	}
	c.salary[served] = g.amount
	for k := served; k > 0; k-- {
		c.salary[k-1] = c.salary[k] / (1 + p.SalaryGrowth)
	}
	for k := served; k < years; k++ {
		c.salary[k+1] = c.salary[k] * (1 + p.SalaryGrowth)
	}
	c.pension = c.salary[years-1] * math.FMA(p.Benefit.AccrualRate, float64(years), p.Benefit.ReplacementRate)
	c.benefitValue[years] = c.pension * c.annuities[0]
	for k := years - 1; k >= 0; k-- {
		q, err := g.table.Q(g.entryAge + k)
		if err != nil {
			return c, err
		}
		c.living[k] = 1 - q
		carried := (1 - q) / (1 + interest)
		c.benefitValue[k] = carried * c.benefitValue[k+1]
		c.service[k] = math.FMA(carried, c.service[k+1], g.count)
		c.salaryFlow[k] = math.FMA(carried, c.salaryFlow[k+1], c.salary[k])
	}
	return c, nil
}

// over is 0 for a group with no people or no pay.
func over(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}

// valuesAt returns the values of each year from 0 to Years.
func (p Plan) valuesAt(groups []group, interest float64) ([]yearValues, error) {
	values := make([]yearValues, p.Years+1)
	var careers []career
	var atEntry struct{ benefits, service, salaries float64 }
	for _, g := range groups {
		if !g.active() {
			annuities, err := p.annuity(interest).ByAge(g.table, g.age)
			if err != nil {
				return nil, err
			}
			p.addPensions(values, 0, g.table, g.age, g.amount, annuities, interest)
			continue
		}
		c, err := p.careerOf(g, interest)
		if err != nil {
			return nil, err
		}
		careers = append(careers, c)
		atEntry.benefits, atEntry.service, atEntry.salaries = atEntry.benefits+c.benefitValue[0], atEntry.service+c.service[0], atEntry.salaries+c.salaryFlow[0]
	}
	for _, c := range careers {
		p.addCareer(values, c, interest, over(atEntry.benefits, atEntry.service), over(atEntry.benefits, atEntry.salaries))
	}
	return values, nil
}

// addCareer takes the aggregate methods' cost per head and share of pay.
func (p Plan) addCareer(values []yearValues, c career, interest, perHead, ofPay float64) {
	years, alive := p.RetirementAge-c.entryAge, 1.0
	for t := range values {
		v, k := &values[t], c.age-c.entryAge+t
		if k == years {
			if value := alive * c.benefitValue[k]; !p.Benefit.FromFund {
				v.addRetired(t+1, value, value)
			} else {
				p.addPensions(values[t:], t+1, c.table, p.RetirementAge, alive*c.pension, c.annuities, interest)
			}
			return
		}
		add := func(sum *float64, value float64) { *sum = math.FMA(alive, value, *sum) }
		level := func(m Method, cost, thisYear, allYears float64) {
			add(&v.normalCost[m], cost*thisYear)
			add(&v.liability[m], math.FMA(-cost, allYears, c.benefitValue[k]))
		}
		level(EntryAgeIndividual, over(c.benefitValue[0], c.service[0]), c.count, c.service[k])
		level(EntryAgeAggregate, perHead, c.count, c.service[k])
		level(EntryAgeIndividualSalary, over(c.benefitValue[0], c.salaryFlow[0]), c.salary[k], c.salaryFlow[k])
		level(EntryAgeAggregateSalary, ofPay, c.salary[k], c.salaryFlow[k])
		level(ProjectedUnitCredit, c.benefitValue[k]/float64(years), 1, float64(years-k))
		add(&v.actives, c.count)
		add(&v.service, c.service[k])
		add(&v.payroll, c.salary[k])
		if !p.NoDeaths {
			alive *= c.living[k]
		}
	}
}

// addPensions counts a year's instalments at their value at its start. The table's
// ages have been checked by annuities.
func (p Plan) addPensions(values []yearValues, tranche int, t life.Table, age int, pensions float64, annuities []float64, interest float64) {
	for k := range min(len(values), len(annuities)-1) {
		next := pensions * (1 - t.Rates[age+k-t.FirstAge]) * (1 + p.Benefit.Indexation)
		liability := float64(pensions * annuities[k])
		values[k].addRetired(tranche, liability, liability-next*annuities[k+1]/(1+interest))
		pensions = next
	}
}
