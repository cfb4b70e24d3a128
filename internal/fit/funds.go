package fit

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/history"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/table"
	"github.com/halley-risk/halley/processes"
)

// A FundsRequest asks for funds' volatilities and correlations.
type FundsRequest struct {
	Source
	Only                                    []string // funds' names; empty for all
	Deflator, DeflatorColumn, DeflatorSheet string
}

func detail(columns []result.Column) []result.Column {
	for i := range columns {
		columns[i].Detail = true
	}
	return columns
}

var (
	fundsTable = result.Table{Name: "funds", Title: "Funds: yearly figures of monthly log returns, each with its standard error", Columns: slices.Concat(
		[]result.Column{{Name: "fund"}, {Name: "assets", Detail: true}}, estimateColumns("volatility", true), estimateColumns("correlation", false),
		estimateColumns("mean_return", true), detail(estimateColumns("tracking_error", true)),
		[]result.Column{{Name: "months"}, {Name: "from", Detail: true}, {Name: "to"}, {Name: "active", Detail: true}})}
	sectorTable = result.Table{Name: "sector", Title: "The sector", Columns: slices.Concat(
		[]result.Column{{Name: "weights"}}, estimateColumns("volatility", true), estimateColumns("mean_return", true), []result.Column{{Name: "months"}, {Name: "from"}, {Name: "to"}})}
)

// A fittedFund is a fund with the months that it has.
type fittedFund struct {
	processes.FundFit
	history.Window
	name   string
	assets float64 // at its last month-end
	active bool
}

// Funds fits each fund, and the sector that they make.
func Funds(request FundsRequest) (*Outcome, error) {
	o := newOutcome("fit-funds")
	monthly, err := o.readFunds(request)
	if err != nil {
		return nil, err
	}
	file := input.Place{Source: request.File}
	fits, sector, err := processes.FitSector(monthly.Funds, 1.0/12)
	if err != nil {
		return nil, file.Errorf("%v", err)
	}
	funds := o.usable(monthly, fits)
	if !slices.ContainsFunc(funds, func(f fittedFund) bool { return f.active }) {
		return nil, file.Errorf("no fund that exists in %v has 3 monthly returns since %v; want a longer history", monthly.To, monthly.From)
	}
	weights, terms := "assets", "nominal"
	if monthly.Funds[0].Assets == nil {
		weights = "equal"
		o.warn("%v: there are no assets, so the funds weigh the same and each is given assets of 1", file)
	}
	if request.Deflator != "" {
		terms = "real"
	}
	o.Description = fmt.Sprintf("%s returns of %s from %v to %v", terms, result.Count(len(funds), "fund"), monthly.From, monthly.To)
	o.Tables = []result.Table{fundsTable, withRows(sectorTable, slices.Concat([]result.Cell{result.Text(weights)}, estimateCells(sector.Volatility, sector.MeanReturn),
		[]result.Cell{result.Number(float64(sector.Returns)), result.Text(monthly.From.String()), result.Text(monthly.To.String())}))}
	for _, f := range funds {
		o.Tables[0] = withRows(o.Tables[0], slices.Concat([]result.Cell{result.Text(f.name), result.Number(f.assets)},
			estimateCells(f.Volatility, f.Correlation, f.MeanReturn, f.TrackingError),
			[]result.Cell{result.Number(float64(f.Returns)), result.Text(f.From.String()), result.Text(f.To.String()), result.Bool(f.active)}))
	}
	o.presentFunds(funds, sector, terms)
	o.fitted, o.rest = fundsScenario(funds, sector), fmt.Sprintf(guaranteesToEdit, terms)
	o.merged = mergedKey{"sector", []string{"average", "mean_return"}, "volatility: " + percent(sector.Volatility.Value)}
	return o, nil
}

func (o *Outcome) readFunds(request FundsRequest) (*history.Monthly, error) {
	if err := request.allowColumns("date", "fund", "value", "assets"); err != nil {
		return nil, err
	}
	file, err := o.open(request.File)
	if err != nil {
		return nil, err
	}
	c := request.Columns
	funds, err := file.History(table.Roles{Date: c["date"], Name: c["fund"], Value: c["value"], Assets: c["assets"]}, request.Options)
	if err != nil {
		return nil, err
	}
	for _, name := range request.Only {
		if _, err := oneSeries(funds, name, ""); err != nil {
			return nil, err
		}
	}
	funds.Series = slices.DeleteFunc(funds.Series, func(s table.Series) bool {
		return len(request.Only) > 0 && !slices.ContainsFunc(request.Only, func(name string) bool { return table.SameHeading(name, s.Name) })
	})
	o.warnAll(funds.Warnings)
	deflator, err := o.readDeflator(request)
	if err != nil {
		return nil, err
	}
	monthly, err := history.MonthEnds(funds, deflator, request.Window)
	if err == nil {
		o.warnAll(monthly.Warnings)
	}
	return monthly, err
}

// readDeflator applies the flags on spelling only if the file needs them, as it may come
// from another publisher than the funds'.
func (o *Outcome) readDeflator(request FundsRequest) (*history.Deflator, error) {
	if request.Deflator == "" {
		return nil, nil
	}
	file, err := o.open(request.Deflator)
	if err != nil {
		return nil, err
	}
	options := table.Options{Sheet: request.DeflatorSheet, Flags: true, SheetFlag: "deflator-sheet"}
	h, err := file.History(table.Roles{}, options)
	if _, ambiguous := errors.AsType[table.Ambiguity](err); ambiguous {
		options.Dates = request.Options.Dates
		if h, err = file.History(table.Roles{}, options); err != nil {
			options.Decimal = request.Options.Decimal
			h, err = file.History(table.Roles{}, options)
		}
	}
	if err != nil {
		return nil, err
	}
	o.warnAll(h.Warnings)
	series, err := oneSeries(h, request.DeflatorColumn, "--deflator-column ")
	if err != nil {
		return nil, err
	}
	return history.NewDeflator(h.Source, series)
}

// usable leaves out the funds that are too short, and warns of what makes an estimate poor.
func (o *Outcome) usable(monthly *history.Monthly, fits []processes.FundFit) (funds []fittedFund) {
	const fewMonths = 24
	for i, h := range monthly.Funds {
		first, last := slices.IndexFunc(h.Values, func(x float64) bool { return x > 0 }), len(h.Values)-1
		for math.IsNaN(h.Values[last]) {
			last--
		}
		f := fittedFund{fits[i], history.Window{From: monthly.From + history.Month(first), To: monthly.From + history.Month(last)}, h.Name, 1, last == len(h.Values)-1}
		if h.Assets != nil {
			f.assets = h.Assets[last]
		}
		switch name := input.Quote(f.name); {
		case f.Returns < 3:
			o.warn("%s has %s, too few to fit, and is left out", name, result.Count(f.Returns, "monthly return"))
			continue
		case f.active && f.From > monthly.From:
			o.warn("%s starts in %v, so its row is of other months than the sector's and would misprice a relative guarantee; "+
				"a .yaml scenario corrects for that, and --from %[2]v fits all on the same months", name, f.From)
			o.settled = append(o.settled, o.Run.Warnings[len(o.Run.Warnings)-1])
		case !f.active && monthly.To-f.To <= 12:
			o.warn("%s has no value after %v, so it is taken to have ended and is left out of a scenario; if it has yet to report, give --to %[2]v", name, f.To)
		case f.active && f.Returns < fewMonths:
			o.warn("%s has only %s, so its standard errors are themselves rough", name, result.Count(f.Returns, "monthly return"))
		}
		funds = append(funds, f)
	}
	return funds
}

func fundsScenario(funds []fittedFund, sector processes.FundFit) string {
	var b strings.Builder
	b.WriteString("funds:\n")
	for _, f := range funds {
		if !f.active {
			continue
		}
		volatility, correlation := f.ScaledTo(sector.Volatility.Value)
		fmt.Fprintf(&b, "  - {fund: %s, assets: %s, volatility: %s, correlation: %s, mean_return: %s}",
			quoted(f.name), plain(f.assets), percent(volatility), plain(correlation), percent(min(max(f.MeanReturn.Value, -0.999), 1)))
		if f.Returns < sector.Returns {
			fmt.Fprintf(&b, " # %d months; its risk is scaled to the sector's %d", f.Returns, sector.Returns)
		}
		b.WriteString("\n")
	}
	return b.String()
}

const guaranteesToEdit = `# The rest was not fitted. Put your own rate and guarantees here, in %s terms.
kind: guarantee
rates: {model: constant, rate: 1%%}
years: 1
guarantees:
  floor: {type: fixed, minimum: 0%%}
  relative: {type: relative, alpha: 2%%, beta: 50%%, capital: 1%%}
# real_world: true # adds the chance of a call, at the fitted mean returns
simulation: {paths: 1_000_000, seed: 1}
`
