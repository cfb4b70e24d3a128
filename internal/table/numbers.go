package table

import (
	"regexp"
	"strings"

	"github.com/halley-risk/halley/internal/input"
)

// A DecimalMark is the character before a number's fraction. Zero leaves it to the file.
type DecimalMark byte

// The decimal marks.
const (
	Point DecimalMark = '.'
	Comma DecimalMark = ','
)

// DecimalMarks are the marks by their names.
var DecimalMarks = map[string]DecimalMark{"point": Point, "comma": Comma}

const currency = `(?:[€$£]|US\$|EUR|USD|GBP|CLP)`

var (
	// The groups are a sign, a sign after the currency, digits with marks, an exponent, a unit and a sign behind.
	writtenNumber = regexp.MustCompile(`^([-+−–]?) ?` + currency + `? ?([-−]?)([\d.,](?:[\d.,'’ _]*[\d.,])?)([eE][-+]?\d{1,3})? ?(%|‰|` + currency + `)?(-?)$`)
	inThousands   = regexp.MustCompile(`^[1-9]\d{0,2}(_\d{3})+$|^[1-9]\d?(_\d\d)+_\d{3}$`) // the second is Indian
	spaces        = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ")
)

func allDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return true
}

// plainNumber respells a number that has the given decimal mark.
func plainNumber(text string, mark DecimalMark) (plain string, ok bool) {
	if whole, fraction, has := strings.Cut(text, string(rune(mark))); whole != "" && allDigits(whole) && allDigits(fraction) { // the usual form
		if has && mark == Comma {
			return whole + "." + fraction, true
		}
		return text, true
	}
	const longest = 100
	if len(text) > longest {
		return "", false
	}
	if strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") { // an accountant's minus
		text = text[1:len(text)-1] + "-"
	}
	parts := writtenNumber.FindStringSubmatch(text)
	if parts == nil {
		return "", false
	}
	sign := strings.TrimPrefix(parts[1], "+") + parts[2] + parts[6]
	digits, ok := withoutThousands(parts[3], mark)
	if !ok || len([]rune(sign)) > 1 {
		return "", false
	}
	if plain = digits + parts[4]; sign != "" {
		plain = "-" + plain
	}
	switch parts[5] {
	case "%":
		return inUnit(plain, perCent), true
	case "‰":
		return inUnit(plain, perMille), true
	}
	return plain, true
}

func withoutThousands(digits string, mark DecimalMark) (string, bool) {
	whole, fraction, hasFraction := strings.Cut(digits, string(rune(mark)))
	if at := strings.IndexFunc(whole, func(r rune) bool { return r < '0' || r > '9' }); at >= 0 {
		if whole = strings.ReplaceAll(whole, string([]rune(whole[at:])[0]), "_"); !inThousands.MatchString(whole) {
			return "", false
		}
		whole = strings.ReplaceAll(whole, "_", "")
	}
	if hasFraction {
		return whole + "." + fraction, whole+fraction != "" && allDigits(fraction)
	}
	return whole, true
}

// inUnit puts a unit on a plain number that has none. It moves no digit's value, so
// 1.54% and 15.4‰ give the bits of 0.0154.
func inUnit(plain string, own unit) string {
	switch {
	case own == 0 || strings.HasSuffix(plain, "%"):
		return plain
	case own == perMille:
		return movePoint(plain, -1) + "%"
	}
	return plain + "%"
}

// movePoint multiplies a plain number by a small power of ten.
func movePoint(plain string, places int) string {
	digits, negative := strings.CutPrefix(strings.ToLower(plain), "-")
	digits, exponent, scientific := strings.Cut(digits, "e")
	whole, fraction, _ := strings.Cut(digits, ".")
	zeros := strings.Repeat("0", max(places, -places)+1)
	digits, point := zeros+whole+fraction+zeros, len(zeros)+len(whole)+places
	whole, fraction = strings.TrimLeft(digits[:point-1], "0")+digits[point-1:point], strings.TrimRight(digits[point:], "0")
	if plain = strings.TrimSuffix(whole+"."+fraction, "."); negative {
		plain = "-" + plain
	}
	if scientific {
		plain += "e" + exponent
	}
	return plain
}

// withoutOpenEnd reads the last age of a life table, 110+, as 110.
func withoutOpenEnd(text string, c Column) string {
	if age, open := strings.CutSuffix(text, "+"); open && c.Age && allDigits(age) {
		return age
	}
	return text
}

func looksNumeric(own cell, c Column) bool {
	if own.kind != typedCell {
		return own.kind == numberCell
	}
	text := withoutOpenEnd(own.text, c)
	if _, ok := plainNumber(text, Point); ok {
		return true
	}
	if _, ok := plainNumber(text, Comma); ok {
		return true
	}
	above, below, isRatio := strings.Cut(text, "/")
	_, ok := input.ParseNumber(text)
	return ok || isRatio && above != "" && allDigits(above+below)
}
