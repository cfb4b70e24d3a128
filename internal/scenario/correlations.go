package scenario

import (
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/table"
	"github.com/halley-risk/halley/processes"
)

// readMatrix reads the key correlations: lists in the funds' order, or a table with a column
// fund and a column for each. One triangle is enough.
func readMatrix(top fields, funds []processes.Fund) [][]float64 {
	n := top.node.Get("correlations")
	if len(funds) == 0 || len(funds) > limits.CorrelatedFunds {
		top.fail(n.Place, "correlations is a matrix of %d funds; want 1 to %d", len(funds), limits.CorrelatedFunds)
		return nil
	}
	cells := make([][]*document.Node, len(funds))
	for i := range cells {
		cells[i] = make([]*document.Node, len(funds))
	}
	if top.survey.either(n, len(n.Items) > 0 && n.Items[0].Kind == document.List) {
		listedCells(top, n, cells)
	} else {
		namedCells(top, funds, cells)
	}
	matrix := make([][]float64, len(funds))
	for i := 0; i < len(funds) && !top.stopped(); i++ {
		for j := range funds {
			name := fmt.Sprintf("the correlation of %s and %s", input.Quote(funds[min(i, j)].Name), input.Quote(funds[max(i, j)].Name))
			matrix[i] = append(matrix[i], top.matrixEntry(name, n.Place, cells[max(i, j)][min(i, j)], cells[min(i, j)][max(i, j)], i == j))
		}
	}
	return matrix
}

func (r *reader) matrixEntry(name string, place input.Place, lower, upper *document.Node, diagonal bool) float64 {
	const rounding = 1e-12 // of a matrix that a program computed
	var values []float64
	if diagonal {
		values = []float64{1}
	}
	for _, cell := range []*document.Node{lower, upper} {
		if cell == nil {
			continue
		}
		r.survey.shape(cell).Description = "A number from -1 to 1."
		x := r.numberIn(cell, name, quantity{Range: limits.Range{Min: -1 - rounding, Max: 1 + rounding}, percentAllowed: true})
		if values = append(values, min(max(x, -1), 1)); math.Abs(x-values[0]) > rounding {
			r.fail(cell.Place, "%s is %v; want %v, as the matrix is symmetric with 1 on its diagonal", name, x, values[0])
		}
	}
	if len(values) == 0 {
		r.fail(place, "%s is missing; want one for every pair of funds", name)
		return 0
	}
	return values[0]
}

func listedCells(top fields, list *document.Node, cells [][]*document.Node) {
	for i, row := range top.survey.items(list) {
		if values := len(top.survey.items(row)); len(list.Items) != len(cells) || values != len(cells) && values != i+1 {
			top.fail(row.Place, "correlations has %d rows, and row %d has %d values; want %d rows, each whole or up to the diagonal", len(list.Items), i+1, len(row.Items), len(cells))
			return
		}
		copy(cells[i], row.Items)
	}
}

func namedCells(top fields, funds []processes.Fund, cells [][]*document.Node) {
	columns := []table.Column{{Header: "fund", Type: table.Text, Corner: true}}
	for _, f := range funds {
		columns = append(columns, table.Column{Header: f.Name, Optional: true})
	}
	seen := map[int]bool{}
	for _, row := range top.table("correlations", columns, limits.Funds) {
		i := slices.IndexFunc(funds, func(f processes.Fund) bool { return f.Name == row.text("fund") })
		if i < 0 {
			row.warn(row.node.Place, "%s is not among the funds, so its correlations are not used", input.Quote(row.text("fund")))
			continue
		}
		if seen[i] {
			row.fail(row.node.Place, "fund %s has a row already; want one for each", input.Quote(funds[i].Name))
		}
		seen[i] = true
		for j, f := range funds {
			cells[i][j] = row.node.Get(f.Name)
		}
	}
}
