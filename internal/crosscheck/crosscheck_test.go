package crosscheck

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/halley-risk/halley/sim"
)

func TestThresholdGrowsWithTheRows(t *testing.T) {
	for _, rows := range []int{1, 66, 500_000} {
		if got := 2 * float64(rows) * distuv.UnitNormal.CDF(-float64(For(rows))); math.Abs(got/falseAlarms-1) > 1e-4 { // Erfcinv's accuracy far out
			t.Errorf("%d rows: a false alarm has a chance of %v", rows, got)
		}
	}
}

func TestVerdicts(t *testing.T) {
	usual := sim.Summary{Paths: 1e6, NonZero: 4e5, Mean: 1, StdError: 0.01, MeanSkewness: 0.002}
	with := func(change func(*sim.Summary)) sim.Summary {
		s := usual
		change(&s)
		return s
	}
	constant := with(func(s *sim.Summary) { s.StdError, s.MeanSkewness = 1e-18, 0.9 })
	for name, c := range map[string]struct {
		row  Row
		want Verdict
	}{
		"5 errors":              {Row{Estimate: usual, Expected: 1.05}, Agrees},
		"6 errors above":        {Row{Estimate: usual, Expected: 0.94}, Disagrees},
		"6 errors below":        {Row{Estimate: usual, Expected: 1.06}, Disagrees},
		"a known bias":          {Row{Estimate: usual, Expected: 1.06, Allowance: 0.01}, Agrees},
		"no number":             {Row{Estimate: usual, Expected: math.NaN()}, Disagrees},
		"99 paths pay":          {Row{Estimate: with(func(s *sim.Summary) { s.NonZero = 99 }), Expected: 2}, TooRare},
		"one path dominates":    {Row{Estimate: with(func(s *sim.Summary) { s.MeanSkewness = 0.8 }), Expected: 2}, TooSkewed},
		"an unsampled tail":     {Row{Estimate: usual, Expected: 2, LogDeviation: 3}, TooSkewed},
		"too high for a tail":   {Row{Estimate: usual, Expected: 0.9, LogDeviation: 3}, Disagrees},
		"too low for rarity":    {Row{Estimate: sim.Summary{Paths: 1e6}, Expected: 0.05, Cap: 1}, Disagrees},
		"low enough to be rare": {Row{Estimate: sim.Summary{Paths: 1e6}, Expected: 1e-6, Cap: 1}, TooRare},
		"stuck on every path":   {Row{Estimate: constant, Expected: 1 - 1e-6, Sticky: true}, TooRare},
		"a constant, rounded":   {Row{Estimate: constant, Expected: 1 + 1e-14}, Agrees},
		"a constant that errs":  {Row{Estimate: constant, Expected: 1 + 1e-8}, Disagrees},
	} {
		if got := For(66).Judge(c.row); got != c.want {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

// A cash fund that always pays the same, beside a fund that never paid, gives an
// average with no standard error and a small gap.
func TestAnAverageIsNotBlamedForItsUncheckedParts(t *testing.T) {
	cash := Part{Row{Estimate: sim.Summary{Paths: 1e4, NonZero: 1e4, Mean: 0.01}, Expected: 0.01}, 0.5, Agrees}
	rare := Part{Row{Estimate: sim.Summary{Paths: 1e4}, Expected: 1e-7}, 0.5, TooRare}
	average := Row{Estimate: sim.Summary{Paths: 1e4, NonZero: 1e4, Mean: 0.005}, Expected: 0.005 + 5e-8}
	if got := For(3).JudgeAverage(average, []Part{cash, rare}); got != TooRare {
		t.Errorf("got %v", got)
	}
	if got := For(3).JudgeAverage(average, []Part{rare, rare}); got != TooRare {
		t.Errorf("with no checked part: %v", got)
	}
	if got := For(3).JudgeAverage(Row{Estimate: average.Estimate, Expected: 0.005}, []Part{cash, rare}); got != Agrees {
		t.Errorf("with no gap: %v", got)
	}
	average.Expected += 1e-7
	if got := For(3).JudgeAverage(average, []Part{cash, rare}); got != Disagrees {
		t.Errorf("with a larger gap: %v", got)
	}
}

func summaryOf(paths int64, paying []float64) sim.Summary {
	var s1, s2, s3 float64
	for _, x := range paying {
		s1, s2, s3 = s1+x, s2+x*x, s3+x*x*x
	}
	n := float64(paths)
	mean := s1 / n
	squares, cubes := s2-mean*s1, s3-3*mean*s2+2*mean*mean*s1
	return sim.Summary{
		Paths: paths, NonZero: int64(len(paying)), Mean: mean,
		StdError: math.Sqrt(squares / (n - 1) / n), MeanSkewness: cubes / math.Pow(squares, 1.5),
	}
}

// A payoff far out of the money is a Poisson number of exponential payments.
// Alarms come from samples that are low, so importance sampling scales down both
// the number and the size, and measures chances far too small to count directly.
func TestRarePayoffsRaiseNoMoreFalseAlarmsThanPromised(t *testing.T) {
	const paths, trials, rows = 1e9, 6000, 66
	r, threshold := rand.New(rand.NewPCG(1, 1)), For(rows)
	for _, expected := range []float64{120, 170, 250, 600, 2500} {
		scale := 1 - float64(threshold)/math.Sqrt(2*expected)
		var alarms, naiveAlarms float64
		var paying []float64
		for range trials {
			paying = paying[:0]
			for range int(distuv.Poisson{Lambda: expected * scale, Src: r}.Rand()) {
				paying = append(paying, scale*r.ExpFloat64())
			}
			row := Row{Estimate: summaryOf(paths, paying), Expected: expected / paths}
			weight := math.Exp(row.Estimate.Mean*paths*(1/scale-1)-expected*(1-scale)) / trials
			if threshold.Judge(row) == Disagrees {
				alarms += weight
			}
			if math.Abs(row.Score()) > float64(threshold) {
				naiveAlarms += weight
			}
		}
		t.Logf("%v paying paths: %.1e false alarms a run, against %.1e with no allowance for skew", expected, alarms*rows, naiveAlarms*rows)
		if alarms*rows > falseAlarms/2 || naiveAlarms < alarms {
			t.Errorf("%v paying paths: %.1e false alarms a run", expected, alarms*rows)
		}
	}
}

// At the most skewed lognormal that is still judged, and at a threshold loose
// enough for alarms to be counted.
func TestHeavyTailsRaiseNoMoreFalseAlarmsThanPromised(t *testing.T) {
	const chance, trials = 1e-3, 8000
	r := rand.New(rand.NewPCG(2, 2))
	for _, paths := range []int64{100, 4000} {
		deviation := -0.999 * distuv.UnitNormal.Quantile(minRemotePaths/float64(paths)) / 2
		values, verdicts := make([]float64, paths), map[Verdict]float64{}
		for range trials {
			for i := range values {
				values[i] = math.Exp(deviation * (r.NormFloat64() - deviation/2))
			}
			verdicts[thresholdAt(chance).Judge(Row{Estimate: summaryOf(paths, values), Expected: 1, Cap: 1, LogDeviation: deviation})]++
		}
		t.Logf("%d paths: %v", paths, verdicts)
		if verdicts[Disagrees] > chance*trials || verdicts[Agrees] < trials/2 {
			t.Errorf("%d paths: %v", paths, verdicts)
		}
	}
}
