package check

import (
	"math"
	"strings"
	"testing"

	"github.com/halley-risk/halley/sim"
)

// Must returns a function that ends the test on an error.
func Must[T any](t *testing.T) func(T, error) T {
	return func(x T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
}

// Near fails on NaN too.
func Near(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v", name, got, want)
	}
}

// Refused requires an error with the given words.
func Refused(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

// A Study has a model, and arranges its summaries.
type Study[Risk any] interface {
	Model() (sim.Model, error)
	Risk([]sim.Summary) (Risk, error)
}

// Simulate runs a study.
func Simulate[Risk any](t *testing.T, s Study[Risk], config sim.Config) Risk {
	t.Helper()
	return Must[Risk](t)(s.Risk(Must[[]sim.Summary](t)(sim.Run(t.Context(), Must[sim.Model](t)(s.Model()), config))))
}

// Makeham is the Standard Ultimate Life Table's chance of surviving from an age.
func Makeham(age, years float64) float64 {
	const a, b, c = 0.00022, 2.7e-6, 1.124
	return math.Exp(-a*years - b*math.Pow(c, age)*(math.Pow(c, years)-1)/math.Log(c))
}

// StandardRates are that table's death probabilities from age 20, closed at 130.
func StandardRates() (rates []float64) {
	for age := 20.0; age < 130; age++ {
		rates = append(rates, 1-Makeham(age, 1))
	}
	return append(rates, 1)
}
