package scenario

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/crosscheck"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
)

const (
	mostNamed = 5 // guarantees, methods and the like that get a sentence each

	ownEquations = "The chances and percentiles follow from the scenario's own assumptions of risk, and are only as good as those. " +
		"Standard errors and intervals measure the simulation's noise alone."
)

// inQuotes puts a user's name in quotes, so that it cannot be read as our words.
func inQuotes(name string) string { return `"` + input.Shorten(name) + `"` }

// listed joins words as "a, b and c".
func listed(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}

// sentences has one for each of the first few rows, and counts the rest.
func sentences(rows result.Records, noun string, table result.Table, say func(result.Record) string) (all []string) {
	for _, r := range rows[:min(len(rows), mostNamed)] {
		all = append(all, say(r))
	}
	if rest := len(rows) - mostNamed; rest > 0 {
		all = append(all, fmt.Sprintf("Table %s has %s.", table.Name, result.Count(rest, "more "+noun)))
	}
	return all
}

// simulatedCaveat is ownEquations, if there are percentiles for it to be about.
func simulatedCaveat(v view) string {
	if len(v.rows[methodPercentilesTable.Name]) == 0 {
		return ""
	}
	return ownEquations
}

// errorWords gives the error of a percentage in points, lest it be taken as relative.
func errorWords(r result.Record, column string) string {
	if !r.Has(column) {
		return "too few paths for a standard error"
	}
	return "standard error " + strings.Replace(r.Show(column), "%", " points", 1)
}

// chanceWords does not call a thing certain because the sample has no exception.
func chanceWords(r result.Record, column, errorColumn string) string {
	switch r.Number(column) {
	case 0:
		return "none of the simulated paths"
	case 1:
		return "all of the simulated paths"
	}
	return fmt.Sprintf("%s of paths (%s)", r.Show(column), errorWords(r, errorColumn))
}

// estimateDoubt is the error of a simulated row that has comparisonColumns.
func estimateDoubt(r result.Record) string {
	words := errorWords(r, "std_error")
	if !r.Has("agrees") && r.Text("check") != "no closed form" && r.Has("std_error") {
		words += ", itself unreliable on so few paths"
	}
	return words
}

// checkWords follows a closed form, and says what the simulation made of it.
func checkWords(r result.Record) string {
	verdict := "could not be checked against it"
	switch r.Text("check") {
	case "":
		return ""
	case crosscheck.Agrees.String():
		verdict = "agrees"
	case crosscheck.Disagrees.String():
		verdict = "DISAGREES"
	}
	return fmt.Sprintf(" That is the closed form; the simulation gives %s (%s), which %s.", r.Show("estimate"), estimateDoubt(r), verdict)
}

func ordinal(percentile float64) string {
	n, ending := int(percentile), "th"
	if float64(n) == percentile && n/10 != 1 && n%10 >= 1 && n%10 <= 3 {
		ending = []string{"st", "nd", "rd"}[n%10-1]
	}
	return fmt.Sprint(percentile, ending)
}

// valueWords spells out the year that a path never reaches.
func valueWords(r result.Record, column string) string {
	if !r.Has(column) && r.Text(column) != "" {
		return "beyond the horizon"
	}
	return r.Show(column)
}

func intervalWords(r result.Record) string {
	if !r.Has("lower") && r.Text("lower") == "" || !r.Has("upper") && r.Text("upper") == "" {
		return "too few paths for a confidence interval"
	}
	return fmt.Sprintf("95%% confidence interval %s to %s", valueWords(r, "lower"), valueWords(r, "upper"))
}

// middleOf returns the median of one distribution's rows, or what comes nearest.
func middleOf(percentiles result.Records) result.Record {
	return slices.MinFunc(percentiles, func(a, b result.Record) int {
		return cmp.Compare(math.Abs(a.Number("percentile")-50), math.Abs(b.Number("percentile")-50))
	})
}

func percentileName(r result.Record) string {
	if r.Number("percentile") == 50 {
		return "median"
	}
	return ordinal(r.Number("percentile")) + " percentile"
}

// endsOf returns percentiles 2.5 and 97.5, or else the outermost.
func endsOf(percentiles result.Records) (low, high result.Record) {
	usual := percentiles.Filter(func(r result.Record) bool { return math.Abs(r.Number("percentile")-50) == 47.5 })
	if len(usual) == 2 {
		return usual[0], usual[1]
	}
	return percentiles[0], percentiles[len(percentiles)-1]
}

// spreadWords follows "has", and describes one distribution's rows.
func spreadWords(percentiles result.Records) string {
	middle := middleOf(percentiles)
	words := fmt.Sprintf("a %s of %s (%s)", percentileName(middle), valueWords(middle, "value"), intervalWords(middle))
	if low, high := endsOf(percentiles); len(percentiles) > 1 {
		words += fmt.Sprintf(", and runs from %s at the %s to %s at the %s",
			valueWords(low, "value"), percentileName(low), valueWords(high, "value"), percentileName(high))
	}
	return words
}
