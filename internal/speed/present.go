package speed

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"

	"github.com/halley-risk/halley/internal/result"
)

var (
	speedTable = result.Table{Name: "speed", Title: "Speed: the fastest run of each kernel on each number of workers", Columns: []result.Column{
		{Name: "kernel"}, {Name: "workers"}, {Name: "paths"}, {Name: "seconds", Digits: 2}, {Name: "paths_per_second"},
		{Name: "speedup", Digits: 2}, {Name: "efficiency", Percent: true, Digits: 1}, {Name: "check"}, {Name: "digest", Detail: true},
	}}
	machineTable = result.Table{Name: "machine", Title: "The machine", Columns: []result.Column{
		{Name: "processor"}, {Name: "cpus"}, {Name: "threads_per_core"}, {Name: "system"}, {Name: "compiler"},
	}}
)

// Tables names the result's tables, the main one first.
func Tables() []string { return []string{speedTable.Name, machineTable.Name} }

func present(trials []trial, m machine) *result.Result {
	speeds, machines := speedTable, machineTable
	var alone trial
	for _, t := range trials {
		if t.Workers == 1 {
			alone = t
		}
		speedup, check := t.rate()/alone.rate(), "agrees"
		if !t.agrees {
			check = "disagrees"
		}
		speeds.Rows = append(speeds.Rows, result.Row{Alert: !t.agrees, Cells: []result.Cell{
			result.Text(t.Kernel.String()), result.Number(float64(t.Workers)), result.Number(float64(t.Paths)), result.Number(t.seconds),
			result.Estimate(t.rate(), t.rate()/10), // which shows three digits
			result.Number(speedup), result.Number(speedup / float64(t.Workers)), result.Text(check), result.Text(t.digest),
		}})
	}
	machines.Rows = []result.Row{{Cells: []result.Cell{
		result.Text(m.processor), result.Number(float64(m.cpus)), result.Number(float64(m.threadsPerCore)),
		result.Text(runtime.GOOS + "/" + runtime.GOARCH), result.Text(runtime.Version()),
	}}}
	return &result.Result{
		Kind: "bench", Description: "40 years of two guarantees on 27 funds, on " + m.processor, Run: result.Run{Warnings: []string{}},
		Tables: []result.Table{speeds, machines}, Headlines: headlines(speeds.Records(), agree(trials)), Caveat: caveat(m),
		Charts:  func() []result.Chart { return charts(speeds.Records()) },
		Command: []string{}, // no command gives the same times again
	}
}

func headlines(rows result.Records, agreed bool) []string {
	best := slices.MaxFunc(rows, func(a, b result.Record) int {
		return cmp.Compare(a.Number("paths_per_second"), b.Number("paths_per_second"))
	})
	sentences := []string{fmt.Sprintf("At best this machine runs %s paths a second, with the %s kernel on %s.",
		best.Show("paths_per_second"), best.Text("kernel"), result.Count(best.Number("workers"), "worker"))}
	if most := rows.Where("kernel", best.Text("kernel")).Last("workers")[0]; most.Number("workers") > 1 {
		sentences = append(sentences, fmt.Sprintf("%s run %s times as fast as one, an efficiency of %s.",
			result.Count(most.Number("workers"), "worker"), most.Show("speedup"), most.Show("efficiency")))
	}
	if !agreed {
		return append([]string{"DO NOT RELY ON THIS MACHINE'S RESULTS. The same paths gave different digests, in the rows that disagree."}, sentences...)
	}
	return append(sentences, "Every run gave the same digest again on another kernel or number of workers.")
}

func caveat(m machine) string {
	text := "Other programs lower these figures."
	if m.threadsPerCore > 1 {
		text += fmt.Sprintf(" Each core has %d threads, so efficiency falls once workers share a core.", m.threadsPerCore)
	}
	return text
}

func charts(rows result.Records) []result.Chart {
	workers := result.Axis{Label: "Workers", Whole: true}
	throughput := result.Chart{Title: "Throughput", X: workers, Y: result.Axis{Label: "Paths a second", Reference: new(0.0)}}
	efficiency := result.Chart{
		Title: "Parallel efficiency", X: workers, Y: result.Axis{Label: "Speed for each worker, in % of one alone", Percent: true, Reference: new(1.0)},
		Note: "At 100%, twice the workers take half the time.",
	}
	most := 0.0
	for _, kernel := range rows.By("kernel") {
		rates, shares := result.Series{Name: kernel[0].Text("kernel")}, result.Series{Name: kernel[0].Text("kernel")}
		for _, r := range kernel {
			most = max(most, r.Number("workers"))
			rates.Points = append(rates.Points, result.Point{X: r.Number("workers"), Y: r.Number("paths_per_second")})
			shares.Points = append(shares.Points, result.Point{X: r.Number("workers"), Y: r.Number("efficiency")})
		}
		throughput.Series, efficiency.Series = append(throughput.Series, rates), append(efficiency.Series, shares)
	}
	if most > 1 {
		return []result.Chart{throughput, efficiency}
	}
	// One worker draws no curve.
	bars := result.Chart{Title: "Throughput on one worker", X: throughput.Y, Series: []result.Series{{Style: result.Bars}}}
	for i, r := range rows {
		bars.Categories = append(bars.Categories, r.Text("kernel"))
		bars.Series[0].Points = append(bars.Series[0].Points, result.Point{X: r.Number("paths_per_second"), Y: float64(i)})
	}
	return []result.Chart{bars}
}
