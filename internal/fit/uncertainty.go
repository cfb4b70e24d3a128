package fit

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/processes"
)

// keyOf is the scenario's key for a term in an equation.
func keyOf(t processes.Term, equation int) string {
	switch {
	case t.Series == equation:
		return "ar"
	case t.Lag == 0:
		return "same_year"
	}
	return "lags"
}

func uncertaintyScenario(a processes.Autoregression) string {
	var b strings.Builder
	b.WriteString("uncertainty:\n")
	for i, e := range a.Equations {
		if e.StdDev > 0 {
			b.WriteString("  " + e.Name + ":\n" + equationKeys(a, i))
		}
	}
	for i, c := range a.Correlations {
		if i == 0 {
			b.WriteString("  correlations:\n")
		}
		fmt.Fprintf(&b, "    - {of: %s, with: %s, value: %s}\n", a.Equations[c.A].Name, a.Equations[c.B].Name, strconv.FormatFloat(c.Value, 'g', -1, 64))
	}
	return b.String()
}

// equationKeys relies on each series' terms being in order of lag, with none left out.
func equationKeys(a processes.Autoregression, equation int) string {
	e := a.Equations[equation]
	deviation := plain(e.StdDev)
	if isRate(cohort.Source(equation)) {
		deviation = percent(e.StdDev)
	}
	text := "    std_dev: " + deviation + "\n"
	add := func(key, opening, closing string, items []string) {
		if len(items) > 0 {
			text += "    " + key + ": " + opening + strings.Join(items, ", ") + closing + "\n"
		}
	}
	var moving, sameYear, lags []string
	for series, other := range a.Equations {
		var byLag []string
		for _, t := range e.Terms {
			if t.Series == series && t.Lag == 0 {
				sameYear = append(sameYear, other.Name+": "+plain(t.Coefficient))
			} else if t.Series == series {
				byLag = append(byLag, plain(t.Coefficient))
			}
		}
		if series == equation {
			add("ar", "[", "]", byLag)
		} else if len(byLag) > 0 {
			lags = append(lags, other.Name+": ["+strings.Join(byLag, ", ")+"]")
		}
	}
	for _, c := range e.MovingAverage {
		moving = append(moving, plain(c))
	}
	add("ma", "[", "]", moving)
	add("lags", "{", "}", lags)
	add("same_year", "{", "}", sameYear)
	return text
}
