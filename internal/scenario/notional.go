package scenario

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/halley-risk/halley/balance/notional"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/result"
)

var (
	notionalPercentilesTable = percentilesTable("Percentiles under the scenario's own equations of uncertainty, with 95% intervals", "", false)
	balancingTable           = result.Table{Name: "balancing", Title: "The chance that balancing has started by each year, and that it is on in that year", Columns: []result.Column{
		{Name: "year"}, {Name: "started", Percent: true}, {Name: "started_std_error", Label: "std error", Percent: true},
		{Name: "active", Percent: true}, {Name: "active_std_error", Label: "std error", Percent: true},
	}}
	projectionTable = result.Table{Name: "projection", Title: "Central projection: flows, and the pensions' level against no balancing", Columns: []result.Column{
		{Name: "year"}, {Name: "contributions"}, {Name: "pensions"}, {Name: "turnover_duration", Digits: 2}, {Name: "balance_index", Digits: 4}, {Name: "pension_level", Digits: 4},
	}}
	normQuantity = quantity{Range: limits.Norm, percentAllowed: true, refuseFrom: 1}
)

var notionalKind = kind{
	keys: slices.Concat([]string{"accounts", "movements", "contributions", "contributors", "pensioners", "norm", "scheme", "buffer_fund"}, outlookKeys),
	tables: []result.Table{
		balanceSheetTable, incomeStatementTable, contributionAssetTable, turnoverTable, divisorsTable, projectionTable, balancingTable, notionalPercentilesTable,
	},
	read: readNotionalJob,
}

// A notionalJob has any of: accounts or a projection; a history of contributions;
// and a census by age.
type notionalJob struct {
	system  *notional.System
	parts   []string
	central tableRows
}

func readNotionalJob(top fields) job {
	j := notionalJob{central: tableRows{}}
	part := func(name string, read func(fields), keys ...string) {
		if slices.ContainsFunc(keys, top.has) && !top.stopped() {
			j.parts = append(j.parts, name)
			read(top)
		}
	}
	part("yearly accounts", j.readAccounts, "accounts", "movements")
	part("a history of contributions", j.readContributions, "contributions")
	part("data by age", j.readCensus, "contributors", "pensioners")
	part("a projection", j.readProjection, slices.Concat(outlookKeys, []string{"scheme", "buffer_fund"})...)
	if top.has("norm") && j.system == nil && !top.has("pensioners") {
		top.fail(top.node.Get("norm").Place, "norm is not used; want it only with data by age or a projection")
	}
	if len(j.parts) == 0 {
		top.fail(top.node.Place, "the scenario has nothing to compute; want accounts, contributions, contributors and pensioners, or a population to project")
	}
	return j
}

func (j *notionalJob) readProjection(top fields) {
	if top.has("accounts") {
		top.fail(top.node.Get("accounts").Place, "the scenario has both accounts and keys of a projection, which each give a balance sheet; want one of them")
	}
	s := &notional.System{Outlook: readOutlook(top, top), Norm: top.or("norm", "1.6%").number("norm", normQuantity)}
	s.Outlook.Uncertainty, _ = readUncertainty(top)
	scheme := top.child("scheme", "contribution_rate", "retirement_age", "balancing")
	s.ContributionRate, s.RetirementAge = scheme.number("contribution_rate", quantity{Range: probabilityQuantity.Range, percentAllowed: true, refuseFrom: 1}), scheme.age("retirement_age")
	mechanisms := []string{notional.FullBalancing: "full", notional.DampedBalancing: "damped", notional.NoBalancing: "none"}
	s.Balancing = notional.Balancing(slices.Index(mechanisms, scheme.or("balancing", "full").choice("balancing", mechanisms...)))
	fund := top.optionalChild("buffer_fund", "value", "premium", "volatility")
	s.BufferFund, s.FundPremium = fund.or("value", "0").number("value", signedQuantity), fund.or("premium", "0").number("premium", rateChangeQuantity)
	s.FundVolatility = fund.or("volatility", "0").number("volatility", spreadQuantity)
	if j.system = s; top.err != nil {
		return
	}
	years, err := s.Central()
	var accounts []notional.Accounts
	var movements []notional.Movements
	for i, y := range years {
		j.central.add(projectionTable, skipsYear(y.Year, years[0].Year, len(years)), numbers(float64(y.Year), y.Contributions, y.Pensions, y.TurnoverDuration, y.BalanceIndex, y.PensionLevel)...)
		if accounts = append(accounts, y.Accounts); i > 0 {
			movements = append(movements, y.Movements(years[i-1]))
		}
	}
	if err == nil {
		err = j.addStatements(accounts, movements)
	}
	if err != nil {
		top.fail(placeNamedIn(top, err), "%v", err)
	}
}

func (j notionalJob) describe() string {
	return fmt.Sprint("notional accounts, from ", strings.Join(j.parts, " and "))
}

func (j notionalJob) simulated() bool { return j.system != nil }

func (j notionalJob) size(percentiles int) (rows, checks int) {
	for _, t := range j.central {
		rows += len(t)
	}
	if j.system != nil {
		rows += j.system.Outlook.Years*(4*percentiles+1) + percentiles
	}
	return rows, 0
}

func (j notionalJob) run(ctx context.Context, s *session) (tableRows, error) {
	if j.system == nil || s.config.Paths == 0 {
		return j.central, nil
	}
	risk, err := simulateRisk(ctx, s, j.system, notionalHeadline)
	if err != nil {
		return nil, err
	}
	first, years := j.system.Outlook.FirstYear, j.system.Outlook.Years
	d := distributions{session: s, ctx: ctx, rows: maps.Clone(j.central), table: notionalPercentilesTable}
	for t := range years {
		d.rows.add(balancingTable, skipsYear(first+t, first, years), slices.Concat(numbers(float64(first+t)), meanCells(risk.BalancedBy[t]), meanCells(risk.Balancing[t]))...)
	}
	d.add(subject{quantity: "pension_loss", percent: true}, risk.PensionLoss)
	d.addFan("balance_ratio", false, first, risk.BalanceRatio)
	d.addFan("buffer_fund", false, first, risk.BufferFund)
	d.addFan("buffer_fund_ratio", false, first, risk.BufferFundRatio)
	d.addFan("pension_level", false, first, risk.PensionLevel)
	return d.rows, d.err
}
