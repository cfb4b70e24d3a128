package scenario

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/halley-risk/halley/internal/input"
	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/table"
	"github.com/halley-risk/halley/processes"
)

// A fundRow is a fund, with its row for the columns that only some runs read.
type fundRow struct {
	processes.Fund
	row fields
}

func fundColumns(hasMatrix bool) []table.Column {
	columns := columnsOf([]string{"fund", "assets", "volatility", "correlation"}, "segment", "members", "mean_return", "jump_exposure", "active")
	columns[3].Optional = hasMatrix
	return columns
}

func readFunds(top fields) (all []fundRow) {
	var funds []processes.Fund
	seen := map[string]input.Place{}
	rows := top.table("funds", fundColumns(top.has("correlations")), limits.Funds)
	rows = slices.DeleteFunc(rows, func(row fields) bool { return row.has("active") && !row.truth("active") })
	if len(rows) == 0 && top.err == nil {
		top.fail(top.node.Get("funds").Place, "no fund is active; want at least one")
	}
	for _, row := range rows {
		f := processes.Fund{Name: row.text("fund")}
		row.title = "fund " + input.Quote(f.Name)
		row.prefix = row.title + ": "
		if earlier, repeated := seen[f.Name]; repeated {
			row.fail(row.node.Place, "%s is already at %v; want each name once", row.title, earlier)
		}
		seen[f.Name] = row.node.Place
		if row.has("segment") {
			f.Segment = row.text("segment")
		}
		if len(funds) > 0 && (f.Segment == "") != (funds[0].Segment == "") {
			row.fail(row.node.Place, "only one of %s and fund %s has a segment; want one for every fund or for none", row.title, input.Quote(funds[0].Name))
		}
		f.Assets = row.number("assets", quantity{Range: limits.Assets})
		f.Volatility = row.number("volatility", volatilityQuantity)
		if top.has("correlations") {
			f.Correlation = row.numberOr0(rows[0], "correlation", correlationQuantity)
		} else {
			f.Correlation = row.number("correlation", correlationQuantity)
		}
		if row.has("jump_exposure") || rows[0].has("jump_exposure") {
			f.JumpExposure = new(row.numberOr0(rows[0], "jump_exposure", quantity{Range: limits.JumpExposure, percentAllowed: true}))
		}
		// These two describe a fund, and do not enter a price.
		if row.has("members") {
			row.number("members", quantity{Range: limits.Amount})
		}
		if row.has("mean_return") {
			row.number("mean_return", returnQuantity)
		}
		funds, all = append(funds, f), append(all, fundRow{f, row})
	}
	if top.err == nil {
		checkSpreadsheetSlips(rows, funds)
	}
	return all
}

var totalName = regexp.MustCompile(`(?i)\b((sub)?total(s|es)?|suma?)\b`)

// checkSpreadsheetSlips looks for what reads well but would give wrong weights.
func checkSpreadsheetSlips(rows []fields, funds []processes.Fund) {
	var all float64
	for _, f := range funds {
		all += f.Assets
	}
	segments := map[string]string{}
	for i, f := range funds {
		row, folded := rows[i], strings.ToLower(f.Segment)
		if other, ok := segments[folded]; ok && other != f.Segment {
			row.fail(row.node.Place, "segments %s and %s differ only in letter case; want one spelling", input.Quote(other), input.Quote(f.Segment))
		}
		segments[folded] = f.Segment
		word := totalName.FindString(f.Name)
		if len(funds) > 1 && word != "" && (word == f.Name || math.Abs(f.Assets/all-0.5) < 0.005 || headsGroup(funds[i:])) {
			row.fail(row.node.Place, "fund %s looks like a sum of the other rows; want it removed, or renamed if it is a fund", input.Quote(f.Name))
		}
	}
}

// headsGroup reports whether the first fund has the assets of two or more that follow it.
func headsGroup(funds []processes.Fund) bool {
	var sum float64
	for i, f := range funds[1:] {
		if sum += f.Assets; i > 0 && math.Abs(sum/funds[0].Assets-1) < 1e-4 {
			return true
		}
	}
	return false
}
