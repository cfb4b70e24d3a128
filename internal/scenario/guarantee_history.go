package scenario

import (
	"cmp"
	"slices"

	"github.com/halley-risk/halley/internal/history"
	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/internal/table"
	"github.com/halley-risk/halley/pricing"
)

var (
	replayTable = result.Table{Name: "history", Title: "History: how each rule would have gone; the margin is the yearly return less the floor", Columns: []result.Column{
		{Name: "guarantee"}, {Name: "fund"}, {Name: "tests"}, {Name: "top_ups"}, {Name: "first_top_up", Label: "first"},
		{Name: "least_margin", Percent: true, Digits: 2}, {Name: "least_margin_month", Label: "in"}, {Name: "topped_up", Percent: true, Digits: 2}, {Name: "from_guarantor", Label: "guarantor", Percent: true, Digits: 2}}}
	replayTestsTable = result.Table{Name: "history_tests", Title: "History: each month's test, in yearly returns over the window; top-ups are shares of the fund", Columns: []result.Column{
		{Name: "guarantee"}, {Name: "fund"}, {Name: "month"}, {Name: "return", Percent: true, Digits: 2}, {Name: "sector_return", Label: "sector", Percent: true, Digits: 2},
		{Name: "floor", Percent: true, Digits: 2}, {Name: "margin", Percent: true, Digits: 2}, {Name: "top_up", Percent: true, Digits: 3}, {Name: "from_guarantor", Label: "guarantor", Percent: true, Digits: 3}}}
)

// readHistory replays the statutory guarantees on funds' past unit values.
func (j guaranteeJob) readHistory(top fields) {
	if !top.has("history") {
		return
	}
	f := top.child("history", "unit_values", "deflator", "from", "to")
	if !slices.ContainsFunc(j.scheme.Guarantees, is[pricing.Statutory]) {
		f.fail(f.node.Place, "history has no rule to replay; want a guarantee of type statutory")
	}
	monthly := readMonthEnds(f)
	for _, g := range j.scheme.Guarantees {
		rule, ok := g.(pricing.Statutory)
		if !ok || f.err != nil {
			continue
		}
		tests, err := rule.Replay(monthly.Funds)
		if err != nil {
			f.fail(f.node.Place, "%v", err)
		} else if !slices.ContainsFunc(tests, func(own []pricing.MonthlyTest) bool { return len(own) > 0 }) {
			f.warn(f.node.Place, "no fund has the %d months running that guarantee %s needs for a test", rule.WindowMonths, input.Quote(rule.Name))
		}
		for i, own := range tests {
			j.addReplay([]result.Cell{result.Text(rule.Name), result.Text(monthly.Funds[i].Name)}, own, monthly.From)
		}
	}
}

func (j guaranteeJob) addReplay(labels []result.Cell, tests []pricing.MonthlyTest, start history.Month) {
	if len(tests) == 0 {
		return
	}
	month := func(t pricing.MonthlyTest) result.Cell { return result.Text((start + history.Month(t.Month)).String()) }
	var topUps, toppedUp, fromGuarantor float64
	var first result.Cell
	for _, t := range tests {
		if t.TopUp > 0 {
			topUps, toppedUp, fromGuarantor, first = topUps+1, toppedUp+t.TopUp, fromGuarantor+t.FromGuarantor, cmp.Or(first, month(t))
		}
		j.given.add(replayTestsTable, true, slices.Concat(labels, []result.Cell{month(t)}, numbers(t.Return, t.SectorReturn, t.Floor, t.Return-t.Floor, t.TopUp, t.FromGuarantor))...)
	}
	closest := slices.MinFunc(tests, func(a, b pricing.MonthlyTest) int { return cmp.Compare(a.Return-a.Floor, b.Return-b.Floor) })
	j.given.add(replayTable, false, slices.Concat(labels, numbers(float64(len(tests)), topUps),
		[]result.Cell{first, result.Number(closest.Return - closest.Floor), month(closest)}, numbers(toppedUp, fromGuarantor))...)
}

func readMonthEnds(f fields) *history.Monthly {
	window := history.Window{From: f.month("from"), To: f.month("to")}
	values := f.source("unit_values").history("date", "fund", "value", "assets")
	var deflator *history.Deflator
	if f.has("deflator") {
		source := f.source("deflator")
		if levels := source.history("date", "value"); f.err == nil && len(levels.Series) > 1 {
			f.fail(source.node.Place, "the deflator has the series %s; want one, picked with columns: {value: NAME}", levels.Names())
		} else if f.err == nil {
			var err error
			deflator, err = history.NewDeflator(levels.Source, levels.Series[0])
			source.failedOn(err)
		}
	}
	if f.err != nil {
		return nil
	}
	monthly, err := history.MonthEnds(values, deflator, window)
	if f.err = err; err == nil {
		f.warnAll(monthly.Warnings)
	}
	return monthly
}

// month is 0 if the key is absent.
func (f fields) month(key string) history.Month {
	if !f.has(key) {
		return 0
	}
	m, ok := history.ParseMonth(f.text(key))
	if n := f.node.Get(key); !ok {
		f.fail(n.Place, "%s%s is %s; want a month, such as 2010-09", f.prefix, key, n.Describe())
	}
	return m
}

// history reads a file of series by date, whose columns may be mapped for the given roles.
func (s tableSource) history(roles ...string) *table.History {
	if s.file == nil {
		s.fail(s.node.Place, "%s is not a file; want its name, or {file: NAME}", s.name)
	}
	s.only("a history", "file", "sheet", "columns", "decimal", "dates")
	theirs := map[string]string{}
	if s.has("columns") {
		names := s.child("columns", roles...)
		for _, role := range roles {
			if names.has(role) {
				theirs[role] = names.text(role)
			}
		}
	}
	if s.err != nil {
		return nil
	}
	h, err := s.file.History(table.Roles{Date: theirs["date"], Name: theirs["fund"], Value: theirs["value"], Assets: theirs["assets"]}, s.options)
	if !s.failedOn(err) {
		s.warnAll(h.Warnings)
	}
	return h
}
