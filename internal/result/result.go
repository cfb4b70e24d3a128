// Package result is what a run produces: a record of the run, named tables, and
// the sentences and charts that present them. Scenarios fill it and reports show
// it, and neither knows the other.
package result

import (
	"encoding/json"
	"math"
)

// Format is the version of the JSON layout.
const Format = 1

// A Result is the outcome of one scenario, with all of its sweep.
type Result struct {
	Kind string
	// Description says in a line what was modelled.
	Description string
	Run         Run
	Tables      []Table // the first is the main one

	// The rest is for people. It is optional, and in neither the JSON nor the digest.

	// Headlines are whole sentences, the most important first.
	Headlines []string
	// Caveat says how the figures must not be read.
	Caveat string
	// Charts is called only by a report that draws them.
	Charts      func() []Chart
	Assumptions []Assumption
	// Command is the words of a command line that gives the same tables.
	Command []string
}

// An Assumption is a key of the scenario, and its value as the user would write it.
type Assumption struct{ Key, Value string }

// A Run records how a result was made. Seed, Paths and Sampling are nil if a
// sweep varies them.
type Run struct {
	Version       string          `json:"version"`
	StreamVersion int             `json:"stream_version"`
	Seed          *uint64         `json:"seed"`
	Paths         *int64          `json:"paths"`
	PathsUsed     []int64         `json:"paths_used,omitempty"` // with a tolerance, by combination of the sweep
	Sampling      *string         `json:"sampling"`
	Kernel        string          `json:"kernel"`
	Workers       int             `json:"workers"`
	Seconds       float64         `json:"seconds"`
	Shards        int             `json:"shards,omitempty"`     // if it was merged
	SavedWork     []Work          `json:"saved_work,omitempty"` // what came from a checkpoint
	CrossCheck    CrossCheck      `json:"cross_check"`
	Warnings      []string        `json:"warnings"`
	Inputs        []Input         `json:"inputs"` // the scenario first
	Overrides     []Override      `json:"overrides,omitzero"`
	Scenario      json.RawMessage `json:"scenario"`
}

// An Override is a value from the command line, which replaced the scenario's.
type Override struct {
	Flag  string `json:"flag"`
	Key   string `json:"key"`
	Value string `json:"value"`
}

// Work is the paths that one release simulated with one kernel and number of workers.
type Work struct {
	Version string  `json:"version"`
	Kernel  string  `json:"kernel"`
	Workers int     `json:"workers"`
	Paths   int64   `json:"paths"`
	Seconds float64 `json:"seconds"`
}

// A CrossCheck counts the estimates that have a closed form.
type CrossCheck struct {
	Agree      int `json:"agree"`
	Disagree   int `json:"disagree"`
	NotChecked int `json:"not_checked"`
}

// An Input is a file that the run read.
type Input struct {
	File    string `json:"file"`
	BuiltIn bool   `json:"built_in"`
	SHA256  string `json:"sha256"`
}

// A Table is rows of cells under columns.
type Table struct {
	Name    string
	Title   string
	Columns []Column
	Rows    []Row
}

// A Column has a Name that is a promise to programs. The rest is for people.
type Column struct {
	Name    string
	Label   string // a shorter heading
	Digits  int    // decimals to show; 0 leaves it to each cell
	Percent bool   // a fraction, shown in per cent
	Detail  bool   // left out of the terminal unless its table is asked for
}

// A Row has a cell for each column.
type Row struct {
	Cells  []Cell
	Detail bool // left out of the terminal unless its table is asked for
	Alert  bool // failed a check, so it is the last to be cut from a long table
}

// A CellKind is the type of a cell's value.
type CellKind int

// The kinds of cell.
const (
	NullCell CellKind = iota
	TextCell
	NumberCell
	BoolCell
)

// A Cell is one value. The zero Cell is null.
type Cell struct {
	Kind   CellKind
	Text   string // for a number or null, how to show it to people, if not by its column's rule
	Number float64
	Bool   bool
	// Error is the number's uncertainty, which decides how many digits people see.
	Error float64
	// Percent shows the number with a per-cent sign, in a column of mixed units.
	Percent bool
}

// Text returns a text cell, which is null for the empty string.
func Text(s string) Cell {
	if s == "" {
		return Cell{}
	}
	return Cell{Kind: TextCell, Text: s}
}

// Bool returns a truth value.
func Bool(b bool) Cell { return Cell{Kind: BoolCell, Bool: b} }

// Number returns a number, which is null unless it is finite.
func Number(x float64) Cell { return Estimate(x, 0) }

// Estimate is a Number that is known to within about an error.
func Estimate(x, uncertainty float64) Cell {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Cell{}
	}
	if x == 0 {
		x = 0 // not -0
	}
	return Cell{Kind: NumberCell, Number: x, Error: uncertainty}
}
