package sim

import (
	"math"

	"github.com/halley-risk/halley/internal/vec"
)

// scrambleSums are one output's sums of value - Origin by scramble, over paths that
// start with scramble 0. The fields are exported for encoding/binary.
type scrambleSums struct {
	Count  int64
	Origin float64
	Sums   [scrambles]float64
}

func (s *scrambleSums) add(k vec.Kernel, values []float64) {
	if s.Count == 0 {
		s.Origin = values[0]
	}
	s.Count += int64(len(values))
	for len(values) > 0 {
		sums := s.Sums[:min(scrambles, len(values))]
		k.Linear2(sums, 1, values, 1, sums, -s.Origin)
		values = values[len(sums):]
	}
}

// pathsOf returns how many of a run's paths belong to a scramble.
func pathsOf(scramble int, paths int64) float64 {
	return float64((paths + scrambles - 1 - int64(scramble)) / scrambles)
}

func (s *scrambleSums) merge(other *scrambleSums) {
	if s.Count == 0 {
		*s = *other
		return
	}
	for i, sum := range &other.Sums {
		s.Sums[i] += math.FMA(pathsOf(i, other.Count), other.Origin-s.Origin, sum)
	}
	s.Count += other.Count
}

// betweenScrambles returns the moments of the scrambles' sums, each less its paths'
// share of the total. Count times their variance estimates the total's.
func betweenScrambles(sums [scrambles]float64, paths int64) moments {
	var total float64
	for _, sum := range sums {
		total += sum
	}
	for i := range sums {
		sums[i] = math.FMA(-total/float64(paths), pathsOf(i, paths), sums[i])
	}
	return momentsOf(vec.Portable, sums[:min(scrambles, paths)])
}

func (m moments) varianceOfSum() float64 { return float64(float64(m.Count) * m.variance()) }
