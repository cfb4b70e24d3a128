package amortize

import (
	"math"
	"slices"
	"testing"

	"github.com/halley-risk/halley/balance/internal/check"
	"github.com/halley-risk/halley/balance/life"
	"github.com/halley-risk/halley/sim"
)

func debt(interest, growth float64, years int) Debt {
	d := Debt{Deficit: 1000, Years: years, Interest: interest, SalaryGrowth: growth, Members: []Member{{40, 65, 1}}, Decrements: life.Decrements{FirstAge: 40, Causes: []string{"exit"}}}
	for k := range 25 {
		d.Decrements.Rates = append(d.Decrements.Rates, []float64{0.05 - 0.001*float64(k)})
	}
	return d
}

// The reference rolls the deficit forward, and checks each method's defining shape.
func TestEveryMethodRepaysInItsOwnShape(t *testing.T) {
	for _, d := range []Debt{debt(0.04, 0.025, 10), debt(0, 0, 7), debt(0.04, 0.04, 30), debt(-0.01, 0.02, 1)} {
		for _, m := range Methods() {
			s, left := check.Must[Schedule](t)(d.Schedule(m)), d.Deficit
			for k, payment := range s.Payments {
				stay := 1.0
				if m.Internal() {
					stay = 0.95 + 0.001*float64(k)
				}
				left = (left - payment) * (1 + d.Interest) / stay
				check.Near(t, m.String()+"'s deficit", s.Deficits[k+1], left, 1e-10) // rounding
				if g, accrued := 1+d.SalaryGrowth, (1+d.Interest)/stay; m == StraightLine {
					check.Near(t, "a straight line", left, 1000*(1-float64(k+1)/float64(d.Years)), 1e-10)
				} else if k+1 < len(s.Payments) {
					check.Near(t, m.String()+"'s growth", s.Payments[k+1]/payment, []float64{0, 1, g, accrued, accrued * g, 1, g}[m], 1e-14)
				}
			}
			if check.Near(t, "what is left", left, 0, 1e-10); m.Internal() && len(s.Payments) != min(d.Years, 25) {
				t.Errorf("%v runs for %d years", m, len(s.Payments))
			}
		}
	}
}

func TestACensusIsTheSumOfItsMembers(t *testing.T) {
	both, young, old := debt(0.04, 0.02, 10), debt(0.04, 0.02, 10), debt(0.04, 0.02, 10)
	both.Members = []Member{{40, 65, 1}, {61, 65, 1}, {40, 65, 2}}
	young.Deficit, old.Deficit, old.Members = 750, 250, both.Members[1:2]
	schedule := func(d Debt) Schedule { return check.Must[Schedule](t)(d.Schedule(AccruedSalary)) }
	var value float64
	for k, payment := range schedule(both).Payments {
		check.Near(t, "a payment", payment, schedule(young).Payments[k]+append(schedule(old).Payments, make([]float64, 6)...)[k], 1e-12)
		value += schedule(both).ExpectedPayments[k] * math.Pow(1.04, -float64(k))
	}
	check.Near(t, "the value of the expected payments", value, 1000, 1e-11)
}

func TestLegality(t *testing.T) {
	legality := func(d Debt, m Method, public bool) Legality {
		l, _ := check.Must[Schedule](t)(d.Schedule(m)).Legality(public)
		return l
	}
	// De La Peña Esteban's example: 45.11% repaid by year 5, and a smallest fall of 8.33%.
	level := legality(debt(0.04, 0.025, 10), LevelPayment, false)
	check.Near(t, "the share repaid", level.RepaidByHalfTerm, 0.4511, 5e-5)
	check.Near(t, "the smallest fall", level.SmallestFall, 0.0833, 5e-5)
	odd, twenty, long := legality(debt(0.04, 0, 15), StraightLine, false), legality(debt(0.04, 0, 20), StraightLine, true), legality(debt(0.04, 0, 21), StraightLine, false)
	if level.HalfTerm || !level.Yearly || !odd.HalfTerm || !odd.Term || !twenty.Yearly || !twenty.Term || long.Term || long.FirstFailingYear != 1 {
		t.Errorf("got %+v, %+v, %+v and %+v", level, odd, twenty, long)
	}
	surplus := debt(0.04, 0, 5)
	surplus.Deficit = -10
	s := check.Must[Schedule](t)(surplus.Schedule(ProjectedLevel))
	if _, applies := s.Legality(false); applies || slices.Max(s.Payments) != 0 {
		t.Errorf("a surplus gives %+v", s)
	}
	surplus.Members[0].Age = 30
	_, err := surplus.Schedule(ProjectedLevel)
	check.Refused(t, err, "cover age 30")
}

func TestCertainReturnsGiveTheScheduleAndItsVerdicts(t *testing.T) {
	v := Study{Interest: 0.04, Assets: 5000, Return: 0.04}
	for _, m := range Methods() {
		v.Schedules = append(v.Schedules, check.Must[Schedule](t)(debt(0.04, 0.025, 11).Schedule(m)))
	}
	for i, o := range check.Simulate(t, v, sim.Config{Paths: 40}) {
		for k, deficit := range o.Deficits {
			check.Near(t, "the deficit", deficit.Mean, v.Schedules[i].Deficits[k+1], 1e-10)
		}
		if l, _ := v.Schedules[i].Legality(false); (o.HalfTerm.Mean == 1) != l.HalfTerm || (o.Yearly.Mean == 1) != l.Yearly || o.Repaid.Mean != 1 {
			t.Errorf("schedule %d: got %+v, want %+v", i, o, l)
		}
	}
}

// Half of a two-year straight line is repaid just if the first return meets the interest.
func TestTheChanceOfTheHalfTermTestIsLognormal(t *testing.T) {
	v := Study{[]Schedule{check.Must[Schedule](t)(debt(0.04, 0, 2).Schedule(StraightLine))}, 0.04, 5000, 0.06, 0.1}
	got := check.Simulate(t, v, sim.Config{Paths: 50_000})[0].HalfTerm
	check.Near(t, "the chance", got.Mean, math.Erfc(-(math.Log(1.06/1.04)/0.1-0.05)/math.Sqrt2)/2, 4*got.StdError)
}
