package funding

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/halley-risk/halley/balance/life"
)

// A group is all the people of one age and entry age. Every value is linear in
// counts and salaries, so after grouping the work does not grow with the census.
type group struct {
	entryAge, age int // entryAge is -1 for pensioners
	count         float64
	amount        float64 // all their salaries, or pensions
	table         life.Table
}

func (g group) active() bool { return g.entryAge >= 0 }

func (p Plan) groups() ([]group, error) {
	byAges := map[[2]int]group{}
	add := func(entryAge, age int, count, amount float64) {
		g := byAges[[2]int{entryAge, age}]
		byAges[[2]int{entryAge, age}] = group{entryAge: entryAge, age: age, count: g.count + count, amount: math.FMA(count, amount, g.amount)}
	}
	for _, m := range p.Members {
		add(m.EntryAge, m.Age, m.Count, m.Salary)
	}
	for _, r := range p.Pensioners {
		add(-1, r.Age, r.Count, r.Pension)
	}
	groups := slices.SortedFunc(maps.Values(byAges), func(a, b group) int { return cmp.Or(a.entryAge-b.entryAge, a.age-b.age) })
	for i := range groups {
		var err error
		if groups[i].table, err = p.Mortality.tableOf(groups[i]); err != nil {
			return nil, err
		}
	}
	return groups, nil
}

func (m Mortality) tableOf(g group) (t life.Table, err error) {
	if t = m.Table; m.Select != nil && g.active() {
		t, err = m.Select.Apply(t, g.entryAge)
	}
	if err == nil && m.Improvement != nil {
		t, err = m.Improvement.Apply(t, m.Year-g.age)
	}
	return t, err
}
