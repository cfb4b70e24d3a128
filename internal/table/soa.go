package table

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/halley-risk/halley/internal/input"
)

// An soaTable is one table of a file from the Society of Actuaries, in either of its
// formats. Each row has a cell for each axis, and then the value.
type soaTable struct {
	line    int
	axes    []string
	scaling string
	rows    []record
	// Where the first axis is said to end, and where it does: a CSV file may be cut short.
	lastRow, reached string
}

var ofDeaths = regexp.MustCompile(`(?i)mortality|cso|cet\b|life|^$`)

// valueHeader keeps an improvement scale or a table of exits from being read as deaths.
func valueHeader(contentType string) string {
	switch {
	case strings.Contains(strings.ToLower(contentType), "scale"):
		return "rate"
	case ofDeaths.MatchString(contentType):
		return "qx"
	}
	return contentType
}

// soaGrids makes each table a sheet, named by its number.
func soaGrids(source, contentType string, tables []soaTable) (grids []*grid, err error) {
	const mostTables = 100
	if len(tables) == 0 || len(tables) > mostTables {
		return nil, input.Place{Source: source}.Errorf("the file has %d tables of rates; want 1 to %d", len(tables), mostTables)
	}
	for i, t := range tables {
		if err := t.check(); err != nil {
			return nil, input.Place{Source: source, Line: t.line}.Errorf("table %d: %v", i+1, err)
		}
		grids = append(grids, gridOf(&grid{source: source, sheet: strconv.Itoa(i + 1)}, t.line, append(t.axes, valueHeader(contentType)), t.rows))
		grids[i].axes = t.axes
	}
	return grids, nil
}

func (t soaTable) check() error {
	if scaling, _ := input.ParseNumber(t.scaling); t.scaling != "" && (scaling == input.Number{} || scaling.Float() != 0) {
		return fmt.Errorf("the scaling factor is %s; want 0, with the rates as fractions", input.Quote(t.scaling))
	}
	if len(t.axes) == 0 || len(t.rows) == 0 {
		return errors.New("it has no axes or no values; want a whole table")
	}
	if i := slices.IndexFunc(t.rows, func(r record) bool { return len(r.cells) != len(t.axes)+1 }); i >= 0 {
		return fmt.Errorf("line %d has a value on %d axes; want the %d that the table declares", t.rows[i].line, len(t.rows[i].cells)-1, len(t.axes))
	}
	if whole(t.reached) < whole(t.lastRow) {
		return fmt.Errorf("the rows end at %s %s; want them up to %s, as the table declares", strings.ToLower(t.axes[0]), input.Shorten(t.reached), input.Shorten(t.lastRow))
	}
	return nil
}

// SelectAndUltimate returns the sheets of a select table and of its ultimate one, if
// the file is such a pair.
func (f *File) SelectAndUltimate() (selected, ultimate string, ok bool) {
	if len(f.grids) != 2 || len(f.grids[0].axes) != 2 || len(f.grids[1].axes) != 1 || key(f.grids[0].axes[1]) != "duration" {
		return "", "", false
	}
	return f.grids[0].sheet, f.grids[1].sheet, true
}

func isSOAExport(g *grid) bool {
	return slices.ContainsFunc(g.head(), func(r record) bool { return r.first() == `Row\Column` })
}

// readSOAExport reads the CSV form: for each table some rows of metadata, then a row
// of the second axis's values, then a row for each value of the first.
func readSOAExport(g *grid) ([]*grid, error) {
	rows, err := g.below(0)
	if err != nil {
		return nil, err
	}
	var tables []soaTable
	var next soaTable
	var across []cell
	var contentType string
	for _, r := range rows {
		if r.fault != nil {
			return nil, g.place(r.line).Errorf("%v", r.fault)
		}
		label, values := strings.ToLower(r.at(0).text), r.texts()[min(1, r.filled()):]
		switch {
		case strings.HasPrefix(label, "table #"):
			next, across = soaTable{}, nil
		case label == "content type:":
			contentType = r.at(1).text
		case label == "scaling factor:":
			next.scaling = r.at(1).text
		case strings.HasSuffix(label, "->axisname:"):
			next.axes = values
		case strings.HasSuffix(label, "->maxscalevalue:"):
			next.lastRow = r.at(1).text
		case label == `row\column`:
			next.line, across = r.line, r.cells[1:r.filled()]
			tables = append(tables, next)
		case across != nil && len(values) > len(across):
			return nil, g.place(r.line).Errorf("the row has %d values; want at most the %d of its header", len(values), len(across))
		case across != nil:
			tables[len(tables)-1].addAcross(r, across)
		}
	}
	return soaGrids(g.source, contentType, tables)
}

func (t *soaTable) addAcross(r record, across []cell) {
	t.reached = r.at(0).text
	for i, position := range across {
		if value := r.at(i + 1); value.blank() {
			continue // a select table has no rates for the youngest and the oldest
		} else if len(t.axes) == 1 && len(across) == 1 {
			t.rows = append(t.rows, record{line: r.line, cells: []cell{r.at(0), value}})
		} else {
			t.rows = append(t.rows, record{line: r.line, cells: []cell{r.at(0), position, value}})
		}
	}
}
