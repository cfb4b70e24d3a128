package sim

import (
	"fmt"
	"math"
)

// A Summary describes one output over all the paths of a run.
type Summary struct {
	Name    string
	Paths   int64
	NonZero int64 // paths on which the output is not 0
	Mean    float64
	// StdError is the standard error of Mean, and StdDev the standard deviation
	// of one path. Each is +Inf if there are too few paths to estimate it.
	StdError, StdDev float64
	// MeanSkewness estimates the skewness of Mean over repeated runs. Unless it
	// is near 0, a few paths dominate and the error of Mean is not normal.
	MeanSkewness float64
	// Scrambles is 0 except under Sobol sampling. There it is the number of independent
	// samples behind StdError and MeanSkewness, so the error of Mean follows Student's t
	// with one degree of freedom fewer.
	Scrambles int

	distribution *distribution
}

func summarise(name string, t tally, antithetic bool, d *distribution) Summary {
	paths, variance := float64(t.Paths.Count), t.Paths.variance()
	s := Summary{
		Name: name, Paths: t.Paths.Count, NonZero: t.Paths.NonZero, Mean: t.Paths.Mean,
		StdError: math.Sqrt(variance / paths), StdDev: math.Sqrt(variance),
		MeanSkewness: t.Paths.meanSkewness(), distribution: d,
	}
	if antithetic {
		varianceOfSum := math.Inf(1)
		if t.Pairs.Count > 1 {
			varianceOfSum = float64(4 * float64(t.Pairs.Count) * t.Pairs.variance())
		}
		if t.Paths.Count%2 == 1 {
			varianceOfSum += variance // the last path has no partner
		}
		s.StdError, s.MeanSkewness = math.Sqrt(varianceOfSum)/paths, t.Pairs.meanSkewness()
	}
	return s
}

func (s *Summary) useScrambles(sums *scrambleSums) {
	m := betweenScrambles(sums.Sums, s.Paths)
	s.Scrambles, s.StdError = int(m.Count), math.Sqrt(m.varianceOfSum())/float64(s.Paths)
	if s.MeanSkewness = m.meanSkewness(); !m.finite() {
		s.MeanSkewness = 1 // the most that it can be
	}
	// On an output that jumps at one value of one draw, all scrambles may agree and yet
	// be wrong. By the rule of three, they are then within three paths' jumps, 95% of the time.
	if paths := float64(s.Paths); s.StdError*paths < 1e-7*s.StdDev {
		jump := 2 * s.StdDev
		if s.NonZero < s.Paths {
			jump = max(jump, math.Abs(s.Mean)*paths/float64(s.NonZero))
		}
		s.StdError, s.MeanSkewness = 1.5*jump/paths, 0
	}
}

// A Percentile is an estimate with its 95% confidence interval. A bound is
// infinite if there are too few paths to place it.
type Percentile struct {
	Percent             float64 // from 0 to 100
	Value, Lower, Upper float64
}

// Percentiles estimates each of the given percentiles, from 0 to 100, by
// Hyndman and Fan's definition 7, which is NumPy's default. The output must have
// been declared with Percentiles set.
//
// Up to 131,072 paths the values are exact. Beyond, they come from a histogram
// whose error is typically under a hundredth of the interval's half-width, and which
// the interval allows for. Zero, any value that at least 2% of paths share, and
// an output with at most 256 distinct values still come back exactly.
func (s Summary) Percentiles(percents ...float64) ([]Percentile, error) {
	t, err := s.tails()
	if err != nil {
		return nil, err
	}
	percentiles := make([]Percentile, len(percents))
	for i, percent := range percents {
		if !(percent >= 0 && percent <= 100) {
			return nil, fmt.Errorf("percentile is %v; want 0 to 100", percent)
		}
		percentiles[i] = t.percentile(percent)
	}
	return percentiles, nil
}

// A Shortfall is the mean of the values beyond a percentile.
type Shortfall struct {
	Percent float64
	// StdError is +Inf if fewer than ten paths lie in the tail.
	Value, StdError float64
}

// ExpectedShortfall estimates the mean of the largest values, those beyond the
// given percentile, which must be below 100. For a lower tail, record the
// output's negative.
func (s Summary) ExpectedShortfall(percent float64) (Shortfall, error) {
	t, err := s.tails()
	if err != nil {
		return Shortfall{}, err
	}
	if !(percent >= 0 && percent < 100) {
		return Shortfall{}, fmt.Errorf("percentile is %v; want at least 0 and below 100", percent)
	}
	value, stdError := t.expectedShortfall(percent)
	return Shortfall{percent, value, stdError}, nil
}

func (s Summary) tails() (tails, error) {
	if s.distribution == nil {
		return tails{}, fmt.Errorf("output %q was not declared with Percentiles set", s.Name)
	}
	t := tails{count: s.Paths, paths: s.distribution.paths.ranking()}
	if s.distribution.pairMinima != nil && s.Paths > 1 {
		t.pairMinima = s.distribution.pairMinima.ranking()
	}
	if s.distribution.bands != nil {
		t.scrambles = newScrambleEffects(s.distribution.bands, s.Paths)
	}
	return t, nil
}
