package sim

import "slices"

// A sorter is a radix sort. Sorting every output's values is most of a small run's
// time, and this is several times as fast as slices.Sort on them.
type sorter struct{ keys, spare []uint64 }

func (s *sorter) sort(values []float64) {
	const digitBits, digits, smallest = 11, 6, 2048
	if len(values) < smallest {
		slices.Sort(values)
		return
	}
	s.keys, s.spare = slices.Grow(s.keys[:0], len(values))[:len(values)], slices.Grow(s.spare[:0], len(values))[:len(values)]
	var counts [digits][1 << digitBits]int32
	for i, x := range values {
		key := sortKey(x)
		s.keys[i] = key
		for d := range digits {
			counts[d][key>>(d*digitBits)%(1<<digitBits)]++
		}
	}
	for d := range digits {
		next, shift := &counts[d], uint(d*digitBits)
		if int(next[s.keys[0]>>shift%(1<<digitBits)]) == len(values) {
			continue // all keys have the same digit
		}
		var start int32
		for digit, count := range next {
			next[digit], start = start, start+count
		}
		sorted := s.spare
		for _, key := range s.keys {
			digit := key >> (shift & 63) % (1 << digitBits)
			sorted[next[digit]] = key
			next[digit]++
		}
		s.keys, s.spare = sorted, s.keys
	}
	for i, key := range s.keys {
		values[i] = fromSortKey(key)
	}
}
