package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/table"
	"github.com/halley-risk/halley/processes"
)

var (
	equationsTable = result.Table{Name: "equations", Title: "Equations: each coefficient, and the standard deviation of each error", Columns: []result.Column{
		{Name: "source"}, {Name: "term"}, {Name: "of"}, {Name: "lag"}, {Name: "value"}, {Name: "std_error"}, {Name: "years"}}}
	correlationsTable = result.Table{Name: "correlations", Title: "Correlations of the errors", Columns: []result.Column{{Name: "of"}, {Name: "with"}, {Name: "value"}, {Name: "std_error"}}}
)

func sourceNames() (names []string) {
	for _, s := range cohort.Sources() {
		names = append(names, s.String())
	}
	return names
}

// Series fits the equations of a scenario's uncertainty to a table by year.
func Series(source Source, equations Equations) (*Outcome, error) {
	o, file := newOutcome("fit-series"), input.Place{Source: source.File}
	series, firstYear, lastYear, err := o.readSeries(source)
	if err != nil {
		return nil, err
	}
	shape, err := equations.shape(series)
	if err != nil {
		return nil, err
	}
	fit, err := processes.FitAutoregression(shape, series)
	if err != nil {
		return nil, file.Errorf("%v", err)
	}
	if _, err := fit.Estimate.Recursion(); err != nil {
		return nil, file.Errorf("the fit cannot be simulated: %v", err)
	}
	o.Tables = []result.Table{equationsTable, correlationsTable}
	var fitted []string
	for i, e := range fit.Estimate.Equations {
		if series[i] != nil {
			fitted = append(fitted, e.Name)
			o.addEquation(fit, i)
		}
	}
	for i, c := range fit.Estimate.Correlations {
		o.Tables[1] = withRows(o.Tables[1], append([]result.Cell{result.Text(shape.Equations[c.A].Name), result.Text(shape.Equations[c.B].Name)},
			estimateCells(processes.Estimate{Value: c.Value, StdError: fit.StdError.Correlations[i].Value})...))
	}
	o.Description = fmt.Sprintf("%s from %d to %d", result.Count(len(fitted), "equation"), firstYear, lastYear)
	o.Headlines = []string{"The equations of " + strings.Join(fitted, ", ") + " are stable, and can be simulated."}
	o.Caveat = "Constants are shown but not simulated, as a scenario's own assumptions give each central path."
	o.fitted, o.rest = uncertaintyScenario(fit.Estimate), "# To use it, give a payg or notional scenario in this folder the key extends, with this file's name,\n# and no uncertainty of its own.\n"
	return o, nil
}

// readSeries returns a series by year for each source, in the units of its deviation, or nil.
func (o *Outcome) readSeries(source Source) (series [][]float64, first, last int, err error) {
	names := sourceNames()
	if err := source.allowColumns(append([]string{"year"}, names...)...); err != nil {
		return nil, 0, 0, err
	}
	columns := []table.Column{{Header: cmp.Or(source.Columns["year"], "year"), Type: table.Date}}
	for _, s := range cohort.Sources() {
		theirs := source.Columns[s.String()]
		columns = append(columns, table.Column{Header: cmp.Or(theirs, s.String()), Optional: theirs == "", Percent: source.percent() && isRate(s)})
	}
	file, err := o.open(source.File)
	if err != nil {
		return nil, 0, 0, err
	}
	t, err := file.Read(columns, source.Options, 1000)
	if err != nil {
		return nil, 0, 0, err
	}
	o.warnAll(t.Warnings)
	if unused, err := file.OtherHeaders(columns, source.Options); err == nil && len(unused) > 0 {
		o.warn("%v: no use is made of column %s; --columns ours=theirs makes one a source", t.Place(0), input.Shorten(strings.Join(unused, ", ")))
	}
	byYear, first, last, err := rowsByYear(t, source)
	if err != nil {
		return nil, 0, 0, err
	}
	series = make([][]float64, len(names))
	for _, s := range cohort.Sources() {
		for year := first; year <= last && t.Present[1+s]; year++ {
			x := math.NaN()
			if row, ok := byYear[year]; ok && !table.IsMissing(row.Cells[1+s]) {
				if x, err = deviationUnits(s, row.Cells[1+s]); err != nil {
					return nil, 0, 0, t.Place(row.Line).Errorf("%v", err)
				}
			}
			series[s] = append(series[s], x)
		}
	}
	if !slices.Contains(t.Present[1:], true) {
		err = t.Place(0).Errorf("no column is a source of uncertainty; want one or more of %s, or --columns ours=theirs", input.OneOf(names))
	}
	return series, first, last, err
}

func rowsByYear(t *table.Table, source Source) (byYear map[int]table.Row, first, last int, err error) {
	byYear, first = map[int]table.Row{}, math.MaxInt
	for _, row := range t.Rows {
		day, err := time.Parse(time.DateOnly, row.Cells[0])
		if err != nil {
			return nil, 0, 0, t.Place(row.Line).Errorf("the year is %s; want one such as 2020", input.Quote(row.Cells[0]))
		}
		if _, repeated := byYear[day.Year()]; repeated {
			return nil, 0, 0, t.Place(row.Line).Errorf("%d is given twice; want one row for each year", day.Year())
		}
		for _, s := range cohort.Sources() { // in every year, as a few might not show their unit
			if n, _ := input.ParseNumber(row.Cells[1+s]); isRate(s) {
				if err := source.checkUnit(s.String(), n.Float(), n.Percent); err != nil {
					return nil, 0, 0, t.Place(row.Line).Errorf("%v", err)
				}
			}
		}
		if source.Window.Holds(day) {
			byYear[day.Year()], first, last = row, min(first, day.Year()), max(last, day.Year())
		}
	}
	if len(byYear) == 0 {
		err = t.Place(0).Errorf("no row is in the years that were asked for; want some")
	}
	return byYear, first, last, err
}

func isRate(s cohort.Source) bool { return s != cohort.Fertility && s != cohort.Migration }

// deviationUnits takes the logarithms that the model takes.
func deviationUnits(s cohort.Source, text string) (float64, error) {
	number, ok := input.ParseNumber(text)
	x := number.Float()
	switch {
	case !ok || number.Percent && !isRate(s):
		return 0, fmt.Errorf("%v is %s; want a number, or a blank for none", s, input.Quote(text))
	case s == cohort.Fertility:
		return x, limits.Fertility.Check(s.String(), x)
	case s == cohort.Migration:
		return x, limits.Signed.Check(s.String(), x)
	}
	if err := limits.Rate.Check(s.String(), x); err != nil || s != cohort.Unemployment && s != cohort.Disability {
		return x, err
	}
	if x <= 0 || x >= 1 {
		return 0, fmt.Errorf("%v is %s; want a share above 0 and below 100%%", s, text)
	}
	if s == cohort.Unemployment {
		x /= 1 - x
	}
	return math.Log(x), nil
}

func (o *Outcome) addEquation(fit processes.AutoregressionFit, i int) {
	e, errors := fit.Estimate.Equations[i], fit.StdError.Equations[i]
	add := func(term, of string, lag result.Cell, value, stdError float64) {
		o.Tables[0] = withRows(o.Tables[0], slices.Concat([]result.Cell{result.Text(e.Name), result.Text(term), result.Text(of), lag},
			estimateCells(processes.Estimate{Value: value, StdError: stdError}), []result.Cell{result.Number(float64(fit.Steps[i]))}))
	}
	add("constant", "", result.Cell{}, fit.Constants[i].Value, fit.Constants[i].StdError)
	for j, t := range e.Terms {
		add(keyOf(t, i), fit.Estimate.Equations[t.Series].Name, result.Number(float64(t.Lag)), t.Coefficient, errors.Terms[j].Coefficient)
	}
	for j, c := range e.MovingAverage {
		add("ma", e.Name, result.Number(float64(j+1)), c, errors.MovingAverage[j])
	}
	add("std_dev", "", result.Cell{}, e.StdDev, errors.StdDev)
}
