package funding

import (
	"math"
	"testing"

	"github.com/halley-risk/halley/balance/amortize"
	"github.com/halley-risk/halley/balance/internal/check"
	"github.com/halley-risk/halley/balance/internal/world"
	"github.com/halley-risk/halley/balance/life"
	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

func plan() Plan {
	return Plan{
		Members:    []Member{{25, 25, 3, 30}, {25, 40, 1, 52}, {30, 58, 2, 71}, {25, 40, 2, 40}, {45, 65, 1, 60}},
		Pensioners: []Pensioner{{72, 2, 20}}, RetirementAge: 65, Benefit: Benefit{AccrualRate: 0.015, Indexation: 0.01},
		Mortality: Mortality{Table: life.Table{FirstAge: 20, Rates: check.StandardRates()}}, Interest: 0.05, SalaryGrowth: 0.03, Methods: Methods(), Years: 60,
	}
}

func central(t *testing.T, p Plan) [][]Valuation { return check.Must[[][]Valuation](t)(p.Central()) }

// The reference values each member alone, by direct sums on Makeham's law.
func TestMethodsMatchTheirDefinitions(t *testing.T) {
	p := plan()
	annuity := func(age float64) (sum float64) {
		for month := range 12 * 58 {
			year, share := float64(month/12), float64(month%12)/12
			sum += (check.Makeham(age, year)*(1-share) + check.Makeham(age, year+1)*share) * math.Pow(1.01, year) * math.Pow(1.05, -year-share) / 12
		}
		return sum
	}
	// values are one member's at an age: the pension, 1 a year, and the salaries.
	values := func(m Member, age int) (v [3]float64) {
		salary := func(age int) float64 { return m.Salary * math.Pow(1.03, float64(age-m.Age)) }
		worth := func(at int) float64 {
			return check.Makeham(float64(age), float64(at-age)) * math.Pow(1.05, float64(age-at))
		}
		v[0] = 0.015 * float64(65-m.EntryAge) * salary(64) * annuity(65) * worth(65)
		for at := age; at < 65; at++ {
			v[1], v[2] = v[1]+worth(at), v[2]+worth(at)*salary(at)
		}
		return v
	}
	var pooled [3]float64
	for _, m := range p.Members {
		for k, v := range values(m, m.EntryAge) {
			pooled[k] += m.Count * v
		}
	}
	for method, valuations := range central(t, p) {
		cost, liability := 0.0, 40*annuity(72)
		for _, m := range p.Members {
			entry, now, working := values(m, m.EntryAge), values(m, m.Age), min(float64(65-m.Age), 1)
			rate := []float64{entry[0] / entry[1], pooled[0] / pooled[1], entry[0] / entry[2], pooled[0] / pooled[2], now[0] / float64(65-m.EntryAge)}[method]
			cost += m.Count * working * rate * []float64{1, 1, m.Salary, m.Salary, 1}[method]
			liability += m.Count * (now[0] - rate*[]float64{now[1], now[1], now[2], now[2], float64(65 - m.Age)}[method])
		}
		check.Near(t, Method(method).String()+"'s cost", valuations[0].NormalCost, cost, 1e-10) // rounding
		check.Near(t, Method(method).String()+"'s liability", valuations[0].Liability, liability, 1e-9)
	}
}

func variants() []Plan {
	inPlan, improving := plan(), plan()
	inPlan.Benefit.FromFund, inPlan.Repayment = true, Repayment{Years: 5, Method: amortize.ProjectedSalary}
	improving.Mortality.Improvement, improving.Mortality.Year = &life.Improvement{BaseYear: 2010, Rates: [][]float64{{0.015}}}, 2026
	improving.Mortality.Select = &life.Select{FirstAge: 25}
	for range 21 {
		improving.Mortality.Select.Rates = append(improving.Mortality.Select.Rates, []float64{0, 1e-4})
	}
	return []Plan{plan(), inPlan, improving}
}

// 1e-8 is rounding on liabilities in the thousands, compounded for 60 years.
func TestWhenExperienceIsAsAssumedTheFundTracksTheLiability(t *testing.T) {
	for _, p := range variants() {
		p.Experience = Experience{Rates: processes.Constant{Rate: 0.02}, PassThrough: 1}
		risk := check.Simulate(t, Study{p, 1}, sim.Config{Paths: 9})
		for i, valuations := range central(t, p) {
			for year, v := range valuations {
				check.Near(t, "the gain", v.Gain, 0, 1e-8)
				check.Near(t, "the fund", v.Fund, v.Liability, 1e-8)
				check.Near(t, "the simulated contribution", risk[i].Contribution[year].Mean, v.NormalCost, 1e-8)
				if year <= 40 { // later, few are left
					check.Near(t, "the simulated funded ratio", risk[i].FundedRatio[year].Mean, 1, 1e-10)
					check.Near(t, "the chance of falling short", risk[i].BelowBy[year].Mean, 0, 0)
				}
			}
		}
	}
	if plain, longer := central(t, plan())[0][0], central(t, variants()[2])[0][0]; longer.Liability < 1.03*plain.Liability {
		t.Errorf("improvement moves the liability from %v to %v", plain.Liability, longer.Liability)
	}
}

func TestDeficitsGainsAndAChangeOfMethod(t *testing.T) {
	p := plan()
	p.Methods, p.Change = []Method{ProjectedUnitCredit}, &Change{4, EntryAgeIndividual}
	p.Repayment = Repayment{Years: 6, Method: amortize.LevelPayment}
	changed, unchanged := central(t, p)[0], central(t, plan())
	rise := unchanged[EntryAgeIndividual][4].Liability - unchanged[ProjectedUnitCredit][4].Liability
	check.Near(t, "the change", changed[4].MethodChange, rise, 1e-9)
	for _, v := range changed[:15] {
		want := 0.0
		if v.Year >= 4 && v.Year < 10 {
			want = rise * (1 - 1/1.05) / (1 - math.Pow(1.05, -6))
		}
		check.Near(t, "the supplementary cost", v.SupplementaryCost, want, 1e-9)
		check.Near(t, "the gain", v.Gain, 0, 1e-9)
	}
	p = plan()
	p.Fund, p.Experience.ExcessReturn = new(1e4), 0.01
	first, second := central(t, p)[0][0], central(t, p)[0][1]
	check.Near(t, "a contribution in surplus", first.Contribution, 0, 0)
	check.Near(t, "the gain on returns", second.Gain, 0.01*(1e4-first.Benefits), 1e-9)
}

func TestValuesAtAPathsRateMatchAFullValuation(t *testing.T) {
	p := variants()[1]
	p.Interest, p.Experience = 0.01, Experience{Rates: processes.Constant{}, PassThrough: 1}
	m := check.Must[sim.Model](t)(Study{Plan: p}.Model()).(model)
	for _, shift := range []float64{-0.08, -0.0771, -0.013, 0.0004, 0.0799} {
		r := m.start(world.CentralLane())
		setWeights(r.Lanes, r.weights, []float64{shift}, r.Vector(), r.Vector())
		r.value()
		shifted := p
		shifted.Interest += shift
		for i, want := range central(t, shifted) {
			check.Near(t, "the liability", r.accounts[i].liability[0]/want[0].Liability, 1, 1e-10) // the stated accuracy
			check.Near(t, "the normal cost", r.accounts[i].normalCost[0]/want[0].NormalCost, 1, 1e-9)
		}
	}
}

// After one year the ratio of a plan with only young actives is the return over the
// wage growth, and with no volatility it depends on the rate alone.
func TestOneYearOfRisk(t *testing.T) {
	p := plan()
	p.Members, p.Pensioners, p.Methods, p.Years = p.Members[1:2], nil, []Method{ProjectedUnitCredit}, 1
	p.Experience = Experience{Volatility: 0.1, WageVolatility: 0.04, WageCorrelation: 0.5}
	below := func() sim.Summary { return check.Simulate(t, Study{p, 0.9}, sim.Config{Paths: 60_000})[0].Below[1] }
	cdf := func(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }
	got := below()
	check.Near(t, "the chance", got.Mean, cdf((math.Log(0.9)+0.005-0.0008)/math.Sqrt(0.01+0.0016-0.004)), 4*got.StdError)

	p.Experience = Experience{}
	liabilityAt := func(interest float64) float64 { q := p; q.Interest = interest; return central(t, q)[0][1].Liability }
	low, high := 0.0, 0.05
	for range 40 {
		if middle := (low + high) / 2; liabilityAt(0.05) < 0.9*liabilityAt(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	p.Experience = Experience{Rates: processes.Vasicek{Rate: 0.02, Volatility: 0.01}, PassThrough: 0.5}
	got = below()
	check.Near(t, "the chance by rates", got.Mean, cdf((low-0.05)/0.005), 4*got.StdError)
}

// Wages that jump in one year must not reach the pensions that were already fixed.
func TestPensionsKeepTheWagesThatFixedThem(t *testing.T) {
	p := variants()[1]
	p.Members, p.Methods = []Member{{25, 63, 1, 50}}, []Method{ProjectedUnitCredit}
	p.Pensioners = nil
	r, assumed := check.Must[*prepared](t)(p.prepare()).start(world.CentralLane()), central(t, p)[0]
	for year, want := range []float64{1, 2, 2, 2} { // the last salary is that of year 1
		r.value()
		check.Near(t, "the liability", r.accounts[0].liability[0]/assumed[year].Liability, want, 1e-14)
		r.advance([]float64{1}, []float64{2})
	}
}

func TestAFundInDebtIsNeverFullyFunded(t *testing.T) {
	p := plan()
	p.Members, p.Pensioners, p.Fund, p.Repayment = []Member{{30, 62, 1, 50}}, nil, new(0.0), Repayment{Years: 10, Method: amortize.LevelPayment}
	valuations, risk := central(t, p)[0], check.Simulate(t, Study{p, 0.9}, sim.Config{Paths: 3})[0]
	for year, want := range map[int]float64{6: 0, 12: 1} {
		if valuations[year].FundedRatio != want || risk.FundedRatio[year].Mean != want || risk.Below[year].Mean != 1-want {
			t.Errorf("year %d: got %+v", year, valuations[year])
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for want, change := range map[string]func(*Plan){
		"member 2 is":             func(p *Plan) { p.Members[1].EntryAge = 41 },
		"pensioner 1 is":          func(p *Plan) { p.Pensioners[0].Count = -1 },
		"want it to cover age 18": func(p *Plan) { p.Members[0].EntryAge = 18 },
		"changes in year 61":      func(p *Plan) { p.Change = &Change{Year: 61} },
		"interest is NaN":         func(p *Plan) { p.Interest = math.NaN() },
	} {
		p := plan()
		change(&p)
		_, err := p.Central()
		check.Refused(t, err, want)
	}
}
