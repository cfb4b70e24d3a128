// Package amortize plans the repayment of a pension plan's deficit, tests the plan
// against Spain's Royal Decree 1588/1999, and simulates it under uncertain returns.
//
// The methods are those of De La Peña Esteban. Payments fall at the start of each
// year, rates are yearly effective fractions, and amounts are in any one unit.
package amortize

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/halley-risk/halley/balance/life"
	"github.com/halley-risk/halley/internal/limits"
)

// A Method is a shape of payments.
type Method int

// External methods repay a loan. Internal ones are paid only for members who stay,
// and end by their retirement.
const (
	StraightLine    Method = iota // external: the deficit falls by equal steps
	LevelPayment                  // external: equal payments
	SalaryLinked                  // external: payments grow with salaries
	AccruedConstant               // internal: each payment has the same present value
	AccruedSalary                 // internal: present values grow with salaries
	ProjectedLevel                // internal: equal payments
	ProjectedSalary               // internal: payments grow with salaries
)

// Methods lists the methods in order.
func Methods() []Method {
	return []Method{StraightLine, LevelPayment, SalaryLinked, AccruedConstant, AccruedSalary, ProjectedLevel, ProjectedSalary}
}

// String returns the name that scenarios use.
func (m Method) String() string {
	if m < StraightLine || m > ProjectedSalary {
		return "unknown"
	}
	return [...]string{"straight-line", "level-payment", "salary-linked", "accrued-constant", "accrued-salary", "projected-level", "projected-salary"}[m]
}

// Internal reports whether the method needs members and decrements.
func (m Method) Internal() bool { return m >= AccruedConstant }

// A Debt is a deficit to repay.
type Debt struct {
	Deficit                float64 // a negative one is a surplus, on which nothing is paid
	Years                  int
	Interest, SalaryGrowth float64
	Members                []Member
	Decrements             life.Decrements
}

// A Member owes a part of the deficit in proportion to Weight.
type Member struct {
	Age, RetirementAge int
	Weight             float64
}

// A Schedule has a payment for each year. Deficits[k] is what is left after k years.
type Schedule struct {
	// These hold while every member stays.
	Payments, Deficits []float64
	// These allow for members who leave, and differ only for internal methods.
	ExpectedPayments, ExpectedDeficits []float64
}

func newSchedule(years int) Schedule {
	return Schedule{make([]float64, years), make([]float64, years+1), make([]float64, years), make([]float64, years+1)}
}

// Schedule plans the repayment. Under an internal method it is the sum of the
// members' own schedules.
func (d Debt) Schedule(m Method) (Schedule, error) {
	if err := cmp.Or(limits.Signed.Check("the deficit", d.Deficit), limits.Years.Check("years", float64(d.Years)),
		limits.Rate.Check("interest", d.Interest), limits.Rate.Check("salary growth", d.SalaryGrowth)); err != nil {
		return Schedule{}, err
	}
	if m < StraightLine || m > ProjectedSalary {
		return Schedule{}, fmt.Errorf("the method is %d; want one of Methods", m)
	}
	debtors := []debtor{{1, slices.Repeat([]float64{1}, d.Years)}}
	if m.Internal() {
		var err error
		if debtors, err = d.debtors(); err != nil {
			return Schedule{}, err
		}
	}
	s := newSchedule(len(slices.MaxFunc(debtors, func(a, b debtor) int { return len(a.staying) - len(b.staying) }).staying))
	for _, debtor := range debtors {
		d.add(s, m, debtor)
	}
	s.Deficits[0], s.ExpectedDeficits[0] = d.Deficit, d.Deficit
	for k := 1; d.Deficit < 0 && k < len(s.Deficits); k++ {
		s.Deficits[k] = s.Deficits[k-1] * (1 + d.Interest)
		s.ExpectedDeficits[k] = s.Deficits[k]
	}
	if slices.ContainsFunc(slices.Concat(s.Payments, s.Deficits), func(x float64) bool { return !limits.Finite.Holds(x) }) {
		return Schedule{}, fmt.Errorf("the %v payments overflow; want fewer years, or lower rates and exits", m)
	}
	return s, nil
}

// A debtor is the members of one age and term.
type debtor struct {
	share   float64
	staying []float64 // the chance of being there for each payment
}

func (d Debt) debtors() (debtors []debtor, err error) {
	weights, total := map[[2]int]float64{}, 0.0
	for i, m := range d.Members {
		if m.Age >= m.RetirementAge || !limits.Amount.Holds(m.Weight) {
			return nil, fmt.Errorf("member %d is %d, retires at %d and has a weight of %v; want an age below retirement and a weight of 0 or more", i+1, m.Age, m.RetirementAge, m.Weight)
		}
		weights[[2]int{m.Age, min(d.Years, m.RetirementAge-m.Age)}] += m.Weight
		total += m.Weight
	}
	if total == 0 {
		return nil, errors.New("there are no active members to share the deficit; want some for an internal method")
	}
	for _, key := range slices.SortedFunc(maps.Keys(weights), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		staying := []float64{1}
		for k := range key[1] - 1 {
			stay, err := d.Decrements.Stay(key[0] + k)
			if err == nil && stay == 0 {
				err = fmt.Errorf("everyone leaves at age %d; want some to stay for the later payments", key[0]+k)
			}
			if err != nil {
				return nil, err
			}
			staying = append(staying, staying[k]*stay)
		}
		if weights[key] > 0 {
			debtors = append(debtors, debtor{weights[key] / total, staying})
		}
	}
	return debtors, nil
}

// add scales a method's shape so that its present value is the debtor's share.
// Sums, unlike closed forms, need no special case at equal or zero rates.
func (d Debt) add(s Schedule, m Method, debtor debtor) {
	n := len(debtor.staying)
	shape, values := make([]float64, n), make([]float64, n) // values: of 1 paid in each year
	var total float64
	discount, salary := 1.0, 1.0
	for k := range n {
		values[k], shape[k] = discount*debtor.staying[k], 1
		switch m {
		case StraightLine:
			shape[k] += float64(n-k-1) * d.Interest / (1 + d.Interest)
		case SalaryLinked, AccruedSalary, ProjectedSalary:
			shape[k] = salary
		}
		if m == AccruedConstant || m == AccruedSalary {
			shape[k] /= values[k]
		}
		total = math.FMA(shape[k], values[k], total)
		discount, salary = discount/(1+d.Interest), salary*(1+d.SalaryGrowth)
	}
	var later float64
	for k := n - 1; k >= 0; k-- {
		payment := float64(shape[k] * (max(d.Deficit, 0) * debtor.share / total))
		later = math.FMA(payment, values[k], later)
		s.Payments[k], s.ExpectedPayments[k] = s.Payments[k]+payment, math.FMA(payment, debtor.staying[k], s.ExpectedPayments[k])
		s.Deficits[k], s.ExpectedDeficits[k] = s.Deficits[k]+later/values[k], math.FMA(later/values[k], debtor.staying[k], s.ExpectedDeficits[k])
	}
}
