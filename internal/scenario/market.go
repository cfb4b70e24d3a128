package scenario

import (
	"github.com/halley-risk/halley/processes"
)

// readMarket reads the keys sector and rates. The sector's volatility comes back
// negative if none is given and the funds imply none.
func readMarket(top fields, funds []processes.Fund, years float64) (m processes.Market, rateModel string) {
	m.Funds = funds
	sector := top.optionalChild("sector", "volatility", "average")
	if m.Sector.Volatility = processes.SectorVolatility(funds); sector.has("volatility") {
		m.Sector.Volatility = sector.number("volatility", volatilityQuantity)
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
