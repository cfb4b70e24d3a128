package scenario

import (
	"math"

	"github.com/halley-risk/halley/internal/crosscheck"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/sim"
)

// comparisonColumns end every table that sets estimates beside closed forms.
func comparisonColumns(percent bool) []result.Column {
	return []result.Column{
		{Name: "closed_form", Percent: percent}, {Name: "estimate", Percent: percent}, {Name: "std_error", Percent: percent},
		{Name: "z_score", Detail: true}, {Name: "agrees", Detail: true}, {Name: "check"},
	}
}

// A comparison fills comparisonColumns. Either side may be missing.
type comparison struct {
	crosscheck.Row
	hasClosedForm bool
	verdict       crosscheck.Verdict // without a closed form, it says only whether there is doubt
}

func (c comparison) simulated() bool { return c.Estimate.Paths > 0 }

// summaryAt returns an empty summary if nothing was simulated.
func summaryAt(summaries []sim.Summary, output int) sim.Summary {
	if summaries == nil {
		return sim.Summary{}
	}
	return summaries[output]
}

// row counts the verdict, and appends the comparison's cells to the labels. A row
// that disagrees is never hidden as a detail.
func (s *session) row(c comparison, detail bool, labels ...result.Cell) result.Row {
	var closedForm, estimate, stdError, score, agrees, check result.Cell
	e := c.Estimate
	shownTo := e.StdError
	if c.verdict == crosscheck.Disagrees && shownTo == 0 {
		shownTo = math.Abs(e.Mean - c.Expected)
	}
	if c.hasClosedForm {
		closedForm = result.Estimate(c.Expected, shownTo)
	}
	if c.simulated() {
		estimate, stdError, check = result.Estimate(e.Mean, shownTo), result.Estimate(e.StdError, e.StdError), result.Text("no closed form")
		if !c.verdict.Checked() {
			check.Text += "; error unreliable"
		}
	}
	if c.hasClosedForm && c.simulated() {
		check = result.Text(c.verdict.String())
		if c.verdict.Checked() {
			score, agrees = result.Number(c.Score()), result.Bool(c.verdict == crosscheck.Agrees)
		}
		switch c.verdict {
		case crosscheck.Agrees:
			s.record.CrossCheck.Agree++
		case crosscheck.Disagrees:
			s.record.CrossCheck.Disagree++
			detail = false
		default:
			s.record.CrossCheck.NotChecked++
		}
	}
	return result.Row{Cells: append(labels, closedForm, estimate, stdError, score, agrees, check), Detail: detail}
}
