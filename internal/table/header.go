package table

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/input"
)

// titleRows is how far down a header is looked for.
const titleRows = 50

type header struct {
	reader    *csv.Reader // at the first row of data
	place     input.Place
	cells     []string
	positions []int // by wanted column; -1 if absent
	percent   []bool
	found     int
}

var wordBreaks = strings.NewReplacer("_", " ", "-", " ")

// normalise ignores letter case and the way that words are joined.
func normalise(cell string) (name string, percent bool) {
	name = strings.TrimSpace(strings.ToLower(cell))
	for _, mark := range []string{"(%)", "[%]", "%"} {
		if name, percent = strings.CutSuffix(name, mark); percent {
			break
		}
	}
	return strings.Join(strings.Fields(wordBreaks.Replace(name)), " "), percent
}

func findHeader(source, text string, columns []Column) (*header, error) {
	var best *header
	for _, separator := range ",;\t|" {
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
		for range titleRows {
			cells, err := reader.Read()
			if errors.Is(err, io.EOF) {
				break
			}
			if err != nil || filled(cells) == 0 {
				continue
			}
			line, _ := reader.FieldPos(0)
			h := &header{reader: reader, place: input.Place{Source: source, Line: line}, cells: cells}
			repeated := h.match(columns)
			if h.missing(columns) == "" {
				return h, repeated
			}
			if best == nil || h.found > best.found || h.found == best.found && len(cells) > len(best.cells) {
				best = h
			}
		}
	}
	if best == nil {
		return nil, input.Place{Source: source}.Errorf("the file is empty; want a header and rows")
	}
	missing := best.missing(columns)
	nearest, _ := input.Nearest(missing, best.cells)
	return nil, best.place.Errorf("the header has no column %s, and the nearest is %s; rename one, or map it with columns: {ours: theirs}",
		input.Quote(missing), input.Quote(nearest))
}

// match locates the columns, and fails if one occurs twice.
func (h *header) match(columns []Column) (repeated error) {
	for _, c := range columns {
		wanted, _ := normalise(c.Header)
		position, percent := -1, false
		for i, cell := range h.cells {
			if name, marked := normalise(cell); name == wanted {
				if position >= 0 {
					repeated = h.place.Errorf("the header has column %s twice; want it once", input.Quote(c.Header))
				}
				position, percent = i, marked
			}
		}
		if position >= 0 {
			h.found++
		}
		h.positions, h.percent = append(h.positions, position), append(h.percent, percent)
	}
	return repeated
}

func (h *header) missing(columns []Column) string {
	for i, c := range columns {
		if h.positions[i] < 0 && !c.Optional {
			return c.Header
		}
	}
	return ""
}

func (h *header) misspelt(columns []Column) map[string]string {
	found := map[string]string{}
	unused := append(h.unused(), "")
	for i, c := range columns {
		if nearest, likely := input.Nearest(c.Header, unused); h.positions[i] < 0 && likely && nearest != "" {
			found[c.Header] = nearest
		}
	}
	return found
}

// OtherHeaders returns the names of a file's columns but the known one and those
// taken, or nil if it lacks one of these.
func OtherHeaders(text, known string, taken []string) []string {
	columns := []Column{{Header: known}}
	for _, name := range taken {
		columns = append(columns, Column{Header: name})
	}
	h, err := findHeader("", text, columns)
	if err != nil {
		return nil
	}
	return h.unused()
}

func (h *header) unused() []string {
	names := []string{}
	for i, cell := range h.cells {
		if name, _ := normalise(cell); !slices.Contains(h.positions, i) && name != "" {
			names = append(names, strings.ReplaceAll(name, " ", "_"))
		}
	}
	return names
}
