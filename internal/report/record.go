package report

import (
	"fmt"
	"strings"

	"github.com/halley-risk/halley/internal/result"
)

// source names the scenario, or else the kind.
func source(r *result.Result) string {
	if len(r.Run.Inputs) == 0 {
		return r.Kind
	}
	return Printable(r.Run.Inputs[0].File)
}

// describeRun is empty for a result that has nothing to do with simulation.
func describeRun(r result.Run) string {
	if r.Paths != nil && *r.Paths == 0 {
		return "No paths were simulated."
	}
	var parts []string
	if r.Paths != nil {
		parts = append(parts, result.Count(*r.Paths, "path"))
	}
	if r.Sampling != nil {
		parts = append(parts, *r.Sampling+" sampling")
	}
	if r.Seed != nil {
		parts = append(parts, fmt.Sprint("seed ", *r.Seed))
	}
	if r.Kernel != "" {
		parts = append(parts, r.Kernel+" kernel", result.Count(r.Workers, "worker"), fmt.Sprintf("%.2f s", r.Seconds))
	}
	if r.Shards > 1 {
		parts[len(parts)-1] += " over " + result.Count(r.Shards, "shard")
	} else if len(r.SavedWork) > 0 {
		parts[len(parts)-1] += " with saved work"
	}
	return strings.Join(parts, ", ")
}

func describeCheck(c result.CrossCheck) string {
	if c == (result.CrossCheck{}) {
		return ""
	}
	return fmt.Sprintf("Estimates against closed forms: %d agree, %d disagree, %d not checked.", c.Agree, c.Disagree, c.NotChecked)
}

// alarm goes before all else, and is empty unless a cross-check failed.
func alarm(c result.CrossCheck) string {
	if c.Disagree == 0 {
		return ""
	}
	return fmt.Sprintf("DO NOT RELY ON THIS RESULT. The simulation and the closed forms disagree beyond chance in %s.", result.Count(c.Disagree, "row"))
}

// A fact is a line of the run record.
type fact struct{ Name, Value string }

// facts are what it takes to repeat a run and confirm its figures.
func facts(r *result.Result) (all []fact) {
	add := func(name, value string) {
		if value != "" {
			all = append(all, fact{name, value})
		}
	}
	add("Command", ShellLine(r.Command))
	add("Kind", r.Kind)
	add("Run", describeRun(r.Run))
	add("Cross-check", describeCheck(r.Run.CrossCheck))
	add("Halley's version", r.Run.Version)
	if r.Run.StreamVersion > 0 {
		add("Random numbers' version", fmt.Sprint(r.Run.StreamVersion))
	}
	add("Digest of the tables", Digest(r.Tables))
	for _, in := range r.Run.Inputs {
		name := "SHA-256 of " + Printable(in.File)
		if in.BuiltIn {
			name += " (built in)"
		}
		add(name, in.SHA256)
	}
	return all
}
