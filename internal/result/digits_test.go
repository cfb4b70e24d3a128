package result

import (
	"math"
	"testing"
)

func TestDigitsStopWhereTheErrorDoes(t *testing.T) {
	for _, c := range []struct {
		cell     Cell
		percent  bool
		decimals int
		want     string
	}{
		{Estimate(0.123456, 0.00042), true, 0, "12.346"},
		{Estimate(-2197234, 110_000), false, 0, "-2,200,000"},
		{Estimate(29401.7, 35), false, 0, "29,402"},
		{Estimate(-0.00001, 0.5), false, 0, "0.00"},
		{Estimate(-3, 4000), false, 0, "0"},
		{Estimate(1.23456789, math.Inf(1)), false, 0, "1.2346"},
		{Number(122183161.4), false, 0, "122,183,161"},
		{Number(2034), false, 0, "2034"},
		{Number(-0.00001), true, 2, "0.00"},
		{Number(4.8e-13), false, 0, "4.8e-13"},
	} {
		if got := Grouped(c.cell.Digits(c.percent, c.decimals)); got != c.want {
			t.Errorf("%+v is shown as %s, want %s", c.cell, got, c.want)
		}
	}
}
