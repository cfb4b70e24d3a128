package report

import (
	"io"
	"slices"

	"github.com/parquet-go/parquet-go"

	"github.com/halley-risk/halley/internal/result"
)

// A row group is held in memory until it is full, and its description until the
// file ends. So groups are small, but not so short that a wide table has very many.
const (
	groupValues   = 1 << 21
	fewestRows    = 2048
	pageValues    = 1 << 19 // over all columns
	rowsAtOneTime = 16
)

// StreamParquet writes a stream as a Parquet file with no null in it.
func StreamParquet(w io.Writer, s result.Stream) error {
	const valueBytes = 8
	out := parquet.NewWriter(w, schemaOf(s.Fields), parquet.Compression(&parquet.Snappy),
		parquet.MaxRowsPerRowGroup(int64(max(groupValues/len(s.Fields), fewestRows))),
		parquet.PageBufferSize(valueBytes*max(pageValues/len(s.Fields), fewestRows/4)))
	rows, filled := make([]parquet.Row, rowsAtOneTime), 0
	flush := func() error {
		_, err := out.WriteRows(rows[:filled])
		filled = 0
		return err
	}
	err := s.Rows(func(cells []result.Cell) error {
		row := rows[filled][:0]
		for i, cell := range cells {
			row = append(row, valueOf(s.Fields[i].Type, cell).Level(0, 0, i))
		}
		rows[filled] = row
		if filled++; filled < len(rows) {
			return nil
		}
		return flush()
	})
	if err == nil {
		err = flush()
	}
	if err != nil {
		return err
	}
	return out.Close()
}

func valueOf(t result.FieldType, c result.Cell) parquet.Value {
	switch t {
	case result.TextField:
		return parquet.ByteArrayValue([]byte(c.Text))
	case result.WholeField:
		return parquet.Int64Value(int64(c.Number))
	}
	return parquet.DoubleValue(c.Number)
}

// An orderedGroup keeps its columns in our order, where parquet.Group sorts them.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

func schemaOf(fields []result.Field) *parquet.Schema {
	nodes := [...]parquet.Node{
		result.RealField: parquet.Leaf(parquet.DoubleType), result.WholeField: parquet.Int(64), result.TextField: parquet.String(),
	}
	group, position := parquet.Group{}, map[string]int{}
	for i, f := range fields {
		group[f.Name], position[f.Name] = nodes[f.Type], i
	}
	ordered := group.Fields()
	slices.SortFunc(ordered, func(a, b parquet.Field) int { return position[a.Name()] - position[b.Name()] })
	return parquet.NewSchema("halley", orderedGroup{group, ordered})
}
