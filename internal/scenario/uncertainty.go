package scenario

import (
	"math"
	"slices"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/processes"
)

func sourceNames() (names []string) {
	for _, s := range cohort.Sources() {
		names = append(names, s.String())
	}
	return names
}

// unitsOf returns how a source's standard deviations and bounds are written.
func unitsOf(s cohort.Source) (deviation, bound quantity) {
	switch s {
	case cohort.Fertility:
		return quantity{Range: limits.Fertility}, quantity{Range: limits.Fertility}
	case cohort.Migration:
		return amountQuantity, signedQuantity
	case cohort.Unemployment, cohort.Disability: // logarithms
		return quantity{Range: limits.Volatility, percentAllowed: true, refuseFrom: 1}, spreadQuantity
	}
	return rateVolatilityQuantity, rateQuantity
}

// readUncertainty allows the extra keys, which the caller reads.
func readUncertainty(top fields, extraKeys ...string) (u cohort.Uncertainty, f fields) {
	names := sourceNames()
	f = top.optionalChild("uncertainty", slices.Concat(names, []string{"correlations", "mean_years", "repricing"}, extraKeys)...)
	u.Repricing = f.or("repricing", "0.15").number("repricing", quantity{Range: limits.Range{Max: 1, AboveMin: true, Percent: true}, percentAllowed: true})
	meanYears := int(f.or("mean_years", "25").whole("mean_years", 1, uint64(limits.Years.Max)))
	for _, s := range cohort.Sources() {
		e := processes.Equation{Name: s.String(), MeanSteps: meanYears}
		if f.has(e.Name) {
			own := f.child(e.Name, "std_dev", "ar", "ma", "lags", "same_year", "mean_std_dev", "min", "max")
			readEquation(own, s, &e)
			u.Bounds = append(u.Bounds, readBound(own, s))
		}
		u.Deviations.Equations = append(u.Deviations.Equations, e)
	}
	if f.has("correlations") {
		for _, row := range f.table("correlations", columnsOf([]string{"of", "with", "value"}), len(names)*len(names)) {
			c := processes.Correlation{A: slices.Index(names, row.choice("of", names...)), B: slices.Index(names, row.choice("with", names...))}
			if c.Value = row.number("value", correlationQuantity); c.A == c.B {
				row.fail(row.node.Place, "%s names one source twice; want two different ones", row.title)
			}
			u.Deviations.Correlations = append(u.Deviations.Correlations, c)
		}
	}
	if f.err == nil {
		if _, err := u.Deviations.Recursion(); err != nil {
			f.fail(f.node.Place, "uncertainty: %v", err)
		}
	}
	return u, f
}

func readEquation(f fields, s cohort.Source, e *processes.Equation) {
	deviation, _ := unitsOf(s)
	e.StdDev, e.MeanStdDev = f.or("std_dev", "0").number("std_dev", deviation), f.or("mean_std_dev", "0").number("mean_std_dev", deviation)
	addTerms := func(series int, coefficients []float64) {
		for i, c := range coefficients {
			e.Terms = append(e.Terms, processes.Term{Series: series, Lag: i + 1, Coefficient: c})
		}
	}
	addTerms(int(s), f.coefficients("ar"))
	e.MovingAverage = f.coefficients("ma")
	var persistence float64
	for _, t := range e.Terms {
		persistence += t.Coefficient
	}
	if s == cohort.Mortality && persistence > 0.9 {
		f.warn(f.node.Place, "mortality's deviation is in its yearly fall, so std_dev alone makes death rates a random walk; this ar compounds it again")
	}
	if e.StdDev == 0 && e.MeanStdDev == 0 && len(e.Terms) > 0 && !f.has("lags") && !f.has("same_year") {
		f.warn(f.node.Place, "%s has no std_dev, so it never deviates", f.title)
	}
	names := sourceNames()
	if f.has("lags") {
		lags := f.child("lags", slices.Delete(slices.Clone(names), int(s), int(s)+1)...)
		for series, name := range names {
			addTerms(series, lags.coefficients(name))
		}
	}
	if f.has("same_year") {
		now := f.child("same_year", names...)
		for series, name := range names {
			if now.has(name) {
				e.Terms = append(e.Terms, processes.Term{Series: series, Coefficient: now.number(name, coefficientQuantity)})
			}
		}
	}
}

var coefficientQuantity = quantity{Range: limits.Coefficient, percentAllowed: true}

// coefficients reads an optional list by lag, from 1, or one number.
func (f fields) coefficients(key string) (all []float64) {
	if !f.has(key) {
		return nil
	}
	n := f.node.Get(key)
	items := f.survey.items(n)
	if f.survey.either(n, n.Kind != document.List) {
		items = []*document.Node{n}
	}
	if len(items) > limits.Lags {
		f.fail(n.Place, "%s%s has %d lags; want at most %d", f.prefix, key, len(items), limits.Lags)
	}
	for _, item := range items {
		all = append(all, f.numberIn(item, f.prefix+key, coefficientQuantity))
	}
	return all
}

func readBound(f fields, s cohort.Source) cohort.Bound {
	_, q := unitsOf(s)
	b := cohort.Bound{Source: s, Min: math.Inf(-1), Max: math.Inf(1)}
	if f.has("min") {
		b.Min = f.number("min", q)
	}
	if f.has("max") {
		b.Max = f.number("max", q)
	}
	return b
}
