package main

import (
	"os"
	"slices"
	"strings"
	"testing"
)

// There are phi(2^d - 1) / d primitive polynomials of degree d.
func TestTheNumberOfPrimitivePolynomials(t *testing.T) {
	counts := make([]int, 10)
	for p := nextPrimitive(1); degree(p) <= len(counts); p = nextPrimitive(p) {
		counts[degree(p)-1]++
	}
	if want := []int{1, 1, 2, 2, 6, 6, 18, 16, 48, 60}; !slices.Equal(counts, want) {
		t.Errorf("got %v, want %v", counts, want)
	}
}

func TestTheCommittedTableStartsAsTheSearchDoes(t *testing.T) {
	committed, err := os.ReadFile("../table_gen.go")
	if err != nil {
		t.Fatal(err)
	}
	if !strings.HasPrefix(string(committed), strings.TrimSuffix(source(100), "}\n")) {
		t.Error("the first 100 dimensions differ")
	}
}
