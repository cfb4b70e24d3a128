package input

import (
	"math"
	"testing"
)

func TestNumbers(t *testing.T) {
	for text, want := range map[string]float64{
		"0.02": 0.02, "2%": 0.02, "1.54 %": 0.0154, "1.54\u00a0%": 0.0154, "-.5": -0.5, "+1.": 1, "\u22123%": -0.03,
		"1e7": 1e7, "2.5E-1%": 0.0025, "10_000": 1e4, "010": 10, "-0": 0, "1e999": math.Inf(1),
	} {
		if n, ok := ParseNumber(text); !ok || math.Float64bits(n.Float()) != math.Float64bits(want) {
			t.Errorf("%q is %v (%v), want %v", text, n.Float(), ok, want)
		}
	}
	for _, text := range []string{"", ".", "%", ".nan", "NaN", "inf", "0x10", "1,5", "1 000", "1__0", "1e", "2%%", "1.2.3", "1e99999"} {
		if _, ok := ParseNumber(text); ok {
			t.Errorf("%q was taken for a number", text)
		}
	}
}

func TestWholeNumbersAreExact(t *testing.T) {
	for text, want := range map[string]uint64{"18446744073709551615": math.MaxUint64, "2.5e6": 2_500_000, "010": 10, "9007199254740993": 1<<53 + 1} {
		n, _ := ParseNumber(text)
		if got, ok := n.Whole(); !ok || got != want {
			t.Errorf("%q is %v (%v)", text, got, ok)
		}
	}
	for _, text := range []string{"1.5", "-1", "18446744073709551616", "100%", "1.0000000000000000001"} {
		n, _ := ParseNumber(text)
		if got, ok := n.Whole(); ok {
			t.Errorf("%q was taken for %d", text, got)
		}
	}
}

func TestDecode(t *testing.T) {
	for _, data := range []string{
		"é\nb", "\ufeffé\r\nb", "e\u0301\rb", "\xe9\nb", "\xff\xfe\xe9\x00\r\x00\n\x00b\x00", "\xfe\xff\x00\xe9\x00\n\x00b",
		"\xe9\x00\n\x00b\x00", "\x00\xe9\x00\n\x00b", "é\r\r\nb\x1a",
	} {
		if text, guessed, err := Decode([]byte(data)); text != "é\nb" || guessed != (data == "\xe9\nb") || err != nil {
			t.Errorf("%q gives %q, %v, %v", data, text, guessed, err)
		}
	}
	for _, data := range []string{"PK\x03\x04", "a\x00bcd", "\x00\x00\x00\x00", "é\n\xe9"} {
		if _, _, err := Decode([]byte(data)); err == nil {
			t.Errorf("%q was taken for text", data)
		}
	}
}
