// Package history turns files of unit values into funds' month-end values, and looks
// for faults in them.
package history

import (
	"slices"
	"time"

	"github.com/halley-risk/halley/internal/table"
)

// A Month counts from January of year 0, so the zero Month can stand for none.
type Month int

// MonthOf is the month that a day is in.
func MonthOf(day time.Time) Month { return Month(12*day.Year() + int(day.Month()) - 1) }

// ParseMonth reads 2020-03, or a day in it.
func ParseMonth(text string) (Month, bool) {
	for _, layout := range []string{"2006-01", time.DateOnly} {
		if day, err := time.Parse(layout, text); err == nil && day.Year() > 0 {
			return MonthOf(day), true
		}
	}
	return 0, false
}

func (m Month) lastDay() time.Time {
	return time.Date(int(m)/12, time.Month(m%12+2), 0, 0, 0, 0, 0, time.UTC)
}

func (m Month) String() string { return m.lastDay().Format("2006-01") }

// A Window is the first and the last month to use. Zero leaves an end open.
type Window struct{ From, To Month }

// Holds reports whether a day is in one of the months.
func (w Window) Holds(day time.Time) bool {
	m := MonthOf(day)
	return m >= w.From && (w.To == 0 || m <= w.To)
}

// Days is the number of days from one to another.
func Days(from, to time.Time) int { return int((to.Unix() - from.Unix()) / (24 * 60 * 60)) }

// UsualGap is the median number of days between observations, or 31 if there is only one.
func UsualGap(observations []table.Observation) int {
	var gaps []int
	for i := 1; i < len(observations); i++ {
		gaps = append(gaps, Days(observations[i-1].Date, observations[i].Date))
	}
	if slices.Sort(gaps); len(gaps) == 0 {
		return 31
	}
	return gaps[(len(gaps)-1)/2]
}

const daysInShortMonth = 28

// monthEnds has the last observation of each month, unless the series is finer than
// monthly and stops well short of the month's end.
func monthEnds(observations []table.Observation) map[Month]table.Observation {
	const longWeekend = 4
	ends, gap := map[Month]table.Observation{}, UsualGap(observations)
	for _, o := range observations {
		if m := MonthOf(o.Date); gap >= daysInShortMonth || Days(o.Date, m.lastDay()) <= max(longWeekend, gap-1) {
			ends[m] = o
		}
	}
	return ends
}
