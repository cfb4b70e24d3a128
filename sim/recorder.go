package sim

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// ErrNotFinite is wrapped by the error of a run in which an output was NaN,
// infinite, or so large (about 1e100) that its moments were.
var ErrNotFinite = errors.New("not a finite number of workable size")

// A recorder summarises the block that one worker is on.
type recorder struct {
	outputs  []Output
	tallies  tallies
	values   [][]float64 // by output, for those with percentiles
	recorded []bool      // by output, in this tile
	pairs    [tilePaths / 2]float64
	observe  func(output int, values []float64) // if set, sees what is recorded
	err      error
}

func newRecorder(outputs []Output) recorder {
	r := recorder{outputs: outputs, values: make([][]float64, len(outputs)), recorded: make([]bool, len(outputs))}
	for i, o := range outputs {
		if o.Percentiles {
			r.values[i] = make([]float64, 0, blockPaths)
		}
	}
	return r
}

func (r *recorder) startBlock(tallies tallies) {
	r.tallies = tallies
	for i := range r.values {
		r.values[i] = r.values[i][:0]
	}
}

func (r *recorder) record(t *Tile, output int, values []float64) {
	switch {
	case r.err != nil:
	case output < 0 || output >= len(r.outputs):
		r.err = fmt.Errorf("the model recorded output %d, but has %d", output, len(r.outputs))
	case r.recorded[output]:
		r.err = fmt.Errorf("the model recorded output %q twice in one tile", r.outputs[output].Name)
	case len(values) != t.length:
		r.err = fmt.Errorf("the model recorded %d values of output %q for %d paths", len(values), r.outputs[output].Name, t.length)
	default:
		r.recorded[output] = true
		if r.observe != nil {
			r.observe(output, values)
		}
		r.add(t, output, values)
	}
}

func (r *recorder) add(t *Tile, output int, values []float64) {
	m := momentsOf(t.kernel, values)
	if !m.finite() {
		worst := 0
		for i, x := range values {
			if math.IsNaN(x) || math.Abs(x) > math.Abs(values[worst]) {
				worst = i
			}
		}
		r.err = fmt.Errorf("output %q is %v on path %d: %w", r.outputs[output].Name, values[worst], t.first+int64(worst), ErrNotFinite)
		return
	}
	r.tallies.moments[output].Paths.merge(m)
	if t.sampling == Sobol {
		r.tallies.scrambles[output].add(t.kernel, values)
	}
	if pairs := r.pairs[:len(values)/2]; t.sampling == Antithetic && len(pairs) > 0 {
		t.kernel.PairMeans(pairs, values)
		r.tallies.moments[output].Pairs.merge(momentsOf(t.kernel, pairs))
	}
	if r.outputs[output].Percentiles {
		r.values[output] = append(r.values[output], values...)
	}
}

func (r *recorder) endTile() error {
	if missing := slices.Index(r.recorded, false); missing >= 0 && r.err == nil {
		r.err = fmt.Errorf("the model did not record output %q", r.outputs[missing].Name)
	}
	clear(r.recorded)
	return r.err
}
