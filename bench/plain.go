package main

import (
	"math"

	"golang.org/x/exp/rand" //nolint:staticcheck // deprecated, but the baseline that Halley is held against
)

// The loops here are the fund workloads as a careful Go programmer would write them:
// ziggurat normals, one exponential per fund and step, no branch on the payoff, no
// allocation, and all that can be hoisted outside the loops. They return each path's
// total payments, by guarantee.

func plainSector(j job) [][]float64 {
	a, beta := j.SectorVolatility, j.Floors.Beta
	spreadDrift, shareDrift := -a*a/2-j.Floors.Alpha-j.Floors.Capital, -beta*beta*a*a/2-j.Floors.Capital
	fixedFloor := math.Exp(j.Floors.Minimum - j.Rate)

	r, funds := rand.New(rand.NewSource(1)), j.Funds
	values, paid := make([]float64, len(funds)), [][]float64{make([]float64, j.Paths), make([]float64, j.Paths)}
	for path := range j.Paths {
		for i, f := range funds {
			values[i] = f.Weight
		}
		var fixed, relative, deviation float64
		for _, interest := range j.Interest {
			z := r.NormFloat64()
			if h := j.Rates; h != nil {
				shock := h.Correlation*z + math.Sqrt(1-h.Correlation*h.Correlation)*r.NormFloat64()
				integral := h.Carry*deviation + h.ByShock*shock + h.ByOwn*r.NormFloat64()
				deviation += h.Volatility*shock - h.Speed*integral
				interest += integral
				fixedFloor = math.Exp(j.Floors.Minimum - interest)
			}
			relativeFloor := math.Exp(min(a*z+spreadDrift, beta*a*z+shareDrift-(1-beta)*interest))
			for i := range funds {
				f := &funds[i]
				growth := math.Exp(f.Drift + f.BySector*z + f.ByOwn*r.NormFloat64())
				fixed += values[i] * max(fixedFloor-growth, 0)
				relative += values[i] * max(relativeFloor-growth, 0)
				values[i] *= growth
			}
		}
		paid[0][path], paid[1][path] = fixed, relative
	}
	return paid
}

func plainStatutory(j job) [][]float64 {
	a, window, funds := j.SectorVolatility, j.Rule.Window, j.Funds
	years := float64(window) / 12

	r, paid := rand.New(rand.NewSource(1)), make([]float64, j.Paths)
	// The rings hold the last months' ends: the sector's log value, and each fund's unit value.
	sectorRing, ring, reserves := make([]float64, window), make([]float64, window*len(funds)), make([]float64, len(funds))
	for path := range paid {
		for i := range funds {
			ring[i], reserves[i] = 1, j.Rule.Reserve
		}
		sectorRing[0] = 0
		var total, index, floor float64 // the floor is 0 until the first test
		for month := range j.Steps {
			now, then, z := month%window, (month+1)%window, r.NormFloat64()
			if index += a*z - a*a/2; month+1 >= window {
				average := math.Exp((index-sectorRing[then])/years + j.Rate)
				least := average - max(j.Rule.Spread, (1-j.Rule.Share)*math.Abs(average-1))
				floor = math.Exp(years * (math.Log(least) - j.Rate))
			}
			sectorRing[then] = index
			values, past := ring[now*len(funds):][:len(funds)], ring[then*len(funds):][:len(funds)]
			for i := range funds {
				f := &funds[i]
				growth := math.Exp(f.Drift + f.BySector*z + f.ByOwn*r.NormFloat64())
				grown := values[i] * growth
				past[i] = max(past[i]*floor, grown)
				left := reserves[i]*growth - (past[i] - grown)
				reserves[i] = max(left, 0)
				total += f.Weight * (reserves[i] - left)
			}
		}
		paid[path] = total
	}
	return [][]float64{paid}
}
