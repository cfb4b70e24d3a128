package pricing

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// From Haug, The Complete Guide to Option Pricing Formulas (1998), as QuantLib's
// test suite quotes it. Each tolerance is one unit of the last printed digit.
func TestPublishedPrices(t *testing.T) {
	must := mustValue(t)
	a, b := Asset{100, 0.06, 0.11}, Asset{105, 0.09, 0.16}
	call, put := Option{Call, 98, 0.5, 0.05}, Option{Put, 98, 0.5, 0.05}
	for i, c := range []struct{ got, want, tolerance float64 }{
		{must(StulzMin(call, a, b, 0.63)), 2.9340, 1e-4},
		{must(StulzMin(put, a, b, 0.63)), 3.5224, 1e-4},
		{must(StulzMax(call, a, b, 0.63)), 8.0701, 1e-4},
		{must(StulzMax(put, a, b, 0.63)), 1.2181, 1e-4},
		{must(Margrabe(Asset{22, 0.06, 0.2}, Asset{20, 0.04, 0.15}, -0.5, 0.1)), 2.125, 1e-3},
		{must(Margrabe(Asset{22, 0.06, 0.2}, Asset{20, 0.04, 0.25}, 0.5, 0.5)), 2.374, 1e-3},
	} {
		if math.Abs(c.got-c.want) > c.tolerance {
			t.Errorf("case %d: got %v, want %v", i, c.got, c.want)
		}
	}
}

// Given the first asset's shock, every payoff is a sum of puts on the second.
func TestOptionsMatchQuadratureAtAndNearTheirLimits(t *testing.T) {
	must := mustValue(t)
	pick := func(t *rapid.T, name string, low, high float64, limits ...float64) float64 {
		return rapid.OneOf(rapid.SampledFrom(limits), rapid.Float64Range(low, high)).Draw(t, name)
	}
	asset := func(t *rapid.T) Asset {
		return Asset{pick(t, "spot", 50, 150, 100), pick(t, "yield", -0.02, 0.1, 0, 0.05), pick(t, "volatility", 0.01, 0.6, 0, 1e-9, 0.2, 0.2+1e-9)}
	}
	rapid.Check(t, func(t *rapid.T) {
		a, b := asset(t), asset(t)
		correlation := pick(t, "correlation", -1, 1, 1, -1, 1-1e-12, 0.999999, 0)
		call := Option{Call, pick(t, "strike", 50, 150, 0, 100), pick(t, "expiry", 0.01, 10, 0, 1e-12, 1), pick(t, "rate", -0.02, 0.1, 0, 0.05)}
		put := call
		put.Right = Put

		root := math.Sqrt(call.Expiry)
		given := func(x Asset, correlation float64) line {
			slope := x.Volatility * correlation * root
			return line{math.Log(x.Spot) - x.Yield*call.Expiry - slope*slope/2, slope}
		}
		first, second, k := given(a, 1), given(b, correlation), call.Strike*math.Exp(-call.Rate*call.Expiry)
		own := b.Volatility * root * math.Sqrt((1-correlation)*(1+correlation))
		for name, c := range map[string]struct {
			got    float64
			payoff func(x, mean float64, put func(float64) float64) float64
		}{
			"call":     {must(BlackScholes(call, a)), func(x, _ float64, _ func(float64) float64) float64 { return max(x-k, 0) }},
			"put":      {must(BlackScholes(put, a)), func(x, _ float64, _ func(float64) float64) float64 { return max(k-x, 0) }},
			"exchange": {must(Margrabe(a, b, correlation, call.Expiry)), func(x, _ float64, p func(float64) float64) float64 { return p(x) }},
			"call on the lesser": {must(StulzMin(call, a, b, correlation)), func(x, _ float64, p func(float64) float64) float64 {
				return max(x-k, 0) - p(max(x, k)) + p(k)
			}},
			"put on the lesser": {must(StulzMin(put, a, b, correlation)), func(x, _ float64, p func(float64) float64) float64 {
				return max(k-x, 0) + p(min(x, k))
			}},
			"call on the greater": {must(StulzMax(call, a, b, correlation)), func(x, mean float64, p func(float64) float64) float64 {
				return mean + p(max(x, k)) - k
			}},
			"put on the greater": {must(StulzMax(put, a, b, correlation)), func(x, _ float64, p func(float64) float64) float64 {
				return p(k) - p(min(x, k))
			}},
		} {
			want := expectation(func(z float64) float64 {
				mean := second.exp(z)
				return c.payoff(first.exp(z), mean, func(strike float64) float64 { return blackPut(strike, mean, own) })
			}, crossings(first, second, line{math.Log(k), 0})...)
			if !(math.Abs(c.got-want) <= 1e-12) { // a few dozen ulps of prices near 100
				t.Fatalf("%s: got %v, want %v", name, c.got, want)
			}
		}
	})
}

func TestOptionMistakesAreNamed(t *testing.T) {
	errorOf := func(_ float64, err error) error { return err }
	good := Asset{Spot: 1}
	for want, err := range map[string]error{
		"volatility is NaN":  errorOf(BlackScholes(Option{}, Asset{Volatility: math.NaN()})),
		"strike is -1":       errorOf(BlackScholes(Option{Strike: -1}, good)),
		"right is 2":         errorOf(StulzMax(Option{Right: 2}, good, good, 0)),
		"correlation is 1.1": errorOf(StulzMin(Option{}, good, good, 1.1)),
		"expiry is +Inf":     errorOf(Margrabe(good, good, 0, math.Inf(1))),
		"bounds are NaN":     errorOf(BivariateNormal(math.NaN(), 0, 0)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
