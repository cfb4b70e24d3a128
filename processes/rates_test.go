package processes

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
)

func mustBond(t *testing.T, r ShortRate, maturity float64) float64 {
	t.Helper()
	price, err := r.Bond(maturity)
	if err != nil {
		t.Fatal(err)
	}
	return price
}

func risingCurve(t *testing.T) Curve {
	t.Helper()
	c, err := NewCurve([]ZeroRate{{10, 0.03}, {1, -0.004}, {3, 0.015}})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// riccati integrates the equations of an affine bond price by Runge-Kutta, for a
// rate whose variance is constant + proportional * r.
func riccati(v Vasicek, constant, proportional, maturity float64) float64 {
	const steps = 20_000
	slope := func(b float64) (db, da float64) {
		return 1 - v.Speed*b - proportional*b*b/2, constant*b*b/2 - v.Speed*v.Mean*b
	}
	var a, b float64
	h := maturity / steps
	for range steps {
		b1, a1 := slope(b)
		b2, a2 := slope(b + h/2*b1)
		b3, a3 := slope(b + h/2*b2)
		b4, a4 := slope(b + h*b3)
		a, b = a+h/6*(a1+2*a2+2*a3+a4), b+h/6*(b1+2*b2+2*b3+b4)
	}
	return math.Exp(a - b*v.Rate)
}

func TestBondsSolveTheirDifferentialEquations(t *testing.T) {
	for _, speed := range []float64{0, 1e-300, 1e-9, 1e-4, 0.033, 0.07, 0.9, 20} {
		for _, volatility := range []float64{0, 1e-200, 1e-10, 1e-5, 0.01, 0.5} {
			for _, maturity := range []float64{0, 0.01, 1, 30} {
				v := Vasicek{Rate: 0.05, Speed: speed, Mean: 0.02, Volatility: volatility}
				if got, want := mustBond(t, CIR(v), maturity), riccati(v, 0, volatility*volatility, maturity); math.Abs(got/want-1) > 1e-11 {
					t.Errorf("CIR %+v at %v: got %v, want %v", v, maturity, got, want) // 1e-11: rounding in 20,000 steps
				}
				v.Volatility /= 10
				if got, want := mustBond(t, v, maturity), riccati(v, v.Volatility*v.Volatility, 0, maturity); math.Abs(got/want-1) > 1e-11 {
					t.Errorf("Vasicek %+v at %v: got %v, want %v", v, maturity, got, want)
				}
			}
		}
	}
}

func TestCIRBondAtVanishingVolatility(t *testing.T) {
	want := math.Exp(-0.5 + 0.2*(1-math.Exp(-1))) // the integral of 5% - 2% exp(-t/10)
	if got := mustBond(t, CIR{Rate: 0.03, Speed: 0.1, Mean: 0.05, Volatility: 1e-10}, 10); math.Abs(got-want) > 1e-15 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDecayIntegralsMatchQuadrature(t *testing.T) {
	for _, speed := range []float64{1e-12, 1e-3, 0.49, 0.51, 0.99, 1.01, 9} { // around each change of formula
		b := func(u float64) float64 { return -math.Expm1(-speed*u) / speed }
		for i, c := range [][2]float64{
			{decay(speed, 2), b(2)},
			{decayIntegral(speed, 2), quad.Fixed(b, 0, 2, 60, nil, 0)},
			{decaySquaredIntegral(speed, 2), quad.Fixed(func(u float64) float64 { return b(u) * b(u) }, 0, 2, 60, nil, 0)},
		} {
			if math.Abs(c[0]/c[1]-1) > 5e-15 { // rounding
				t.Errorf("speed %v, function %d: got %v, want %v", speed, i, c[0], c[1])
			}
		}
	}
}

func TestCurveHasFlatForwards(t *testing.T) {
	p1, p3, p10 := 1/0.996, math.Pow(1.015, -3), math.Pow(1.03, -10)
	for maturity, want := range map[float64]float64{0: 1, 0.5: math.Sqrt(p1), 1: p1, 2: math.Sqrt(p1 * p3), 10: p10, 17: p10 * p10 / p3} {
		if got := mustBond(t, HullWhite{Speed: 0.1, Volatility: 0.01, Curve: risingCurve(t)}, maturity); math.Abs(got/want-1) > 1e-14 {
			t.Errorf("at %v: got %v, want %v", maturity, got, want)
		}
	}
}

func TestBadParametersAreNamed(t *testing.T) {
	bondError := func(r ShortRate, maturity float64) error { _, err := r.Bond(maturity); return err }
	curveError := func(rates ...ZeroRate) error { _, err := NewCurve(rates); return err }
	gridError := func(m Market, step float64, steps int) error { _, err := m.Grid(step, steps); return err }
	flat := Constant{0.01}
	for want, err := range map[string]error{
		"rate is NaN":                  bondError(Constant{math.NaN()}, 1),
		"maturity is -1":               bondError(flat, -1),
		"speed is -1":                  bondError(Vasicek{Speed: -1}, 1),
		"overflows":                    bondError(Vasicek{Volatility: 0.9}, 200),
		"rate is -0.01":                bondError(CIR{Rate: -0.01}, 1),
		"no curve":                     bondError(HullWhite{}, 1),
		"at least one":                 curveError(),
		"maturity 2 twice":             curveError(ZeroRate{2, 0}, ZeroRate{2, 0.01}),
		"no rates":                     gridError(Market{}, 1, 1),
		"steps is 0":                   gridError(Market{Rates: flat}, 1, 0),
		"step times steps is 300":      gridError(Market{Rates: flat}, 3, 100),
		"of no funds":                  gridError(Market{Rates: flat, Sector: Sector{Average: Weighted}}, 1, 1),
		`fund "a": correlation is 1.3`: gridError(Market{Rates: flat, Funds: []Fund{{Name: "a", Assets: 1, Correlation: 1.3}}}, 1, 1),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
