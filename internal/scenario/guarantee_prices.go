package scenario

import (
	"cmp"
	"context"
	"slices"

	"github.com/halley-risk/halley/internal/crosscheck"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/pricing"
	"github.com/halley-risk/halley/processes"
	"github.com/halley-risk/halley/sim"
)

// certain is true if every path is the same.
func (j guaranteeJob) certain() bool {
	m := j.scheme.Market
	_, constant := m.Rates.(processes.Constant)
	return constant && m.Jumps.Intensity == 0 && m.Sector.Volatility == 0 && !slices.ContainsFunc(m.Funds, func(f processes.Fund) bool { return f.Volatility > 0 })
}

// badInput blames the scenario for a closed form that overflows.
func (s *session) badInput(ctx context.Context, err error) error {
	if err == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	return s.place.Errorf("%v", err)
}

func (j guaranteeJob) price(d *distributions) error {
	s, ctx := d.session, d.ctx
	premiums, err := j.scheme.Premiums(ctx)
	if err = s.badInput(ctx, err); err != nil {
		return err
	}
	var pilot *sim.Config
	if j.controlled && s.config.Paths > 0 {
		pilot = &s.config
	}
	estimator, err := j.scheme.Estimator(ctx, pilot)
	if err = s.badInput(ctx, err); err != nil {
		return err
	}
	summaries, err := s.simulate(ctx, estimator, j.headline(s, premiums, estimator))
	if err != nil {
		return err
	}
	estimates := make([]pricing.Outcome, len(premiums))
	if summaries != nil {
		if estimates, err = estimator.Outcomes(summaries); err != nil {
			return err
		}
	}
	comparisons, err := j.compare(s.threshold, premiums, estimates)
	if err != nil {
		return err
	}
	hasSegments, perGuarantee := j.scheme.Market.Funds[0].Segment != "", len(premiums)/len(j.scheme.Guarantees)
	for i, p := range premiums {
		row := s.row(comparisons[i], hasSegments && p.Level == pricing.FundLevel,
			result.Text(p.Guarantee), result.Text(p.Level.String()), result.Text(p.Name), result.Number(p.Assets))
		row.Cells = append(row.Cells, result.Text(unitOf(j.scheme.Guarantees[i/perGuarantee])))
		if d.rows[premiumsTable.Name] = append(d.rows[premiumsTable.Name], row); p.Level != pricing.TotalLevel {
			continue
		}
		addSubsidies(d.rows, premiums[i+1-perGuarantee:i+1], estimates[i+1-perGuarantee:i+1], !is[pricing.Maturity](j.scheme.Guarantees[i/perGuarantee]))
		if summaries != nil {
			widest := slices.MaxFunc(comparisons[i+1-perGuarantee:i], func(a, b comparison) int { return cmp.Compare(a.LogDeviation, b.LogDeviation) })
			j.addTotal(d, p, estimates[i], comparisons[i], widest.LogDeviation)
		}
	}
	return nil
}

func (j guaranteeJob) addTotal(d *distributions, p pricing.Premium, e pricing.Outcome, c comparison, logDeviation float64) {
	if !c.verdict.Checked() && !j.certain() && (!c.hasClosedForm || c.Expected > 1e-12) {
		d.warn("the total of guarantee %s rests on too few paths: its estimate, standard error and expected shortfall may all be too low; more paths help",
			input.Quote(p.Guarantee))
	}
	of := subject{quantity: "discounted_payments", owner: p.Guarantee}
	d.add(of, e.Payments)
	d.addShortfalls(shortfallTable, of, e.Payments)
	for _, control := range e.Controls {
		if control.Coefficient == 0 {
			continue
		}
		own := compareControl(d.threshold, control, logDeviation)
		if tooFewJumps(j.scheme.Market.Jumps, j.scheme.Years, control.Estimate) {
			own.verdict = crosscheck.TooRare
		}
		gain := e.Payments.StdError / e.Premium.StdError
		d.rows[controlsTable.Name] = append(d.rows[controlsTable.Name],
			d.row(own, false, result.Text(p.Guarantee), result.Text(control.Name), result.Number(control.Coefficient), result.Number(gain*gain)))
	}
}

// addSubsidies takes one guarantee's rows, which end with the total.
func addSubsidies(rows tableRows, premiums []pricing.Premium, estimates []pricing.Outcome, ofAssets bool) {
	value := func(i int) result.Cell {
		if e := estimates[i].Premium; !premiums[i].HasClosedForm {
			return result.Estimate(e.Mean, e.StdError)
		}
		return result.Number(premiums[i].ClosedForm)
	}
	total := len(premiums) - 1
	for i, p := range premiums {
		if p.Level != pricing.FundLevel || !p.HasClosedForm && estimates[i].Premium.Paths == 0 {
			return
		}
		over, stdError := result.Number(premiums[total].ClosedForm-p.ClosedForm), result.Cell{}
		if !p.HasClosedForm {
			cells := meanCells(estimates[i].Overpayment)
			over, stdError = cells[0], cells[1]
		}
		var amount result.Cell
		if ofAssets {
			amount = result.Estimate(over.Number*p.Assets, over.Error*p.Assets)
		}
		rows.add(subsidyTable, true, result.Text(p.Guarantee), result.Text(p.Name), value(i), value(total), over, stdError, amount)
	}
}
