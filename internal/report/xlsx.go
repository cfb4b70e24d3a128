package report

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/halley-risk/halley/internal/result"
)

// No table has a space in its name, so none can take these.
const (
	recordSheet      = "Run record"
	assumptionsSheet = "Assumptions used"
)

const properties = `<?xml version="1.0" encoding="UTF-8"?>
<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" ` +
	`xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:creator>Halley</dc:creator></cp:coreProperties>`

// Workbook writes the run record, a sheet for each table, and the assumptions.
// Numbers keep Excel's 15 digits, under formats that show what the terminal does.
func Workbook(w io.Writer, r *result.Result) (err error) {
	b := workbook{file: excelize.NewFile(), styles: map[cellStyle]int{}}
	defer func() { err = errors.Join(err, b.file.Close()) }()
	b.check(b.file.SetSheetName(b.file.GetSheetName(0), recordSheet))
	// excelize names its own author, and its SetDocProps writes XML that ExcelJS refuses.
	b.file.Pkg.Store("docProps/core.xml", []byte(properties))
	b.addFacts(recordSheet, fact{source(r), Printable(r.Description)}, recordFacts(r))
	for _, t := range r.Tables {
		b.addTable(t)
	}
	if len(r.Assumptions) > 0 {
		b.addFacts(assumptionsSheet, fact{"key", "value"}, assumptionFacts(r.Assumptions))
	}
	if b.err != nil {
		return b.err
	}
	return b.file.Write(w)
}

const alarmName = "FAILED CHECK"

func recordFacts(r *result.Result) (all []fact) {
	add := func(name string, values ...string) {
		for _, value := range values {
			if value != "" {
				all = append(all, fact{name, Printable(value)})
			}
		}
	}
	add(alarmName, alarm(r.Run.CrossCheck))
	add("Headline", r.Headlines...)
	add("Caveat", r.Caveat)
	add("WARNING", r.Run.Warnings...)
	all = append(all, facts(r)...)
	for _, t := range r.Tables {
		title := strings.ReplaceAll(t.Title, "\n", " ")
		if len(t.Rows) == 0 {
			title = "Empty in this run"
		}
		add("Sheet "+t.Name, title)
	}
	return all
}

func assumptionFacts(assumptions []result.Assumption) (all []fact) {
	for _, a := range assumptions {
		all = append(all, fact{Printable(a.Key), Printable(a.Value)})
	}
	return all
}

// A workbook keeps its first error.
type workbook struct {
	file   *excelize.File
	styles map[cellStyle]int
	err    error
}

func (b *workbook) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

// addSheet freezes the first of its rows. Widths are in characters.
func (b *workbook) addSheet(name string, widths []int, rows int, row func(i int) ([]any, excelize.RowOpts)) {
	_, err := b.file.NewSheet(name)
	b.check(err)
	// Some readers stop at the stated size, which a stream would leave at one cell.
	corner, err := excelize.CoordinatesToCellName(max(len(widths), 1), rows)
	b.check(err)
	b.check(b.file.SetSheetDimension(name, "A1:"+corner))
	sheet, err := b.file.NewStreamWriter(name)
	if b.check(err); b.err != nil {
		return
	}
	for i, w := range slices.Backward(widths) { // excelize lists them last first
		b.check(sheet.SetColWidth(i+1, i+1, float64(w)))
	}
	b.check(sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	for i := 0; i < rows && b.err == nil; i++ {
		cells, options := row(i)
		b.check(sheet.SetRow(fmt.Sprint("A", i+1), cells, options))
	}
	b.check(sheet.Flush())
}

func (b *workbook) addFacts(name string, header fact, facts []fact) {
	const nameWidth, valueWidth, lineHeight, tallest = 44, 110, 15, 400
	facts = append([]fact{header}, facts...)
	b.addSheet(name, []int{nameWidth, valueWidth}, len(facts), func(i int) ([]any, excelize.RowOpts) {
		f := facts[i]
		style := cellStyle{format: textFormat, wrapped: true, header: i == 0, alert: f.Name == alarmName || f.Name == "WARNING"}
		lines := 1 + max(width(f.Name)/nameWidth, width(f.Value)/valueWidth)
		return []any{b.cell(f.Name, style), b.cell(f.Value, style)}, excelize.RowOpts{Height: float64(min(lines*lineHeight, tallest))}
	})
}

// addTable heads the columns with the names that CSV has.
func (b *workbook) addTable(t result.Table) {
	const margin, widest = 3, 60
	widths, header := make([]int, len(t.Columns)), make([]any, len(t.Columns))
	for i, column := range t.Columns {
		numeric := false
		for _, row := range t.Rows {
			widths[i] = max(widths[i], width(result.Grouped(showCell(column, row.Cells[i]))))
			numeric = numeric || row.Cells[i].Kind == result.NumberCell
		}
		widths[i] = min(max(widths[i], width(column.Name)), widest) + margin
		header[i] = b.cell(Printable(column.Name), cellStyle{format: textFormat, header: true, right: numeric})
	}
	b.addSheet(t.Name, widths, 1+len(t.Rows), func(i int) ([]any, excelize.RowOpts) {
		if i == 0 {
			return header, excelize.RowOpts{}
		}
		row, cells := t.Rows[i-1], make([]any, len(t.Columns))
		for j, c := range row.Cells {
			switch c.Kind {
			case result.TextCell:
				cells[j] = b.cell(Printable(c.Text), cellStyle{format: textFormat, alert: row.Alert})
			case result.BoolCell:
				cells[j] = b.cell(c.Bool, cellStyle{alert: row.Alert})
			case result.NumberCell:
				cells[j] = b.cell(to15Digits(c.Number), cellStyle{format: numberFormat(t.Columns[j], c), alert: row.Alert})
			}
		}
		return cells, excelize.RowOpts{}
	})
}
