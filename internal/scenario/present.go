package scenario

import (
	"slices"

	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/sim"
)

// A presenter puts a job's finished rows into words and pictures. Each kind's is
// in a file named present_KIND.go.
type presenter interface {
	// headlines are whole sentences, the most important first.
	headlines(v view) []string
	caveat(v view) string
	// charts may be empty, and are then left out.
	charts(v view) []result.Chart
	// figures are the numbers to follow through a sweep.
	figures(v view) []figure
}

// A view is what one combination of the sweep produced.
type view struct {
	rows    tableRows
	samples []sample
}

// A sample is the distribution behind some main rows of table percentiles.
type sample struct {
	of      subject
	summary sim.Summary
}

func (v view) of(t result.Table) result.Records {
	t.Rows = v.rows[t.Name]
	return t.Records()
}

// A presentation gathers what a report needs from each combination as it ends.
type presentation struct {
	plan    *Plan
	first   view
	caveat  string
	figures []sweptFigure
}

func (p *presentation) add(position int, v view) {
	job := p.plan.combinations[position].job
	if position == 0 {
		p.first = v
	}
	if p.caveat == "" {
		p.caveat = job.caveat(v)
	}
	if len(p.plan.combinations) > 1 {
		for _, f := range job.figures(v) {
			p.figures = append(p.figures, sweptFigure{f, position})
		}
	}
}

func (p *presentation) fill(r *result.Result) {
	r.Caveat, r.Charts, r.Assumptions = p.caveat, p.charts, p.plan.assumptions()
	if job, ok := p.plan.combinations[0].job.(interface{ retitle(string) string }); ok {
		for i, t := range r.Tables {
			r.Tables[i].Title = job.retitle(t.Title)
		}
	}
	if r.Headlines = p.sweepHeadlines(); len(p.plan.combinations) == 1 {
		r.Headlines = p.plan.combinations[0].job.headlines(p.first)
	}
}

// charts of a sweep are its curves, and then the first combination in detail.
func (p *presentation) charts() []result.Chart {
	details := p.plan.combinations[0].job.charts(p.first)
	if len(p.plan.combinations) == 1 {
		return details
	}
	for i := range details {
		details[i].Title += ", at " + p.plan.setting(0, noAxis)
	}
	return slices.Concat(p.sweepCharts(), details)
}

// markAlerts flags the rows whose estimate disagrees with its closed form.
func markAlerts(t result.Table) {
	column := slices.IndexFunc(t.Columns, func(c result.Column) bool { return c.Name == "agrees" })
	for i := 0; column >= 0 && i < len(t.Rows); i++ {
		t.Rows[i].Alert = t.Rows[i].Cells[column] == result.Bool(false)
	}
}
