package table

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"pgregory.net/rapid"

	"github.com/halley-risk/halley/internal/input"
)

// Any bytes give whole rows, or an error that says where.
func FuzzRead(f *testing.F) {
	for _, text := range append(fundForms, selectXML, selectCSV, hmdText, treasuryCSV, chileCSV, saved(f, nil, fundSheet, eiopaSheet),
		",Coupon_freq\nx,1\nCoupon_freq,1\nLLP,1\nUFR,1\n1,2") {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		check := func(err error) {
			if fault, ok := errors.AsType[*input.Error](err); err != nil && (!ok || fault.Place.Source == "") {
				t.Errorf("%v has no place", err)
			}
		}
		_, err := readHistory(string(data), Roles{})
		check(err)
		for _, columns := range [][]Column{fundColumns, lifeColumns, {{Header: "date", Type: Date}, {Header: "par_yield"}}} {
			table, err := read(string(data), columns, Options{})
			for check(err); err == nil && len(table.Rows) > 0; table.Rows = table.Rows[1:] {
				if row := table.Rows[0]; len(row.Cells) != len(columns) || row.Line < 1 {
					t.Errorf("row %+v", row)
				}
			}
		}
	})
}

// A number that is taken keeps its digits, and a date is one that reads back.
func FuzzCells(f *testing.F) {
	for _, text := range []string{"1.234,5", "(1,234.50)", "€ 1 234", "1,23,456", "15.4‰", "1e-3%", "14-Mar-20", "2020Q1", "03/04/2020 1:00"} {
		f.Add(text)
	}
	digits := func(text string) string {
		mantissa, _, _ := strings.Cut(strings.ReplaceAll(strings.ToLower(text), "eur", ""), "e")
		return strings.Trim(strings.Join(strings.FieldsFunc(mantissa, func(r rune) bool { return r < '0' || r > '9' }), ""), "0")
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, mark := range []DecimalMark{Point, Comma} {
			plain, taken := plainNumber(text, mark)
			if _, ok := input.ParseNumber(plain); taken && len(text) < 90 && (!ok || digits(plain) != digits(text)) {
				t.Errorf("%q became %q", text, plain)
			}
		}
		if date, ok := parseDate(text, MonthFirst); ok {
			if again, _ := parseDate(date.Format(time.DateOnly), DayFirst); !again.Equal(date) {
				t.Errorf("%q is %v, and then %v", text, date, again)
			}
		}
	})
}

// The spellings come from the Unicode locale data in x/text.
func TestNumbersAsEachCountryWritesThemAreNeverMisread(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		locale := rapid.SampledFrom([]string{"en", "es", "de", "fr", "de-CH", "sv", "pl", "en-IN"}).Draw(t, "locale")
		printer, decimals, text := message.NewPrinter(language.MustParse(locale)), rapid.IntRange(0, 4).Draw(t, "decimals"), "age;qx\n"
		wholes := rapid.SliceOfN(rapid.Int64Range(-1e11, 1e11), 1, 4).Draw(t, "digits")
		for _, n := range wholes {
			text += printer.Sprintf("1;%."+strconv.Itoa(decimals)+"f\n", float64(n)/math.Pow10(decimals))
		}
		table, err := read(text, lifeColumns, Options{})
		if _, ambiguous := errors.AsType[Ambiguity](err); ambiguous && (decimals == 0 || decimals == 3) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		for i, n := range wholes {
			if got, ok := input.ParseNumber(table.Rows[i].Cells[1]); !ok || got.Float() != float64(n)/math.Pow10(decimals) {
				t.Fatalf("%q gives %v", text, table.Rows)
			}
		}
	})
}
