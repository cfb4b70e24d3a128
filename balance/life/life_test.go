package life

import (
	"fmt"
	"math"
	"testing"

	"github.com/halley-risk/halley/balance/internal/check"
)

var standard = Table{FirstAge: 20, Rates: check.StandardRates()}

// The Standard Ultimate Life Table at 5%. Tolerances are half of the last printed digit.
func TestThePublishedTable(t *testing.T) {
	must, yearly := check.Must[float64](t), Annuity{Interest: 0.05}
	byAge := check.Must[[]float64](t)(yearly.ByAge(standard, 20))
	for _, c := range [][3]float64{{20, 100_000, 19.9664}, {50, 98_576.4, 17.0245}, {60, 96_634.1, 14.9041}, {65, 94_579.7, 13.5498}} {
		check.Near(t, "the survivors", 1e5*must(standard.Survival(20, c[0]-20)), c[1], 0.05)
		check.Near(t, "the annuity", must(yearly.Value(standard, c[0], 0)), c[2], 5e-5)
		check.Near(t, "the annuity by age", byAge[int(c[0])-20], c[2], 5e-5)
	}
}

// Identities hold to rounding: 1e-12.
func TestAnnuityIdentities(t *testing.T) {
	const i = 0.05
	value := func(a Annuity, age float64, term int) float64 {
		return check.Must[float64](t)(a.Value(standard, age, term))
	}
	due, monthly := value(Annuity{Interest: i}, 65, 0), Annuity{Interest: i, PerYear: 12}
	i12, d12 := 12*(math.Pow(1+i, 1.0/12)-1), 12*(1-math.Pow(1+i, -1.0/12))
	check.Near(t, "the monthly annuity, by alpha and beta", value(monthly, 65, 0), i*i/(1+i)/(i12*d12)*due-(i-i12)/(i12*d12), 1e-11)
	check.Near(t, "the same by age", check.Must[[]float64](t)(monthly.ByAge(standard, 65))[0], value(monthly, 65, 0), 1e-12)
	check.Near(t, "arrears", value(Annuity{Interest: i, PerYear: 12, Arrears: true}, 65, 0), value(monthly, 65, 0)-1.0/12, 1e-12)
	check.Near(t, "indexation", value(Annuity{Interest: i, Indexation: 0.02}, 65, 0), value(Annuity{Interest: 1.05/1.02 - 1}, 65, 0), 1e-12)
	later := check.Must[float64](t)(standard.Survival(60.25, 10)) * math.Pow(1+i, -10) * value(monthly, 70.25, 0)
	check.Near(t, "a term and what follows it", value(monthly, 60.25, 10)+later, value(monthly, 60.25, 0), 1e-12)
}

func TestFractionalAges(t *testing.T) {
	must, table := check.Must[float64](t), Table{FirstAge: 70, Rates: []float64{0.12, 0.2, 1}}
	check.Near(t, "uniform deaths", must(table.Survival(70.5, 0.5)), 0.88/0.94, 1e-15)
	check.Near(t, "across an age", must(table.Survival(70.5, 0.75)), 0.88/0.94*0.95, 1e-15)
	table.Rule = ConstantForce
	check.Near(t, "a constant force", must(table.Survival(70.5, 0.75)), math.Sqrt(0.88)*math.Pow(0.8, 0.25), 1e-15)
	check.Near(t, "the last age", must(table.Survival(72.5, 9)), 0, 0)
}

func TestSelectAndGenerationalTables(t *testing.T) {
	must, base := check.Must[Table](t), Table{FirstAge: 60, Rates: []float64{0.1, 0.2, 0.3, 0.4, 1}}
	selected := must(Select{60, [][]float64{{0.01, 0.02}, {0.03, 0.04}}}.Apply(base, 61))
	born := must(Improvement{BaseYear: 2001, FirstAge: 60, FirstYear: 2002, Rates: [][]float64{{0.5}, {0.1, 0.2}}}.Apply(base, 1940))
	for i, want := range []float64{0.03, 0.04, 0.4, 1, 0.2, 0.2, 0.3 * 0.9, 0.4 * 0.9 * 0.8, 1} {
		check.Near(t, fmt.Sprint("rate ", i), append(selected.Rates, born.Rates...)[i], want, 1e-16)
	}
}

func TestMissingAgesAreNamed(t *testing.T) {
	open := Table{FirstAge: 60, Rates: []float64{0.1, 0.2}}
	_, err := Annuity{}.ByAge(open, 60)
	check.Refused(t, err, "want it to cover age 62")
	_, err = open.Survival(59.5, 1)
	check.Refused(t, err, "want it to cover age 59")
	_, err = Select{60, [][]float64{{0}}}.Apply(open, 58)
	check.Refused(t, err, "selection at age 58")
	_, err = Decrements{40, []string{"a", "b"}, [][]float64{{0.6, 0.5}}}.Stay(40)
	check.Refused(t, err, "the exits at age 40 add up to 1.1")
	closed, changed := open.Close()
	check.Near(t, "the closed table's annuity", check.Must[float64](t)(Annuity{}.Value(closed, 60, 0)), 1+0.9+0.72, 1e-15)
	if _, again := closed.Close(); !changed || again {
		t.Errorf("closing changed it: %v, then %v", changed, again)
	}
}
