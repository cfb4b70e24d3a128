package scenario

import (
	"math"
	"slices"

	"github.com/halley-risk/halley/internal/document"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/pricing"
	"github.com/halley-risk/halley/processes"
)

var sensitivitiesTable = result.Table{Name: "sensitivities", Title: "Sensitivities: the points that a premium rises by, for each point (0.01) on a parameter", Columns: slices.Concat(
	[]result.Column{{Name: "guarantee"}, {Name: "parameter"}, {Name: "level", Detail: true}, {Name: "name"}}, comparisonColumns(false))}

// readParameters takes true for all that apply, or a list.
func readParameters(top fields, s pricing.Scheme) (parameters []pricing.Parameter) {
	if !top.has("sensitivities") {
		return nil
	}
	all, n := []pricing.Parameter{pricing.ByVolatility, pricing.BySectorVolatility, pricing.ByCorrelation, pricing.ByRate}, top.node.Get("sensitivities")
	if top.survey.either(n, n.Kind == document.List || slices.ContainsFunc(all, func(p pricing.Parameter) bool { return p.String() == n.Text })) {
		parameters = namedList(top, "sensitivities", all, nil)
	} else if !top.truth("sensitivities") {
		return nil
	} else if parameters = all; s.Market.Sector.Average == processes.Weighted || !slices.ContainsFunc(s.Guarantees, followsSector) {
		parameters = slices.DeleteFunc(all, func(p pricing.Parameter) bool { return p == pricing.BySectorVolatility })
	}
	if _, err := (pricing.Sensitivities{Scheme: s, Parameters: parameters}).Model(); err != nil {
		top.fail(n.Place, "sensitivities: %v", err)
	}
	if i := slices.IndexFunc(s.Market.Funds, func(f processes.Fund) bool { return math.Abs(f.Correlation) > 0.9998 }); i >= 0 && slices.ContainsFunc(s.Guarantees, followsSector) {
		top.warn(n.Place, "fund %s moves almost as one with the sector, so its sensitivities are slopes over a step of 0.000015; the derivatives themselves may be far larger",
			input.Quote(s.Market.Funds[i].Name))
	}
	return parameters
}

func (j guaranteeJob) addSensitivities(d *distributions, side *session) error {
	if len(j.parameters) == 0 {
		return nil
	}
	sensitivities := pricing.Sensitivities{Scheme: j.scheme, Parameters: j.parameters}
	derivatives, err := sensitivities.Premiums(d.ctx)
	if err = d.badInput(d.ctx, err); err != nil {
		return err
	}
	model, err := sensitivities.Model()
	if err != nil {
		return err
	}
	summaries, err := side.simulate(d.ctx, model, headline{})
	if err != nil {
		return err
	}
	deviations, err := j.logDeviations()
	if err != nil {
		return err
	}
	perParameter := len(derivatives) / len(j.parameters)
	perGuarantee := perParameter / len(j.scheme.Guarantees)
	for i, p := range derivatives {
		c, byFund := comparison{hasClosedForm: p.HasClosedForm}, deviations[i%perParameter/perGuarantee]
		c.Estimate, c.Expected, c.LogDeviation = summaryAt(summaries, i), p.ClosedForm, slices.Max(byFund)
		if p.Level == pricing.FundLevel {
			c.LogDeviation = byFund[i%perGuarantee]
		}
		if c.simulated() {
			c.verdict = j.judgeDerivative(d.threshold, &c)
		}
		if math.Abs(c.Expected) < derivativeRounding {
			c.Expected = 0
		}
		d.rows[sensitivitiesTable.Name] = append(d.rows[sensitivitiesTable.Name], d.row(c, p.Level != pricing.TotalLevel,
			result.Text(p.Guarantee), result.Text(j.parameters[i/perParameter].String()), result.Text(p.Level.String()), result.Text(p.Name)))
	}
	return nil
}
