package report

import (
	"fmt"
	"strings"

	"github.com/halley-risk/halley/internal/result"
)

const (
	shortTable     = 70    // rows; so few are all shown
	mostOpenRows   = 120   // in the part of a table that is printed
	mostFoldedRows = 2_500 // in the part that opens on a click
)

// A pageTable has its main rows and columns in the open, and the rest folded away.
type pageTable struct {
	Name, Title  string
	Open, Folded *pageGrid // either may be nil
	OpenNote     string
	FoldedLabel  string
}

type pageGrid struct {
	Headings []pageCell
	Rows     []pageRow
}

type pageRow struct {
	Alert bool
	Cells []pageCell
}

type pageCell struct {
	Text    string
	Numeric bool
}

func pageTableOf(t result.Table) pageTable {
	p := pageTable{Name: t.Name, Title: strings.ReplaceAll(t.Title, "\n", " ")}
	rows, all := cut(mainRows(t), mostOpenRows), result.Count(len(t.Rows), "row")
	if len(rows) > 0 && len(t.Rows) <= shortTable {
		rows = t.Rows
	}
	if len(rows) > 0 {
		p.Open = pageGridOf(t.Columns, rows, false)
	}
	if len(rows) == 0 {
		p.OpenNote = fmt.Sprintf("Folded away: %s of detail. A workbook, CSV or JSON output has them all.", all)
	} else if len(rows) < len(t.Rows) {
		p.OpenNote = fmt.Sprintf("%d of %s shown. A workbook, CSV or JSON output has them all.", len(rows), all)
	}
	folded := pageGridOf(t.Columns, cut(t.Rows, mostFoldedRows), true)
	switch {
	case len(folded.Rows) < len(t.Rows):
		p.Folded, p.FoldedLabel = folded, fmt.Sprintf("Every column, for %s of %s", result.Count(len(folded.Rows), "row"), all)
	case p.OpenNote != "" || len(folded.Headings) > len(p.Open.Headings):
		p.Folded, p.FoldedLabel = folded, "The whole table"
	}
	return p
}

func pageGridOf(columns []result.Column, rows []result.Row, details bool) *pageGrid {
	g := &pageGrid{Rows: make([]pageRow, len(rows))}
	for _, c := range showColumns(columns, rows, details) {
		g.Headings = append(g.Headings, pageCell{c.heading, c.numeric})
		if c.numeric {
			for i, cell := range c.cells {
				c.cells[i] = result.Grouped(cell)
			}
			c.cells = alignPoints(c.cells, "\u2008", "\u2007") // as wide as a point, and as a digit
		}
		for i, cell := range c.cells {
			g.Rows[i].Alert, g.Rows[i].Cells = rows[i].Alert, append(g.Rows[i].Cells, pageCell{cell, c.numeric})
		}
	}
	return g
}
