package processes

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
)

// An Estimate is a fitted parameter. Both fields are NaN if the history cannot give it.
type Estimate struct{ Value, StdError float64 }

// A FundHistory has a fund's unit value at evenly spaced dates, and NaN at those
// when it did not exist.
type FundHistory struct {
	Name   string
	Values []float64
	Assets []float64 // at the same dates; nil in every fund for equal weights
}

// A FundFit has yearly figures of a fund's log returns. Their standard errors allow for
// fat tails, but not for returns that depend on each other.
type FundFit struct {
	Returns     int // how many the history has; the estimates need 3
	Volatility  Estimate
	Correlation Estimate // with the sector
	// MeanReturn is the continuously compounded drift: the mean log return plus half the variance.
	MeanReturn Estimate
	// TrackingError is the volatility of the difference from the sector.
	TrackingError Estimate
	// SectorVolatility is the sector's over the dates that this fund has.
	SectorVolatility float64
}

// ScaledTo returns the fund's volatility and correlation in a sector of another volatility, keeping
// its slope on the sector and the risk that is its own. This puts a fund with a short history
// on the footing of the others.
func (f FundFit) ScaledTo(sectorVolatility float64) (volatility, correlation float64) {
	s, rho := f.Volatility.Value, f.Correlation.Value
	if sectorVolatility == f.SectorVolatility || f.SectorVolatility == 0 || s == 0 {
		return s, rho
	}
	common := rho * s * sectorVolatility / f.SectorVolatility
	volatility = math.Hypot(common, s*math.Sqrt((1-rho)*(1+rho)))
	return volatility, common / max(volatility, math.SmallestNonzeroFloat64)
}

// FitSector fits each fund over the dates that it has. The sector's return is the average
// of the simple returns of the funds that exist throughout a step, weighted by opening assets.
func FitSector(history []FundHistory, step float64) (funds []FundFit, sector FundFit, err error) {
	if err := limits.Years.Check("the step", step); err != nil {
		return nil, sector, err
	}
	average, err := SectorGrowth(history)
	if err != nil {
		return nil, sector, err
	}
	for _, f := range history {
		growth := make([]float64, len(average))
		for t := range growth {
			growth[t] = f.Values[t+1] / f.Values[t]
		}
		funds = append(funds, fitFund(growth, average, step))
	}
	return funds, fitFund(average, average, step), nil
}

// SectorGrowth is 1 plus the sector's return in each step, as FitSector takes it. It is
// NaN for a step with no fund.
func SectorGrowth(history []FundHistory) ([]float64, error) {
	if err := checkHistories(history); err != nil {
		return nil, err
	}
	growth := make([]float64, max(len(history[0].Values)-1, 0))
	for t := range growth {
		var weights float64
		for _, f := range history {
			if own, weight := f.Values[t+1]/f.Values[t], f.weight(t); !math.IsNaN(own) {
				growth[t], weights = math.FMA(weight, own, growth[t]), weights+weight
			}
		}
		growth[t] /= weights
	}
	return growth, nil
}

func (f FundHistory) weight(date int) float64 {
	if f.Assets == nil {
		return 1
	}
	return f.Assets[date]
}

func checkHistories(history []FundHistory) error {
	if len(history) == 0 {
		return errors.New("there are no funds; want at least one")
	}
	for _, f := range history {
		if len(f.Values) != len(history[0].Values) || (f.Assets == nil) != (history[0].Assets == nil) || f.Assets != nil && len(f.Assets) != len(f.Values) {
			return fmt.Errorf("fund %q has %d values and %d assets; want as many of each as the first fund", f.Name, len(f.Values), len(f.Assets))
		}
		for t, value := range f.Values {
			if !math.IsNaN(value) && !(limits.Flow.Holds(value) && limits.Assets.Holds(f.weight(t))) {
				return fmt.Errorf("fund %q has a unit value of %v and assets of %v at date %d; want both above 0", f.Name, value, f.weight(t), t)
			}
		}
	}
	return nil
}

func fitFund(growths, sector []float64, step float64) FundFit {
	var own, common, apart []float64
	for t, growth := range growths {
		if !math.IsNaN(growth) {
			x, y := vec.Log(growth), vec.Log(sector[t])
			own, common, apart = append(own, x), append(common, y), append(apart, x-y)
		}
	}
	if none := (Estimate{math.NaN(), math.NaN()}); len(own) < 3 {
		return FundFit{len(own), none, none, none, none, math.NaN()}
	}
	fit := FundFit{Returns: len(own), Volatility: volatilityOf(own, step), Correlation: correlationOf(own, common), TrackingError: volatilityOf(apart, step)}
	s := fit.Volatility.Value
	fit.SectorVolatility = volatilityOf(common, step).Value
	fit.MeanReturn = Estimate{math.FMA(s, s/2, stat.Mean(own, nil)/step), s / math.Sqrt(float64(len(own))*step)}
	return fit
}

func volatilityOf(returns []float64, step float64) Estimate {
	n, deviation := float64(len(returns)), stat.StdDev(returns, nil)
	if deviation == 0 {
		return Estimate{}
	}
	kurtosis, volatility := stat.Moment(4, returns, nil)/math.Pow(stat.Moment(2, returns, nil), 2), deviation/math.Sqrt(step)
	return Estimate{volatility, volatility * math.Sqrt((kurtosis-(n-3)/(n-1))/(4*n))}
}

// correlationOf is 0 for a series that never moves. Its error is that of the mean of each
// pair's influence.
func correlationOf(x, y []float64) Estimate {
	meanX, deviationX := stat.PopMeanStdDev(x, nil)
	meanY, deviationY := stat.PopMeanStdDev(y, nil)
	if deviationX == 0 || deviationY == 0 {
		return Estimate{}
	}
	rho, influence := min(max(stat.Correlation(x, y, nil), -1), 1), make([]float64, len(x))
	for i := range x {
		a, b := (x[i]-meanX)/deviationX, (y[i]-meanY)/deviationY
		influence[i] = math.FMA(-rho/2, math.FMA(a, a, b*b), a*b)
	}
	return Estimate{rho, stat.StdDev(influence, nil) / math.Sqrt(float64(len(x)-2))}
}
