package scenario

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/halley-risk/halley/internal/crosscheck"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/sim"
)

func chartTitled(t *testing.T, r *result.Result, start string) result.Chart {
	t.Helper()
	charts := r.Charts()
	i := slices.IndexFunc(charts, func(c result.Chart) bool { return strings.HasPrefix(c.Title, start) })
	if i < 0 {
		t.Fatalf("no chart's title starts with %q", start)
	}
	return charts[i]
}

// The figures are the papers' and the Trustees', as the other tests hold them.
func TestHeadlinesGiveEachKindsMainFigures(t *testing.T) {
	for name, want := range map[string]string{
		"spain-2003":         `^Guarantee "floor", for 1 year, is worth 0\.8\d+% .* \(standard error 0\.0\d+ points\), which agrees`,
		"spain-2003/table-9": `runs from 0\.15\d*% .* at rates.rate = 3%, to 0\.19\d*% .* at rates.rate = -1%`,
		"savings-floor":      `an estimated 5\d\.\d+% .* \(standard error .* no closed form`,
		"rate-paths":         `in 20 years is worth 0\.55.* On risk-neutral paths`,
		"us-2026":            `75 years to 2100 is -4\.44% of payroll, and the reserve runs out in 2034.* median of -4\.\d+% \(95% confidence interval`,
		"sweden-2008":        `In 2008 .* The balance ratio is 0\.9672: below 1`,
		"funding-2003":       `entry-age-individual, the liability today is 122,183,161`,
		"deficit-2000":       `223,147 \(accrued-salary\) to 336,538 \(straight-line\).* 1 of 7 schedules: straight-line\.$`,
		"matching-1997/risk": `cash-flow ends year 10 with a negative surplus on none of the simulated paths`,
	} {
		if got := strings.Join(mustRun(t, name, "simulation.paths=1000").Headlines, " "); !regexp.MustCompile(want).MatchString(got) {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestEveryKindIsPresentedWhateverItsSettings(t *testing.T) {
	garbled := regexp.MustCompile(`unknown|NaN|Inf|%!|\(\)`)
	for _, name := range []string{"spain-2003", "savings-floor", "rate-paths", "us-2026-reform", "spain-notional", "sweden-2008/by-age", "funding-2003/risk", "deficit-2000/risk", "matching-1997/risk"} {
		for _, sets := range [][]string{
			{"simulation.paths=0"}, {"simulation.paths=1"}, {"simulation.paths=30", "percentiles=[99]"},
			{"sweep.simulation.paths=[0, 1, 30]"}, {"simulation.paths=30", "sweep.simulation.sampling=[plain, antithetic]"},
		} {
			r := runOn(t, mustLoad(t, name, sets...), sim.Config{})
			words := strings.Join(r.Headlines, " ")
			for _, c := range r.Charts() {
				if words += " " + c.Title + " " + c.Note; c.Title != "" && (c.X.Label == "" || c.Y.Label == "" && len(c.Series) > 0 && len(c.Series[0].Points) > len(c.Categories)) {
					t.Errorf("%s %v: chart %q has an axis with no unit", name, sets, c.Title)
				}
			}
			if len(r.Headlines) == 0 || garbled.MatchString(words) {
				t.Errorf("%s %v: %s", name, sets, words)
			}
		}
	}
}

func TestASweepDoesNotCallASampleWithNoExceptionCertain(t *testing.T) {
	r := mustRun(t, "spain-notional", "simulation.paths=100", "sweep.scheme.balancing=[full, none]")
	if got := strings.Join(r.Headlines, " "); !strings.Contains(got, "0% (none of the simulated paths) at scheme.balancing = none") {
		t.Error(got)
	}
}

func TestRiskNeutralFiguresAreNotCalledForecasts(t *testing.T) {
	for _, name := range []string{"spain-2003", "rate-paths", "matching-1997/risk"} {
		r := mustRun(t, name, "simulation.paths=500")
		if !strings.Contains(r.Caveat, "not a forecast") {
			t.Errorf("%s has the caveat %q", name, r.Caveat)
		}
		for _, c := range r.Charts() {
			if len(c.Bands)+len(c.Marks) > 0 && !strings.Contains(c.Title, "risk-neutral") {
				t.Errorf("%s has the chart %q", name, c.Title)
			}
		}
	}
}

// With no drift in it, Vasicek's rate after a year is normal with a known spread.
func TestAHistogramAndAFanFollowTheNormalLaw(t *testing.T) {
	r := mustRun(t, "rate-paths", "years=1", "rates={model: vasicek, rate: 2%, speed: 0.5, mean: 2%, volatility: 1%}", "simulation.paths=100000")
	deviation := 0.01 * math.Sqrt(1-math.Exp(-1))
	below := func(x float64) float64 { return math.Erfc((0.02-x)/deviation/math.Sqrt2) / 2 }
	histogram := chartTitled(t, r, "Short rate after")
	columns := histogram.Series[0].Points
	half := (columns[1].X - columns[0].X) / 2
	for _, p := range columns {
		// Four standard errors of the tallest bar are 0.003, and the grid adds 0.0005.
		if want := below(p.X+half) - below(p.X-half); math.Abs(p.Y-want) > 0.0035 {
			t.Errorf("the bar at %v is %v, want %v", p.X, p.Y, want)
		}
	}
	band, mark := chartTitled(t, r, "Short rate, on").Bands[1], histogram.Marks[3]
	if p := band.Points[0]; band.Name != "10th to 90th" || math.Abs(below(p.Lower)-0.1) > 0.004 || math.Abs(below(p.Upper)-0.9) > 0.004 || mark.Label != "90" || mark.X != p.Upper {
		t.Errorf("the band is %+v, and the mark %+v", band, mark)
	}
}

func TestASweepIsDrawnAlongItsLongestKey(t *testing.T) {
	r := mustRun(t, written(t, oneFund), "simulation.paths=0", "sweep.years=[1, 2]", "sweep.rates.rate=[3%, 1%, 2%]")
	c := r.Charts()[0]
	if c.X.Label != "rates.rate" || !c.X.Percent || len(c.Series) != 2 || c.Series[1].Name != "years = 2" {
		t.Fatalf("got %+v", c)
	}
	for i, p := range c.Series[1].Points {
		if want := rowOf(t, r, "premiums", "level=total", "years=2", fmt.Sprintf("rates.rate=%d%%", i+1)); p.X != want["rates.rate"].Number || p.Y != want["closed_form"].Number {
			t.Errorf("point %d is %+v, want %v", i, p, want)
		}
	}
	if want := (result.Assumption{Key: "rates.rate", Value: "varied by the sweep"}); !slices.Contains(r.Assumptions, want) {
		t.Errorf("the assumptions are %v", r.Assumptions)
	}
}

func TestADisagreementIsNamedAndNeverCut(t *testing.T) {
	s, table := &session{record: &result.Run{}}, bondsTable
	for i := range 100 {
		c := comparison{hasClosedForm: true}
		if c.Estimate, c.Expected = (sim.Summary{Paths: 1000, Mean: 0.5, StdError: 0.001}), 0.5; i == 99 {
			c.Expected, c.verdict = 0.6, crosscheck.Disagrees
		}
		table.Rows = append(table.Rows, s.row(c, true, result.Number(float64(i))))
	}
	markAlerts(table)
	c := gapsByName("", result.Axis{}, table.Records(), func(r result.Record) string { return r.Show("maturity") })
	last := c.Series[0].Points[len(c.Categories)-1]
	if !last.Alert || c.Categories[len(c.Categories)-1] != "99" || math.Abs(last.Upper+0.09804) > 1e-6 || !strings.Contains(c.Note, "40 of 100") {
		t.Errorf("the last point is %+v, and the note %q", last, c.Note)
	}
	if words := checkWords(table.Records()[99]); !strings.HasSuffix(words, "which DISAGREES.") || !table.Rows[99].Alert || table.Rows[98].Alert {
		t.Errorf("the words are %q", words)
	}
}
