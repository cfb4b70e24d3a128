package scenario

import (
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/processes"
)

// readMarket reads the keys correlations, sector and rates. The sector's volatility comes
// back negative if none is given and the funds imply none.
func readMarket(top fields, funds []fundRow, years float64) (m processes.Market, rateModel string) {
	for _, f := range funds {
		m.Funds = append(m.Funds, f.Fund)
	}
	if top.has("correlations") && !top.stopped() {
		readCorrelations(top, &m, len(funds) > 0 && funds[0].row.has("correlation"))
	}
	sector := top.optionalChild("sector", "volatility", "average", "jumps", "mean_return")
	if m.Sector.Volatility = processes.SectorVolatility(m.Funds); sector.has("volatility") {
		m.Sector.Volatility = sector.number("volatility", volatilityQuantity)
	}
	sector.numberOr0(sector, "mean_return", returnQuantity) // for the real-world view alone
	if sector.has("jumps") {
		f := sector.child("jumps", "intensity", "mean", "volatility")
		m.Jumps = processes.Jumps{
			Intensity: f.number("intensity", quantity{Range: limits.JumpIntensity, ratioAllowed: true}), Mean: f.number("mean", quantity{Range: limits.JumpMean, percentAllowed: true, refuseFrom: 1}),
			Volatility: f.or("volatility", "0").number("volatility", quantity{Range: limits.JumpVolatility, percentAllowed: true}),
		}
	}
	if sector.or("average", "index").choice("average", "index", "weighted") == "weighted" {
		m.Sector.Average = processes.Weighted
		if len(funds) == 0 {
			top.fail(sector.node.Place, "sector.average is weighted, but there are no funds; want funds, or index")
		}
	}
	m.Rates, m.RateCorrelation, rateModel = readRates(top, years)
	return m, rateModel
}

// readCorrelations takes the sector for the funds' average, if their correlations with it are not given.
func readCorrelations(top fields, m *processes.Market, given bool) {
	if m.Correlations = readMatrix(top, m.Funds); top.err != nil {
		return
	}
	if !given {
		_, correlations := m.AverageFund()
		for i := range m.Funds {
			m.Funds[i].Correlation = correlations[i]
		}
	}
	if _, err := (processes.Market{Funds: m.Funds, Correlations: m.Correlations, Rates: processes.Constant{}}).Grid(1, 1); err != nil {
		top.fail(top.node.Get("correlations").Place, "%v", err)
	}
}

func readRates(parent fields, years float64) (rates processes.ShortRate, correlation float64, model string) {
	f := parent.child("rates", "model", "rate", "speed", "mean", "volatility", "curve", "coupons_per_year", "correlation")
	model = f.choice("model", "constant", "vasicek", "cir", "hull-white")
	if rates = readShortRate(f, model, years); model != "constant" {
		correlation = f.or("correlation", "0").number("correlation", correlationQuantity)
	}
	return rates, correlation, model
}

func readShortRate(f fields, model string, years float64) processes.ShortRate {
	switch model {
	case "constant":
		f.only("the "+model+" model", "model", "rate")
		return processes.Constant{Rate: f.number("rate", rateQuantity)}
	case "hull-white":
		f.only("the "+model+" model", "model", "speed", "volatility", "curve", "coupons_per_year", "correlation")
		return processes.HullWhite{Speed: f.number("speed", speedQuantity), Volatility: f.number("volatility", rateVolatilityQuantity), Curve: readCurve(f, years)}
	}
	f.only("the "+model+" model", "model", "rate", "speed", "mean", "volatility", "correlation")
	level, volatility := rateQuantity, rateVolatilityQuantity
	if model == "cir" {
		level, volatility = spreadQuantity, cirVolatilityQuantity
	}
	v := processes.Vasicek{
		Rate: f.number("rate", level), Speed: f.number("speed", speedQuantity),
		Mean: f.number("mean", level), Volatility: f.number("volatility", volatility),
	}
	if model == "cir" {
		return processes.CIR(v)
	}
	return v
}

const noImpliedSector = "the funds' correlations imply a sector volatility of %.4g, which is negative"
