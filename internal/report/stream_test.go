package report

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/halley-risk/halley/internal/result"
)

func thirds(rows int, end error) result.Stream {
	return result.Stream{
		Fields: []result.Field{{Name: "path", Type: result.WholeField}, {Name: "=b.c"}, {Name: "a", Type: result.TextField}},
		Rows: func(write func([]result.Cell) error) error {
			for i := range rows {
				if err := write([]result.Cell{result.Number(float64(i)), result.Number(float64(i) / 3), result.Text("x;=1")}); err != nil {
					return err
				}
			}
			return end
		},
	}
}

func TestParquetReadsBackInOrderWithEveryBit(t *testing.T) {
	const count = groupValues/3 + 1001 // over one row group
	data := strings.NewReader(written(t, func(b *bytes.Buffer) error { return StreamParquet(b, thirds(count, nil)) }))
	file, err := parquet.OpenFile(data, data.Size())
	if err != nil {
		t.Fatal(err)
	}
	if names := slices.Concat(file.Schema().Columns()...); !slices.Equal(names, []string{"path", "=b.c", "a"}) || len(file.RowGroups()) != 2 {
		t.Errorf("columns %q in %d groups", names, len(file.RowGroups()))
	}
	type row struct {
		Path  int64   `parquet:"path"`
		Third float64 `parquet:"=b.c"`
		Text  string  `parquet:"a"`
	}
	rows, err := parquet.Read[row](data, data.Size())
	if err != nil || len(rows) != count {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	for i, got := range rows {
		if got != (row{int64(i), float64(i) / 3, "x;=1"}) {
			t.Fatalf("row %d is %+v", i, got)
		}
	}
}

func TestAStreamedCSVKeepsTextFromRunning(t *testing.T) {
	const want = "path,'=b.c,a\n0,0,x;'=1\n1,0.3333333333333333,x;'=1\n"
	if got := written(t, func(b *bytes.Buffer) error { return StreamCSV(b, thirds(2, nil)) }); got != want {
		t.Errorf("got %q", got)
	}
}

func TestAStreamThatFailsIsReported(t *testing.T) {
	for _, write := range []func(io.Writer, result.Stream) error{StreamCSV, StreamParquet} {
		if err := write(io.Discard, thirds(5, io.ErrUnexpectedEOF)); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("got %v", err)
		}
	}
}
