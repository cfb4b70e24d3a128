package table

import (
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/input"
)

// An xtbmlReader follows the Society of Actuaries' XML format, in which each value is
// a Y element inside an Axis element for each axis.
type xtbmlReader struct {
	started     bool
	contentType string
	tables      []soaTable
	positions   []string // by open Axis or Y; empty for one that has none
	text        strings.Builder
	cells       int
}

func readXTbML(source, text string) ([]*grid, error) {
	var x xtbmlReader
	if err := walkXML(strings.NewReader(strings.TrimSpace(text)), x.visit); err != nil {
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, input.Place{Source: source, Line: syntax.Line}.Errorf("%s; want a whole XTbML file", input.Shorten(syntax.Msg))
		}
		return nil, input.Place{Source: source}.Errorf("%v", err)
	}
	return soaGrids(source, x.contentType, x.tables)
}

func (x *xtbmlReader) visit(token xml.Token, line int) error {
	switch token := token.(type) {
	case xml.CharData:
		x.text.Write(token)
	case xml.StartElement:
		if !x.started && !strings.EqualFold(token.Name.Local, "XTbML") {
			return fmt.Errorf("this is XML or HTML that starts with %s; want XTbML, a workbook or a text table", input.Quote(token.Name.Local))
		}
		x.started = true
		x.text.Reset()
		if x.cells += len(x.positions) + 1; x.cells > maxCells {
			return fmt.Errorf("the table goes on past %d cells; want at most that many", maxCells)
		}
		switch token.Name.Local {
		case "Table":
			x.tables = append(x.tables, soaTable{line: line})
		case "Axis", "Y":
			x.positions = append(x.positions, attribute(token, "t"))
		}
	case xml.EndElement:
		x.end(token.Name.Local, typed(x.text.String()), line)
		x.text.Reset()
	}
	return nil
}

func (x *xtbmlReader) end(element string, content cell, line int) {
	t := &soaTable{} // outside any table
	if len(x.tables) > 0 {
		t = &x.tables[len(x.tables)-1]
	}
	switch element {
	case "ContentType":
		x.contentType = content.text
	case "ScalingFactor":
		t.scaling = content.text
	case "AxisName":
		t.axes = append(t.axes, content.text)
	case "Y":
		if _, ok := input.ParseNumber(content.text); ok {
			content.kind = numberCell
		}
		if !content.blank() {
			positions := slices.DeleteFunc(slices.Clone(x.positions), func(position string) bool { return position == "" })
			t.rows = append(t.rows, record{line: line, cells: append(cellsOf(positions), content)})
		}
		fallthrough
	case "Axis":
		x.positions = x.positions[:len(x.positions)-1]
	}
}
