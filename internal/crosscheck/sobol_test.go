package crosscheck

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/halley-risk/halley/sim"
)

func TestStudentsBoundHoldsAndIsTight(t *testing.T) {
	for _, z := range []float64{2, 4.6, 5.4, 6.8} {
		got, want := distuv.StudentsT{Sigma: 1, Nu: 31}.CDF(-student(z, 31)), distuv.UnitNormal.CDF(-z)
		if got > want || got < 0.8*want {
			t.Errorf("z = %v: a chance of %v, want %v or a little less", z, got, want)
		}
	}
}

func TestVerdictsUnderSobol(t *testing.T) {
	for _, c := range []struct {
		errors, skewness float64
		want             Verdict
	}{{15, 0, Agrees}, {25, 0, Disagrees}, {-25, 0, Disagrees}, {25, 0.5, Agrees}, {60, 0.9, TooSkewed}} {
		e := sim.Summary{Paths: 1e6, NonZero: 1e6, Mean: 1, StdError: 1e-4, StdDev: 1, MeanSkewness: c.skewness, Scrambles: 32}
		if got := For(66).Judge(Row{Estimate: e, Expected: 1 + c.errors*e.StdError}); got != c.want {
			t.Errorf("%+v: %v", c, got)
		}
	}
}

// The worst case for scrambles is a lognormal of one draw, where each has a point in
// every stratum and nearly all its error comes from the last few. Alarms come when no
// scramble goes far into the top stratum, so importance sampling holds them back.
func TestScramblesRaiseNoMoreFalseAlarmsThanPromised(t *testing.T) {
	const scrambles, strata, trials, rows = 32, 3, 10_000, 66
	r, normal := rand.New(rand.NewPCG(3, 3)), distuv.UnitNormal
	for _, points := range []float64{128, 1 << 15, 1 << 25} {
		paths := scrambles * points
		for _, share := range []float64{0.1, 0.5, 0.999} { // of the largest deviation that is judged
			s := -share * normal.Quantile(minRemotePaths/paths) / 2
			row := Row{Expected: normal.CDF(s + normal.Quantile(strata/points)), LogDeviation: s}
			var alarms, studentAlarms float64
			for range trials {
				tilt := 2 + 2*share
				means, weight := make([]float64, scrambles), 1.0/trials
				for i := range means {
					for stratum := range strata {
						u := r.Float64()
						if stratum == 0 {
							u = math.Pow(u, 1/tilt)
							weight /= tilt * math.Pow(u, tilt-1)
						}
						means[i] += math.Exp(-s*normal.Quantile((float64(stratum)+u)/points)-s*s/2) / points
					}
				}
				e := &row.Estimate
				*e = summaryOf(scrambles, means)
				// A sample that misses the tail also has a low deviation: take half.
				e.Paths, e.NonZero, e.Scrambles, e.StdDev = int64(paths), int64(paths), scrambles, math.Sqrt(math.Expm1(s*s))/2
				if For(rows).Judge(row) == Disagrees {
					alarms += weight * rows
				}
				if math.Abs(row.Score()) > student(float64(For(rows)), scrambles-1) {
					studentAlarms += weight * rows
				}
			}
			t.Logf("%v paths, deviation %.2f: %.1e false alarms a run, against %.1e by Student's t alone", paths, s, alarms, studentAlarms)
			if alarms > falseAlarms || studentAlarms < falseAlarms {
				t.Errorf("%v paths, deviation %.2f: %.1e false alarms a run", paths, s, alarms)
			}
		}
	}
}
