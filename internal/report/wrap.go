package report

import (
	"strings"

	"github.com/jedib0t/go-pretty/v6/text"
)

// width is in a terminal's columns, of which some characters take two.
func width(line string) int { return text.StringWidthWithoutEscSequences(line) }

func widest(lines []string) (most int) {
	for _, line := range lines {
		most = max(most, width(line))
	}
	return most
}

// wrap breaks a line at its spaces, and inside a word only if that is too long.
func wrap(line string, most int) string {
	if width(line) <= most {
		return line
	}
	return fill(strings.SplitAfter(line, " "), most)
}

// fill joins pieces into lines of at most the given width.
func fill(pieces []string, most int) string {
	var lines []string
	line := ""
	add := func(piece string) {
		if line != "" && width(line+strings.TrimRight(piece, " ")) > most {
			lines, line = append(lines, strings.TrimRight(line, " ")), ""
		}
		line += piece
	}
	for _, piece := range pieces {
		if width(strings.TrimRight(piece, " ")) <= most {
			add(piece)
			continue
		}
		for _, r := range piece {
			add(string(r))
		}
	}
	return strings.Join(append(lines, line), "\n")
}
