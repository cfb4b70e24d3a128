package sim

import (
	"slices"
	"sync"
)

// exactPaths is the largest run whose values are all kept.
const exactPaths = 1 << 17

// A sample collects values from all workers. Its contents depend only on which
// blocks were added, never on their order. A small run keeps every value. A
// large one counts the values that many paths share, and bins the rest.
type sample struct {
	mu        sync.Mutex
	sorted    []float64 // in order once the workers are done
	ties      map[float64]int64
	histogram *histogram // nil in a small run
}

func newSample(runPaths int64) *sample {
	if runPaths <= exactPaths {
		return &sample{}
	}
	return &sample{ties: map[float64]int64{}, histogram: newHistogram()}
}

func (s *sample) reserve(values int64) {
	if s.histogram == nil {
		s.sorted = slices.Grow(s.sorted, int(values)-len(s.sorted))
	}
}

// addBlock overwrites values.
func (s *sample) addBlock(values []float64, finder *tieFinder) {
	if s.histogram == nil {
		for i, x := range values {
			if x == 0 {
				values[i] = 0 // -0 would sort unpredictably among zeros
			}
		}
		s.mu.Lock()
		s.sorted = append(s.sorted, values...)
		s.mu.Unlock()
		return
	}
	rest, ties := finder.split(values)
	s.mu.Lock()
	for _, t := range ties {
		s.ties[t.Value] += t.Count
	}
	s.histogram.fit(rest)
	s.histogram.add(rest)
	s.mu.Unlock()
}

func (s *sample) merge(other *sample) {
	s.sorted = append(s.sorted, other.sorted...)
	for value, count := range other.ties {
		s.ties[value] += count
	}
	if s.histogram != nil {
		s.histogram.merge(other.histogram)
	}
}

func (s *sample) ranking() ranking {
	if s.histogram == nil {
		return exactRanking(s.sorted)
	}
	return newBinnedRanking(s.histogram, s.sortedTies())
}
