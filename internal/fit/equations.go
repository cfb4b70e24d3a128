package fit

import (
	"slices"
	"strconv"
	"strings"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/processes"
)

// Equations are the flags that say what to fit. A source that none names gets an AR(1).
type Equations struct {
	ARMA    []string // SOURCE=P,Q
	VAR     []string // SOURCE,SOURCE,...=P
	Regress []string // SOURCE=OTHER: on the other's value in the same year and the year before
}

// A shaper keeps the first fault that it meets.
type shaper struct {
	processes.Autoregression
	series [][]float64
	given  []bool
	flag   input.Place
	err    error
}

func (s *shaper) fail(format string, args ...any) {
	if s.err == nil {
		s.err = s.flag.Errorf(format, args...)
	}
}

func (e Equations) shape(series [][]float64) (processes.Autoregression, error) {
	s := &shaper{series: series, given: make([]bool, len(series))}
	for _, name := range sourceNames() {
		s.Equations = append(s.Equations, processes.Equation{Name: name})
	}
	for _, flag := range []struct {
		name  string
		texts []string
		add   func(left, right string)
	}{{"--arma", e.ARMA, s.addARMA}, {"--var", e.VAR, s.addVAR}, {"--regress", e.Regress, s.addRegression}} {
		for _, text := range flag.texts {
			s.flag = input.Place{Source: flag.name + " " + input.Shorten(text)}
			left, right, _ := strings.Cut(text, "=")
			flag.add(left, right)
		}
	}
	for i := range series {
		if series[i] != nil && !s.given[i] {
			s.addLags(i, i, 1, 1)
		}
	}
	return s.Autoregression, s.err
}

func (s *shaper) source(name string) int {
	i := slices.Index(sourceNames(), strings.TrimSpace(name))
	if i < 0 {
		s.fail("the source is %s; want %s", input.Quote(name), input.OneOf(sourceNames()))
	} else if s.series[i] == nil {
		s.fail("the file has no column %s; want one, or --columns %[1]s=HEADING", name)
	}
	return max(i, 0)
}

// equation is a source on the left of a flag, where each can be only once.
func (s *shaper) equation(name string) int {
	i := s.source(name)
	if s.given[i] {
		s.fail("%s already has an equation; want one for each source", name)
	}
	s.given[i] = true
	return i
}

func (s *shaper) order(text string) int {
	n, err := strconv.Atoi(strings.TrimSpace(text))
	if err != nil || n < 0 || n > limits.Lags {
		s.fail("the number of lags is %s; want a whole number from 0 to %d after the =", input.Quote(text), limits.Lags)
		return 0
	}
	return n
}

func (s *shaper) addLags(equation, series, first, last int) {
	for lag := first; lag <= last; lag++ {
		s.Equations[equation].Terms = append(s.Equations[equation].Terms, processes.Term{Series: series, Lag: lag})
	}
}

func (s *shaper) addARMA(name, orders string) {
	i := s.equation(name)
	p, q, hasMA := strings.Cut(orders, ",")
	if s.addLags(i, i, 1, s.order(p)); hasMA {
		s.Equations[i].MovingAverage = make([]float64, s.order(q))
	}
}

func (s *shaper) addVAR(names, lags string) {
	var members []int
	for name := range strings.SplitSeq(names, ",") {
		members = append(members, s.equation(name))
	}
	if slices.Sort(members); s.err != nil {
		return
	}
	for k, i := range members {
		for _, other := range members {
			s.addLags(i, other, 1, s.order(lags))
		}
		for _, other := range members[:k] {
			s.Correlations = append(s.Correlations, processes.Correlation{A: other, B: i})
		}
	}
}

func (s *shaper) addRegression(name, other string) {
	i, on := s.equation(name), s.source(other)
	if on >= i {
		s.fail("%s is not drawn before %s; want the source after the = to come first in %s", other, name, strings.Join(sourceNames(), ", "))
	}
	s.addLags(i, on, 0, 1)
}
