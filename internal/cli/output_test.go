package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/halley-risk/halley/internal/builtin"
	"github.com/halley-risk/halley/internal/report"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/scenario"
	"github.com/halley-risk/halley/sim"
)

// Few paths make the widest tables, as rows then say why they were not checked.
func TestEveryExampleAndEachOfItsTablesFits100Columns(t *testing.T) {
	for _, name := range builtin.Names() {
		plan, err := scenario.Load(t.Context(), name, []scenario.Override{{Flag: "--paths", Key: "simulation.paths", Value: "200"}})
		if err != nil {
			t.Fatal(err)
		}
		r, err := plan.Run(t.Context(), sim.Config{}, "test")
		if err != nil {
			t.Fatal(err)
		}
		for _, table := range append(plan.Tables(), "") {
			var screen strings.Builder
			if err := report.Terminal(&screen, r, table); err != nil {
				t.Fatal(err)
			}
			for line := range strings.SplitSeq(screen.String(), "\n") {
				if utf8.RuneCountInString(line) > 100 {
					t.Fatalf("%s, table %q:\n%s", name, table, line)
				}
			}
		}
	}
}

func TestAFailedOrInterruptedWriteLeavesTheOldFileAlone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "r.csv")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, want := range []error{io.ErrShortWrite, context.Canceled} {
		ctx, interrupt := context.WithCancel(t.Context())
		err := outputFile{path: path, write: func(w io.Writer, _ *result.Result) error {
			if _, err := io.WriteString(w, "half"); err != nil || errors.Is(want, context.Canceled) {
				interrupt()
				return err
			}
			return want
		}}.replace(ctx, nil)
		interrupt()
		kept, _ := os.ReadFile(path)
		if left, _ := os.ReadDir(filepath.Dir(path)); !errors.Is(err, want) || string(kept) != "old" || len(left) != 1 {
			t.Errorf("got %v, with %q in the file, and files %v", err, kept, left)
		}
	}
}
