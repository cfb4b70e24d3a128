package scenario

import (
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/sim"
)

// percentilesTable has the columns that every kind shares, and one that says
// whose quantity a row is.
func percentilesTable(title, owner string, percent bool) result.Table {
	return result.Table{Name: "percentiles", Title: title, Columns: []result.Column{
		{Name: "quantity"}, {Name: owner}, {Name: "year"}, {Name: "percentile"},
		{Name: "value", Percent: percent}, {Name: "lower", Percent: percent}, {Name: "upper", Percent: percent},
	}}
}

func shortfallTable(title, owner string, percent bool) result.Table {
	return result.Table{Name: "expected_shortfall", Title: title, Columns: []result.Column{
		{Name: "quantity"}, {Name: owner}, {Name: "year"}, {Name: "percentile"},
		{Name: "value", Percent: percent}, {Name: "std_error", Percent: percent},
	}}
}

// A subject is what a distribution is of.
type subject struct {
	quantity, owner string
	year            result.Cell // null for the whole horizon
	detail          bool
}

func (of subject) row(cells ...result.Cell) result.Row {
	return result.Row{Cells: slices.Concat([]result.Cell{result.Text(of.quantity), result.Text(of.owner), of.year}, cells), Detail: of.detail}
}

func (s *session) percentileRows(of subject, summary sim.Summary) ([]result.Row, error) {
	percentiles, err := summary.Percentiles(s.percentiles...)
	var rows []result.Row
	for _, p := range percentiles {
		reach := (p.Upper - p.Lower) / 2
		if math.IsInf(reach, 0) {
			reach = math.Abs(p.Value) / 10
		}
		rows = append(rows, of.row(result.Number(p.Percent), result.Estimate(p.Value, reach), result.Estimate(p.Lower, reach), result.Estimate(p.Upper, reach)))
	}
	return rows, err
}

// shortfallRows cover the requested percentiles in the upper tail.
func (s *session) shortfallRows(of subject, summary sim.Summary) ([]result.Row, error) {
	var rows []result.Row
	for _, percent := range s.percentiles {
		if percent < 90 || percent == 100 {
			continue
		}
		tail, err := summary.ExpectedShortfall(percent)
		if err != nil {
			return nil, err
		}
		rows = append(rows, of.row(result.Number(percent), result.Estimate(tail.Value, tail.StdError), result.Estimate(tail.StdError, tail.StdError)))
	}
	return rows, nil
}
