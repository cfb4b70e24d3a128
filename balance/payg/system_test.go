package payg

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/balance/internal/check"
	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

func systemOn(o cohort.Outlook) System {
	return System{Outlook: o, Reserve: 30_000, Scheme: Scheme{
		ContributionRate: 0.155, BenefitTax: 0.04, ReplacementRate: 0.35, WageLag: 2, WageIndexation: 0.3,
		Claiming:       cohort.Profile{{Age: 62, Value: 0.2}, {Age: 67, Value: 0.95}},
		DisabilityAges: cohort.Profile{{Age: 20, Value: 0.1}, {Age: 64, Value: 1}}, DisabilityReplacementRate: 0.4, DisabilityWageYears: 5,
	}}
}

func riskOf(t *testing.T, s System, config sim.Config) Risk {
	t.Helper()
	return check.Simulate(t, s, config)
}

func spreadOf(t *testing.T, s System, config sim.Config) []SourceShare {
	t.Helper()
	summaries := check.Must[[]sim.Summary](t)(sim.Run(t.Context(), check.Must[sim.Model](t)(s.SpreadModel()), config))
	return check.Must[[]SourceShare](t)(s.Spread(summaries))
}

func percentile(t *testing.T, s sim.Summary, percent float64) float64 {
	t.Helper()
	return check.Must[[]sim.Percentile](t)(s.Percentiles(percent))[0].Value
}

func TestAStationaryPopulationStaysSo(t *testing.T) {
	c := check.Must[Central](t)(systemOn(check.Steady(120)).Central())
	first := c.Baseline.Flows[0]
	for i, f := range c.Baseline.Flows {
		check.Near(t, "the cost rate", f.Cost/f.Payroll, first.Cost/first.Payroll, 1e-13) // rounding
		check.Near(t, "payroll's growth", f.Payroll/first.Payroll/math.Pow(1.02*1.015, float64(i)), 1, 1e-12)
		check.Near(t, "the old", c.Population[i].From65, c.Population[0].From65, 1e-8)
	}
}

// deviations keeps what an outlook's equations draw, by path, year and source.
type deviations struct {
	recursion *processes.Recursion
	kept      [][][]float64
	years     int
}

func (*deviations) Outputs() []sim.Output { return nil }

func (d *deviations) Simulate(t *sim.Tile) {
	series, values := d.recursion.Start(t), t.Vectors(len(cohort.Sources()))
	for range d.years {
		series.Next()
		for source := range values {
			series.Value(values[source], source)
		}
		for i := range t.Len() {
			var year []float64
			for _, v := range values {
				year = append(year, v[i])
			}
			d.kept[int(t.FirstPath())+i] = append(d.kept[int(t.FirstPath())+i], year)
		}
	}
}

func scalarPaths(t *testing.T, s System, config sim.Config) (paths []Projection) {
	t.Helper()
	d := &deviations{check.Must[*processes.Recursion](t)(s.Outlook.Uncertainty.Deviations.Recursion()), make([][][]float64, config.Paths), s.Outlook.Years}
	check.Must[[]sim.Summary](t)(sim.Run(t.Context(), d, config))
	for _, path := range d.kept {
		paths = append(paths, Projection{s.Reserve, s.Timing, scalarFlows(s, path)})
	}
	return paths
}

// The scalar model sees the same deviations, so the two agree to rounding: 1e-11.
func TestSimulatedPathsMatchAScalarModel(t *testing.T) {
	const years = 60
	s, config := systemOn(check.Shifting(years)), sim.Config{Paths: 301, Seed: 3}
	s.SolvencyFrom = 2035
	risk := riskOf(t, s, config)
	rise := percentile(t, risk.Baseline.RequiredRise, 90)
	var balances, unfunded, costRates, ratios, depletions []float64
	var depleted, solvent float64
	for _, p := range scalarPaths(t, s, config) {
		b, last := check.Must[Balance](t)(p.Balance(years)), check.Must[[]Year](t)(p.Annual())[years-1]
		balances, unfunded = append(balances, b.Balance), append(unfunded, b.UnfundedObligation)
		costRates, ratios = append(costRates, last.CostRate), append(ratios, last.TrustFundRatio)
		if depletions = append(depletions, Never); b.Depletion != 0 {
			depletions[len(depletions)-1] = float64(b.Depletion)
			depleted++
		}
		for i := 5; i < years; i++ {
			p.Flows[i].Income += (rise + 1e-12) * p.Flows[i].Payroll
		}
		if check.Must[Balance](t)(p.Balance(years)).Depletion == 0 {
			solvent++
		}
	}
	for _, c := range []struct {
		got  sim.Summary
		want []float64
	}{
		{risk.Baseline.Balance, balances}, {risk.Baseline.UnfundedObligation, unfunded}, {risk.Baseline.DepletionYear, depletions},
		{risk.CostRate[years-1], costRates}, {risk.TrustFundRatio[years-1], ratios},
	} {
		slices.Sort(c.want)
		check.Near(t, c.got.Name, c.got.Mean, stat.Mean(c.want, nil), 1e-11*c.got.StdDev)
		for _, rank := range []int{0, 30, 150, 300} {
			check.Near(t, c.got.Name, percentile(t, c.got, float64(rank)/3), c.want[rank], 1e-11*c.got.StdDev)
		}
	}
	check.Near(t, "the chance of depletion", risk.Baseline.DepletedBy[years-1].Mean, depleted/301, 1e-15)
	if solvent != 271 || depleted < 30 || depleted > 271 {
		t.Errorf("%v paths run out, and the rise of %v keeps %v solvent; want some of each, and 271", depleted, rise, solvent)
	}
}

func TestWithNoUncertaintyEveryPathIsTheCentralOne(t *testing.T) {
	s := systemOn(check.Shifting(50))
	s.Outlook.Uncertainty = cohort.Uncertainty{}
	s.Reforms = []Reform{{RetirementAge: Change{1.5, 2033, 6}, Indexation: Change{-0.01, 2040, 0}}}
	central, risk := check.Must[Central](t)(s.Central()), riskOf(t, s, sim.Config{Paths: 333})
	same := func(got sim.Summary, want float64) {
		if percentile(t, got, 0) != want || percentile(t, got, 100) != want {
			t.Errorf("%s is %v, want exactly %v", got.Name, got.Mean, want)
		}
	}
	same(risk.Baseline.Balance, check.Must[Balance](t)(central.Baseline.Balance(50)).Balance)
	same(risk.Reforms[0].UnfundedObligation, check.Must[Balance](t)(central.Reforms[0].Balance(50)).UnfundedObligation)
	for i, y := range check.Must[[]Year](t)(central.Baseline.Annual()) {
		same(risk.CostRate[i], y.CostRate)
		same(risk.IncomeRate[i], y.IncomeRate)
		same(risk.TrustFundRatio[i], y.TrustFundRatio)
	}
	if spread := spreadOf(t, s, sim.Config{Paths: 10}); spread != nil {
		t.Errorf("the spread is %v", spread)
	}
}

// Once every living cohort is under a reform, it is the scheme with that rule.
func TestReformsEndAsTheChangedScheme(t *testing.T) {
	s := systemOn(check.Steady(70))
	s.Scheme.WageIndexation = 0
	s.Reforms = []Reform{
		{ContributionRate: Change{0.02, 2032, 4}}, {BenefitLevel: Change{-0.1, 2032, 4}}, {RetirementAge: Change{2, 2032, 4}, WorkingLonger: 1},
		{Indexation: Change{0.015, 2032, 4}}, {AllBenefits: Change{-0.1, 2032, 4}}, {RetirementAge: Change{-1, 2032, 4}},
	}
	c := check.Must[Central](t)(s.Central())
	for i, change := range []func(*System){
		func(s *System) { s.Scheme.ContributionRate += 0.02 },
		func(s *System) { s.Scheme.ReplacementRate *= 0.9 },
		func(s *System) {
			s.Scheme.BenefitAge, s.Scheme.Claiming = 62, cohort.Profile{{Age: 64, Value: 0.2}, {Age: 69, Value: 0.95}}
			s.Scheme.DisabilityAges = append(slices.Clone(s.Scheme.DisabilityAges), cohort.Point{Age: 66, Value: 1})
			s.Outlook.Economy.Earnings = append(slices.Clone(s.Outlook.Economy.Earnings[:3]), cohort.Profile{{Age: 52, Value: 1}, {Age: 64, Value: 0.7}, {Age: 74}}...)
		},
		func(s *System) { s.Scheme.WageIndexation = 1 }, // real wages grow by 1.5%
		func(s *System) { s.Scheme.ReplacementRate, s.Scheme.DisabilityReplacementRate = 0.35*0.9, 0.4*0.9 },
		func(s *System) {
			s.Scheme.BenefitAge, s.Scheme.Claiming = 62, cohort.Profile{{Age: 61, Value: 0.2}, {Age: 66, Value: 0.95}}
		},
	} {
		changed := s
		change(&changed)
		got, want := c.Reforms[i].Flows, check.Must[Central](t)(changed.Central()).Baseline.Flows[69]
		check.Near(t, "cost", got[69].Cost/want.Cost, 1, 1e-12) // rounding
		check.Near(t, "income", got[69].Income/want.Income, 1, 1e-12)
		if got[1] != c.Baseline.Flows[1] || got[2] == c.Baseline.Flows[2] && i < 3 {
			t.Errorf("reform %d does not start in its year", i)
		}
	}
	for year, want := range map[int]float64{2: 0.005, 3: 0.01, 5: 0.02} {
		f := c.Baseline.Flows[year]
		check.Near(t, "the phased rise", (c.Reforms[0].Flows[year].Income-f.Income)/f.Payroll, want, 1e-15)
	}
}

func TestEarlyClaimantsOnlyAddToCost(t *testing.T) {
	s := systemOn(check.Steady(2))
	before := check.Must[Central](t)(s.Central()).Baseline.Flows[0].Cost
	s.Scheme.Claiming = append(cohort.Profile{{Age: 45, Value: 0.001}, {Age: 61, Value: 0.001}}, s.Scheme.Claiming...)
	if _, err := s.Central(); err == nil {
		t.Error("no benefit age was asked for")
	}
	s.Scheme.BenefitAge = 62
	if after := check.Must[Central](t)(s.Central()).Baseline.Flows[0].Cost; after <= before || after > 1.01*before {
		t.Errorf("cost goes from %v to %v", before, after)
	}
}

func TestAnEarlyOpenGroupIsSpreadByTheLifeTable(t *testing.T) {
	s := systemOn(check.Steady(3))
	want, ages := check.Must[Central](t)(s.Central()).Baseline.Flows[2].Cost, s.Outlook.Population.Ages
	for _, older := range ages[76:] {
		ages[75].Male, ages[75].Female = ages[75].Male+older.Male, ages[75].Female+older.Female
	}
	s.Outlook.Population.Ages = ages[:76]
	check.Near(t, "cost", check.Must[Central](t)(s.Central()).Baseline.Flows[2].Cost/want, 1, 1e-13) // rounding
}

func TestAReformIsComparedOnTheSamePaths(t *testing.T) {
	s := systemOn(check.Shifting(30))
	s.Reforms = []Reform{{ContributionRate: Change{Amount: 0.01, From: 2030}}}
	risk := riskOf(t, s, sim.Config{Paths: 500})
	for _, percent := range []float64{0, 100} {
		check.Near(t, "the change in balance", percentile(t, risk.Reforms[0].BalanceChange, percent), 0.01, 1e-15)
	}
	check.Near(t, "the required rise", risk.Reforms[0].RequiredRise.Mean, risk.Baseline.RequiredRise.Mean-0.01, 1e-15)
	check.Near(t, "the change in obligation", risk.Reforms[0].UnfundedObligationChange.Mean, risk.Reforms[0].UnfundedObligation.Mean-risk.Baseline.UnfundedObligation.Mean, 1e-8)
}

func TestCalibrationMatchesTheOfficialProjectionAndKeepsDifferences(t *testing.T) {
	s := systemOn(check.Shifting(20))
	s.Calibration = &Calibration{Outlook: s.Outlook, Scheme: s.Scheme}
	for k := range 20 {
		s.Calibration.Official = append(s.Calibration.Official, Official{2030 + k, Amounts{100 + float64(k), 11, 2, 12, 1}})
	}
	for k, f := range check.Must[Central](t)(s.Central()).Baseline.Flows {
		check.Near(t, "payroll, cost and income", math.Abs(f.Payroll-100-float64(k))+math.Abs(f.Cost-13)+math.Abs(f.Income-13), 0, 1e-12)
	}
	s.Scheme.ReplacementRate *= 2
	check.Near(t, "the cost of doubled benefits", check.Must[Central](t)(s.Central()).Baseline.Flows[7].Cost, 24, 1e-12)
}

// With small independent shocks the balance is close to linear, so each source's
// share is its own variance over the sum.
func TestSpreadSharesAreSharesOfVariance(t *testing.T) {
	s, config := systemOn(check.Shifting(30)), sim.Config{Paths: 2000}
	equations := s.Outlook.Uncertainty.Deviations.Equations
	for i := range equations {
		equations[i].StdDev /= 100
	}
	equations[cohort.Migration] = processes.Equation{}
	contributions, total := spreadOf(t, s, config), 0.0
	whole := riskOf(t, s, config).Baseline.Balance.StdDev
	for _, c := range contributions {
		total += c.Share
		// The reference has a sampling error of its own, of about the same size.
		check.Near(t, c.Source.String(), c.Share, c.StdDev*c.StdDev/(whole*whole), 6*c.ShareStdError)
		check.Near(t, "its standard error", c.ShareStdError/math.Sqrt(c.StdDev*c.StdDev/(whole*whole)*(1-c.Share)/2000), 1, 0.15)
	}
	check.Near(t, "the sum of the shares", total, 1, 1e-3) // what is left of the interactions
	if len(contributions) != 7 {
		t.Errorf("got %v", contributions)
	}
}

func TestSystemMistakesAreNamed(t *testing.T) {
	for want, change := range map[string]func(*System){
		"the assumptions do not cover 2020":      func(s *System) { s.Outlook.FirstYear = 2020 },
		"last age is 49":                         func(s *System) { s.Outlook.Population.Ages = s.Outlook.Population.Ages[:50] },
		"run from age 0 to 89":                   func(s *System) { s.Outlook.Population.Mortality = s.Outlook.Population.Mortality[:90] },
		"the assumptions for 2040: inflation is": func(s *System) { s.Outlook.Assumptions[1].Inflation = math.NaN() },
		"migration profiles add up to 0":         func(s *System) { s.Outlook.Population.MaleMigration, s.Outlook.Population.FemaleMigration = nil, nil },
		"the equation of wages is explosive":     func(s *System) { s.Outlook.Uncertainty.Deviations.Equations[cohort.Wages].Terms[0].Coefficient = 1.01 },
		"the bounds on fertility":                func(s *System) { s.Outlook.Uncertainty.Bounds[0].Min = 1.7 },
		"prevalence is 0 in every year":          func(s *System) { s.Outlook = check.Steady(5); s.Outlook.Assumptions[0].Disability = 0 },
		"the reformed contribution rate":         func(s *System) { s.Reforms = []Reform{{ContributionRate: Change{Amount: -0.2, From: 2030}}} },
		"age 62 follows 67":                      func(s *System) { slices.Reverse(s.Scheme.Claiming) },
		"the change in indexation starts in 0":   func(s *System) { s.Reforms = []Reform{{Indexation: Change{Amount: 0.01}}} },
		"has no year 2030":                       func(s *System) { s.Calibration = &Calibration{Outlook: s.Outlook, Scheme: s.Scheme} },
	} {
		s := systemOn(check.Shifting(20))
		change(&s)
		if _, err := s.Central(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
