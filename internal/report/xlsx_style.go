package report

import (
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/halley-risk/halley/internal/result"
)

// Under this format, text stays text even when someone edits its cell.
const textFormat = "@"

type cellStyle struct {
	format                        string
	header, alert, right, wrapped bool
}

// cell takes a string, a bool or a float64, and never makes a formula.
func (b *workbook) cell(value any, s cellStyle) excelize.Cell {
	id, known := b.styles[s]
	if !known {
		var err error
		id, err = b.file.NewStyle(s.spelt())
		b.check(err)
		b.styles[s] = id
	}
	return excelize.Cell{Value: value, StyleID: id}
}

func (s cellStyle) spelt() *excelize.Style {
	style := &excelize.Style{Alignment: &excelize.Alignment{WrapText: s.wrapped, Vertical: "top"}}
	if s.format != "" {
		style.CustomNumFmt = &s.format
	}
	if s.right {
		style.Alignment.Horizontal = "right"
	}
	emphasise := func(ink, paper string) {
		style.Font = &excelize.Font{Bold: true, Color: ink, Family: "Calibri", Size: 11}
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{paper}}
	}
	if s.header {
		emphasise("FFFFFF", "1F4E79")
	} else if s.alert {
		emphasise("A01212", "FDE8E8")
	}
	return style
}

// to15Digits rounds, where excelize would cut 0.29999999999999993 short of 0.3.
func to15Digits(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 14, 64), 64) // it is a number
	return rounded
}

// numberFormat shows the decimals that the terminal does. A format cannot round to tens.
func numberFormat(column result.Column, c result.Cell) string {
	shown := showCell(column, c)
	digits, percent := strings.CutSuffix(shown, "%")
	format := "0"
	if result.Grouped(digits) != digits {
		format = "#,##0"
	}
	if _, decimals, found := strings.Cut(digits, "."); found {
		format += "." + strings.Repeat("0", len(decimals))
	}
	if strings.ContainsAny(digits, "eE") {
		format = "0.0#E+00"
	}
	if percent || column.Percent {
		format += "%"
	}
	return format
}
