package scenario

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/sim"
)

// exported returns an export's numbers by column.
func exported(t *testing.T, p *Plan, machine sim.Config) map[string][]float64 {
	t.Helper()
	if err := p.CheckExport(); err != nil {
		t.Fatal(err)
	}
	stream, columns := p.Export(t.Context(), machine), map[string][]float64{}
	if err := stream.Rows(func(row []result.Cell) error {
		for i, cell := range row {
			columns[stream.Fields[i].Name] = append(columns[stream.Fields[i].Name], cell.Number)
		}
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	return columns
}

func TestAnExportHasThePathsThatTheRunSummarises(t *testing.T) {
	for _, c := range []struct {
		paths, steps int
		sets         []string
	}{
		{2501, 8, []string{"simulation.paths=2501", "years=2", "steps_per_year=4"}},
		{2501, 2, []string{"simulation.paths=2501", "years=2", "simulation.sampling=antithetic", "sector.average=weighted"}},
		{301, 2, []string{"simulation.paths=301", "years=2", "rates={model: cir, rate: 2%, speed: 0.3, mean: 3%, volatility: 0.1}"}},
		// Too long for a tile's paths to be held at once.
		{259, 1825, []string{"simulation.paths=259", "years=5", "steps_per_year=365"}},
		{259, 1825, []string{"simulation.paths=259", "years=5", "steps_per_year=365", "simulation.sampling=sobol"}},
		{9001, 8, []string{"simulation.paths=9001", "years=2", "steps_per_year=4", "simulation.sampling=sobol"}},
	} {
		p := mustLoad(t, "rate-paths", append(c.sets, "percentiles=[0, 100]")...)
		r, columns := runOn(t, p, sim.Config{Workers: 3}), exported(t, p, sim.Config{Kernel: sim.Portable})
		if len(columns["path"]) != c.paths*(c.steps+1) {
			t.Fatalf("%v: %d rows", c.sets, len(columns["path"]))
		}
		atEnd := map[string][]float64{}
		for i, path := range columns["path"] {
			step := i % (c.steps + 1)
			if path != float64(i/(c.steps+1)) || columns["step"][i] != float64(step) || step == 0 && columns["discount_factor"][i]*columns["fund_shares"][i] != 1 {
				t.Fatalf("%v: row %d is path %v, step %v", c.sets, i, path, columns["step"][i])
			}
			if step == c.steps {
				for name, values := range columns {
					atEnd[name] = append(atEnd[name], values[i])
				}
			}
		}
		requireSamePaths(t, r, atEnd)
	}
}

// requireSamePaths compares the mean discount factor to rounding, and extremes to the bit.
func requireSamePaths(t *testing.T, r *result.Result, atEnd map[string][]float64) {
	t.Helper()
	year, mean := result.Number(atEnd["year"][0]).Digits(false, 0), 0.0
	for _, x := range atEnd["discount_factor"] {
		mean += x / float64(len(atEnd["discount_factor"]))
	}
	if want := rowOf(t, r, "bonds", "maturity="+year)["estimate"].Number; math.Abs(mean-want) > 1e-13 {
		t.Errorf("the mean discount factor is %v, and the table's %v", mean, want)
	}
	for column, where := range map[string]string{
		"short_rate": "quantity=short_rate", "sector_value": "quantity=sector_value", "fund_bonds": "fund=bonds", "fund_shares": "fund=shares",
	} {
		rows := rowsOf(r, "percentiles", where, "year="+year)
		if least, most := slices.Min(atEnd[column]), slices.Max(atEnd[column]); least != rows[0]["value"].Number || most != rows[1]["value"].Number {
			t.Errorf("%s runs from %v to %v, and in the table %v", column, least, most, rows)
		}
	}
}

func TestAnExportOfASweepHasEachCombination(t *testing.T) {
	columns := exported(t, mustLoad(t, "rate-paths", "simulation.paths=1", "years=1", "rates={model: constant, rate: 0}", "sweep.rates.rate=[1%, 5%]"), sim.Config{})
	rates := []float64{0.01, 0.01, 0.05, 0.05}
	if !slices.Equal(columns["rates.rate"], rates) || !slices.Equal(columns["short_rate"], rates) || math.Abs(columns["discount_factor"][3]-math.Exp(-0.05)) > 1e-15 {
		t.Errorf("got %v", columns)
	}
	if err := mustLoad(t, "rate-paths", "sweep.funds.0.fund=[a, b]").CheckExport(); err == nil || !strings.Contains(err.Error(), "changes the funds") {
		t.Errorf("with other funds, got %v", err)
	}
}

// The whole export would take days.
func TestAnExportStopsOnAFailureOrAnInterrupt(t *testing.T) {
	p := mustLoad(t, "rate-paths", "simulation.paths=1e12")
	if err := p.Export(t.Context(), sim.Config{}).Rows(func([]result.Cell) error { return io.ErrShortWrite }); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("on a failure, got %v", err)
	}
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	if err := p.Export(ctx, sim.Config{}).Rows(func([]result.Cell) error { interrupt(); return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("on an interrupt, got %v", err)
	}
}
