package pricing

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/processes"
)

// A formula is the closed form of floors that are tested period after period, against an index.
type formula struct {
	market   processes.Market
	period   float64
	topUp    TopUp
	floors   []benchmark
	interest []processes.NormalInterest // by period
	amounts  []float64                  // by period: what is covered, per unit of the fund without inflows
}

// formulaOf reports false if the guarantee has no closed form.
func (p *prepared) formulaOf(guarantee int) (formula, bool) {
	if at := slices.Index(p.periodic.guarantees, guarantee); at >= 0 {
		f := p.periodFormula(at)
		return f, f.fillInterest(p.rateShift) && (p.Market.Sector.Average == processes.Index || !followsSector(f.floors))
	}
	for _, s := range p.savings {
		if s.guarantee == guarantee && s.ContributionsPerYear == 0 { // a put, with the fees taken off the fund
			invested := s.deposits[0] * vec.Exp(-s.AssetFee*p.Years)
			f := formula{market: p.Market, period: p.Years, floors: []benchmark{{base: vec.Log(s.promised / invested), byInterest: 1}}, amounts: []float64{invested}}
			return f, f.fillInterest(p.rateShift)
		}
	}
	return formula{}, false
}

// periodFormula lacks its interest.
func (p *prepared) periodFormula(at int) formula {
	f := formula{market: p.Market, period: p.Period, topUp: p.TopUp, floors: p.periodic.floors[at]}
	for k := 0; k < p.steps; k += p.periodic.steps {
		f.amounts = append(f.amounts, p.inflows[k])
	}
	return f
}

// fillInterest reports whether the interest is such that the formula holds.
func (f *formula) fillInterest(shift float64) bool {
	f.interest = make([]processes.NormalInterest, len(f.amounts))
	if !slices.ContainsFunc(f.floors, func(b benchmark) bool { return b.byInterest != 0 }) {
		return true
	}
	grid, err := processes.Market{Rates: f.market.Rates, RateCorrelation: f.market.RateCorrelation}.Grid(f.period, len(f.interest))
	for k := 0; k < len(f.interest) && err == nil; k++ {
		law, normal := grid.NormalInterest(k)
		// A random rate links the periods, so credited top-ups do not multiply out.
		if !normal || f.topUp == Credited && k > 0 && (law.BySector != 0 || law.ByOther != 0) {
			return false
		}
		law.Mean = math.FMA(shift, f.period, law.Mean)
		f.interest[k] = law
	}
	return err == nil
}

func followsSector(floors []benchmark) bool {
	return slices.ContainsFunc(floors, func(b benchmark) bool { return b.bySector != 0 })
}

// values are the premiums by fund. An error completes the phrase "guarantee NAME ...".
func (f formula) values(ctx context.Context) (byFund []float64, err error) {
	exposures, sectorExposure := f.market.JumpExposures()
	for i, fund := range f.market.Funds {
		var value, onePeriod float64
		credited := 1.0
		for k, law := range f.interest {
			if k == 0 || law != f.interest[k-1] {
				if err := ctx.Err(); err != nil {
					return nil, fmt.Errorf("was not priced: %w", err)
				}
				onePeriod = f.periodValue(fund, law, exposures[i], sectorExposure)
			}
			value = math.FMA(f.amounts[k]*credited, onePeriod, value)
			if f.topUp == Credited {
				credited *= 1 + onePeriod
			}
		}
		if !(value < 1e100) {
			return nil, fmt.Errorf("on fund %q is worth over 1e100 times its assets; want fewer years, or lower growth or volatility", fund.Name)
		}
		byFund = append(byFund, value)
	}
	return byFund, nil
}

// A jumping amount is a lognormal, times exp(exposure times the period's jumps, less a drift).
type jumping struct {
	lognormal
	exposure, drift float64
}

// given returns the amount when there are n jumps, times the chance of that.
func (a jumping) given(j processes.Jumps, n, logChance float64) lognormal {
	deviation := a.exposure * j.Volatility
	a.loading[3] = deviation * math.Sqrt(n)
	a.mean *= vec.Exp(math.FMA(n, math.FMA(deviation, deviation/2, a.exposure*j.Mean), logChance-a.drift))
	return a.lognormal
}

// periodValue is one period's premium per unit of the fund's expected discounted value at
// its start. The four normals are the sector's shock, the fund's own, the rest of the
// interest, and the size of the jumps.
func (f formula) periodValue(fund processes.Fund, interest processes.NormalInterest, exposure, sectorExposure float64) float64 {
	sector, jumps := f.market.Sector.Volatility*math.Sqrt(f.period), f.market.Jumps
	// Weighting paths by the fund's opening value shifts the rate that they share.
	meanInterest := math.FMA(fund.Volatility*fund.Correlation, interest.EarlierCovariance, interest.Mean)
	floorAt := func(b benchmark) jumping {
		l := loading{math.FMA(b.bySector, sector, -b.byInterest*interest.BySector), 0, float64(-b.byInterest * interest.ByOther)}
		convexity := float64((l.dot(l) - float64(b.bySector*float64(sector*sector))) / 2)
		return jumping{lognormal{vec.Exp(math.FMA(-b.byInterest, meanInterest, b.base) + convexity), l},
			b.bySector * sectorExposure, float64(b.bySector * jumps.Drift(sectorExposure) * f.period)}
	}
	x, y := floorAt(f.floors[0]), floorAt(f.floors[len(f.floors)-1])
	closing := jumping{Asset{Spot: 1, Volatility: fund.Volatility}.at(f.period, fund.Correlation), exposure, float64(jumps.Drift(exposure) * f.period)}
	if jumps.Intensity == 0 {
		return exchangeForLesser(x.lognormal, y.lognormal, closing.lognormal)
	}
	// Merton's series. No term is above its floor's mean, and those rise once and then fall.
	expected, value, last := float64(jumps.Intensity*f.period), 0.0, 0.0
	for n, logChance := 0.0, -expected; ; n, logChance = n+1, logChance+vec.Log(expected/(n+1)) {
		floor := x.given(jumps, n, logChance)
		if n > expected && !(floor.mean > last) && !(floor.mean > 1e-18*x.mean) {
			return value
		}
		value, last = value+exchangeForLesser(floor, y.given(jumps, n, logChance), closing.given(jumps, n, logChance)), floor.mean
	}
}
