package pricing

import (
	"cmp"
	"fmt"
	"math"

	"github.com/halley-risk/halley/internal/limits"
	"github.com/halley-risk/halley/internal/vec"
)

// An Asset is a geometric Brownian motion that pays a continuous yield.
type Asset struct{ Spot, Yield, Volatility float64 }

func (a Asset) validate() error {
	return cmp.Or(
		limits.Amount.Check("spot", a.Spot),
		limits.Rate.Check("yield", a.Yield),
		limits.Volatility.Check("volatility", a.Volatility),
	)
}

// at returns the discounted value at expiry, given the asset's correlation with
// the first normal.
func (a Asset) at(expiry, correlation float64) lognormal {
	deviation := a.Volatility * math.Sqrt(expiry)
	return lognormal{
		float64(a.Spot * vec.Exp(-a.Yield*expiry)),
		loading{float64(deviation * correlation), float64(deviation * angleOf(correlation).sin)},
	}
}

// A Right is what an option's holder may do at the strike.
type Right int

// The rights to buy and to sell.
const (
	Call Right = iota
	Put
)

// An Option is a European option, with the risk-free rate until its expiry.
type Option struct {
	Right                Right
	Strike, Expiry, Rate float64
}

func (o Option) validate() error {
	if o.Right != Call && o.Right != Put {
		return fmt.Errorf("right is %d; want Call or Put", o.Right)
	}
	return cmp.Or(
		limits.Amount.Check("strike", o.Strike),
		limits.Expiry.Check("expiry", o.Expiry),
		limits.Rate.Check("rate", o.Rate),
	)
}

func (o Option) strike() lognormal {
	return lognormal{mean: float64(o.Strike * vec.Exp(-o.Rate*o.Expiry))}
}

func (o Option) on(x lognormal) float64 {
	if o.Right == Put {
		return exchange(o.strike(), x)
	}
	return exchange(x, o.strike())
}

func (o Option) onLesser(x, y lognormal) float64 {
	call := exchangeForLesser(x, y, o.strike())
	if o.Right == Put {
		lesser := x.mean - exchange(x, y)
		return max(call+(o.strike().mean-lesser), 0) // put-call parity
	}
	return call
}

// BlackScholes returns today's price of an option on one asset.
func BlackScholes(o Option, a Asset) (float64, error) {
	if err := cmp.Or(o.validate(), a.validate()); err != nil {
		return 0, err
	}
	return o.on(a.at(o.Expiry, 1)), nil
}

func validatePair(a, b Asset, correlation float64) error {
	return cmp.Or(a.validate(), b.validate(), limits.Correlation.Check("correlation", correlation))
}

// Margrabe returns today's price of the right to give one asset and receive
// another at expiry. For several units of an asset, multiply its spot.
func Margrabe(receive, give Asset, correlation, expiry float64) (float64, error) {
	if err := cmp.Or(validatePair(receive, give, correlation), limits.Expiry.Check("expiry", expiry)); err != nil {
		return 0, err
	}
	return exchange(receive.at(expiry, 1), give.at(expiry, correlation)), nil
}

// StulzMin returns today's price of an option on the lesser of two assets. The
// error is about 1e-15 times the largest of the spots and the strike.
func StulzMin(o Option, a, b Asset, correlation float64) (float64, error) {
	if err := cmp.Or(o.validate(), validatePair(a, b, correlation)); err != nil {
		return 0, err
	}
	return o.onLesser(a.at(o.Expiry, 1), b.at(o.Expiry, correlation)), nil
}

// StulzMax is like StulzMin, for the greater of the two assets.
func StulzMax(o Option, a, b Asset, correlation float64) (float64, error) {
	onLesser, err := StulzMin(o, a, b, correlation)
	if err != nil {
		return 0, err
	}
	// Options on the lesser and on the greater pay the same as one on each asset.
	return max(o.on(a.at(o.Expiry, 1))+o.on(b.at(o.Expiry, 1))-onLesser, 0), nil
}
