package scenario

import (
	"context"
	"fmt"
	"math"

	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/sim"
)

// exportRoom is how many values, of 8 bytes, may wait for their path's turn.
const exportRoom = 2 << 20

// An exporter is a model for one worker, which writes paths out and records nothing.
//
// A tile moves all its paths a step at a time, but a file wants them a path at a
// time. So one path is written as it goes, while those after it that there is room
// for are held. If that is not the whole tile, it is simulated again for the rest.
type exporter struct {
	pathsModel
	row   []result.Cell
	write func() error
	stop  context.CancelCauseFunc

	written int64     // paths
	held    []float64 // by path, step and column
}

func (e *exporter) Outputs() []sim.Output { return nil }

func (e *exporter) Simulate(t *sim.Tile) {
	if err := e.writeTile(t); err != nil {
		e.stop(err)
	}
}

func (e *exporter) writeTile(t *sim.Tile) error {
	if t.FirstPath() != e.written {
		return fmt.Errorf("path %d came to be exported in place of path %d", t.FirstPath(), e.written)
	}
	state, slots := newMarketState(t, len(e.market.Funds)), len(e.fans())
	columns := t.Vectors(slots + len(e.market.Funds))
	pathSize := (e.steps + 1) * len(columns)
	if e.held == nil {
		e.held = make([]float64, len(columns)+min(exportRoom/pathSize, t.Len()-1)*pathSize)
	}
	current, held := e.held[:len(columns)], e.held[len(columns):]
	at := func(waiting, step int) []float64 { return held[waiting*pathSize+step*len(columns):][:len(columns)] }
	for lane := 0; lane < t.Len(); {
		waiting := min(len(held)/pathSize, t.Len()-1-lane)
		state.start(t, e.grid)
		for step := 0; step <= e.steps; step++ {
			if step > 0 && !state.next() {
				return context.Canceled
			}
			for slot := range slots {
				state.slot(columns[slot], slot)
			}
			state.fundValues(columns[slots:])
			for i := range waiting {
				gather(at(i, step), columns, lane+1+i)
			}
			if err := e.writeRow(step, gather(current, columns, lane)); err != nil {
				return err
			}
		}
		for i := range waiting * (e.steps + 1) {
			if err := e.writeRow(i%(e.steps+1), at(i/(e.steps+1), i%(e.steps+1))); err != nil {
				return err
			}
			if t.Stopped() {
				return context.Canceled
			}
		}
		lane += 1 + waiting
	}
	return nil
}

// gather sets dst to one path's value in each column, and returns it.
func gather(dst []float64, columns [][]float64, lane int) []float64 {
	for i, column := range columns {
		dst[i] = column[lane]
	}
	return dst
}

// writeRow moves on to the next path after the last step.
func (e *exporter) writeRow(step int, values []float64) error {
	const leading = 3
	e.row[0], e.row[1], e.row[2] = result.Number(float64(e.written)), result.Number(float64(step)), result.Number(float64(step)/float64(e.stepsPerYear))
	for i, x := range values {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return fmt.Errorf("%s is %v on path %d at step %d; want fewer years, or lower rates or volatility", e.exportFields()[leading+i].Name, x, e.written, step)
		}
		e.row[leading+i] = result.Number(x)
	}
	if step == e.steps {
		e.written++
	}
	return e.write()
}
