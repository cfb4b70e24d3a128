package world

import (
	"cmp"
	"slices"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

// Paths is the world in one year. The exported vectors are read-only.
type Paths struct {
	Lanes
	Year int // from 0; -1 before the first step

	// People is the year's mean size of each cohort, by the age that it reaches in
	// the year, both sexes together.
	People [][]float64
	// Prices and RealWages are indexes, by years back from this one.
	Prices, RealWages [][]float64
	// Hazard multiplies the central death probabilities.
	Hazard                      []float64
	Employed, Yield, Prevalence []float64

	plan           *Plan
	deviating      [sources]bool
	series         processes.Series
	counts         [sexes][][]float64 // by age at the year's end
	fertility      []float64
	migration      []float64
	logHazard      []float64
	yieldDeviation []float64
	x, y           []float64 // scratch
}

// Start places the paths before the first year. Only the given sources deviate.
// Prices and RealWages reach back by memory years.
func (p *Plan) Start(l Lanes, memory int, deviating []cohort.Source) *Paths {
	w := &Paths{
		Lanes: l, Year: -1, plan: p, People: l.Vectors(p.LastAge + 1), Prices: l.Vectors(memory + 2), RealWages: l.Vectors(memory + 2),
		Hazard: l.Vector(), Employed: l.Vector(), Yield: l.Vector(), Prevalence: l.Vector(), fertility: l.Vector(),
		migration: l.Vector(), logHazard: l.Vector(), yieldDeviation: l.Vector(), x: l.Vector(), y: l.Vector(),
	}
	if l.Tile != nil {
		w.series = p.recursion.Start(l.Tile)
		for _, s := range deviating {
			w.deviating[s] = true
		}
	}
	for back := range w.Prices {
		price, realWage := p.Past(-1 - back)
		w.Fill(w.Prices[back], price)
		w.Fill(w.RealWages[back], realWage)
	}
	for sex := range sexes {
		w.counts[sex] = l.Vectors(p.LastAge + 1)
		for age, count := range p.Population.Ages {
			w.Fill(w.counts[sex][age], [sexes]float64{female: count.Female, male: count.Male}[sex])
		}
	}
	return w
}

// Next moves on a year. It reports false after the last, or once the run is cancelled.
func (w *Paths) Next() bool {
	if w.Year+1 == w.plan.Years || w.Tile != nil && w.Tile.Stopped() {
		return false
	}
	w.Year++
	if w.Tile != nil {
		w.series.Next()
	}
	w.stepEconomy()
	w.stepPopulation()
	return true
}

// Factors lists the draws of the plan's paths.
func (p *Plan) Factors() []sim.Factor { return p.recursion.Factors(p.Years, true) }

// deviation returns a scratch vector.
func (w *Paths) deviation(s cohort.Source) []float64 {
	if w.Fill(w.x, 0); w.deviating[s] {
		w.series.Value(w.x, int(s))
	}
	return w.x
}

func (w *Paths) bound(dst []float64, s cohort.Source) {
	w.Clamp(dst, dst, w.plan.bounds[s].Min, w.plan.bounds[s].Max)
}

// shift sets dst to a source's central value plus a deviation, within its bounds.
func (w *Paths) shift(dst []float64, s cohort.Source, deviation []float64) {
	w.Linear(dst, 1, deviation, centralOf(w.plan.Central[w.Year], s))
	w.bound(dst, s)
}

// compound adds a year to an index, at the rate in w.y.
func (w *Paths) compound(index [][]float64) {
	Age(index)
	w.Linear(index[0], 1, w.y, 1)
	w.Mul(index[0], index[0], index[1])
}

func (w *Paths) stepEconomy() {
	a := w.plan.Central[w.Year]
	w.shift(w.y, cohort.Wages, w.deviation(cohort.Wages))
	w.compound(w.RealWages)
	w.shift(w.y, cohort.Inflation, w.deviation(cohort.Inflation))
	w.compound(w.Prices)

	repricing := cmp.Or(w.plan.Uncertainty.Repricing, 0.15)
	w.Linear2(w.y, 1, w.y, 1, w.deviation(cohort.Interest), -a.Inflation)
	w.Linear2(w.yieldDeviation, 1-repricing, w.yieldDeviation, repricing, w.y, 0)
	w.shift(w.Yield, cohort.Interest, w.yieldDeviation)

	// The odds of unemployment are the central ones times exp(deviation).
	odds := w.deviation(cohort.Unemployment)
	w.Clamp(odds, odds, -100, 100)
	w.Exp(odds, 1, odds, 0)
	w.Linear(odds, a.Unemployment, odds, 0)
	w.Linear(w.y, 1, odds, 1-a.Unemployment)
	w.Div(w.y, odds, w.y)
	w.bound(w.y, cohort.Unemployment)
	w.Linear(w.Employed, -1, w.y, 1)

	w.Exp(w.Prevalence, 1, w.deviation(cohort.Disability), 0)
	w.Linear(w.Prevalence, a.Disability, w.Prevalence, 0)
	w.bound(w.Prevalence, cohort.Disability)
}

func (w *Paths) stepPopulation() {
	w.shift(w.fertility, cohort.Fertility, w.deviation(cohort.Fertility))
	w.shift(w.migration, cohort.Migration, w.deviation(cohort.Migration))
	w.shift(w.y, cohort.Mortality, w.deviation(cohort.Mortality))
	w.Add(w.logHazard, -1, w.y)
	w.Exp(w.Hazard, 1, w.logHazard, 0)

	births := w.y
	w.ageCohorts(births)
	w.Mul(births, births, w.fertility)
	for sex := range sexes {
		newborn := w.counts[sex][0]
		w.Linear(newborn, w.plan.birthShare[sex], births, 0)
		w.Survive(newborn, w.x, w.Hazard, w.migration, w.plan.dying[w.Year][sex][0], w.plan.migration[sex][0], 0)
	}
	w.Linear2(w.People[0], 0.5, w.counts[female][0], 0.5, w.counts[male][0], 0)
}

// ageCohorts sets People from age 1, and births to those at a fertility rate of 1.
func (w *Paths) ageCohorts(births []float64) {
	dying, last := &w.plan.dying[w.Year], w.plan.LastAge
	at := func(sex, age int) vec.Cohort {
		return vec.Cohort{Count: w.counts[sex][age], Dying: dying[sex][age], Share: w.plan.migration[sex][age]}
	}
	w.Fill(births, 0)
	Age(w.counts[female])
	Age(w.counts[male])
	for age := 1; age <= last; age++ {
		w.SurviveBoth(at(female, age), at(male, age), w.People[age], births, w.Hazard, w.migration, w.plan.childbearing[age])
	}
	for sex, counts := range w.counts { // those who were in the open group already
		w.Survive(counts[0], w.People[last], w.Hazard, w.migration, dying[sex][last+1], 0, 1)
		w.Add(counts[last], 1, counts[0])
	}
}

// Headcounts projects the central population.
func (p *Plan) Headcounts() []cohort.Headcount {
	w := p.Start(CentralLane(), 0, nil)
	half := func(from, to int) (sum float64) {
		for _, count := range slices.Concat(w.counts[female][from:to], w.counts[male][from:to]) {
			sum += count[0]
		}
		return float64(sum / 2)
	}
	var all []cohort.Headcount
	for {
		young, working, old := half(0, 20), half(20, 65), half(65, p.LastAge+1)
		if !w.Next() {
			return all
		}
		all = append(all, cohort.Headcount{
			Year: p.FirstYear + w.Year, Under20: young + half(0, 20), From20To64: working + half(20, 65), From65: old + half(65, p.LastAge+1),
		})
	}
}
