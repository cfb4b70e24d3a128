package sim

import (
	"math"

	"github.com/halley-risk/halley/internal/vec"
)

// moments of a set of values. The fields are exported for encoding/binary.
type moments struct {
	Count, NonZero int64
	Mean           float64
	Squares, Cubes float64 // sums of the powers of value - Mean
}

// A tally is one output's moments by path, and by antithetic pair's mean.
type tally struct{ Paths, Pairs moments }

// momentsOf sums about the first value, which keeps a small spread around a
// large mean accurate, and a constant exact.
func momentsOf(k vec.Kernel, x []float64) moments {
	s := k.PowerSums(x, x[0])
	shift := s.First / float64(len(x))
	squares := max(s.Squares-float64(shift*s.First), 0)
	return moments{
		Count: int64(len(x)), NonZero: int64(s.NonZero), Mean: x[0] + shift, Squares: squares,
		Cubes: s.Cubes - float64(shift*(s.Squares+float64(2*squares))),
	}
}

// merge uses the pairwise update of Chan, Golub and LeVeque, and Pébay's for cubes.
func (m *moments) merge(other moments) {
	if other.Count == 0 {
		return
	}
	if m.Count == 0 {
		*m = other
		return
	}
	a, b := float64(m.Count), float64(other.Count)
	gap := other.Mean - m.Mean
	step := gap / (a + b)
	between := float64(gap * step * a * b)
	m.Cubes += other.Cubes + float64(between*step*(a-b)) + float64(3*step*(float64(a*other.Squares)-float64(b*m.Squares)))
	m.Squares += other.Squares + between
	m.Mean += float64(step * b)
	m.Count += other.Count
	m.NonZero += other.NonZero
}

func (m moments) finite() bool {
	return math.Abs(m.Mean)+m.Squares+math.Abs(m.Cubes) <= math.MaxFloat64
}

// variance is the unbiased estimate, or +Inf if there is none.
func (m moments) variance() float64 {
	if m.Count < 2 {
		return math.Inf(1)
	}
	return m.Squares / float64(m.Count-1)
}

// meanSkewness estimates the skewness of Mean over repeated runs.
func (m moments) meanSkewness() float64 {
	if m.Squares == 0 {
		return 0
	}
	return m.Cubes / m.Squares / math.Sqrt(m.Squares)
}
