package cluster

import (
	"fmt"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/result"
)

// A ledger adds up work by release, kernel and workers, so it stays short however often a
// run is resumed or split.
type ledger []result.Work

func (l ledger) plus(more ...result.Work) ledger {
	l = slices.Clone(l)
	for _, w := range more {
		i := slices.IndexFunc(l, func(own result.Work) bool {
			return own.Version == w.Version && own.Kernel == w.Kernel && own.Workers == w.Workers
		})
		if i >= 0 {
			l[i].Paths, l[i].Seconds = l[i].Paths+w.Paths, l[i].Seconds+w.Seconds
		} else if w.Paths > 0 {
			l = append(l, w)
		}
	}
	return l
}

func (l ledger) paths() (total int64) {
	for _, w := range l {
		total += w.Paths
	}
	return total
}

// addTo makes a record tell of the saved work, as well as of the process that wrote it.
// That process's kernel and workers count only if it simulated any paths.
func (l ledger) addTo(record *result.Run, simulated bool) {
	if len(l) == 0 {
		return
	}
	var kernels, others []string
	if simulated {
		kernels = append(kernels, record.Kernel)
	} else {
		record.Workers = 0
	}
	for _, w := range l {
		kernels, record.Workers, record.Seconds = append(kernels, w.Kernel), max(record.Workers, w.Workers), record.Seconds+w.Seconds
		if w.Version != record.Version {
			others = append(others, w.Version)
		}
	}
	distinct := func(words []string) []string { return slices.Compact(slices.Sorted(slices.Values(words))) }
	record.SavedWork, record.Kernel = l, strings.Join(distinct(kernels), "+")
	if len(others) > 0 {
		record.Warnings = append(record.Warnings, fmt.Sprintf(
			"saved paths come from version %s of Halley, which gives the same bits as this one on each simulation's first paths; halley verify checks them all",
			strings.Join(distinct(others), " and ")))
	}
}
