package amortize

// The rules of article 14, as De La Peña Esteban reports them. Amounts are shares of
// the opening deficit.
const (
	leastYearlyFall        = 0.05
	termLimit, publicLimit = 15, 25
	// tolerance lets straight line, which sits exactly on the half-term bound, pass.
	tolerance = 1e-9
)

// Legality is how a schedule fares under the decree.
type Legality struct {
	// HalfTerm: half of the deficit is repaid by half of the term, interpolating if
	// that is odd. Yearly: it falls by 5% of its opening amount in every year. Term:
	// the schedule ends within 15 years, or 25 for a public body.
	HalfTerm, Yearly, Term bool
	// As shares of the opening deficit.
	RepaidByHalfTerm, SmallestFall float64
	FirstFailingYear               int // of the yearly test, from 1; 0 if it holds
}

// Legality applies the decree. It reports false if there is no deficit to test.
func (s Schedule) Legality(public bool) (Legality, bool) {
	n := len(s.Deficits) - 1
	if n < 1 || !(s.Deficits[0] > 0) {
		return Legality{}, false
	}
	l := Legality{Term: n <= termLimit || public && n <= publicLimit, SmallestFall: 1}
	l.RepaidByHalfTerm = 1 - (s.Deficits[n/2]+s.Deficits[(n+1)/2])/2/s.Deficits[0]
	for k := range n {
		fall := (s.Deficits[k] - s.Deficits[k+1]) / s.Deficits[0]
		if l.SmallestFall = min(l.SmallestFall, fall); fall < leastYearlyFall-tolerance && l.FirstFailingYear == 0 {
			l.FirstFailingYear = k + 1
		}
	}
	l.HalfTerm, l.Yearly = l.RepaidByHalfTerm >= 0.5-tolerance, l.FirstFailingYear == 0
	return l, true
}
