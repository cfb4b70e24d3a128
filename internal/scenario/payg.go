package scenario

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/halley-risk/halley/balance/payg"
	"github.com/halley-risk/halley/internal/result"
)

var paygModelKeys = slices.Concat(outlookKeys, []string{"scheme", "calibration", "reforms", "solvency"})

var paygKind = kind{
	keys: slices.Concat([]string{"reserve", "timing", "infinite_horizon", "flows"}, paygModelKeys),
	tables: []result.Table{
		balanceTable, reformBalanceTable, paygPercentilesTable, depletionTable, spreadTable, solvencyTable,
		annualTable, reformAnnualTable, populationTable, calibrationTable,
	},
	read: readPaygJob,
}

// A paygJob has its central figures worked out as it is read, as they are quick
// and may be at fault.
type paygJob struct {
	system       *payg.System // nil if the flows are given
	probability  float64      // of solvency; 0 if it is not asked for
	spreadPaths  int64
	first, years int
	central      tableRows
}

func readPaygJob(top fields) job {
	var j paygJob
	baseline := payg.Projection{Reserve: top.number("reserve", signedQuantity)}
	if top.or("timing", "mid-year").choice("timing", "mid-year", "start") == "start" {
		baseline.Timing = payg.StartOfYear
	}
	central, place := payg.Central{Baseline: baseline}, top.file
	switch {
	case top.has("flows"):
		top.only("a scenario with flows", slices.Concat([]string{"reserve", "timing", "infinite_horizon", "flows"}, commonKeys)...)
		central.Baseline.Flows, place = readFlows(top), top.node.Get("flows").Place
	case !top.has("population"):
		top.fail(top.node.Place, "the scenario has neither flows nor a population; want a table of yearly flows, or a cohort model")
	default:
		if j.readSystem(top, baseline); top.err == nil {
			var err error
			if central, err = j.system.Central(); err != nil {
				top.fail(placeNamedIn(top, err), "%v", err)
			}
		}
	}
	var growth *float64
	if top.has("infinite_horizon") {
		f := top.child("infinite_horizon", "growth")
		growth, place = new(f.number("growth", rateQuantity)), f.node.Place
	}
	if top.err != nil {
		return j
	}
	j.first, j.years = central.Baseline.Flows[0].Year, len(central.Baseline.Flows)
	var err error
	if j.central, err = j.centralRows(central, growth); err != nil {
		top.fail(place, "%v", err)
	}
	return j
}

func readFlows(top fields) (flows []payg.Flow) {
	rows := top.table("flows", columnsOf([]string{"year", "payroll", "income", "cost", "interest"}, "benefit_tax"), 200)
	for i, year := range ordered(rows, "year", true) {
		row := rows[i]
		flows = append(flows, payg.Flow{
			Year: year, Payroll: row.number("payroll", positiveQuantity), Income: row.number("income", amountQuantity), Cost: row.number("cost", positiveQuantity),
			Interest: row.number("interest", rateQuantity), BenefitTax: row.numberOr0(rows[0], "benefit_tax", amountQuantity),
		})
	}
	return flows
}

func (j paygJob) describe() string {
	what := "given flows"
	if s := j.system; s != nil {
		if what = "a cohort model"; s.Calibration != nil {
			what = "a calibrated cohort model"
		}
		if len(s.Reforms) > 0 {
			what += " with " + result.Count(len(s.Reforms), "reform")
		}
	}
	return fmt.Sprintf("the actuarial balance of %s, %d to %d", what, j.first, j.first+j.years-1)
}

func (j paygJob) simulated() bool { return j.system != nil }

func (j paygJob) size(percentiles int) (rows, checks int) {
	variants := 1
	if j.system != nil {
		variants += len(j.system.Reforms)
		rows = j.years*(3*percentiles+2+variants) + 5*variants*percentiles
	}
	return rows + variants*(j.years+6), 0
}

func (j paygJob) run(ctx context.Context, s *session) (tableRows, error) {
	if j.system == nil || s.config.Paths == 0 {
		return j.central, nil
	}
	risk, err := simulateRisk(ctx, s, j.system, paygHeadline)
	if err != nil {
		return nil, err
	}
	rows := maps.Clone(j.central)
	return rows, cmp.Or(j.addRisk(ctx, s, rows, risk), j.addSpread(ctx, s, rows))
}
