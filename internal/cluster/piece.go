package cluster

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/sim"
)

const (
	pieceFormat = 1
	pieceSuffix = ".piece"
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// A header is a piece's first line.
type header struct {
	Format int    `json:"format"`
	Run    string `json:"run"` // the manifest's ID
	Shard  int    `json:"shard"`
	Shards int    `json:"shards"`
	// Simulation counts from 0 over all of a sweep. In the end piece it is their number.
	Simulation  int           `json:"simulation"`
	End         bool          `json:"end,omitempty"`
	Finished    bool          `json:"finished"`
	Fingerprint string        `json:"fingerprint,omitempty"`
	Work        []result.Work `json:"work,omitempty"`
	Sizes       []int         `json:"sizes,omitempty"` // of the parts
}

// A piece is one shard's progress on one simulation, or the mark that it has done them all.
type piece struct {
	header
	parts [][]byte // each a saved sim.Shard
}

func (f *Folder) header(shard, simulation int) header {
	return header{Format: pieceFormat, Run: f.ID, Shard: shard, Shards: f.Shards, Simulation: simulation}
}

func (f *Folder) shardDir(shard int) string {
	return f.path(fmt.Sprintf("shard-%d-of-%d", shard, f.Shards))
}

func (f *Folder) piecePath(h header) string {
	if h.End {
		return filepath.Join(f.shardDir(h.Shard), "end"+pieceSuffix)
	}
	return filepath.Join(f.shardDir(h.Shard), fmt.Sprint(h.Simulation, pieceSuffix))
}

func (f *Folder) writePiece(p piece) error {
	p.Sizes = nil
	for _, part := range p.parts {
		p.Sizes = append(p.Sizes, len(part))
	}
	line, err := json.Marshal(p.header)
	if err != nil {
		return err
	}
	parts := append([][]byte{append(line, '\n')}, p.parts...)
	var sum uint32
	for _, part := range parts {
		sum = crc32.Update(sum, castagnoli, part)
	}
	return replace(f.piecePath(p.header), append(parts, binary.LittleEndian.AppendUint32(nil, sum))...)
}

// readPiece fails with fs.ErrNotExist, with errDamaged, or for a piece that does not belong at path.
func (f *Folder) readPiece(path string) (p piece, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return p, err
	}
	end := len(data) - crc32.Size
	if end <= 0 || crc32.Checksum(data[:end], castagnoli) != binary.LittleEndian.Uint32(data[end:]) {
		return p, errDamaged
	}
	line, rest, _ := bytes.Cut(data[:end], []byte("\n"))
	if err = json.Unmarshal(line, &p.header); p.Format > pieceFormat {
		return p, newer(path, "shard", p.Format, pieceFormat)
	} else if err != nil || p.Shard < 0 || p.Shard >= p.Shards || p.Simulation < 0 {
		return p, errDamaged
	}
	for _, size := range p.Sizes {
		if size < 0 || size > len(rest) {
			return p, errDamaged
		}
		p.parts, rest = append(p.parts, rest[:size]), rest[size:]
	}
	switch place := (input.Place{Source: path}); {
	case p.Run != f.ID:
		return p, place.Errorf("this piece is of another run, with another scenario, input or seed; move it out of the folder")
	case p.Shards != f.Shards:
		return p, place.Errorf("this piece is of a split into %s, and the folder's is into %d; move it out of the folder", result.Count(p.Shards, "shard"), f.Shards)
	case f.piecePath(p.header) != path:
		return p, place.Errorf("this piece repeats %s; move it out of the folder", f.piecePath(p.header))
	}
	return p, nil
}

func (p piece) state() (state []*sim.Shard, err error) {
	for _, part := range p.parts {
		state = append(state, new(sim.Shard))
		if err := state[len(state)-1].UnmarshalBinary(part); err != nil {
			return nil, err
		}
	}
	return state, nil
}

// sameBits refuses a piece whose paths this program would not have given.
func (f *Folder) sameBits(p piece, fingerprint string) error {
	if p.Fingerprint == fingerprint {
		return nil
	}
	maker := "another build"
	if len(p.Work) > 0 {
		maker += ", version " + p.Work[0].Version + ","
	}
	return input.Place{Source: f.piecePath(p.header)}.Errorf("this piece was made by %s whose paths differ from this one's; want that build, or remove %s to compute it again",
		maker, f.shardDir(p.Shard))
}

// savedPaths reads only headers, and checks nothing: it is for showing progress.
func (f *Folder) savedPaths(shard int) (paths int64, ended bool) {
	entries, _ := os.ReadDir(f.shardDir(shard))
	for _, e := range entries {
		if filepath.Ext(e.Name()) != pieceSuffix {
			continue
		}
		if file, err := os.Open(filepath.Join(f.shardDir(shard), e.Name())); err == nil {
			var h header
			if line, err := bufio.NewReader(file).ReadBytes('\n'); err == nil && json.Unmarshal(line, &h) == nil {
				paths, ended = paths+ledger(h.Work).paths(), ended || h.End
			}
			_ = file.Close() // nothing was written
		}
	}
	return paths, ended
}
