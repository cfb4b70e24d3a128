package fit

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/halley-risk/halley/internal/history"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/table"
	"github.com/halley-risk/halley/processes"
)

var ratesTable = result.Table{Name: "rates", Title: "The short rate: its latest value, and each parameter with its standard error", Columns: slices.Concat(
	[]result.Column{{Name: "model"}, {Name: "rate", Percent: true}}, estimateColumns("speed", false), estimateColumns("mean", true), estimateColumns("volatility", true),
	detail([]result.Column{{Name: "log_likelihood"}, {Name: "steps"}, {Name: "step_years"}, {Name: "from"}, {Name: "to"}}))}

var rateModels = map[string]func([]float64, float64) (processes.RateFit, error){"vasicek": processes.FitVasicek, "cir": processes.FitCIR}

// Rates fits model vasicek or cir.
func Rates(source Source, model string) (*Outcome, error) {
	if rateModels[model] == nil {
		return nil, input.Place{Source: "--model"}.Errorf("the model is %s; want vasicek or cir", input.Quote(model))
	}
	o, file := newOutcome("fit-rates"), input.Place{Source: source.File}
	series, err := o.readRates(source, model == "cir")
	if err != nil {
		return nil, err
	}
	observed := series.Observations
	rates, step, err := o.evenlySpaced(observed, file)
	if err != nil {
		return nil, err
	}
	fit, err := rateModels[model](rates, step)
	if err == nil {
		err = limits.Speed.Check("the fitted speed", fit.Speed.Value)
	}
	if err == nil {
		err = limits.Rate.Check("the fitted mean", fit.Mean.Value)
	}
	if err != nil {
		return nil, file.Errorf("%v", err)
	}
	o.inspectRates(observed, fit, float64(fit.Steps)*step, source.File)
	first, last := observed[0].Date.Format(time.DateOnly), observed[len(observed)-1]
	o.Description = fmt.Sprintf("the %s model on %s, %s from %s to %s", model, series.Name, result.Count(fit.Steps, "step"), first, last.Date.Format(time.DateOnly))
	o.Tables = []result.Table{withRows(ratesTable, slices.Concat([]result.Cell{result.Text(model), result.Number(last.Value)}, estimateCells(fit.Speed, fit.Mean, fit.Volatility),
		[]result.Cell{result.Number(fit.LogLikelihood), result.Number(float64(fit.Steps)), result.Number(step), result.Text(first), result.Text(last.Date.Format(time.DateOnly))}))}
	o.presentRates(observed, fit)
	o.merged = mergedKey{"rates", []string{"correlation"}, ""}
	o.merged.fitted = fmt.Sprintf("model: %s, rate: %s, speed: %s, mean: %s, volatility: %s",
		model, percent(last.Value), plain(fit.Speed.Value), percent(fit.Mean.Value), percent(fit.Volatility.Value))
	o.rest = "kind: paths\nyears: 30\n"
	return o, nil
}

func (o *Outcome) readRates(source Source, positive bool) (s table.Series, err error) {
	if err := source.allowColumns("date", "rate"); err != nil {
		return s, err
	}
	file, err := o.open(source.File)
	if err != nil {
		return s, err
	}
	h, err := file.History(table.Roles{Date: source.Columns["date"], Percent: source.percent()}, source.Options)
	if err != nil {
		return s, err
	}
	o.warnAll(h.Warnings)
	if s, err = oneSeries(h, source.Columns["rate"], "--columns rate="); err != nil {
		return s, err
	}
	for _, x := range s.Observations { // all of them, as a few years of low rates would not show their unit
		place := input.Place{Source: h.Source, Line: x.Line}
		if err := source.checkUnit("the rate", x.Value, x.Percent); err != nil {
			return s, place.Errorf("%v", err)
		}
		if !source.Window.Holds(x.Date) {
			continue
		}
		if err := limits.Rate.Check("the rate", x.Value); err != nil {
			return s, place.Errorf("%v", err)
		}
		if positive && x.Value <= 0 {
			return s, place.Errorf("the rate is %v; want rates above 0 for the CIR model, or --model vasicek, or other months", x.Value)
		}
	}
	if s.Observations = slices.DeleteFunc(s.Observations, func(x table.Observation) bool { return !source.Window.Holds(x.Date) }); len(s.Observations) < 2 {
		return s, input.Place{Source: h.Source}.Errorf("the months that were asked for have %s; want a longer history", result.Count(len(s.Observations), "rate"))
	}
	return s, nil
}

// checkUnit refuses a bare rate that is more likely in per cent, unless the user said that it is not.
func (s Source) checkUnit(name string, rate float64, marked bool) error {
	const doubtfulFrom = 0.25
	if !marked && s.Percent == nil && math.Abs(rate) >= doubtfulFrom {
		return fmt.Errorf("%s is %v, which would be %.6g%%; want --percent if the rates are in per cent, or --percent=false if they are fractions", name, rate, 100*rate)
	}
	return nil
}

// evenlySpaced reads the step from the dates, and puts NaN in each gap. Daily rates take
// their mean step, as a market moves little while it is closed.
func (o *Outcome) evenlySpaced(observed []table.Observation, file input.Place) (rates []float64, step float64, err error) {
	const daysInYear, longWeekend = 365.25, 5
	usual := history.UsualGap(observed)
	shortest, longest := 1, longWeekend
	if usual >= 25 {
		shortest, longest = usual-8, usual+8
	} else if usual > 3 {
		shortest, longest = usual-3, usual+3
	}
	var days, steps, gaps int
	for i, x := range observed {
		switch apart := history.Days(observed[max(i-1, 0)].Date, x.Date); {
		case i == 0:
		case apart < shortest:
			return nil, 0, input.Place{Source: file.Source, Line: x.Line}.Errorf("%s is %s after the date before, but most are %d apart; want evenly spaced dates",
				x.Date.Format(time.DateOnly), result.Count(apart, "day"), usual)
		case apart > longest:
			rates, gaps = append(rates, math.NaN()), gaps+1
		default:
			days, steps = days+apart, steps+1
		}
		rates = append(rates, x.Value)
	}
	if gaps > 0 {
		o.warn("%v: the dates have %s, and no change across one is used", file, result.Count(gaps, "gap"))
	}
	step = float64(days) / daysInYear / float64(steps)
	if months := math.Round(12 * step); math.Abs(months/(12*step)-1) < 0.02 {
		step = months / 12
	}
	return rates, step, nil
}

func (o *Outcome) inspectRates(observed []table.Observation, fit processes.RateFit, years float64, file string) {
	var moves []history.Move
	for i := 1; i < len(observed); i++ {
		moves = append(moves, history.Move{To: observed[i], Size: observed[i].Value - observed[i-1].Value})
	}
	spikes, _ := history.Suspects(moves, 0.005, math.Inf(1))
	for _, move := range spikes {
		o.warn("%v: the rate moves %+.2f points on %s and then moves back, as a wrong cell would", input.Place{Source: file, Line: move.To.Line}, 100*move.Size, move.To.Date.Format(time.DateOnly))
	}
	if bias := 4 / years; bias > fit.Speed.Value/4 {
		o.warn("%.3g years of history overstate a speed by about %.2g on average, against this estimate of %.2g; rates may revert more slowly, and spread more widely", years, bias, fit.Speed.Value)
	}
}
