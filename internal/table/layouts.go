package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/halley-risk/halley/internal/input"
)

// A layout is a publisher's way to lay out a table. If the grid's first rows show
// it, it returns the table with one header and one observation in each row.
type layout func(g *grid, head []record) (*grid, error)

func reshape(g *grid) (*grid, error) {
	head := g.head()
	for _, l := range []layout{eiopaCurves, parYields, agesAcross, centralDeathRates} {
		if tidy, err := l(g, head); tidy != nil || err != nil {
			return tidy, err
		}
	}
	return g, nil
}

// eiopaCurves has a column for each currency area. Rows of parameters stand between
// their names and the rates, and the maturities have no heading of their own.
func eiopaCurves(g *grid, head []record) (*grid, error) {
	labelled := func(label string) int {
		return slices.IndexFunc(head, func(r record) bool { return strings.EqualFold(r.first(), label) })
	}
	parameters, ufr := labelled("Coupon_freq"), labelled("UFR")
	if parameters < 1 || ufr < parameters || labelled("LLP") < 0 {
		return nil, nil
	}
	labels := slices.IndexFunc(head[ufr].cells, func(c cell) bool { return !c.blank() })
	names := head[max(parameters-2, 0)] // above a row of codes
	if slices.ContainsFunc(head[ufr].cells, func(c cell) bool { return c.kind == staleCell }) {
		return nil, g.place(head[ufr].line).Errorf("the sheet's formulas hold stand-in values, not rates; %s", recalculate)
	}
	rows, err := g.below(head[ufr].line)
	first := slices.IndexFunc(rows, func(r record) bool { return looksNumeric(r.at(labels), Column{}) })
	if err != nil || first < 0 || names.filled() <= labels {
		return nil, err
	}
	headers := names.texts()
	headers[labels] = "maturity"
	return gridOf(g, names.line, headers, rows[first:]), nil
}

var tenor = regexp.MustCompile(`(?i)^(\d{1,3}(?:\.\d)?) ?(mo|month|months|yr|year|years)$`)

// parYields is the US Treasury's table: a row for each day, and a column in per cent for
// each tenor.
func parYields(g *grid, head []record) (*grid, error) {
	tidy, err := unpivot(g, head, "date", []string{"date", "maturity", "par_yield (%)"}, func(heading string) (cell, bool) {
		parts := tenor.FindStringSubmatch(heading)
		if parts == nil {
			return cell{}, false
		}
		years, _ := strconv.ParseFloat(parts[1], 64)
		if strings.EqualFold(parts[2][:1], "m") {
			years /= 12
		}
		return cell{strconv.FormatFloat(years, 'f', -1, 64), numberCell}, true
	})
	if tidy == nil || err != nil {
		return nil, err
	}
	// Others lay out zero rates or fractions like this. The Treasury has bills too, and some yield of 0.25 or more.
	hasBills, inPercent := false, false
	for r := range tidy.rows {
		years, _ := strconv.ParseFloat(r.at(1).text, 64)
		yield, _ := strconv.ParseFloat(strings.Replace(strings.TrimRight(r.at(2).text, "% "), ",", ".", 1), 64)
		hasBills, inPercent = hasBills || years > 0 && years < 1, inPercent || yield >= 0.25
	}
	if !hasBills || !inPercent {
		return nil, g.place(0).Errorf("there is a column for each tenor, but these do not look like the US Treasury's par yields in per cent; want columns maturity, and rate or par_yield")
	}
	return tidy, nil
}

// agesAcross is the US Social Security Administration's table of death probabilities.
func agesAcross(g *grid, head []record) (*grid, error) {
	return unpivot(g, head, "year", []string{"year", "age", "qx"}, func(heading string) (cell, bool) {
		return cell{heading, numberCell}, heading != "" && allDigits(heading)
	})
}

// unpivot gives each cell a row, if a header has the corner and then only positions.
func unpivot(g *grid, head []record, corner string, headers []string, position func(heading string) (cell, bool)) (*grid, error) {
	at := slices.IndexFunc(head, func(r record) bool {
		return r.filled() > 2 && key(r.at(0).text) == corner && !slices.ContainsFunc(r.texts()[1:], func(heading string) bool {
			_, ok := position(heading)
			return !ok
		})
	})
	if at < 0 {
		return nil, nil
	}
	var positions []cell
	for _, heading := range head[at].texts()[1:] {
		own, _ := position(heading)
		positions = append(positions, own)
	}
	notes := &Table{Source: g.source}
	wide, err := g.headerAt(head[at], []Column{{Header: corner, Type: Date}}).body(notes)
	var long []record
	for _, r := range wide {
		for i, own := range positions[:min(len(positions), len(r.cells))] {
			if value := r.at(i + 1); !IsMissing(value.text) || value.kind == staleCell {
				long = append(long, record{line: r.line, cells: []cell{r.at(0), own, value}})
			}
		}
	}
	tidy := gridOf(g, head[at].line, headers, long)
	tidy.warnings = notes.Warnings
	return tidy, err
}

// centralDeathRates refuses the Human Mortality Database's Mx files, whose columns
// would pass for probabilities.
func centralDeathRates(g *grid, head []record) (*grid, error) {
	if len(head) == 0 {
		return nil, nil
	}
	if title := strings.Join(head[0].texts(), " "); strings.Contains(title, "Death rates (") && strings.Contains(title, "Methods Protocol") {
		return nil, input.Place{Source: g.source}.Errorf("these are central death rates, not probabilities; want the database's life tables, which have qx")
	}
	return nil, nil
}

// IsMissing knows the ways in which publishers mark a gap.
func IsMissing(text string) bool {
	return len(text) <= 5 && slices.Contains([]string{"", ".", "..", "...", "-", "--", "–", ":", "na", "n/a", "#n/a", "#n/d", "nan", "null", "nd", "n.d.", "n.a.", "s/i"}, strings.ToLower(text))
}
