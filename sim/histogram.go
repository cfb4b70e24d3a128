package sim

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

const (
	pageBits  = 6
	pageCells = 1 << pageBits
	maxPages  = 256
	pageSlots = 4 * maxPages
)

// A histogram bins values by the leading bits of their floating-point form, so
// it needs no range or scale in advance. Cells come in pages, and only pages that
// hold something exist. It drops the fewest bits that fit the values in maxPages
// pages: a property of the set of values, so counts merge exactly in any order.
// No library sketch has both that and an error that shrinks as a run grows.
type histogram struct {
	shift     uint   // bits dropped
	low, high uint64 // keys of the extreme values
	numbers   []uint64
	counts    [][pageCells]int64 // by position in numbers
	// recent is added to counts. Its bytes take most increments, and stay in cache
	// when a model has hundreds of histograms.
	recent [maxPages + 1][pageCells]uint8
	slots  [pageSlots]uint16 // open addressing: 1 + position, or 0
}

func newHistogram() *histogram { return &histogram{low: math.MaxUint64} }

// sortKey maps floats to integers in the same order.
func sortKey(x float64) uint64 {
	own := math.Float64bits(x)
	return own ^ (uint64(int64(own)>>63) | 1<<63)
}

func fromSortKey(key uint64) float64 {
	return math.Float64frombits(key ^ (uint64(int64(^key)>>63) | 1<<63))
}

// fit starts an empty histogram at the shift that the values would take it to, one bit at a time.
func (h *histogram) fit(values []float64) {
	if len(h.numbers) > 0 || len(values) <= maxPages {
		return
	}
	keys := make([]uint64, len(values))
	for i, x := range values {
		keys[i] = sortKey(x)
	}
	slices.Sort(keys)
	// Neighbours share a page once it is wider than the first bit in which they differ.
	var byWidth [65]int
	for i := 1; i < len(keys); i++ {
		byWidth[bits.Len64(keys[i]^keys[i-1])]++
	}
	for width, pages := 64, 1; width > pageBits; width-- {
		if pages += byWidth[width]; pages > maxPages {
			h.shift = max(h.shift, uint(width-pageBits))
			return
		}
	}
}

func (h *histogram) add(values []float64) {
	low, high := h.low, h.high
	for _, x := range values {
		key := sortKey(x)
		low, high = min(low, key), max(high, key)
		cell := key >> (h.shift & 63)
		number := cell >> pageBits
		if at := int(h.slots[number%pageSlots]) - 1; at >= 0 && h.numbers[at] == number {
			recent := &h.recent[at][cell%pageCells]
			if *recent++; *recent == 0 {
				h.counts[at][cell%pageCells] += 1 << 8
			}
		} else {
			h.addKey(key, 1)
		}
	}
	h.low, h.high = low, high
}

func (h *histogram) addKey(key uint64, count int64) {
	cell := key >> h.shift
	h.page(cell >> pageBits)[cell%pageCells] += count
	for len(h.numbers) > maxPages {
		h.coarsen()
	}
}

// page finds or makes a page.
func (h *histogram) page(number uint64) *[pageCells]int64 {
	// Neighbouring pages take neighbouring slots, so a collision jumps far.
	const jump = 389
	slot := number % pageSlots
	for h.slots[slot] != 0 && h.numbers[h.slots[slot]-1] != number {
		slot = (slot + jump) % pageSlots
	}
	if h.slots[slot] == 0 {
		if h.counts == nil {
			h.counts = make([][pageCells]int64, 0, maxPages+1)
		}
		h.numbers, h.counts = append(h.numbers, number), append(h.counts, [pageCells]int64{})
		h.slots[slot] = uint16(len(h.numbers))
	}
	return &h.counts[h.slots[slot]-1]
}

// coarsen drops one more bit, in place.
func (h *histogram) coarsen() {
	numbers, counts := h.numbers, h.counts
	h.numbers, h.counts = numbers[:0], counts[:0]
	h.shift++
	clear(h.slots[:])
	for i, number := range numbers {
		old := counts[i]
		for j, more := range &h.recent[i] {
			old[j] += int64(more)
		}
		half := h.page(number >> 1)[number%2*pageCells/2:]
		for j, count := range &old {
			half[j/2] += count
		}
	}
	clear(h.recent[:])
}

func (h *histogram) merge(other *histogram) {
	for h.shift < other.shift {
		h.coarsen()
	}
	for _, c := range other.cells() {
		h.addKey(c.Key, c.Count)
	}
	h.low, h.high = min(h.low, other.low), max(h.high, other.high)
}

// A cell counts the values whose keys are from Key to Key + 2^shift - 1.
type cell struct {
	Key   uint64
	Count int64
}

// cells lists the cells that are not empty, in order.
func (h *histogram) cells() []cell { return h.cellsIn(nil) }

// cellsIn reuses the memory of an earlier list.
func (h *histogram) cellsIn(old []cell) []cell {
	order := make([]int, len(h.numbers))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(h.numbers[a], h.numbers[b]) })
	cells := slices.Grow(old[:0], len(order)*pageCells)
	for _, at := range order {
		for j, count := range &h.counts[at] {
			if count += int64(h.recent[at][j]); count > 0 {
				cells = append(cells, cell{(h.numbers[at]<<pageBits | uint64(j)) << h.shift, count})
			}
		}
	}
	return cells
}
