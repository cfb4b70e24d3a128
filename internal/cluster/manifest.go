package cluster

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/sim"
)

const (
	manifestName   = "halley-checkpoint.json"
	manifestFormat = 1
)

// IsManifest reports whether a path names the file that says which run a folder holds.
func IsManifest(path string) bool { return filepath.Base(path) == manifestName }

// MaxShards bounds the number of shards in a run.
const MaxShards = 100_000

var errDamaged = errors.New("is damaged")

// A manifest says which run a folder holds.
type manifest struct {
	ID            string            `json:"id"`
	StreamVersion int               `json:"stream_version"`
	Shards        int               `json:"shards"`
	Command       []string          `json:"command"` // that gives the same tables in one go
	Inputs        []result.Input    `json:"inputs"`
	Overrides     []result.Override `json:"overrides"`
}

type manifestFile struct {
	Format int             `json:"format"`
	SHA256 string          `json:"sha256"`
	Run    json.RawMessage `json:"run"`
}

// identity covers the overrides and the seed as part of the resolved scenario, so it is
// the same however they were spelled, and wherever the files were.
func identity(record result.Run) string {
	text := fmt.Appendln(nil, manifestFormat, sim.StreamVersion, string(record.Scenario))
	for _, in := range record.Inputs {
		text = fmt.Appendln(text, in.SHA256)
	}
	return input.Hash(text)
}

func (m manifest) encode() ([]byte, error) {
	run, err := json.Marshal(m)
	if err != nil {
		return nil, err
	}
	data, err := json.MarshalIndent(manifestFile{manifestFormat, input.Hash(run), run}, "", "  ")
	return append(data, '\n'), err
}

func decodeManifest(path string, data []byte) (m manifest, err error) {
	var file manifestFile
	var run bytes.Buffer
	err = json.Unmarshal(data, &file)
	if file.Format > manifestFormat {
		return m, newer(path, "checkpoint", file.Format, manifestFormat)
	}
	if err != nil || json.Compact(&run, file.Run) != nil || input.Hash(run.Bytes()) != file.SHA256 || json.Unmarshal(file.Run, &m) != nil ||
		m.Shards < 1 || m.Shards > MaxShards || len(m.Inputs) == 0 {
		return m, errDamaged
	}
	if m.StreamVersion > sim.StreamVersion {
		return m, newer(path, "stream of random numbers", m.StreamVersion, sim.StreamVersion)
	}
	return m, nil
}

func newer(path, what string, version, known int) error {
	return input.Place{Source: path}.Errorf("the %s has format %d, and this release reads up to %d; upgrade Halley, unless the file is damaged", what, version, known)
}
