package pricing

import (
	"math"

	"github.com/halley-risk/halley/internal/vec"
	"github.com/halley-risk/halley/processes"
)

// A MonthlyTest is one fund's, at one month's end in a history. Returns are yearly effective, over the window.
type MonthlyTest struct {
	Month                       int     // a position in the history
	Return, SectorReturn, Floor float64 // Return is before this month's top-up, and with the earlier ones
	// TopUp is a share of the fund, and FromGuarantor the part of it that the reserve did not cover.
	TopUp, FromGuarantor float64
}

// Replay applies the rule to a history of month-end unit values, and returns each fund's
// tests. A fund is tested once it has a whole window with no gap. The sector is that of
// [processes.SectorGrowth].
func (s Statutory) Replay(history []processes.FundHistory) ([][]MonthlyTest, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	sector, err := processes.SectorGrowth(history)
	if err != nil {
		return nil, err
	}
	tests, years := make([][]MonthlyTest, len(history)), float64(s.WindowMonths)/12
	for i, f := range history {
		var values, index []float64 // since the last gap: the unit value with its top-ups, and the sector's log
		var reserve float64
		for month, average := range sector {
			growth := f.Values[month+1] / f.Values[month]
			if math.IsNaN(growth) {
				values = nil
				continue
			}
			if values == nil {
				values, index = []float64{1}, []float64{0}
			}
			last := len(values) - 1
			if s.refills(last) {
				reserve = s.Reserve
			}
			values, index = append(values, values[last]*growth), append(index, index[last]+vec.Log(average))
			start := last + 1 - s.WindowMonths
			if start < 0 {
				continue
			}
			own := vec.Log(values[last+1] / values[start])
			t := MonthlyTest{Month: month + 1, Return: vec.Expm1(own / years), SectorReturn: vec.Expm1((index[last+1] - index[start]) / years)}
			t.Floor = s.floor(t.SectorReturn)
			t.TopUp = max(vec.Expm1(math.FMA(years, vec.Log(max(1+t.Floor, leastGrowth)), -own)), 0)
			t.FromGuarantor, reserve = max(t.TopUp-reserve, 0), max(reserve-t.TopUp, 0)/(1+t.TopUp)
			values[last+1] *= 1 + t.TopUp
			tests[i] = append(tests[i], t)
		}
	}
	return tests, nil
}

func (s Statutory) floor(average float64) float64 {
	floor := min(average-s.Spread, s.share()*average, s.cap())
	if s.Absolute {
		return min(floor, (2-s.share())*average)
	}
	return floor
}
