package sim

import (
	"maps"
	"slices"
	"sync"
)

const (
	maxBands = 256
	// Sums leave out a key's last bits, so that 2^35 offsets within a power of 2 fit
	// in 63 bits.
	droppedBits  = 24
	minBandShift = droppedBits + 4
)

// bands is a coarse histogram that tells the scrambles apart. It serves only to
// measure how much they differ. Like a histogram it drops the fewest bits that fit
// the values, and holds whole numbers, so it merges exactly in any order.
type bands struct {
	mu       sync.Mutex
	shift    uint
	byNumber map[uint64]*band
	recent   [1 << 9]recentBand // a cache of byNumber
	spare    []*band
}

// A band has, by scramble, the number of its values and the sum of their keys
// without droppedBits, modulo 2^64.
type band [scrambles]struct{ Count, Keys uint64 }

type recentBand struct {
	number uint64
	band   *band
}

func newBands() *bands { return &bands{shift: minBandShift, byNumber: map[uint64]*band{}} }

// addBlock takes values in the order of their paths. It finds a few dozen places
// before it touches any, so that their cache misses overlap.
func (b *bands) addBlock(values []float64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	var keys [scrambles]uint64
	var places [scrambles]*band
	for point := range slices.Chunk(values, scrambles) {
		for i, x := range point {
			if x == 0 {
				x = 0 // not -0
			}
			keys[i] = sortKey(x)
			number := keys[i] >> (b.shift & 63)
			// Negative values take slots far from positive ones of the same size.
			r := &b.recent[(number+keys[i]>>63<<8)%uint64(len(b.recent))]
			if r.number != number || r.band == nil {
				*r = recentBand{number, b.band(number)}
			}
			places[i] = r.band
		}
		for i, place := range places[:len(point)] {
			place[i].Count++
			place[i].Keys += keys[i] >> droppedBits
		}
		b.fit()
	}
}

// band finds or makes a band. They are made many at a time, to share memory pages.
func (b *bands) band(number uint64) *band {
	found := b.byNumber[number]
	if found == nil {
		if len(b.spare) == 0 {
			fresh := new([(maxBands + scrambles) / 4]band)
			for i := range fresh {
				b.spare = append(b.spare, &fresh[i])
			}
		}
		found, b.spare = b.spare[len(b.spare)-1], b.spare[:len(b.spare)-1]
		*found, b.byNumber[number] = band{}, found
	}
	return found
}

func (b *band) merge(other *band) {
	for i := range b {
		b[i].Count += other[i].Count
		b[i].Keys += other[i].Keys
	}
}

func (b *bands) fit() {
	for len(b.byNumber) > maxBands {
		b.coarsen()
	}
}

func (b *bands) coarsen() {
	wider := make(map[uint64]*band, maxBands+1)
	for number, narrow := range b.byNumber {
		if sibling := wider[number/2]; sibling != nil {
			narrow.merge(sibling)
			b.spare = append(b.spare, sibling)
		}
		wider[number/2] = narrow
	}
	b.shift, b.byNumber = b.shift+1, wider
	clear(b.recent[:])
}

func (b *bands) merge(other *bands) {
	for b.shift < other.shift {
		b.coarsen()
	}
	for number, narrow := range other.byNumber {
		b.band(number >> (b.shift - other.shift)).merge(narrow)
	}
	b.fit()
}

func (b *bands) numbers() []uint64 { return slices.Sorted(maps.Keys(b.byNumber)) }
