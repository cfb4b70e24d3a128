package sim

import "github.com/sourcegraph/conc/pool"

// A lane has a distribution for each output with percentiles, and nil for the others.
// Workers add to one lane each, and histograms merge exactly, so lanes change no result.
type lane []*distribution

// lanes returns the shard's own, and enough others that there are two distributions for
// each worker. Few outputs then need no sharing, and many need no more memory.
func (s *Shard) lanes(workers int) []lane {
	lanes, binned := []lane{s.distributions}, 0
	for _, d := range s.distributions {
		if d != nil && d.paths.histogram != nil {
			binned++
		}
	}
	for binned > 0 && len(lanes) < workers && len(lanes)*binned < 2*workers {
		lanes = append(lanes, newShard(s.run, s.outputs).distributions)
	}
	return lanes
}

// mergeLanes leaves everything in the first, after rounds of merging in pairs.
func mergeLanes(lanes []lane, workers int) {
	for apart := 1; apart < len(lanes); apart *= 2 {
		round := pool.New().WithMaxGoroutines(workers)
		for left := 0; left+apart < len(lanes); left += 2 * apart {
			for i, d := range lanes[left] {
				if d != nil {
					round.Go(func() { d.merge(lanes[left+apart][i]) })
				}
			}
		}
		round.Wait()
	}
}

func (d *distribution) merge(other *distribution) {
	d.paths.merge(other.paths)
	if d.pairMinima != nil {
		d.pairMinima.merge(other.pairMinima)
	}
	if d.bands != nil {
		d.bands.merge(other.bands)
	}
}
