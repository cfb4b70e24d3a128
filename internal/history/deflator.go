package history

import (
	"math"
	"slices"
	"time"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/table"
)

// A Deflator is a price index, or a unit of account such as Chile's UF.
type Deflator struct {
	file    input.Place
	levels  []table.Observation
	monthly bool
	covers  Window
}

// NewDeflator takes a monthly or a finer series.
func NewDeflator(source string, s table.Series) (*Deflator, error) {
	gap := UsualGap(s.Observations)
	d := &Deflator{file: input.Place{Source: source}, levels: s.Observations, monthly: gap >= daysInShortMonth}
	if gap > 31 {
		return nil, d.file.Errorf("the deflator's dates are %d days apart; want a monthly or a daily one", gap)
	}
	for i, o := range d.levels {
		// No price level halves or doubles in a step, but a rate of inflation often does.
		if before := d.levels[max(i-1, 0)].Value; o.Percent || !limits.Flow.Holds(o.Value) || o.Value < before/2 || o.Value > before*3 {
			return nil, input.Place{Source: source, Line: o.Line}.Errorf("the deflator goes from %v to %v; want the level of an index, above 0 and on one base, and not a rate of inflation", before, o.Value)
		}
	}
	for m := range monthEnds(d.levels) {
		if d.covers.To = max(d.covers.To, m); d.covers.From == 0 || m < d.covers.From {
			d.covers.From = m
		}
	}
	return d, nil
}

// inspect looks at the months that are used.
func (d *Deflator) inspect(m *Monthly) error {
	if d == nil {
		return nil
	}
	var moves []Move
	falls := 0
	for i := 1; i < len(d.levels); i++ {
		if m.Holds(d.levels[i-1].Date) && m.Holds(d.levels[i].Date) {
			if moves = append(moves, Move{d.levels[i], math.Log(d.levels[i].Value / d.levels[i-1].Value)}); moves[len(moves)-1].Size < -0.02 {
				falls++
			}
		}
	}
	if falls > 2 && falls > len(moves)/20 {
		return d.file.Errorf("the deflator falls by over 2%% in %d of %d steps, as prices do not; want the level of an index, and not a rate of inflation", falls, len(moves))
	}
	spikes, jumps := Suspects(moves, 0.02, 0.04)
	for _, move := range slices.Concat(spikes, jumps) {
		m.warn(input.Place{Source: d.file.Source, Line: move.To.Line}, "the deflator moves %+.1f%% on %s, as with a wrong cell or a new base; that counts in every fund's return",
			100*math.Expm1(move.Size), move.To.Date.Format(time.DateOnly))
	}
	return nil
}

// on is the level on a day: that of its month if the deflator is monthly, and otherwise
// the latest within a week. It is 1 if there is no deflator.
func (d *Deflator) on(day time.Time) (float64, error) {
	if d == nil {
		return 1, nil
	}
	sought := day
	if d.monthly {
		sought = MonthOf(day).lastDay()
	}
	i, exact := slices.BinarySearchFunc(d.levels, sought, func(o table.Observation, day time.Time) int { return o.Date.Compare(day) })
	if !exact {
		i--
	}
	if i < 0 || d.monthly && MonthOf(d.levels[i].Date) != MonthOf(day) || !d.monthly && Days(d.levels[i].Date, day) >= 7 {
		return 0, d.file.Errorf("the deflator has no value for %s, and runs from %v to %v; want one at every month-end that is used", day.Format(time.DateOnly), d.covers.From, d.covers.To)
	}
	return d.levels[i].Value, nil
}
