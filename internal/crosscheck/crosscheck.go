// Package crosscheck decides whether simulated estimates agree with their closed
// forms. docs/methods.md explains the rule.
package crosscheck

import (
	"math"

	"github.com/halley-risk/halley/internal/vec"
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
	// A scramble's error comes largely from its one most extreme path, so it stays
	// skewed however long the run is, and a few dozen scrambles cannot tell how much.
	// Their mean is taken to be at least this skewed, more for each unit of log
	// deviation, and is doubted only if one scramble dominates.
	minScrambledSkewness, skewnessByDeviation = 0.25, 0.08
	maxScrambledSkewness                      = 0.8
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
	// The output is at most a lognormal amount with the mean Cap, whose logarithm has
	// the standard deviation LogDeviation. A sample cannot show the tail that it
	// missed. A Cap of 0 is unknown.
	Cap, LogDeviation float64
	// Sticky marks an output that may be the same on all but a very few paths.
	Sticky bool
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

// Doubt returns why the estimate's standard error cannot be trusted, if it cannot.
// It does not use Expected.
func (r Row) Doubt() (reason Verdict, doubtful bool) {
	e := r.Estimate
	if e.NonZero < minPaying {
		return TooRare, true
	}
	mostSkewed := maxSkewness
	if e.Scrambles > 0 {
		mostSkewed = maxScrambledSkewness
	}
	return TooSkewed, math.Abs(r.skewness()) > mostSkewed || float64(e.Paths)*math.Erfc(math.Sqrt2*r.LogDeviation)/2 < minRemotePaths
}

// skewness is 0 for a constant, as the shape of rounding errors means nothing.
func (r Row) skewness() float64 {
	if r.Estimate.StdError <= r.rounding() {
		return 0
	}
	return r.Estimate.MeanSkewness
}

// reach is the largest gap that chance explains.
func (t Threshold) reach(r Row) float64 {
	e, z, skewness := r.Estimate, float64(t), math.Abs(r.skewness())
	if e.Scrambles > 0 {
		// The last term allows a path in each scramble to have missed something.
		z = student(z, e.Scrambles-1)
		skewness = max(skewness, math.FMA(skewnessByDeviation, r.LogDeviation, minScrambledSkewness))
		limit := math.FMA(skewness, math.FMA(z, z, 0.5), z)
		return math.FMA(limit, e.StdError, e.StdDev*float64(e.Scrambles)/float64(e.Paths))
	}
	// A sample that misses large payments has both a low mean and a low standard
	// error. Widen by thrice Cornish and Fisher's term for that, and by Student's
	// for a small sample, counting an antithetic pair as one.
	limit := math.FMA(skewness, math.FMA(z, z, 0.5), z) + z*math.FMA(z, z, 1)/(2*float64(max(e.NonZero, 1)))
	return limit * e.StdError
}

// student returns a value that Student's t passes no more often than a normal
// passes z, by Wallace's (1959) bound.
func student(z float64, degrees int) float64 {
	n := float64(max(degrees, 1))
	return math.Sqrt(n * vec.Expm1(z*z/(n-0.5)))
}

// Judge gives the verdict on one row, whose output is never negative.
func (t Threshold) Judge(r Row) Verdict {
	e, z := r.Estimate, float64(t)
	gap := math.Abs(e.Mean-r.Expected) - r.rounding() - r.Allowance
	beyond := !(gap <= t.reach(r))
	reason, doubtful := r.Doubt()
	switch {
	case !doubtful && !beyond:
		return Agrees
	case !doubtful && r.Sticky && e.StdError <= r.rounding():
		return TooRare
	case !doubtful:
		return Disagrees
	// A missed tail excuses an estimate that is too low, but not one that is too high.
	case beyond && e.Mean > r.Expected && r.skewness() > 0 && e.Paths >= minPaying:
		return Disagrees
	// Nor any shortfall: by Maurer's (2003) inequality, the mean of values that are
	// never negative has a lower tail no heavier than a normal's, at their root mean square.
	case r.Cap > 0 && e.Mean < r.Expected && gap > z*r.Cap*math.Exp(r.LogDeviation*r.LogDeviation)*math.Sqrt(2/float64(e.Paths)):
		return Disagrees
	}
	return reason
}

// A Part is a row that has a weight in an average of rows.
type Part struct {
	Row
	Weight  float64
	Verdict Verdict
}

// JudgeAverage gives the verdict on a weighted average of judged rows. The errors
// of parts that could not be checked need not show in its standard error. A gap
// that they explain leaves it unchecked too.
func (t Threshold) JudgeAverage(r Row, parts []Part) Verdict {
	lenient, unchecked, reason := r, 0, Agrees
	for _, p := range parts {
		if !p.Verdict.Checked() {
			lenient.Allowance += float64(p.Weight * math.Abs(p.Estimate.Mean-p.Expected))
			unchecked, reason = unchecked+1, max(reason, p.Verdict)
		}
	}
	verdict := t.Judge(r)
	if unchecked == len(parts) || verdict == Disagrees && t.Judge(lenient) != Disagrees {
		return reason
	}
	return verdict
}
