package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/halley-risk/halley/examples"
)

// A job is a workload as the peers get it. It restates the terms of the workload's
// scenario, and the comparison of answers fails if the two drift apart.
type job struct {
	Model   string
	Paths   int
	Setting string // what the peer found fastest in an earlier round, if any

	Steps            int
	Funds            []fund
	SectorVolatility float64 // over a step
	Rate             float64
	Interest         []float64  // expected, by year
	Rates            *hullWhite // nil for a constant rate
	Floors           floors
	Rule             rule

	// The cohort model's keys and factors are as Halley reports them.
	Folder                string
	Scenario, Calibration json.RawMessage
}

type fund struct {
	Weight                 float64
	Drift, BySector, ByOwn float64 // of a step's discounted log return
}

type floors struct{ Minimum, Alpha, Beta, Capital float64 }

type rule struct {
	Window                 int // months
	Spread, Share, Reserve float64
}

type hullWhite struct {
	Speed, Volatility, Correlation float64
	// A year's integral of the short rate's deviation loads on the opening deviation,
	// the rate's shock, and a draw of its own.
	Carry, ByShock, ByOwn float64
}

func newFund(weight, volatility, correlation float64) fund {
	return fund{weight, -volatility * volatility / 2, volatility * correlation, volatility * math.Sqrt(1-correlation*correlation)}
}

// spanishFunds is the market that the fund workloads share.
func spanishFunds(model string, years, stepsPerYear int) (job, error) {
	j := job{Model: model, Steps: years * stepsPerYear, Rate: 0.01}
	data, err := examples.Files.ReadFile("spain-2003/funds.csv")
	if err != nil {
		return j, err
	}
	reader := csv.NewReader(bytes.NewReader(data))
	reader.Comment = '#'
	records, err := reader.ReadAll()
	if err != nil {
		return j, err
	}
	var total float64
	for _, record := range records[1:] {
		assets, errAssets := strconv.ParseFloat(record[2], 64)
		percent, errVolatility := strconv.ParseFloat(record[3], 64)
		rho, errCorrelation := strconv.ParseFloat(record[4], 64)
		if err := errors.Join(errAssets, errVolatility, errCorrelation); err != nil {
			return j, err
		}
		j.Funds, total = append(j.Funds, newFund(assets, percent/100/math.Sqrt(float64(stepsPerYear)), rho)), total+assets
	}
	for i := range j.Funds {
		j.Funds[i].Weight /= total
		j.SectorVolatility += j.Funds[i].Weight * j.Funds[i].BySector
	}
	return j, nil
}

func sectorJob() (job, error) {
	j, err := spanishFunds("sector", 40, 1)
	j.Floors, j.Interest = floors{Minimum: 0, Alpha: 0.02, Beta: 0.5, Capital: 0.01}, slices.Repeat([]float64{j.Rate}, j.Steps)
	return j, err
}

func hullWhiteJob() (job, error) {
	const speed, volatility, correlation, zeroRate = 0.1, 0.01, -0.3, 0.01
	decay := func(speed, t float64) float64 { return -math.Expm1(-speed*t) / speed }
	variance := func(t float64) float64 { // of the deviation's integral
		return volatility * volatility * (t - 2*decay(speed, t) + decay(2*speed, t)) / (speed * speed)
	}
	j, err := sectorJob()
	byShock := volatility * (1 - decay(speed, 1)) / speed
	j.Rates = &hullWhite{speed, volatility, correlation, decay(speed, 1), byShock, math.Sqrt(variance(1) - byShock*byShock)}
	for year := range j.Interest {
		j.Interest[year] = math.Log1p(zeroRate) + (variance(float64(year+1))-variance(float64(year)))/2
	}
	return j, err
}

func statutoryJob() (job, error) {
	j, err := spanishFunds("statutory", 10, 12)
	j.Rule = rule{Window: 36, Spread: 0.02, Share: 0.5, Reserve: 0.01}
	return j, err
}

func optionJob() (job, error) {
	return job{Model: "option", Steps: 1, Funds: []fund{newFund(1, 0.2, 0.5)}, SectorVolatility: 0.15, Rate: 0.01, Floors: floors{Alpha: 0.02}}, nil
}

func balanceJob() (job, error) {
	return job{Model: "balance", Steps: balanceYears, Folder: "examples/" + balanceScenario}, nil
}

// unitsPerPath counts each fund's steps, or the steps alone where there are no funds.
func (j job) unitsPerPath() float64 { return float64(j.Steps * max(len(j.Funds), 1)) }
