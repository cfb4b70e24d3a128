package fit

import (
	"fmt"
	"math"
	"strings"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/table"
	"github.com/halley-risk/halley/processes"
)

const normal95 = 1.96

func inWords(e processes.Estimate, percent bool) string {
	value, stdError := result.Estimate(e.Value, e.StdError).Digits(percent, 0), result.Estimate(e.StdError, e.StdError).Digits(percent, 0)
	if percent {
		return fmt.Sprintf("%s%% (standard error %s points)", value, stdError)
	}
	return fmt.Sprintf("%s (standard error %s)", value, stdError)
}

func (o *Outcome) presentFunds(funds []fittedFund, sector processes.FundFit, terms string) {
	o.Headlines = []string{fmt.Sprintf("The sector's %s return had a yearly volatility of %s, and a mean of %s.", terms, inWords(sector.Volatility, true), inWords(sector.MeanReturn, true))}
	var ended []string
	for _, f := range funds {
		if !f.active {
			ended = append(ended, input.Quote(f.name))
		}
	}
	if len(ended) > 0 {
		o.Headlines = append(o.Headlines, "A scenario leaves out the funds that ended: "+input.Shorten(strings.Join(ended, ", "))+".")
	}
	o.Caveat = "These figures describe the past. A mean return is known far less well than a volatility."
	o.Charts = func() []result.Chart {
		return []result.Chart{
			byFund(funds, "Volatility", func(f fittedFund) processes.Estimate { return f.Volatility }),
			byFund(funds, "Tracking error against the sector", func(f fittedFund) processes.Estimate { return f.TrackingError }),
		}
	}
}

func byFund(funds []fittedFund, title string, of func(fittedFund) processes.Estimate) result.Chart {
	const most = 40
	chart := result.Chart{Title: title + ", by fund", Note: "The bars are 95% confidence intervals.", X: result.Axis{Label: "% a year", Percent: true}}
	if len(funds) > most {
		chart.Note += fmt.Sprintf(" These are the first %d funds.", most)
	}
	dots := result.Series{Name: "estimate", Style: result.Dots}
	for i, f := range funds[:min(len(funds), most)] {
		e := of(f)
		chart.Categories = append(chart.Categories, f.name)
		dots.Points = append(dots.Points, result.Point{X: e.Value, Y: float64(i), Lower: math.FMA(-normal95, e.StdError, e.Value), Upper: math.FMA(normal95, e.StdError, e.Value)})
	}
	chart.Series = []result.Series{dots}
	return chart
}

func (o *Outcome) presentRates(observed []table.Observation, fit processes.RateFit) {
	o.Headlines = []string{fmt.Sprintf("The rate reverted to a mean of %s, at a yearly speed of %s, which halves a gap in about %.2g years.",
		inWords(fit.Mean, true), inWords(fit.Speed, false), math.Ln2/fit.Speed.Value)}
	o.Caveat = "These figures describe the past, and have no price of risk in them. To price on today's curve, use the Hull-White model."
	o.Charts = func() []result.Chart {
		const mostPoints = 2000
		line := result.Series{Name: "rate"}
		for i := 0; i < len(observed); i += 1 + len(observed)/mostPoints {
			day := observed[i].Date
			line.Points = append(line.Points, result.Point{X: float64(day.Year()) + float64(day.YearDay()-1)/366, Y: observed[i].Value})
		}
		return []result.Chart{{Title: "The rate and its fitted mean", Note: "The level line is the mean.", X: result.Axis{Label: "year", Whole: true},
			Y: result.Axis{Label: "% a year", Percent: true, Reference: &fit.Mean.Value}, Series: []result.Series{line}}}
	}
}
