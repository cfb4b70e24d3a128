package table

import (
	"slices"

	"github.com/halley-risk/halley/internal/input"
)

func hasUnitValueHeadings(r record) bool {
	return r.at(0).blank() && key(r.at(1).text) == "valorcuota" && key(r.at(2).text) == "valorpatrimonio"
}

// chileanUnitValues is the download of the Superintendencia de Pensiones. It comes in
// blocks, each with a title and two header rows, as managers come and go: one of their
// names, and one that gives each a unit value and assets.
func chileanUnitValues(g *grid, head []record) (*grid, error) {
	if slices.IndexFunc(head, hasUnitValueHeadings) < 1 {
		return nil, nil
	}
	rows, err := g.below(0)
	if err != nil {
		return nil, err
	}
	var names record
	var long []record
	for i, r := range rows {
		switch {
		case r.fault != nil:
			return nil, g.place(r.line).Errorf("%v", r.fault)
		case i+1 < len(rows) && hasUnitValueHeadings(rows[i+1]):
			names = r
		case hasUnitValueHeadings(r):
			if err := checkPairs(g, names, r); err != nil {
				return nil, err
			}
		case names.line == 0 || r.filled() == 1 && !looksDated(r.at(0)) || noteStart.MatchString(r.first()): // a title or a note
		case r.filled() > names.filled()+1 || g.separator != 0 && len(r.cells) < names.filled()+1:
			return nil, g.place(r.line).Errorf("the row has %d cells; want %d, for the managers on line %d", len(r.cells), names.filled()+1, names.line)
		default:
			for at := 1; at < names.filled(); at += 2 {
				long = append(long, record{line: r.line, cells: []cell{r.at(0), names.at(at), r.at(at), r.at(at + 1)}})
			}
		}
	}
	return gridOf(g, rows[0].line, []string{"date", "fund", "value", "assets"}, long), nil
}

func checkPairs(g *grid, names, headings record) error {
	for at := 1; at < max(names.filled(), headings.filled()); at += 2 {
		if names.at(at).blank() || !names.at(at+1).blank() || key(headings.at(at).text) != "valorcuota" || key(headings.at(at+1).text) != "valorpatrimonio" {
			return g.place(names.line).Errorf("column %d is headed %s and %s; want a manager's name over each Valor Cuota and Valor Patrimonio",
				at+1, input.Quote(names.at(at).text), input.Quote(headings.at(at).text))
		}
	}
	return nil
}
