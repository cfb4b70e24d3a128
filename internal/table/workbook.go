package table

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/halley-risk/halley/internal/input"
)

const recalculate = "want the workbook opened and saved in a spreadsheet program, which calculates it"

type workbook struct {
	file *excelize.File
	// uncalculated is set by programs that write formulas with stand-in values.
	uncalculated, from1904 bool
	formats                map[int]numberFormat // by style
}

type numberFormat int

const (
	plainFormat numberFormat = iota
	percentFormat
	dateFormat
)

// guarded turns a panic in the library, which a damaged workbook can cause, into an error.
func guarded(read func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	return read()
}

func damaged(err error) error {
	return fmt.Errorf("the workbook cannot be read (%w); want an .xlsx file as a spreadsheet program saves it", err)
}

func openWorkbook(source string, data []byte) (grids []*grid, err error) {
	place := input.Place{Source: source}
	if err := checkArchive(data); err != nil {
		return nil, place.Errorf("%v", err)
	}
	w := &workbook{formats: map[int]numberFormat{}}
	err = guarded(func() (err error) {
		// With equal limits nothing is spilled to temporary files, so nothing needs closing.
		if w.file, err = excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true, UnzipSizeLimit: maxInflated, UnzipXMLSizeLimit: maxInflated}); err != nil {
			return err
		}
		calculation, err := w.file.GetCalcProps()
		properties, propertiesErr := w.file.GetWorkbookProps()
		w.uncalculated = calculation.FullCalcOnLoad != nil && *calculation.FullCalcOnLoad
		w.from1904 = properties.Date1904 != nil && *properties.Date1904
		for _, sheet := range w.file.GetSheetList() {
			visible, _ := w.file.GetSheetVisible(sheet) // a bad name shows when the sheet is read
			grids = append(grids, &grid{source: source + ", sheet " + input.Shorten(sheet), sheet: sheet, hidden: !visible,
				rows: func(yield func(record) bool) { w.read(sheet, yield) }})
		}
		return errors.Join(err, propertiesErr)
	})
	if err == nil && len(grids) == 0 {
		err = errors.New("it has no sheets")
	}
	if err != nil {
		return nil, place.Errorf("%v", damaged(err))
	}
	return grids, nil
}

// read ends with a faulty record if the sheet is damaged.
func (w *workbook) read(sheet string, yield func(record) bool) {
	var rows *excelize.Rows
	err := guarded(func() (err error) {
		rows, err = w.file.Rows(sheet)
		return err
	})
	line := 1
	for more := true; err == nil && more; line++ {
		r := record{line: line}
		err = guarded(func() (err error) {
			if more = rows.Next(); !more {
				return rows.Error()
			}
			r.cells, err = w.row(sheet, line, rows)
			return err
		})
		if err == nil && len(r.cells) > 0 && !yield(r) {
			return
		}
	}
	if err != nil {
		yield(record{line: line, fault: damaged(err)})
	}
}

func (w *workbook) row(sheet string, line int, rows *excelize.Rows) ([]cell, error) {
	values, err := rows.Columns(excelize.Options{RawCellValue: true})
	cells := make([]cell, len(values))
	for i := 0; i < len(values) && err == nil; i++ {
		var at string
		if at, err = excelize.CoordinatesToCellName(i+1, line); err == nil {
			cells[i], err = w.cell(sheet, at, values[i])
		}
	}
	return cells, err
}

func (w *workbook) cell(sheet, at, value string) (cell, error) {
	kind, err := w.file.GetCellType(sheet, at)
	if err != nil {
		return cell{}, err
	}
	stored := kind == excelize.CellTypeUnset || kind == excelize.CellTypeNumber
	if w.uncalculated || value == "" && stored {
		if formula, err := w.file.GetCellFormula(sheet, at); err != nil || formula != "" {
			return cell{kind: staleCell}, err
		}
	}
	x, notNumber := strconv.ParseFloat(value, 64)
	if _, finite := input.ParseNumber(value); !stored || notNumber != nil || !finite {
		return typed(norm.NFC.String(value)), nil
	}
	format, err := w.formatAt(sheet, at)
	plain := strconv.FormatFloat(x, 'f', -1, 64)
	if len(plain) > 40 {
		plain = strconv.FormatFloat(x, 'e', -1, 64)
	}
	switch format {
	case percentFormat:
		plain = movePoint(plain, 2) + "%"
	case dateFormat:
		if date, err := excelize.ExcelDateToTime(x, w.from1904); err == nil {
			return cell{date.Format(time.DateOnly), dateCell}, nil
		}
	}
	return cell{plain, numberCell}, err
}

// literalText is the parts of a number format that do not act on the number.
var literalText = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

func (w *workbook) formatAt(sheet, at string) (numberFormat, error) {
	id, err := w.file.GetCellStyle(sheet, at)
	if format, known := w.formats[id]; known || err != nil || id == 0 {
		return format, err
	}
	style, err := w.file.GetStyle(id)
	if err != nil {
		return 0, err
	}
	code := ""
	if style.CustomNumFmt != nil {
		code = strings.ToLower(literalText.ReplaceAllString(*style.CustomNumFmt, ""))
	}
	// The numbers are those of the built-in formats in ECMA-376.
	switch n := style.NumFmt; {
	case n == 9 || n == 10 || strings.Contains(code, "%"):
		w.formats[id] = percentFormat
	case n >= 14 && n <= 17 || n == 22 || strings.ContainsAny(code, "dy"):
		w.formats[id] = dateFormat
	default:
		w.formats[id] = plainFormat
	}
	return w.formats[id], nil
}
