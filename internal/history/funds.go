package history

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/table"
	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/processes"
)

// Monthly is funds' unit values at the end of every month of a window.
type Monthly struct {
	Window
	Funds    []processes.FundHistory // those that have a return in the window
	Warnings []*input.Error
}

func (m *Monthly) warn(place input.Place, format string, args ...any) {
	m.Warnings = append(m.Warnings, &input.Error{Place: place, Message: fmt.Sprintf(format, args...)})
}

// MonthEnds divides the values by the deflator, if it is not nil. An open end of the window
// is that of the values and the deflator together.
func MonthEnds(funds *table.History, deflator *Deflator, window Window) (*Monthly, error) {
	m, file := &Monthly{Window: window}, input.Place{Source: funds.Source}
	var series []table.Series
	var ends []map[Month]table.Observation
	var months []Month
	// In order of name, so that the order of a file's columns changes no bit.
	for _, s := range slices.SortedFunc(slices.Values(funds.Series), func(a, b table.Series) int { return strings.Compare(a.Name, b.Name) }) {
		if what := notAFund(s); what != "" {
			m.warn(file, "%s is %s, and is left out", input.Quote(s.Name), what)
			continue
		}
		live, err := m.live(s, funds.Source)
		if err != nil {
			return nil, err
		}
		series, ends = append(series, live), append(ends, monthEnds(live.Observations))
		months = slices.AppendSeq(months, maps.Keys(ends[len(ends)-1]))
	}
	if len(months) == 0 {
		return nil, file.Errorf("no value falls at a month's end; want month-end or daily unit values")
	}
	if err := m.close(Window{slices.Min(months), slices.Max(months)}, deflator, file); err != nil {
		return nil, err
	}
	if err := m.checkDays(series, ends, funds.Source); err != nil {
		return nil, err
	}
	for i, s := range series {
		if err := m.add(s.Name, ends[i], funds, deflator); err != nil {
			return nil, err
		}
	}
	if len(m.Funds) == 0 {
		return nil, file.Errorf("no fund has values at two month-ends running, from %v to %v; want monthly or finer unit values", m.From, m.To)
	}
	m.dropSystem(file)
	m.inspect(series, funds.Source)
	return m, deflator.inspect(m)
}

// live drops the placeholders that a fund has before it holds any money.
func (m *Monthly) live(s table.Series, source string) (table.Series, error) {
	s.Observations = slices.DeleteFunc(slices.Clone(s.Observations), func(o table.Observation) bool { return o.Assets == 0 })
	for _, o := range s.Observations {
		if m.Holds(o.Date) && (o.Percent || !limits.Flow.Holds(o.Value) || o.Assets < 0) {
			return s, input.Place{Source: source, Line: o.Line}.Errorf("%s has a percentage, or a figure of 0 or less, on %s; want unit values and assets, not returns, with a blank for none",
				input.Quote(s.Name), o.Date.Format(time.DateOnly))
		}
	}
	return s, nil
}

// close settles the window's open ends.
func (m *Monthly) close(has Window, deflator *Deflator, file input.Place) error {
	if m.From != 0 && m.From < has.From || m.To > has.To {
		return file.Errorf("the month-ends run from %v to %v; want a first and a last month within those", has.From, has.To)
	}
	usable := has
	if deflator != nil {
		usable = Window{max(has.From, deflator.covers.From), min(has.To, deflator.covers.To)}
		if m.From == 0 && usable.From > has.From || m.To == 0 && usable.To < has.To {
			m.warn(deflator.file, "the deflator runs from %v to %v, so other months are left out", deflator.covers.From, deflator.covers.To)
		}
	}
	if m.From == 0 {
		m.From = usable.From
	}
	if m.To == 0 {
		m.To = usable.To
	}
	if most := Month(12 * limits.Years.Max); m.To <= m.From || m.To-m.From > most {
		return file.Errorf("the first month-end is %v and the last %v; want 1 to %d months between them", m.From, m.To, int(most))
	}
	return nil
}

func (m *Monthly) add(name string, ends map[Month]table.Observation, funds *table.History, deflator *Deflator) error {
	f := processes.FundHistory{Name: name, Values: make([]float64, m.To-m.From+1)}
	if vec.Fill(f.Values, math.NaN()); funds.HasAssets {
		f.Assets = slices.Clone(f.Values)
	}
	returns, previous := 0, -1
	for t := range f.Values {
		o, ok := ends[m.From+Month(t)]
		if !ok {
			continue
		}
		place := input.Place{Source: funds.Source, Line: o.Line}
		level, err := deflator.on(o.Date)
		if err != nil {
			return err
		}
		if f.Values[t] = o.Value / level; funds.HasAssets {
			if f.Assets[t] = o.Assets; math.IsNaN(o.Assets) {
				return place.Errorf("%s has no assets on %s; want them at every month-end, as they weight the sector", input.Quote(name), o.Date.Format(time.DateOnly))
			}
		}
		if previous >= 0 && previous == t-1 {
			returns++
		} else if previous >= 0 {
			m.warn(place, "%s has no month-end between %v and %v, so it has no return for those months", input.Quote(name), m.From+Month(previous), m.From+Month(t))
		}
		previous = t
	}
	if returns > 0 {
		m.Funds = append(m.Funds, f)
	} else if previous > 0 {
		m.warn(input.Place{Source: funds.Source, Line: ends[m.From+Month(previous)].Line}, "%s has no two month-ends running, and is left out", input.Quote(name))
	}
	return nil
}
