package sim

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/bits"
	"slices"
)

// The layout is described in docs/formats.md.
const (
	shardMagic  = "halley-summaries"
	shardFormat = 2
)

type shardHeader struct {
	Format, StreamVersion int64
	Run                   identity
}

// format is the oldest that can hold the run.
func (id identity) format() int64 {
	if id.sampling() == Sobol {
		return 2
	}
	return 1
}

type histogramHeader struct{ Shift, Low, High uint64 }

// MarshalBinary saves the shard, with a format version and a checksum.
func (s *Shard) MarshalBinary() ([]byte, error) {
	if s.blank() {
		return nil, errors.New("the shard was neither run nor loaded")
	}
	e := &encoder{data: append(make([]byte, 0, s.roomToSave()), shardMagic...)}
	put(e, shardHeader{s.run.format(), StreamVersion, s.run})
	put(e, int64(len(s.outputs)))
	for _, o := range s.outputs {
		putList(e, []byte(o.Name))
		put(e, o.Percentiles)
	}
	nodes := s.tree.inOrder()
	putList(e, nodes)
	for _, n := range nodes {
		putList(e, s.tree.nodes[n].moments)
		if s.run.sampling() == Sobol {
			putList(e, s.tree.nodes[n].scrambles)
		}
	}
	var cells []cell
	for _, x := range s.samples() {
		if h := x.histogram; h == nil {
			putList(e, x.sorted)
		} else {
			putList(e, x.sortedTies())
			put(e, histogramHeader{uint64(h.shift), h.low, h.high})
			cells = h.cellsIn(cells)
			put(e, int64(len(cells)))
			for _, c := range cells {
				e.putPair(c.Key, uint64(c.Count))
			}
		}
	}
	for _, b := range s.bands() {
		put(e, uint64(b.shift))
		putList(e, b.numbers())
		for _, number := range b.numbers() {
			for _, own := range b.byNumber[number] {
				e.putPair(own.Count, own.Keys)
			}
		}
	}
	sum := sha256.Sum256(e.data)
	return append(e.data, sum[:]...), e.err
}

// roomToSave is about enough bytes, as growing a buffer of many megabytes costs more than filling it.
func (s *Shard) roomToSave() int {
	room := 1024 + len(s.outputs)*(64+400*len(s.tree.nodes))
	for _, x := range s.samples() {
		if room += 64 + 8*len(x.sorted) + 16*len(x.ties); x.histogram != nil {
			room += 16 * pageCells * len(x.histogram.numbers)
		}
	}
	for _, b := range s.bands() {
		room += 16 + (8+16*scrambles)*len(b.byNumber)
	}
	return room
}

var errDamagedShard = errors.New("the saved summaries are damaged or incomplete")

// UnmarshalBinary loads what MarshalBinary saved, in this or an earlier release.
// On failure it leaves the shard unchanged.
func (s *Shard) UnmarshalBinary(data []byte) error {
	if !bytes.HasPrefix(data, []byte(shardMagic)) {
		return errors.New("the data are not saved summaries")
	}
	end := len(data) - sha256.Size
	if end < len(shardMagic) || sha256.Sum256(data[:end]) != [sha256.Size]byte(data[end:]) {
		return errDamagedShard
	}
	d := &decoder{data: data[len(shardMagic):end]}
	header := get[shardHeader](d)
	if header.Format > shardFormat || header.StreamVersion > StreamVersion {
		return fmt.Errorf("the saved summaries have format %d and stream version %d, and this release reads up to %d and %d; upgrade Halley",
			header.Format, header.StreamVersion, shardFormat, StreamVersion)
	}
	if _, err := (Config{Paths: header.Run.Paths, Sampling: Sampling(header.Run.Sampling)}).Resolve(); err != nil || header.Run.Paths == 0 {
		return errDamagedShard
	}
	var outputs []Output
	for left := get[int64](d); left > 0 && !d.failed; left-- {
		outputs = append(outputs, Output{string(getList[byte](d)), get[bool](d)})
	}
	loaded := newShard(header.Run, outputs)
	paths := loaded.loadTree(d)
	for _, dist := range loaded.distributions {
		if dist != nil {
			d.require(dist.paths.load(d) == paths)
			d.require(dist.pairMinima == nil || dist.pairMinima.load(d) == paths/2)
		}
	}
	for _, b := range loaded.bands() {
		d.require(b.load(d) == paths)
	}
	if d.failed || len(d.data) > 0 {
		return errDamagedShard
	}
	*s = *loaded
	return nil
}

// loadTree returns the number of paths that the nodes cover.
func (s *Shard) loadTree(d *decoder) (paths int64) {
	var covered int64
	for _, n := range getList[node](d) {
		tallies := tallies{moments: getList[tally](d)}
		if s.run.sampling() == Sobol {
			tallies.scrambles = getList[scrambleSums](d)
			d.require(len(tallies.scrambles) == len(s.outputs))
		}
		d.require(len(tallies.moments) == len(s.outputs) && bits.OnesCount64(uint64(n.Blocks)) == 1 && n.Blocks > 0 &&
			n.First >= covered && n.First%n.Blocks == 0 && n.First <= s.blocks()-n.Blocks)
		if d.failed {
			break
		}
		size := min(n.end()*blockPaths, s.run.Paths) - n.First*blockPaths
		d.require(!slices.ContainsFunc(tallies.moments, func(t tally) bool { return t.Paths.Count != size }))
		d.require(!slices.ContainsFunc(tallies.scrambles, func(t scrambleSums) bool { return t.Count != size }))
		s.tree.insert(n, tallies)
		covered, paths = n.end(), paths+size
	}
	return paths
}

// load returns the number of values.
func (s *sample) load(d *decoder) (count int64) {
	if s.histogram == nil {
		s.sorted = getList[float64](d)
		d.require(slices.IsSorted(s.sorted))
		return int64(len(s.sorted))
	}
	for _, t := range getList[tie](d) {
		d.require(t.Count > 0)
		s.ties[t.Value] += t.Count
		count += t.Count
	}
	header := get[histogramHeader](d)
	d.require(header.Shift < 64-pageBits)
	s.histogram.shift, s.histogram.low, s.histogram.high = uint(header.Shift), header.Low, header.High
	for _, c := range getList[cell](d) {
		d.require(c.Count > 0)
		s.histogram.addKey(c.Key, c.Count)
		count += c.Count
	}
	return count
}

// load returns the number of values.
func (b *bands) load(d *decoder) (count int64) {
	shift, numbers := get[uint64](d), getList[uint64](d)
	d.require(shift >= minBandShift && shift < 64 && len(numbers) <= maxBands && slices.IsSorted(numbers))
	b.shift = uint(shift)
	for i := 0; i < len(numbers) && !d.failed; i++ {
		d.require(b.byNumber[numbers[i]] == nil)
		before, loaded := count, b.band(numbers[i])
		d.read(loaded)
		for _, own := range loaded {
			d.require(own.Count <= uint64(MaxPaths))
			count += int64(own.Count)
		}
		d.require(count > before)
	}
	return count
}
