// Package audit checks a stored result: that its inputs are unchanged, and that a new run
// gives its figures.
package audit

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/sim"
)

// maxBytes is well above a result with the most rows that a scenario may ask for.
const maxBytes = 1 << 30

// A Stored is a result as read from its JSON.
type Stored struct {
	Kind   string
	Run    result.Run
	Digest string
	Tables map[string][]row

	path   string
	record json.RawMessage // Run, as written
	intact bool            // the tables, as written, have the digest
}

// A row's values are nil, bool, float64 or string.
type row map[string]any

// Findings are sentences. Any fault means that the result is not confirmed.
type Findings struct {
	Notes, Faults []string
	// Partial says that the result lacks some of the new run, and so has another digest.
	Partial bool
}

func (f *Findings) note(format string, args ...any) {
	f.Notes = append(f.Notes, fmt.Sprintf(format, args...))
}

func (f *Findings) fault(format string, args ...any) {
	f.Faults = append(f.Faults, fmt.Sprintf(format, args...))
}

// Read opens the result of a run.
func Read(path string) (*Stored, error) {
	const want = "want a result of halley run or merge, as --out NAME.json writes it"
	place := input.Place{Source: path}
	data, err := input.ReadFile(path, maxBytes)
	if err != nil {
		return nil, place.Errorf("%v", err)
	}
	// Windows PowerShell saves redirected output as UTF-16.
	text, _, err := input.Decode(data)
	if err != nil {
		return nil, place.Errorf("this is not JSON; %s", want)
	}
	var file struct {
		Format       int
		Kind, Digest string
		Run, Tables  json.RawMessage
	}
	switch err := json.Unmarshal([]byte(text), &file); {
	case file.Format > result.Format:
		return nil, place.Errorf("the result has format %d, and this release reads up to %d; upgrade Halley", file.Format, result.Format)
	case err != nil:
		return nil, place.Errorf("this is not a result's JSON (%v); %s", err, want)
	case strings.HasPrefix(file.Kind, "fit-") || file.Kind == "bench":
		command, _, _ := strings.Cut(file.Kind, "-")
		return nil, place.Errorf("this is a result of halley %s, which records no run to repeat; %s", command, want)
	}
	s := &Stored{Kind: file.Kind, Digest: file.Digest, path: path, record: file.Run}
	var tables bytes.Buffer
	if file.Format < 1 || json.Unmarshal(file.Run, &s.Run) != nil || json.Unmarshal(file.Tables, &s.Tables) != nil || json.Compact(&tables, file.Tables) != nil ||
		len(s.Run.Inputs) == 0 || len(s.Tables) == 0 {
		return nil, place.Errorf("its format, run, inputs or tables are missing or malformed; %s", want)
	}
	if hasTwinKeys([]byte(text)) || hasTwinKeys(file.Run) {
		return nil, place.Errorf("two of its keys differ only in letter case, so programs would not agree on what it says; %s", want)
	}
	if s.Run.StreamVersion > sim.StreamVersion {
		return nil, place.Errorf("the result's random numbers have version %d, and this release has up to %d; upgrade Halley", s.Run.StreamVersion, sim.StreamVersion)
	}
	s.intact = input.Hash(tables.Bytes()) == s.Digest
	return s, nil
}

func hasTwinKeys(object []byte) bool {
	var members map[string]json.RawMessage
	folded := map[string]bool{}
	_ = json.Unmarshal(object, &members) // it has been read as an object already
	for key := range members {
		folded[strings.ToLower(strings.ToUpper(key))] = true
	}
	return len(folded) < len(members)
}
