package notional

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
)

// A ContributionYear is one year of the history behind a contribution asset.
type ContributionYear struct {
	Year                                        int
	Contributions, PriceIndex, TurnoverDuration float64
}

// An Asset is a contribution asset: contributions times turnover duration.
type Asset struct {
	Year int
	// Value follows the rules of 2008. Contributions is the mean of the last three
	// years' brought up to date, and TurnoverDuration the median of the three before.
	Value, Contributions, TurnoverDuration float64
	// Unsmoothed follows the later rules: this year's contributions times last
	// year's duration.
	Unsmoothed float64
}

// ContributionAsset values the last of four or more consecutive years. It does
// not read that year's own turnover duration.
func ContributionAsset(history []ContributionYear) (Asset, error) {
	if len(history) < 4 {
		return Asset{}, fmt.Errorf("there are %d years of contributions; want at least 4", len(history))
	}
	years := history[len(history)-4:]
	var durations []float64
	for i, y := range years {
		err := cmp.Or(limits.Flow.Check("contributions", y.Contributions), limits.Flow.Check("the price index", y.PriceIndex))
		if i > 0 && y.Year != years[i-1].Year+1 {
			return Asset{}, fmt.Errorf("in the contributions, %d follows %d; want every year once, in order", y.Year, years[i-1].Year)
		}
		if i < 3 {
			durations, err = append(durations, y.TurnoverDuration), cmp.Or(err, limits.Years.Check("the turnover duration", y.TurnoverDuration))
		}
		if err != nil {
			return Asset{}, fmt.Errorf("year %d: %w", y.Year, err)
		}
	}
	slices.Sort(durations)
	first, last, now := years[0], years[2], years[3]
	realGrowth := vec.Exp(vec.Log(now.Contributions/first.Contributions*first.PriceIndex/now.PriceIndex) / 3)
	smoothed := (years[1].Contributions + last.Contributions + now.Contributions) / 3 * realGrowth * now.PriceIndex / last.PriceIndex
	return Asset{now.Year, smoothed * durations[1], smoothed, durations[1], now.Contributions * last.TurnoverDuration}, nil
}
