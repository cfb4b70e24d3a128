package report

import (
	"bufio"
	_ "embed" // the page's template and style
	"fmt"
	"html/template"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/halley-risk/halley/internal/report/chart"
	"github.com/halley-risk/halley/internal/result"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.css
	pageStyle string
)

// These keep a page quick to open and short enough to print.
const (
	mostWarnings    = 20
	mostAssumptions = 300
)

type page struct {
	Style                         template.CSS
	Title, Source, Run            string
	Alarm, Check, Caveat          string
	Headlines, Warnings           []string
	Figures                       []chart.Figure
	Tables                        []pageTable
	Assumptions, Record           []fact
	Command                       string
	MoreWarnings, MoreAssumptions string // what was cut
}

// HTML writes a page that needs no other file, no network and no script.
func HTML(w io.Writer, r *result.Result) error {
	p := page{
		Style: template.CSS(pageStyle), Title: capitalised(Printable(r.Description)), Source: source(r), Run: describeRun(r.Run),
		Alarm: alarm(r.Run.CrossCheck), Check: describeCheck(r.Run.CrossCheck), Caveat: r.Caveat, Headlines: r.Headlines,
		Record: facts(r), Command: ShellLine(r.Command),
	}
	if p.Command != "" {
		p.Record = p.Record[1:] // it has a place of its own
	}
	p.Warnings, p.MoreWarnings = firstOf(r.Run.Warnings, mostWarnings, "more warning")
	p.Assumptions, p.MoreAssumptions = firstOf(assumptionFacts(r.Assumptions), mostAssumptions, "more line")
	if r.Charts != nil {
		for _, c := range r.Charts() {
			figure, drawn, err := chart.Draw(c, Printable)
			if err != nil {
				return fmt.Errorf("drawing %q: %w", c.Title, err)
			}
			if drawn {
				p.Figures = append(p.Figures, figure)
			}
		}
	}
	for _, t := range r.Tables {
		if len(t.Rows) > 0 {
			p.Tables = append(p.Tables, pageTableOf(t))
		}
	}
	layout, err := template.New("page").Funcs(template.FuncMap{"printable": Printable}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	if err := layout.Execute(out, p); err != nil {
		return err
	}
	return out.Flush()
}

// firstOf also counts the rest in words, if there are any.
func firstOf[T any](all []T, most int, noun string) (first []T, rest string) {
	if len(all) <= most {
		return all, ""
	}
	return all[:most], result.Count(len(all)-most, noun)
}

func capitalised(text string) string {
	_, size := utf8.DecodeRuneInString(text)
	return strings.ToUpper(text[:size]) + text[size:]
}
