package pricing

import (
	"cmp"
	"fmt"
	"math"

	"github.com/halley-risk/halley/internal/limits"
)

// Statutory is a minimum return as laws write it. At the end of each month, from the end of
// the first window, a fund's annualised simple return over the window must be at least the
// least of
//
//	average - Spread,  Share * average,  Cap
//
// where average is the sector's. A top-up is credited to the unit value, so the next window
// does not pay for the same shortfall again. These rates are yearly effective.
type Statutory struct {
	Name         string
	WindowMonths int
	Spread       float64
	Share        *float64 // nil for no such term
	// Absolute makes that term average - (1 - Share) * |average|, which is lower when the
	// average is negative, as in Chile.
	Absolute bool
	Cap      *float64 // nil for none
	// Reserve is the manager's, as a share of the fund. It is invested like the fund, and
	// pays before the guarantor.
	Reserve float64
	// RefillMonths restores the reserve to its share at the start of every so many months,
	// counted from the first. With 0, what is used is gone.
	RefillMonths int
}

func (s Statutory) name() string { return s.Name }

func (s Statutory) validate() error {
	if most := int(12 * limits.Years.Max); s.WindowMonths < 1 || s.WindowMonths > most || s.RefillMonths < 0 {
		return fmt.Errorf("the window is %d months and the refill %d; want a window from 1 to %d, and a refill of 0 or more", s.WindowMonths, s.RefillMonths, most)
	}
	return cmp.Or(limits.Share.Check("spread", s.Spread), limits.Share.Check("share", s.share()), limits.Share.Check("reserve", s.Reserve),
		limits.Rate.Check("cap", *cmp.Or(s.Cap, new(0.0))))
}

// A share of 1 never gives the least term.
func (s Statutory) share() float64 {
	if s.Share == nil {
		return 1
	}
	return *s.Share
}

func (s Statutory) cap() float64 {
	if s.Cap == nil {
		return math.MaxFloat64
	}
	return *s.Cap
}

func (s Statutory) refills(month int) bool {
	return month == 0 || s.RefillMonths > 0 && month%s.RefillMonths == 0
}

// leastGrowth stands for a floor of -100% or less, and keeps its logarithm finite.
const leastGrowth = 1e-300

// A statute is a Statutory guarantee in a scheme, whose steps are then months.
type statute struct {
	Statutory
	guarantee int
}

func (s *statute) vectors(funds int) int { return 2 + 2*funds + s.WindowMonths*(2+funds) }

func (s *statute) step(r *run) {
	k, funds, month := r.kernel, len(r.Market.Funds), r.taken
	sums, values, reserves := r.take(2), r.take(funds), r.take(funds)
	// A ring has the sums and the unit values at each of the last months' ends. This month's
	// place in it holds those of the window's start.
	ring := r.take(s.WindowMonths * (2 + funds))
	past := ring[(month+1)%s.WindowMonths*(2+funds):]
	if month == 0 {
		r.fillAll(values, 1)
		r.fillAll(ring[2:2+funds], 1)
	}
	interest, sector, floor := sums[0], sums[1], r.y // the first two are since today
	r.sectorLogReturn(r.sector, values, r.returns)
	k.Linear2(interest, 1, interest, 1, r.interest, 0)
	k.Linear2(sector, 1, sector, 1, r.sector, 0)
	if r.kernel.Fill(floor, 0); month+1 >= s.WindowMonths {
		k.Linear2(past[0], 1, interest, -1, past[0], 0)
		k.Linear2(past[1], 1, sector, -1, past[1], 0)
		s.setFloor(r, floor, past[0], past[1])
	}
	copy(past[0], interest)
	copy(past[1], sector)
	for fund, paid := range r.paymentsOf(s.guarantee) {
		if s.refills(month) {
			k.Linear(reserves[fund], s.Reserve, values[fund], 0)
		}
		k.TopUp(values[fund], past[2+fund], reserves[fund], paid, floor, r.returns[fund], r.inflows[month])
		if r.isLastStep() {
			k.MarkBelow(paid, paid, rounding, 0)
		}
	}
}

// setFloor gives the least discounted growth over the window, from its interest and the
// sector's discounted log return.
func (s *statute) setFloor(r *run, floor, interest, sector []float64) {
	k, years, average := r.kernel, float64(s.WindowMonths)/12, r.sector // each of these is 1 plus a yearly rate
	k.Exp2(average, 1/years, sector, 1/years, interest, 0)
	k.Linear(floor, 1, average, -s.Spread)
	k.Linear(r.x, s.share(), average, 1-s.share())
	k.Min(floor, floor, r.x)
	if s.Absolute {
		k.Linear(r.x, 2-s.share(), average, s.share()-1)
		k.Min(floor, floor, r.x)
	}
	k.Clamp(floor, floor, leastGrowth, 1+s.cap())
	k.Log(floor, floor)
	k.Exp2(floor, years, floor, -1, interest, 0)
}
