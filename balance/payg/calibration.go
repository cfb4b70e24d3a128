package payg

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/halley-risk/halley/balance/cohort"
	"github.com/halley-risk/halley/balance/internal/world"
	"github.com/halley-risk/halley/internal/limits"
)

// A Calibration ties the model to an official projection. The model is run on the
// Outlook and Scheme that the projection assumed, and each amount gets a factor
// for each year that makes the two equal. The system's own outlook and scheme then
// run with those factors, so only their differences from these move the result.
type Calibration struct {
	Official []Official // covering every year of the system's outlook
	Outlook  cohort.Outlook
	Scheme   Scheme
}

// An Official is one year of an official projection.
type Official struct {
	Year int
	Amounts
}

// A Scaling has official amounts over the model's. Those of Contributions and
// BenefitTax apply to the scheme's rates, once payroll and cost are calibrated.
type Scaling struct {
	Year int
	Amounts
}

// Amounts are the parts of a year's flows that are calibrated apart.
type Amounts struct{ Payroll, OldAgeCost, DisabilityCost, Contributions, BenefitTax float64 }

// factors are all 1 for a nil calibration.
func (c *Calibration) factors(o cohort.Outlook) ([]Scaling, error) {
	factors := make([]Scaling, o.Years)
	for t := range factors {
		factors[t] = Scaling{o.FirstYear + t, Amounts{1, 1, 1, 1, 1}}
	}
	if c == nil {
		return factors, nil
	}
	if c.Outlook.FirstYear != o.FirstYear || c.Outlook.Years != o.Years {
		return nil, fmt.Errorf("its outlook is %d years from %d; want the system's, %d from %d", c.Outlook.Years, c.Outlook.FirstYear, o.Years, o.FirstYear)
	}
	basis, err := System{Outlook: c.Outlook, Scheme: c.Scheme}.prepare()
	if err != nil {
		return nil, err
	}
	for run := basis.start(world.CentralLane(), nil); run.next(); {
		f := &factors[run.Year]
		i := slices.IndexFunc(c.Official, func(official Official) bool { return official.Year == f.Year })
		if i < 0 {
			return nil, fmt.Errorf("the official projection has no year %d; want every year from %d to %d", f.Year, o.FirstYear, o.FirstYear+o.Years-1)
		}
		official, model := c.Official[i], run.flowsOf(0)
		if err := cmp.Or(
			fit(&f.Payroll, "payroll", official.Payroll, model.payroll[0]),
			fit(&f.OldAgeCost, "old-age cost", official.OldAgeCost, model.oldAge[0]),
			fit(&f.DisabilityCost, "disability cost", official.DisabilityCost, model.disability[0]),
			fit(&f.Contributions, "contributions", official.Contributions, c.Scheme.ContributionRate*official.Payroll),
			fit(&f.BenefitTax, "tax on benefits", official.BenefitTax, c.Scheme.BenefitTax*(official.OldAgeCost+official.DisabilityCost)),
		); err != nil {
			return nil, fmt.Errorf("year %d: %w", f.Year, err)
		}
	}
	return factors, nil
}

// fit leaves the factor at 1 if both amounts are 0.
func fit(factor *float64, name string, official, model float64) error {
	switch {
	case official == 0 && model == 0:
		return nil
	case official == 0 || !limits.Assets.Holds(model):
		return fmt.Errorf("the official %s is %v and the model's is %v; want both above 0, or both 0", name, official, model)
	}
	*factor = official / model
	return limits.Amount.Check("the official "+name, official)
}
