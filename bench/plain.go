package main

import (
	"bytes"
	"encoding/csv"
	"errors"
	"math"
	"strconv"

	"golang.org/x/exp/rand" //nolint:staticcheck // deprecated, but the baseline that Halley is held against

	"github.com/halley-risk/halley/examples"
)

// The terms of sector.yaml.
const (
	years                = 40
	rate, minimum        = 0.01, 0.0
	alpha, beta, capital = 0.02, 0.5, 0.01
)

type fund struct {
	weight                 float64
	drift, bySector, byOwn float64 // of the discounted log return
}

func readFunds() ([]fund, error) {
	data, err := examples.Files.ReadFile("spain-2003/funds.csv")
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(bytes.NewReader(data))
	reader.Comment = '#'
	records, err := reader.ReadAll()
	if err != nil {
		return nil, err
	}
	var funds []fund
	var total float64
	for _, record := range records[1:] {
		assets, errAssets := strconv.ParseFloat(record[2], 64)
		percent, errVolatility := strconv.ParseFloat(record[3], 64)
		rho, errCorrelation := strconv.ParseFloat(record[4], 64)
		if err := errors.Join(errAssets, errVolatility, errCorrelation); err != nil {
			return nil, err
		}
		s := percent / 100
		funds, total = append(funds, fund{assets, -s * s / 2, s * rho, s * math.Sqrt(1-rho*rho)}), total+assets
	}
	for i := range funds {
		funds[i].weight /= total
	}
	return funds, nil
}

// plainGo is the workload as a careful Go programmer would write it: ziggurat
// normals, one exponential per fund-year, no branch on the payoff, no allocation,
// and all that can be hoisted outside the loops. It returns the total premiums.
// It is spared Halley's premiums by fund and segment, and the percentiles.
func plainGo(funds []fund, paths int) [2]estimate {
	var a float64
	for _, f := range funds {
		a += f.weight * f.bySector
	}
	fixedFloor := math.Exp(minimum - rate)
	shareDrift := beta*(1-beta)*a*a/2 - capital - (1-beta)*rate

	r := rand.New(rand.NewSource(1))
	values := make([]float64, len(funds))
	var sums, squares [2]float64
	for range paths {
		for i, f := range funds {
			values[i] = f.weight
		}
		var fixed, relative float64
		for range years {
			z := r.NormFloat64()
			sector := a*z - a*a/2
			relativeFloor := math.Exp(min(sector-alpha-capital, beta*sector+shareDrift))
			for i := range funds {
				f := &funds[i]
				growth := math.Exp(f.drift + f.bySector*z + f.byOwn*r.NormFloat64())
				fixed += values[i] * max(fixedFloor-growth, 0)
				relative += values[i] * max(relativeFloor-growth, 0)
				values[i] *= growth
			}
		}
		for g, paid := range [...]float64{fixed, relative} {
			sums[g], squares[g] = sums[g]+paid, squares[g]+paid*paid
		}
	}
	var totals [2]estimate
	for g, n := 0, float64(paths); g < len(totals); g++ {
		mean := sums[g] / n
		totals[g] = estimate{mean, math.Sqrt((squares[g]/n - mean*mean) / (n - 1))}
	}
	return totals
}
