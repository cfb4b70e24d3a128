// Package crosscheck decides whether simulated estimates agree with their closed
// forms. docs/methods.md explains the rule.
package crosscheck

import (
	"math"

	"github.com/halley-risk/halley/sim"
)

const (
	// falseAlarms is the chance per run that a threshold is set for: half of the
	// promised 1 in 100,000, as the errors are only close to normal.
	falseAlarms = 5e-6
	// A row is judged only if this many paths are not 0, and the estimate's
	// skewness is within maxSkewness.
	minPaying   = 100
	maxSkewness = 0.25
	// A lognormal's variance comes from shocks near twice its log deviation. A
	// standard error is trusted only if this many paths should get that far.
	minRemotePaths = 10
)

// A Verdict is the outcome for one row.
type Verdict int

// The verdicts.
const (
	Agrees Verdict = iota
	Disagrees
	TooRare   // not checked: too few paths pay
	TooSkewed // not checked: a few paths dominate
)

// Checked reports whether the row could be judged.
func (v Verdict) Checked() bool { return v == Agrees || v == Disagrees }

func (v Verdict) String() string {
	return [...]string{"agrees", "DISAGREES", "not checked: too few paths", "not checked: too skewed"}[v]
}

// A Row is an estimate and what it should be.
type Row struct {
	Estimate sim.Summary
	Expected float64
	// LogDeviation is the standard deviation of the logarithm of any lognormal
	// factor in the output. A sample cannot show the tail that it missed.
	LogDeviation float64
	// Allowance is a gap known not to be an error, such as a scheme's bias.
	Allowance float64
}

// rounding covers sums over the most steps that a run may have.
func (r Row) rounding() float64 { return 1e-13 + float64(1e-10*math.Abs(r.Expected)) }

// Score returns the gap in standard errors, or NaN if the error is unknown or is
// only rounding.
func (r Row) Score() float64 {
	if e := r.Estimate.StdError; e > r.rounding() && !math.IsInf(e, 0) {
		return (r.Estimate.Mean - r.Expected) / e
	}
	return math.NaN()
}

// A Threshold is the gap, in standard errors, that a normal error may reach.
type Threshold float64

// For returns the threshold for a run of so many rows, by Bonferroni's bound,
// which holds however the rows depend on each other.
func For(rows int) Threshold { return thresholdAt(falseAlarms / float64(max(rows, 1))) }

func thresholdAt(chance float64) Threshold { return Threshold(math.Sqrt2 * math.Erfcinv(chance)) }

// Judge gives the verdict on one row.
func (t Threshold) Judge(r Row) Verdict {
	e := r.Estimate
	gap := math.Abs(e.Mean-r.Expected) - r.rounding()
	skewness := math.Abs(e.MeanSkewness)
	if e.StdError <= r.rounding() {
		skewness = 0 // the shape of rounding errors means nothing
	}
	switch {
	case e.NonZero < minPaying:
		return TooRare
	case skewness > maxSkewness || float64(e.Paths)*math.Erfc(math.Sqrt2*r.LogDeviation)/2 < minRemotePaths:
		return TooSkewed
	}
	// A sample that misses large payments has both a low mean and a low standard
	// error. Widen by twice Cornish and Fisher's term for that, and by Student's
	// for a small sample, counting an antithetic pair as one.
	z := float64(t)
	limit := z + skewness*math.FMA(2*z, z, 1)/3 + z*math.FMA(z, z, 1)/(2*float64(e.NonZero))
	if gap <= math.FMA(limit, e.StdError, r.Allowance) {
		return Agrees
	}
	return Disagrees
}

// A Part is a row that has a weight in an average of rows.
type Part struct {
	Row
	Weight  float64
	Verdict Verdict
}

// JudgeAverage gives the verdict on a weighted average of judged rows. Parts that
// could not be checked are not held against it: their errors need not show in
// its standard error.
func (t Threshold) JudgeAverage(r Row, parts []Part) Verdict {
	checked := false
	for _, p := range parts {
		if p.Verdict.Checked() {
			checked = true
		} else {
			r.Allowance += float64(p.Weight * math.Abs(p.Estimate.Mean-p.Expected))
		}
	}
	if !checked {
		return parts[0].Verdict
	}
	return t.Judge(r)
}
