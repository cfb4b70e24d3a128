// Package report writes a result for people and for programs. It knows no model.
package report

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/halley-risk/halley/internal/result"
)

// JSON writes the whole result, with a table's row on each line.
func JSON(w io.Writer, r *result.Result) error {
	run, err := json.MarshalIndent(r.Run, "  ", "  ")
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "{\n  \"format\": %d,\n  \"kind\": %s,\n  \"run\": %s,\n  \"digest\": \"%s\",\n  \"tables\": ",
		result.Format, quoted(r.Kind), run, Digest(r.Tables))
	writeTables(out, r.Tables, layout{"\n    ", "\n      ", "\n  "})
	out.WriteString("\n}\n")
	return out.Flush()
}

// Digest is the SHA-256 of the tables' JSON without white space between tokens.
func Digest(tables []result.Table) string {
	hash := sha256.New()
	out := bufio.NewWriter(hash)
	writeTables(out, tables, layout{})
	_ = out.Flush() // a hash accepts every write
	return hex.EncodeToString(hash.Sum(nil))
}

// A layout is the white space before a table, before a row, and at the end.
type layout struct{ table, row, end string }

// writeTables leaves errors to out's Flush.
func writeTables(out *bufio.Writer, tables []result.Table, space layout) {
	comma := func(i int) string { return ","[:min(i, 1)] }
	out.WriteString("{")
	for i, t := range tables {
		keys := make([]string, len(t.Columns))
		for j, c := range t.Columns {
			keys[j] = comma(j) + quoted(c.Name) + ":"
		}
		out.WriteString(comma(i) + space.table + quoted(t.Name) + ":[")
		for j, row := range t.Rows {
			out.WriteString(comma(j) + space.row + "{")
			for k, cell := range row.Cells {
				out.WriteString(keys[k])
				out.WriteString(spell(cell, "null", quoted))
			}
			out.WriteString("}")
		}
		out.WriteString(space.table + "]")
	}
	out.WriteString(space.end + "}")
}

func quoted(s string) string {
	text, _ := json.Marshal(s) // a string always encodes
	return string(text)
}

// spell writes a cell for programs. Numbers have the fewest digits that give
// back the same bits.
func spell(c result.Cell, null string, text func(string) string) string {
	switch c.Kind {
	case result.TextCell:
		return text(c.Text)
	case result.BoolCell:
		return strconv.FormatBool(c.Bool)
	case result.NumberCell:
		if size := math.Abs(c.Number); size != 0 && size < 1e-6 || size >= 1e21 {
			return strconv.FormatFloat(c.Number, 'e', -1, 64)
		}
		return strconv.FormatFloat(c.Number, 'f', -1, 64)
	}
	return null
}
