package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	maxInflated = 128 << 20
	maxParts    = 10_000
	maxDepth    = 32
)

// checkArchive reads a workbook's XML once, as a stream, before the library holds
// any of it. The library would allocate for every cell up to the farthest, and its
// rows end without an error where the XML breaks off.
func checkArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged(err)
	}
	var size uint64
	isWorkbook := false
	for _, part := range archive.File {
		// A part that holds more than it declares fails as it is read.
		if size += min(part.UncompressedSize64, maxInflated+1); size > maxInflated || len(archive.File) > maxParts {
			return fmt.Errorf("the workbook inflates to over %d MB or %d parts; want a smaller one, such as the one sheet alone", maxInflated>>20, maxParts)
		}
		isWorkbook = isWorkbook || strings.HasSuffix(strings.ToLower(part.Name), "workbook.xml")
	}
	if !isWorkbook {
		return errors.New("this is an archive, or a workbook of another kind; want an .xlsx or a text file")
	}
	var reach extent
	for _, part := range archive.File {
		if err := reach.scan(part); err != nil {
			return err
		}
	}
	return nil
}

// An extent counts a workbook's elements, and the blank cells before them.
type extent struct{ size, row, column, inCell int }

func (e *extent) scan(part *zip.File) error {
	content, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	e.row = 0
	err = walkXML(content, func(token xml.Token, _ int) error {
		if element, ok := token.(xml.StartElement); ok {
			if e.add(element); e.size > maxCells {
				return fmt.Errorf("the workbook spans over %d cells, with each style counted as 25; want a smaller one, such as the one sheet alone", maxCells)
			}
		}
		return nil
	})
	_, broken := errors.AsType[*xml.SyntaxError](err)
	if extension := strings.ToLower(path.Ext(part.Name)); broken && extension != ".xml" && extension != ".rels" {
		err = nil // a picture
	} else if broken || errors.Is(err, zip.ErrFormat) || errors.Is(err, zip.ErrChecksum) {
		err = damaged(err)
	}
	return errors.Join(err, content.Close())
}

func (e *extent) add(element xml.StartElement) {
	switch element.Name.Local {
	case "row":
		row, _ := strconv.Atoi(attribute(element, "r")) // 0 if it is just the next
		row = min(max(row, e.row+1), e.row+maxCells+1)
		e.size, e.row, e.column = e.size+row-e.row, row, 0
	case "c":
		column, _, _ := excelize.CellNameToCoordinates(attribute(element, "r"))
		column = max(column, e.column+1)
		e.size, e.column, e.inCell = e.size+column-e.column, column, 0
	case "si": // a cell's text
		e.size, e.inCell = e.size+1, 0
	case "v", "t", "f", "is":
		if e.inCell++; e.inCell > 3 {
			e.size++
		}
	default: // a style or the like, which the library holds in far more memory
		e.size += 25
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// walkXML visits every token, with its line. It expands no entities of the file's own.
func walkXML(content io.Reader, visit func(token xml.Token, line int) error) error {
	decoder := xml.NewDecoder(content)
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for depth := 0; ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch token.(type) {
		case xml.StartElement:
			if depth++; depth > maxDepth {
				return fmt.Errorf("the XML is nested over %d deep; want at most that", maxDepth)
			}
		case xml.EndElement:
			depth--
		}
		line, _ := decoder.InputPos()
		if err := visit(token, line); err != nil {
			return err
		}
	}
}
