// Package input has what all readers of users' files share: errors that say
// where, text decoding, and the spelling of numbers.
package input

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

// A Place is a line of a file, a whole file, or a flag.
type Place struct {
	Source string
	Line   int // from 1; 0 if there is none
}

func (p Place) String() string {
	if p.Line == 0 {
		return p.Source
	}
	return fmt.Sprintf("%s, line %d", p.Source, p.Line)
}

// An Error is bad input, which the user can mend.
type Error struct {
	Place   Place
	Message string
}

func (e *Error) Error() string {
	if e.Place.Source == "" {
		return e.Message
	}
	return e.Place.String() + ": " + e.Message
}

// Errorf returns an *Error at p.
func (p Place) Errorf(format string, args ...any) error {
	return &Error{p, fmt.Sprintf(format, args...)}
}

// Shorten cuts a user's text to a length that suits a message.
func Shorten(text string) string {
	const longest = 80
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest]) + "..."
	}
	return text
}

// Quote shortens and quotes a user's text.
func Quote(text string) string { return strconv.Quote(Shorten(text)) }

// Nearest returns the candidate closest in spelling, and whether it is close
// enough to be a slip. There must be a candidate.
func Nearest(word string, candidates []string) (nearest string, likely bool) {
	word = strings.ToLower(Shorten(word))
	distance := func(c string) int { return levenshtein.ComputeDistance(word, strings.ToLower(Shorten(c))) }
	nearest = slices.MinFunc(candidates, func(a, b string) int { return distance(a) - distance(b) })
	return nearest, distance(nearest) <= max(2, len(nearest)/3)
}

// OneOf joins words as "a, b or c".
func OneOf(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
