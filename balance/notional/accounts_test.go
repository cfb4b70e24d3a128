package notional

import (
	"math"
	"strings"
	"testing"

	"github.com/halley-risk/halley/balance/internal/check"
)

// Tables 4 and 5 of Boado-Penas, Settergren and Vidal-Meliá, in millions of kronor.
var (
	sweden     = []Accounts{{2007, 898_472, 6_115_970, 4_909_569, 2_086_915}, {2008, 707_087, 6_477_351, 5_156_684, 2_271_123}}
	sweden2008 = Movements{2008, 203_140, -199_206, -193_931, -1388, 394_833, -33_452, 217_680, 385_378, 27_044, 1345, -942, -199_182}
)

func TestSweden2008(t *testing.T) {
	s := check.Must[[]Statement](t)(Statements(sweden, []Movements{sweden2008}))
	check.Near(t, "the balance ratio", s[1].BalanceRatio(), 0.9672, 5e-5) // half of the last printed digit
	check.Near(t, "the funding ratio", s[1].FundingRatio(), 0.0952, 5e-5)
	if want := (Changes{-191_385, 361_381, 431_323}); *s[1].Changes != want || sweden2008.Totals() != want || want.Result() != -261_327 || s[0].Changes != nil {
		t.Errorf("got %+v", s[1].Changes)
	}
}

// linear has survivors that fall evenly from age 60 to 100, and even credits.
func linear() Census {
	c := Census{Norm: 0.016}
	for age := 16; age < 70; age++ {
		c.Contributors = append(c.Contributors, ContributorAge{age, 5, 10, 10})
	}
	for age := 61; age <= 100; age++ {
		c.Pensioners = append(c.Pensioners, PensionerAge{Age: age, Survivors: float64(100 - age), Pensions: float64(100 - age), Ceased: 0.5, CeasedNew: 0.25})
	}
	c.Pensioners[2].NewPensions, c.Pensioners[6].NewPensions = 1, 1 // at 63 and 67
	return c
}

// The references sum the paper's equations 7, 12, 13 and 19 term by term.
func TestCensusMatchesTheAppendices(t *testing.T) {
	c := linear()
	c.Pensioners[9].EarlierDivisors = [2]float64{12, 13}
	for i := range c.Contributors { // credits rise with age, and each cohort shrinks by 1%
		c.Contributors[i].Credits, c.Contributors[i].Insured = 9.9*float64(i+1), 9.9
	}
	v := check.Must[Valuation](t)(c.Value())
	l := func(age float64) float64 { return max(100-age, 0) }
	var liability float64
	for _, d := range v.Divisors[:39] {
		x := float64(d.Age)
		var annuity, economic float64
		for month := 0.0; month < 480; month++ {
			annuity += l(x+month/12) * math.Pow(1.016, -month/12) / (12 * l(x))
		}
		for j := x; j <= 100; j++ {
			economic += (l(j) + l(j+1)) / 2 * math.Pow(1.016, x-j-1) / l(x)
		}
		check.Near(t, "the annuity divisor", d.Annuity, annuity, 1e-12) // rounding
		check.Near(t, "the economic divisor", d.Economic, economic, 1e-12)
		if d.Age == 70 {
			economic = (economic + 25) / 3
		}
		liability += 12 * l(x) * economic
	}
	var in, credits, out, pensions float64
	for x := 16.0; x < 65; x++ {
		weight := min(x-14.5, 49) * math.Pow(0.99, x-16)
		in, credits = in+weight*(65-x-0.5), credits+weight
	}
	for x := 65.0; x <= 100; x++ {
		weight := math.Pow(1.016, 65-x-0.5) * l(x)
		out, pensions = out+weight*(x-65+0.5), pensions+weight
	}
	check.Near(t, "the liability", v.LiabilityPensioners, liability, 1e-9)
	check.Near(t, "the pay-in duration", v.PayIn, in/credits, 1e-12)
	check.Near(t, "the turnover duration", v.TurnoverDuration, in/credits+out/pensions, 1e-12)
	check.Near(t, "the pay-in duration of even credits", check.Must[Valuation](t)(linear().Value()).PayIn, 24.5, 1e-12)
	c.Pensioners[14] = PensionerAge{Age: 75, Survivors: 25}
	check.Near(t, "the pay-out duration past an age with no pensions", check.Must[Valuation](t)(c.Value()).PayOut, v.PayOut, 1e-12)
	if v.RetirementAge != 65 {
		t.Errorf("the retirement age is %d", v.RetirementAge)
	}
}

func TestSmoothingFollowsSteadyGrowth(t *testing.T) {
	const growth = 1.02 * 1.03
	var history []ContributionYear
	for k, duration := range []float64{99, 31, 33, 30, 0} {
		history = append(history, ContributionYear{2000 + k, math.Pow(growth, float64(k)), math.Pow(1.03, float64(k)), duration})
	}
	a, now := check.Must[Asset](t)(ContributionAsset(history)), math.Pow(growth, 4)
	check.Near(t, "the asset", a.Value, now*(growth+1+1/growth)/3*31, 1e-13) // 1.0008 times this year's, by the median
	check.Near(t, "the unsmoothed asset", a.Unsmoothed, now*30, 1e-13)
}

func TestAccountingMistakesAreNamed(t *testing.T) {
	statements := func(a []Accounts, m ...Movements) error { _, err := Statements(a, m); return err }
	census := func(change func(*Census)) error { c := linear(); change(&c); _, err := c.Value(); return err }
	_, short := ContributionAsset(make([]ContributionYear, 3))
	unsigned := sweden2008
	unsigned.PensionsPaid *= -1
	for want, err := range map[string]error{
		"2007 follows 2008":                        statements([]Accounts{sweden[1], sweden[0]}),
		"the sum of the liabilities is 0":          statements([]Accounts{{}}),
		"movements of the buffer fund add up to":   statements(sweden, unsigned),
		"there are movements for 2008":             statements(sweden[:1], sweden2008),
		"want at least 4":                          short,
		"aged 62: survivors is 50":                 census(func(c *Census) { c.Pensioners[1].Survivors = 50 }),
		"the contributors' ages do not include 64": census(func(c *Census) { c.Contributors = c.Contributors[:20] }),
		"end at 85 with over 5%":                   census(func(c *Census) { c.Pensioners = c.Pensioners[:25] }),
		"no new pensions":                          census(func(c *Census) { c.Pensioners = c.Pensioners[10:] }),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
