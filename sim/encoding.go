package sim

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/bits"
	"slices"
)

// The layout is described in docs/results.md.
const (
	shardMagic  = "halley-summaries"
	shardFormat = 1
)

type shardHeader struct {
	Format, StreamVersion int64
	Run                   identity
}

type histogramHeader struct{ Shift, Low, High uint64 }

// MarshalBinary saves the shard, with a format version and a checksum.
func (s *Shard) MarshalBinary() ([]byte, error) {
	if s.blank() {
		return nil, errors.New("the shard was neither run nor loaded")
	}
	e := &encoder{data: []byte(shardMagic)}
	put(e, shardHeader{shardFormat, StreamVersion, s.run})
	put(e, int64(len(s.outputs)))
	for _, o := range s.outputs {
		putList(e, []byte(o.Name))
		put(e, o.Percentiles)
	}
	nodes := s.tree.inOrder()
	putList(e, nodes)
	for _, n := range nodes {
		putList(e, s.tree.nodes[n])
	}
	for _, x := range s.samples() {
		if h := x.histogram; h == nil {
			putList(e, x.sorted)
		} else {
			putList(e, x.sortedTies())
			put(e, histogramHeader{uint64(h.shift), h.low, h.high})
			putList(e, h.cells())
		}
	}
	sum := sha256.Sum256(e.data)
	return append(e.data, sum[:]...), e.err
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
		tallies := getList[tally](d)
		d.require(len(tallies) == len(s.outputs) && bits.OnesCount64(uint64(n.Blocks)) == 1 && n.Blocks > 0 &&
			n.First >= covered && n.First%n.Blocks == 0 && n.First <= s.blocks()-n.Blocks)
		if d.failed {
			break
		}
		size := min(n.end()*blockPaths, s.run.Paths) - n.First*blockPaths
		d.require(!slices.ContainsFunc(tallies, func(t tally) bool { return t.Paths.Count != size }))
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
