package pricing

import (
	"cmp"

	"github.com/halley-risk/halley/internal/limits"
)

// A Guarantee promises a floor under a fund's return. It is [Fixed], [Relative],
// [Statutory] or [Maturity].
type Guarantee interface {
	name() string
	validate() error
}

// A periodGuarantee is tested at the end of each of a scheme's periods.
type periodGuarantee interface {
	Guarantee
	// floors returns one or two benchmarks, of which the lesser applies.
	floors(period, sectorVolatility float64) []benchmark
}

// A benchmark's discounted log return in a period is base, plus bySector times
// the sector's, less byInterest times the period's interest.
type benchmark struct{ base, bySector, byInterest float64 }

// Fixed guarantees a continuously compounded return of Minimum a year, as in
// Uruguay.
type Fixed struct {
	Name    string
	Minimum float64
}

func (f Fixed) name() string    { return f.Name }
func (f Fixed) validate() error { return limits.Rate.Check("minimum", f.Minimum) }

func (f Fixed) floors(period, _ float64) []benchmark {
	return []benchmark{{base: f.Minimum * period, byInterest: 1}}
}

// Relative guarantees the lesser of the sector's return less Alpha a year, and
// the share Beta of that return, as in Chile. The manager's Capital, a share of
// assets a year, is used up before the guarantor pays. This is Pennacchi's (1999)
// continuous-time form of the rule.
type Relative struct {
	Name                 string
	Alpha, Beta, Capital float64
}

func (r Relative) name() string { return r.Name }

func (r Relative) validate() error {
	return cmp.Or(limits.Share.Check("alpha", r.Alpha), limits.Share.Check("beta", r.Beta), limits.Share.Check("capital", r.Capital))
}

func (r Relative) floors(period, sectorVolatility float64) []benchmark {
	lessSpread := benchmark{base: -(r.Alpha + r.Capital) * period, bySector: 1}
	if r.Beta == 1 {
		return []benchmark{lessSpread} // the share is then never the lesser
	}
	convexity := float64(r.Beta * (1 - r.Beta) * sectorVolatility * sectorVolatility / 2)
	return []benchmark{lessSpread, {base: (convexity - r.Capital) * period, bySector: r.Beta, byInterest: 1 - r.Beta}}
}
