package main

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// peerTolerance is in standard errors. A run makes some hundreds of comparisons, and
// would fail by chance about once in a hundred at 4.
const peerTolerance = 5

// A reference is what Halley found.
type reference struct {
	Run struct {
		Paths    int
		Scenario json.RawMessage
	}
	Tables struct {
		Percentiles []percentile
		Calibration json.RawMessage
	}
	totals []total
}

type percentile struct {
	Quantity, Guarantee string
	Year                int
	Percentile, Value   float64
}

// name is the guarantee's, or else the quantity's with any year.
func (p percentile) name() string {
	switch {
	case p.Guarantee != "":
		return p.Guarantee
	case p.Year != 0:
		return fmt.Sprint(p.Quantity, " in ", p.Year)
	}
	return p.Quantity
}

func meanOf(samples []float64) estimate {
	mean, deviation := stat.MeanStdDev(samples, nil)
	return estimate{mean, stat.StdErr(deviation, float64(len(samples)))}
}

// check compares a peer's paths with each of Halley's percentiles, and with its premiums.
// Premiums alone would not show a peer that had the funds' correlations wrong.
func (r reference) check(quantities []string, samples [][]float64, paths int) error {
	if len(samples) != len(quantities) || slices.ContainsFunc(samples, func(s []float64) bool { return len(s) != paths }) {
		return fmt.Errorf("its answer is not %d paths of each of %q", paths, quantities)
	}
	for i, name := range quantities {
		mean := meanOf(samples[i])
		if math.IsNaN(mean.StdError) {
			return fmt.Errorf("%s is not finite on every path", name)
		}
		for _, t := range r.totals {
			if t.Guarantee == name && !(math.Abs(t.Value-mean.Value) <= peerTolerance*math.Hypot(t.StdError, mean.StdError)) {
				return fmt.Errorf("the premium of %s is %v, and Halley's %v", name, mean, t.estimate)
			}
		}
		if err := r.checkPercentiles(name, samples[i]); err != nil {
			return err
		}
	}
	return nil
}

// checkPercentiles counts the paths below each of Halley's percentiles, since that share's
// error is binomial whatever the distribution. Paths that tie with it may count either way.
func (r reference) checkPercentiles(name string, samples []float64) error {
	const rounding = 1e-12
	rows := slices.DeleteFunc(slices.Clone(r.Tables.Percentiles), func(p percentile) bool { return p.name() != name })
	if len(rows) == 0 {
		return fmt.Errorf("there are no percentiles of %s in Halley's result", name)
	}
	n := float64(len(samples))
	for _, row := range rows {
		var below, upTo float64
		for _, x := range samples {
			if x < row.Value-rounding {
				below++
			}
			if x <= row.Value+rounding {
				upTo++
			}
		}
		p := row.Percentile / 100
		margin := peerTolerance * math.Sqrt(p*(1-p)*(1/n+1/float64(r.Run.Paths)))
		if !(below/n <= p+margin && upTo/n >= p-margin) {
			return fmt.Errorf("%.2f%% of its paths have %s below %v, which is Halley's percentile %v", 100*below/n, name, row.Value, row.Percentile)
		}
	}
	return nil
}
