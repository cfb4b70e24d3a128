package cluster

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/halley-risk/halley/internal/input"
)

// chooseProgram names a copy of this program in the folder, unless the user chose another.
// Every node can see the folder, and an upgrade cannot then change a queued task.
func (s *submission) chooseProgram(write bool) error {
	if s.Program != "" {
		return nil
	}
	var data []byte
	own, err := os.Executable()
	if err == nil {
		data, err = os.ReadFile(own)
	}
	if err != nil {
		return fmt.Errorf("cannot copy this program for the nodes: %w; name one with --program", err)
	}
	hash := input.Hash(data)
	s.Program = filepath.Join(s.slurmDir(), hash[:12], "halley")
	if copied, err := os.ReadFile(s.Program); !write || err == nil && input.Hash(copied) == hash {
		return nil
	}
	if err := makeFolder(filepath.Dir(s.Program)); err != nil {
		return err
	}
	removeDrafts(filepath.Dir(s.Program), 0)
	return publish(s.Program, 0o777, os.Rename, data)
}
