package scenario

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/halley-risk/halley/balance/funding"
	"github.com/halley-risk/halley/internal/result"
)

var (
	valuationTable = result.Table{Name: "valuation", Title: "Central valuation at the start of each year", Columns: []result.Column{
		{Name: "method"}, {Name: "year"}, {Name: "method_in_force", Detail: true}, {Name: "actives", Detail: true}, {Name: "payroll", Detail: true},
		{Name: "normal_cost"}, {Name: "liability"}, {Name: "fund", Detail: true}, {Name: "funded_ratio", Percent: true, Digits: 1, Detail: true}, {Name: "unfunded_liability", Label: "unfunded"},
		{Name: "supplementary_cost", Label: "supplement"}, {Name: "contribution", Detail: true}, {Name: "benefits", Detail: true}, {Name: "gain"}, {Name: "method_change", Detail: true},
	}}
	underfundingTable = result.Table{Name: "underfunding", Title: "The chance that the funded ratio is below the threshold in a year, and that it has been by then", Columns: []result.Column{
		{Name: "method"}, {Name: "year"}, {Name: "threshold", Percent: true, Digits: 1}, {Name: "below", Percent: true}, {Name: "below_std_error", Label: "std error", Percent: true},
		{Name: "ever_below", Percent: true}, {Name: "ever_below_std_error", Label: "std error", Percent: true},
	}}
	methodPercentilesTable = percentilesTable("Percentiles under the scenario's risk, with 95% intervals", "method", false)
)

var fundingKind = kind{
	keys: slices.Concat([]string{"members", "pensioners", "annuity_factor", "retirement_age", "benefit", "interest", "salary_growth",
		"methods", "change", "fund", "repayment", "projection", "risk"}, mortalityKeys),
	tables: []result.Table{valuationTable, methodPercentilesTable, underfundingTable},
	read:   readFundingJob,
}

type fundingJob struct {
	study   funding.Study
	atRisk  bool
	central tableRows
}

func readFundingJob(top fields) job {
	j := fundingJob{study: readStudy(top), atRisk: top.has("risk"), central: tableRows{}}
	if top.err != nil {
		return j
	}
	byMethod, err := j.study.Central()
	if err != nil {
		top.fail(placeNamedIn(top, err), "%v", err)
	}
	for i, valuations := range byMethod {
		for _, v := range valuations {
			// The terminal shows what is only rounding beside the liability as 0.
			amount := func(x float64) result.Cell {
				cell := result.Number(x)
				if math.Abs(x) < 1e-10*max(v.Liability, valuations[0].Liability, valuations[0].Payroll) {
					cell.Text = "0"
				}
				return cell
			}
			if v.Fund < 0 && amount(v.Fund).Text == "" {
				top.warn(top.file, "the fund of method %v goes below 0, and borrows at its own return", j.study.Methods[i])
			}
			gain := amount(v.Gain)
			if v.Year == 0 {
				gain = result.Cell{}
			}
			j.central.add(valuationTable, v.Year > 1 && v.Year%5 != 0 && v.Year < j.study.Years && v.MethodChange == 0,
				result.Text(j.study.Methods[i].String()), result.Number(float64(v.Year)), result.Text(v.Method.String()), result.Number(v.Actives), result.Number(v.Payroll),
				amount(v.NormalCost), amount(v.Liability), amount(v.Fund), result.Number(v.FundedRatio), amount(v.Liability-v.Fund), amount(v.SupplementaryCost),
				amount(v.Contribution), amount(v.Benefits), gain, amount(v.MethodChange))
		}
	}
	return j
}

func (j fundingJob) describe() string {
	var actives, pensioners float64
	for _, m := range j.study.Members {
		actives += m.Count
	}
	for _, p := range j.study.Pensioners {
		pensioners += p.Count
	}
	return fmt.Sprintf("a funded plan of %s and %s", result.Count(actives, "active"), result.Count(pensioners, "pensioner"))
}

func (j fundingJob) simulated() bool { return j.atRisk }

func (j fundingJob) size(percentiles int) (rows, checks int) {
	if !j.atRisk {
		percentiles = 0
	}
	// The census counts too, as a sweep keeps a copy of it for each combination.
	return len(j.study.Methods)*(j.study.Years+1)*(2+2*percentiles) + (len(j.study.Members)+len(j.study.Pensioners))/20, 0
}

func (j fundingJob) run(ctx context.Context, s *session) (tableRows, error) {
	if s.config.Paths == 0 {
		return j.central, nil
	}
	outcomes, err := simulateRisk(ctx, s, j.study, fundingHeadline)
	d := distributions{session: s, ctx: ctx, rows: maps.Clone(j.central), table: methodPercentilesTable, err: err}
	for i, o := range outcomes {
		method := j.study.Methods[i].String()
		hidden := func(year int) bool { return year == 0 || year%10 != 0 && year < j.study.Years }
		for year := range o.Below {
			d.add(subject{quantity: "funded_ratio", owner: method, year: result.Number(float64(year)), percent: true, brief: true, detail: hidden(year)}, o.FundedRatio[year])
			d.rows.add(underfundingTable, hidden(year), slices.Concat([]result.Cell{result.Text(method)},
				numbers(float64(year), j.study.Threshold), meanCells(o.Below[year]), meanCells(o.BelowBy[year]))...)
		}
		for year, contribution := range o.Contribution {
			d.add(subject{quantity: "contribution", owner: method, year: result.Number(float64(year)), brief: true, detail: hidden(year)}, contribution)
		}
	}
	return d.rows, d.err
}
