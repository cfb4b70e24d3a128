package cluster

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/halley-risk/halley/internal/input"
)

// A survey is what a folder holds, with every checksum checked.
type survey struct {
	lacking     []int    // shards that are missing, unfinished or damaged
	damaged     []string // pieces
	simulations []int    // by shard
}

// survey fails on a piece that does not belong in the folder.
func (f *Folder) survey(ctx context.Context) (s survey, err error) {
	finished, ended := make([]map[int]bool, f.Shards), make([]bool, f.Shards)
	s.simulations = make([]int, f.Shards)
	paths, err := f.piecePaths()
	if err != nil {
		return s, err
	}
	for _, path := range paths {
		switch p, err := f.readPiece(path); {
		case ctx.Err() != nil:
			return s, ctx.Err()
		case errors.Is(err, errDamaged):
			s.damaged = append(s.damaged, path)
		case err != nil:
			return s, err
		case p.End:
			ended[p.Shard], s.simulations[p.Shard] = true, p.Simulation
		case finished[p.Shard] == nil:
			finished[p.Shard] = map[int]bool{p.Simulation: p.Finished}
		default:
			finished[p.Shard][p.Simulation] = p.Finished
		}
	}
	for shard, whole := range ended {
		for i := 0; i < s.simulations[shard] && whole; i++ {
			whole = finished[shard][i]
		}
		if !whole {
			s.lacking = append(s.lacking, shard)
		}
	}
	return s, nil
}

// piecePaths includes strays, such as those in a copy of a shard's folder.
func (f *Folder) piecePaths() (paths []string, err error) {
	entries, err := os.ReadDir(f.Dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, f.place().Errorf("%v; want a folder", input.Cause(err))
	}
	for _, e := range entries {
		if e.Type().IsRegular() || !strings.Contains(e.Name(), "shard-") {
			continue
		}
		files, err := os.ReadDir(f.path(e.Name()))
		if err != nil && !errors.Is(err, fs.ErrNotExist) { // a link to nothing holds no pieces
			return nil, err
		}
		for _, file := range files {
			// Names that start with a dot are drafts, or another program's notes.
			if filepath.Ext(file.Name()) == pieceSuffix && !strings.HasPrefix(file.Name(), ".") {
				paths = append(paths, f.path(e.Name(), file.Name()))
			}
		}
	}
	return paths, nil
}

// describe names what is lacking.
func (s survey) describe(shards int) string {
	text := fmt.Sprintf("shard %d of %d is", s.lacking[0], shards)
	if len(s.lacking) > 1 {
		text = fmt.Sprintf("shards %s of %d are", ranges(s.lacking, 0), shards)
	}
	return text + " missing, unfinished or damaged"
}

// ranges writes rising numbers, less an offset, as Slurm does: 0-3,7.
func ranges(numbers []int, offset int) string {
	var parts []string
	for len(numbers) > 0 {
		n := 1
		for n < len(numbers) && numbers[n] == numbers[0]+n {
			n++
		}
		part := fmt.Sprint(numbers[0] - offset)
		if n > 1 {
			part += fmt.Sprint("-", numbers[n-1]-offset)
		}
		parts, numbers = append(parts, part), numbers[n:]
	}
	return strings.Join(parts, ",")
}
