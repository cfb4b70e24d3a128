package report

import (
	"regexp"
	"slices"
	"strings"

	"github.com/jedib0t/go-pretty/v6/table"
	"github.com/jedib0t/go-pretty/v6/text"
)

const (
	gutter = 2
	// Text is wrapped to no less than the first to keep a table in one piece, and to
	// no more than the second if it is split.
	narrowestText, widestText = 14, 30
)

// A gridColumn is a column with the width that it has been given.
type gridColumn struct {
	shownColumn
	width int
}

// grid fits a table to the screen. It tries, in turn, wrapping the headings,
// wrapping the text, and splitting the columns into panels.
func grid(shown []shownColumn) string {
	columns := make([]gridColumn, len(shown))
	for i, c := range shown {
		if c.numeric {
			c.cells = alignPoints(c.cells, " ", " ")
		}
		columns[i] = gridColumn{c, max(width(c.heading), widest(c.cells))}
	}
	if gridWidth(columns) <= screenWidth {
		return render(columns)
	}
	for i, c := range columns {
		columns[i].width = max(min(widest(headingPieces(c.heading)), widestText), widest(c.cells))
	}
	for most := screenWidth; most >= narrowestText; most-- {
		if narrow := narrowed(columns, most); gridWidth(narrow) <= screenWidth {
			return render(narrow)
		}
	}
	return panels(narrowed(columns, widestText))
}

func gridWidth(columns []gridColumn) int {
	total := -gutter
	for _, c := range columns {
		total += c.width + gutter
	}
	return total
}

func narrowed(columns []gridColumn, most int) []gridColumn {
	columns = slices.Clone(columns)
	for i, c := range columns {
		if !c.numeric {
			columns[i].width = min(c.width, most)
		}
	}
	return columns
}

// panels repeats, in each, the leading columns that tell the rows apart.
func panels(columns []gridColumn) string {
	keys, names := 0, make([]string, len(columns[0].cells))
	for distinct := false; !distinct && gridWidth(columns[:keys+1]) <= screenWidth-widestText-gutter; keys++ {
		for i, cell := range columns[keys].cells {
			names[i] += cell + "\n"
		}
		distinct = len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names)
	}
	var parts []string
	for rest := columns[keys:]; len(rest) > 0; {
		panel := slices.Concat(columns[:keys], rest[:1])
		for rest = rest[1:]; len(rest) > 0 && gridWidth(panel)+gutter+rest[0].width <= screenWidth; rest = rest[1:] {
			panel = append(panel, rest[0])
		}
		parts = append(parts, render(panel))
	}
	return strings.Join(parts, "\n\n")
}

// A heading breaks after a space or a dot, and keeps its per-cent sign with a word.
var headingPiece = regexp.MustCompile(`[^ .]*(?: %$|[ .]|$)`)

func headingPieces(heading string) []string { return headingPiece.FindAllString(heading, -1) }

func render(columns []gridColumn) string {
	if len(columns) == 0 {
		return ""
	}
	var header table.Row
	var configs []table.ColumnConfig
	body := make([]table.Row, len(columns[0].cells))
	for i, c := range columns {
		header = append(header, fill(headingPieces(c.heading), c.width))
		config := table.ColumnConfig{Number: i + 1, VAlignHeader: text.VAlignBottom}
		if c.numeric {
			config.AlignHeader = text.AlignRight
		}
		configs = append(configs, config)
		for j, cell := range c.cells {
			if c.numeric {
				cell = strings.Repeat(" ", c.width-width(cell)) + cell
			}
			body[j] = append(body[j], wrap(cell, c.width))
		}
	}
	out := table.NewWriter()
	out.SetStyle(table.Style{
		Box:     table.BoxStyle{MiddleVertical: "  ", MiddleHorizontal: "-", MiddleSeparator: "  "},
		Options: table.Options{SeparateColumns: true, SeparateHeader: true},
	})
	out.SuppressTrailingSpaces()
	out.SetColumnConfigs(configs)
	out.AppendHeader(header)
	out.AppendRows(body)
	return out.Render()
}
