// Package limits states once what values and sizes the models accept. The model
// packages enforce them for Go callers, and the scenario reader for files, where
// it can also say which line is at fault.
package limits

import (
	"fmt"
	"math"
)

// A Range is an interval of finite numbers.
type Range struct {
	Min, Max float64
	AboveMin bool // Min itself is left out
	Percent  bool // people think of the value as a percentage
}

// Ranges of the models' parameters. Times are in years.
var (
	Finite       = Range{Min: -math.MaxFloat64, Max: math.MaxFloat64}
	Amount       = Range{Max: 1e30}
	Assets       = Range{Max: 1e30, AboveMin: true}
	Rate         = Range{Min: -0.5, Max: 1, Percent: true}
	Return       = Range{Min: -1, Max: 1, AboveMin: true, Percent: true}
	Share        = Range{Max: 1, Percent: true}
	Volatility   = Range{Max: 5, Percent: true}
	Correlation  = Range{Min: -1, Max: 1}
	Speed        = Range{Max: 50}
	Years        = Range{Max: 200, AboveMin: true}
	Expiry       = Range{Max: 200}
	Maturity     = Range{Max: 1000, AboveMin: true}
	Signed       = Range{Min: -1e30, Max: 1e30}
	Coefficient  = Range{Min: -1e12, Max: 1e12}
	Fertility    = Range{Max: 15}
	Change       = Range{Min: -1, Max: 10, AboveMin: true, Percent: true}
	Age          = Range{Max: MaxAge}
	Valuation    = Range{Min: -0.2, Max: 0.5, Percent: true}
	Norm         = Range{Max: 0.1, Percent: true}
	Flow         = Range{Min: 1e-30, Max: 1e30}
	Replacement  = Range{Max: 3, Percent: true}
	RateChange   = Range{Min: -0.5, Max: 0.5, Percent: true}
	AgeChange    = Range{Min: -15, Max: 15}
	BoysPerGirl  = Range{Min: 0.5, Max: 2}
	MostOf       = Range{Max: 0.9, Percent: true} // a share that must leave something
	CalendarYear = Range{Max: 9999}
	Percentile   = Range{Max: 100}

	JumpIntensity  = Range{Max: 50}
	JumpMean       = Range{Min: -1, Max: 0.5, Percent: true}
	JumpVolatility = Range{Max: 0.5, Percent: true}
	JumpExposure   = Range{Min: -2, Max: 2}
)

// Sizes.
const (
	Funds      = 5000
	Guarantees = 100
	// FundGuarantees bounds funds times guarantees, at up to 4 KB each per worker.
	FundGuarantees = 20_000
	// FundMonths bounds funds times the months of all statutory windows, at 2 KB each per worker.
	FundMonths = 50_000
	// GuaranteeYears bounds the real-world view, whose percentiles take 1 MB for each.
	GuaranteeYears  = 1000
	CorrelatedFunds = 500
	Steps           = 75_000
	MaxAge          = 130
	Lags            = 12
	Equations       = 64
	Bonds           = 10_000
	Members         = 500_000
	Reforms         = 20
)

// Holds is false for NaN.
func (r Range) Holds(x float64) bool {
	return x <= r.Max && (x > r.Min || x == r.Min && !r.AboveMin)
}

// String completes the phrase "want ...".
func (r Range) String() string {
	if r == Finite {
		return "a finite number"
	}
	show := func(x float64) string {
		if r.Percent && x != 0 {
			return fmt.Sprintf("%g%%", 100*x)
		}
		return fmt.Sprintf("%g", x)
	}
	if r.AboveMin {
		return fmt.Sprintf("a number above %s and at most %s", show(r.Min), show(r.Max))
	}
	return fmt.Sprintf("a number from %s to %s", show(r.Min), show(r.Max))
}

// Check names the field, the value and the rule.
func (r Range) Check(field string, x float64) error {
	if r.Holds(x) {
		return nil
	}
	return fmt.Errorf("%s is %v; want %v", field, x, r)
}

// Periods returns how many periods make up the years, both positive. A period
// written to seven digits, as 0.08333333 for a month, is close enough.
func Periods(years, period float64) (int, error) {
	ratio := years / period
	whole := math.Round(ratio)
	switch {
	case whole > Steps:
		return 0, fmt.Errorf("%v years have %v periods of %v; want at most %d", years, whole, period, Steps)
	case math.Abs(ratio-whole) > 1e-6*ratio:
		return 0, fmt.Errorf("years is %v and period is %v; want a whole number of periods (a month is 1/12)", years, period)
	}
	return int(whole), nil
}
