package main

import (
	"cmp"
	"fmt"
	"io"
	"runtime"
	"slices"
	"text/tabwriter"
)

func printVersions(out io.Writer) {
	fmt.Fprintln(out, "Median processor time on one core. Halley's is its whole command's, percentiles included.")
	fmt.Fprintln(out, "A peer's is its simulation's alone, without start-up, compiling, tuning or summaries.")
	for _, name := range peerPackages {
		fmt.Fprintf(out, "  %s %s\n", name, installedVersion(name))
	}
	fmt.Fprintf(out, "  %s\n", runtime.Version())
}

func (c contest) print(out io.Writer, paths int, ours, theirs []timing) error {
	fmt.Fprintf(out, "\nWorkload %s at %d paths; the answers agree within %d standard errors\n", c.name, paths, peerTolerance)
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "program\tns per %s\trange", c.unit)
	for _, kernel := range ours {
		fmt.Fprintf(w, "\t%s's speed-up", kernel.name)
	}
	fmt.Fprintln(w, "\tsetting")
	for _, kernel := range ours {
		printTiming(w, "halley "+kernel.name, kernel, make([]timing, len(ours)))
	}
	for _, p := range theirs {
		printTiming(w, p.name, p, ours)
	}
	fastest := slices.MinFunc(theirs, func(a, b timing) int { return cmp.Compare(median(a.rounds), median(b.rounds)) })
	fastest.setting = fastest.name
	printTiming(w, "fastest peer", fastest, ours)
	return w.Flush()
}

// printTiming leaves a blank for a kernel with no rounds.
func printTiming(w io.Writer, name string, t timing, kernels []timing) {
	fmt.Fprintf(w, "%s\t%.2f\t%.2f to %.2f", name, median(t.rounds), slices.Min(t.rounds), slices.Max(t.rounds))
	for _, kernel := range kernels {
		if fmt.Fprintf(w, "\t"); kernel.rounds != nil {
			fmt.Fprintf(w, "%.2f", median(t.rounds)/median(kernel.rounds))
		}
	}
	fmt.Fprintf(w, "\t%s\n", t.setting)
}
