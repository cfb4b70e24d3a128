package history

import (
	"math"
	"slices"
	"time"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/table"
)

// A Move is the change to an observation from the one before.
type Move struct {
	To   table.Observation
	Size float64
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	if len(sorted) == 0 {
		return 0
	}
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

// Suspects finds spikes, which the next move undoes, and jumps, which stay. Either is at
// least its floor, and far beyond the moves around it, so that a crash is neither.
func Suspects(moves []Move, spikeFloor, jumpFloor float64) (spikes, jumps []Move) {
	const neighbours, spikeRatio, jumpRatio = 12, 4, 8
	for i := 0; i < len(moves); i++ {
		size := math.Abs(moves[i].Size)
		if size < min(spikeFloor, jumpFloor) {
			continue
		}
		undone := i+1 < len(moves) && math.Abs(moves[i].Size+moves[i+1].Size) < size/4
		var around []float64
		for j := max(i-neighbours, 0); j < min(i+2+neighbours, len(moves)); j++ {
			if j != i && (j != i+1 || !undone) {
				around = append(around, math.Abs(moves[j].Size))
			}
		}
		if len(around) < 4 {
			continue
		}
		slices.Sort(around)
		switch usual := around[len(around)*4/5]; {
		case undone && size >= spikeFloor && size > spikeRatio*usual:
			spikes, i = append(spikes, moves[i]), i+1
		case size >= jumpFloor && size > jumpRatio*usual:
			jumps = append(jumps, moves[i])
		}
	}
	return spikes, jumps
}

// inspect warns of what looks like a fault in the values. Where three funds or more have a
// return, each is judged by how far it is from their median.
func (m *Monthly) inspect(series []table.Series, source string) {
	moves, byDay := make([][]Move, len(series)), map[time.Time][]float64{}
	for i, s := range series {
		used := slices.DeleteFunc(slices.Clone(s.Observations), func(o table.Observation) bool { return !m.Holds(o.Date) })
		for t := 1; t < len(used); t++ {
			move := Move{used[t], math.Log(used[t].Value / used[t-1].Value)}
			moves[i], byDay[used[t].Date] = append(moves[i], move), append(byDay[used[t].Date], move.Size)
		}
		m.warnIfStale(s.Name, used, source)
	}
	peers := map[time.Time]float64{}
	for day, sizes := range byDay {
		if len(sizes) >= 3 {
			peers[day] = median(sizes)
		}
	}
	for i, s := range series {
		for t := range moves[i] {
			moves[i][t].Size -= peers[moves[i][t].To.Date]
		}
		spikeFloor, jumpFloor, against := 0.02, 0.15, ""
		if len(series) >= 3 {
			spikeFloor, jumpFloor, against = 0.005, 0.02, " against the other funds"
		}
		spikes, jumps := Suspects(moves[i], spikeFloor, jumpFloor)
		ends := monthEnds(s.Observations)
		for _, move := range spikes {
			effect := "it is not a month-end, so it changes nothing here"
			if ends[MonthOf(move.To.Date)].Date.Equal(move.To.Date) {
				effect = "it is a month-end, so it is in the results"
			}
			m.warnOfMove(s.Name, source, move, against, "and then moves back, as a wrong cell would; "+effect)
		}
		for _, move := range jumps {
			m.warnOfMove(s.Name, source, move, against, "and stays there, as after a merger or a split; it counts as a return unless the months that are used leave it out")
		}
	}
}

func (m *Monthly) warnOfMove(name, source string, move Move, against, rest string) {
	m.warn(input.Place{Source: source, Line: move.To.Line}, "%s moves %+.1f%%%s on %s %s", input.Quote(name), 100*math.Expm1(move.Size), against, move.To.Date.Format(time.DateOnly), rest)
}

func (m *Monthly) warnIfStale(name string, used []table.Observation, source string) {
	const longest = 45 // days
	for start, t := 0, 1; t <= len(used); t++ {
		if t < len(used) && used[t].Value == used[start].Value {
			continue
		}
		if t-start > 2 && Days(used[start].Date, used[t-1].Date) > longest {
			m.warn(input.Place{Source: source, Line: used[start].Line}, "%s stays at %v from %s to %s, as a placeholder would; this lowers its volatility",
				input.Quote(name), used[start].Value, used[start].Date.Format(time.DateOnly), used[t-1].Date.Format(time.DateOnly))
			return
		}
		start = t
	}
}
