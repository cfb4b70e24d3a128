package scenario

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
)

// A measure is what a sweep's chart shows.
type measure struct {
	name string // as it follows "the"
	unit string // as it follows a value, with its space; may be empty
	axis result.Axis
}

// A figure is a measure's value in one combination.
type figure struct {
	measure
	owner               string // whose it is, if the measure has several curves
	minor               bool   // has a curve if there is room, and no sentence
	value, lower, upper float64
	shown, doubt        string // the value, and its error if it has one
}

func (m measure) exact(r result.Record, column, owner string) figure {
	return figure{measure: m, owner: owner, value: r.Number(column), shown: r.Show(column)}
}

func (m measure) mean(r result.Record, column, errorColumn, owner string) figure {
	f := m.exact(r, column, owner)
	f.lower, f.upper = within95(f.value, r.Number(errorColumn))
	f.doubt = errorWords(r, errorColumn)
	return f
}

// chance does not call a thing certain because the sample has no exception.
func (m measure) chance(r result.Record, column, errorColumn, owner string) figure {
	f := m.mean(r, column, errorColumn, owner)
	if f.lower, f.upper = max(f.lower, 0), min(f.upper, 1); f.value == 0 || f.value == 1 {
		f.doubt = chanceWords(r, column, errorColumn)
	}
	return f
}

// middle follows one distribution's median, or the percentile nearest to it.
func (m measure) middle(percentiles result.Records, owner string) figure {
	r := middleOf(percentiles)
	m.name = percentileName(r) + " of the " + m.name
	f := m.exact(r, "value", owner)
	f.lower, f.upper, f.doubt = r.Number("lower"), r.Number("upper"), intervalWords(r)
	return f
}

func (f figure) words() string {
	if f.doubt == "" {
		return f.shown + f.unit
	}
	return fmt.Sprintf("%s%s (%s)", f.shown, f.unit, f.doubt)
}

type sweptFigure struct {
	figure
	position int // among the combinations
}

// grouped splits figures by a key, in the order that each first appears.
func grouped(figures []sweptFigure, key func(sweptFigure) string) (groups [][]sweptFigure) {
	positions := map[string]int{}
	for _, f := range figures {
		k := key(f)
		if _, seen := positions[k]; !seen {
			positions[k], groups = len(groups), append(groups, nil)
		}
		groups[positions[k]] = append(groups[positions[k]], f)
	}
	return groups
}

const noAxis = -1

// setting writes a combination's swept values, but for one axis.
func (p *Plan) setting(position, without int) string {
	var parts []string
	for i, a := range p.axes {
		if i != without {
			parts = append(parts, a.key+" = "+input.Shorten(p.combinations[position].labels[i].Text))
		}
	}
	return strings.Join(parts, ", ")
}

func (p *presentation) mainFigures() []sweptFigure {
	return slices.DeleteFunc(slices.Clone(p.figures), func(f sweptFigure) bool { return f.minor || math.IsNaN(f.value) })
}

// sweepHeadlines give each figure's range.
func (p *presentation) sweepHeadlines() (all []string) {
	groups := grouped(p.mainFigures(), func(f sweptFigure) string { return f.name + "\n" + f.owner })
	if len(groups) == 0 {
		return []string{"No combination has a main figure without simulation, and no paths were simulated."}
	}
	byValue := func(a, b sweptFigure) int { return cmp.Compare(a.value, b.value) }
	for _, group := range groups[:min(len(groups), mostNamed)] {
		low, high, what := slices.MinFunc(group, byValue), slices.MaxFunc(group, byValue), group[0].name
		if owner := group[0].owner; owner != "" && owner != allFunds {
			what += " (" + owner + ")"
		}
		switch {
		case len(group) == 1:
			all = append(all, fmt.Sprintf("The %s is %s at %s.", what, low.words(), p.plan.setting(low.position, noAxis)))
		case high.value-low.value <= 1e-12*math.Abs(high.value):
			all = append(all, fmt.Sprintf("Over %s, the %s stays at %s.", result.Count(len(group), "combination"), what, low.words()))
		default:
			all = append(all, fmt.Sprintf("Over %s, the %s runs from %s at %s, to %s at %s.", result.Count(len(group), "combination"), what,
				low.words(), p.plan.setting(low.position, noAxis), high.words(), p.plan.setting(high.position, noAxis)))
		}
	}
	if rest := len(groups) - mostNamed; rest > 0 {
		all = append(all, fmt.Sprintf("The tables follow %s through the sweep.", result.Count(rest, "more figure")))
	}
	return all
}
