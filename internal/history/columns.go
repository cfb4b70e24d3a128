package history

import (
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/table"
	"github.com/halley-risk/halley/processes"
)

// notAFund says what a series is instead, or nothing.
func notAFund(s table.Series) string {
	counts := len(s.Observations) > 2
	for i := 1; counts && i < len(s.Observations); i++ {
		counts = math.Abs(s.Observations[i].Value-s.Observations[i-1].Value) == 1 && s.Observations[i].Value == math.Trunc(s.Observations[i].Value)
	}
	switch {
	case counts:
		return "a count of the rows"
	case !slices.ContainsFunc(s.Observations, func(o table.Observation) bool {
		return o.Value != float64(o.Date.Year()) && o.Value != float64(o.Date.Month())
	}):
		return "a part of the date"
	case table.IsTotal(s.Name):
		return "a total"
	}
	return ""
}

// dropSystem leaves out a series whose assets are always those of all the others together.
func (m *Monthly) dropSystem(file input.Place) {
	if len(m.Funds) < 3 || m.Funds[0].Assets == nil {
		return
	}
	all := make([]float64, len(m.Funds[0].Assets))
	for _, f := range m.Funds {
		for t, assets := range f.Assets {
			if assets > 0 {
				all[t] += assets
			}
		}
	}
	at := slices.IndexFunc(m.Funds, func(f processes.FundHistory) bool {
		for t, assets := range f.Assets {
			if all[t] > 0 && !(math.Abs(assets/all[t]-0.5) < 1e-4) {
				return false
			}
		}
		return true
	})
	if at >= 0 && slices.Min(all) == slices.Max(all) { // fixed weights may add up by chance
		m.warn(file, "%s has the assets of all the others together; if it is their total, leave it out with --fund", input.Quote(m.Funds[at].Name))
	} else if at >= 0 {
		m.warn(file, "%s has the assets of all the others together, and is left out as their total", input.Quote(m.Funds[at].Name))
		m.Funds = slices.Delete(m.Funds, at, at+1)
	}
}

// checkDays refuses month-ends that are weeks apart, as their returns would be of different months.
func (m *Monthly) checkDays(series []table.Series, ends []map[Month]table.Observation, source string) error {
	const mostApart = 10
	for month := m.From; month <= m.To; month++ {
		first := -1
		for i, own := range ends {
			o, ok := own[month]
			if ok && first < 0 {
				first = i
			} else if ok && max(Days(ends[first][month].Date, o.Date), Days(o.Date, ends[first][month].Date)) > mostApart {
				return input.Place{Source: source, Line: o.Line}.Errorf("in %v, %s ends on day %d and %s on day %d; want the funds' values on the same days",
					month, input.Quote(series[i].Name), o.Date.Day(), input.Quote(series[first].Name), ends[first][month].Date.Day())
			}
		}
	}
	return nil
}
