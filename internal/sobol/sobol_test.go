package sobol

import (
	"math/bits"
	"testing"
)

// Bratley and Fox's worked example: x^3 + x + 1 from 1, 3, 7 goes on 5, 7, 43.
func TestTheRecurrence(t *testing.T) {
	m := NewMatrix(1, []uint32{1, 3, 7})
	for i, want := range []uint32{1, 3, 7, 5, 7, 43} {
		if got := bits.Reverse32(m.Digits(1<<i)) >> (31 - i); got != want {
			t.Errorf("number %d is %d, want %d", i+1, got, want)
		}
	}
}

// A triangular matrix with ones on its diagonal puts one point in every stratum.
func TestEveryDimensionIsStratifiedAndItsOwn(t *testing.T) {
	seen := map[Matrix]bool{}
	for d := range Dimensions {
		m := Dimension(d)
		for i, column := range m {
			if bits.Len32(column) != i+1 {
				t.Fatalf("dimension %d, column %d is %b", d, i, column)
			}
		}
		seen[m] = true
	}
	if len(seen) != 4096 {
		t.Errorf("there are %d distinct dimensions", len(seen))
	}
}
