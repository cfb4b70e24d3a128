package vec

import "math"

// Each loop in this file is a step of one model, fused to spare passes over memory.

// AddShortfall adds a * amount * max(floor - x, 0) to dst.
func (k Kernel) AddShortfall(dst []float64, a float64, amount, floor, x []float64) {
	amount, floor, x = first(len(dst), amount), first(len(dst), floor), first(len(dst), x)
	for i := addShortfallVector(k, dst, amount, floor, x, a); i < len(dst); i++ {
		dst[i] = math.FMA(greater(0, floor[i]-x[i]), amount[i]*a, dst[i])
	}
}

// GrowAndPay takes Exp(x + c) for a return. It adds the shortfall on dst to paid, as
// AddShortfall does, and then multiplies dst by the return.
func (k Kernel) GrowAndPay(dst, x, paid, floor []float64, a, c float64) {
	n := len(dst)
	x, paid, floor = first(n, x), first(n, paid), first(n, floor)
	for i := growAndPayVector(k, dst, x, paid, floor, a, c); i < n; i++ {
		returns := Exp(x[i] + c)
		dst[i], paid[i] = dst[i]*returns, math.FMA(greater(0, floor[i]-returns), dst[i]*a, paid[i])
	}
}

// GrowAndPayTwo is GrowAndPay for two floors.
func (k Kernel) GrowAndPayTwo(dst, x, paid, floor, paidToo, floorToo []float64, a, c float64) {
	n := len(dst)
	x, paid, floor, paidToo, floorToo = first(n, x), first(n, paid), first(n, floor), first(n, paidToo), first(n, floorToo)
	for i := growAndPayTwoVector(k, dst, x, paid, floor, paidToo, floorToo, a, c); i < n; i++ {
		returns, covered := Exp(x[i]+c), dst[i]*a
		dst[i] *= returns
		paid[i], paidToo[i] = math.FMA(greater(0, floor[i]-returns), covered, paid[i]), math.FMA(greater(0, floorToo[i]-returns), covered, paidToo[i])
	}
}

// TopUp grows a unit value, dst, and a reserve by their returns, and raises dst to past*floor
// if it is below. The reserve pays for that first, and a times the rest is added to paid.
// Then past becomes dst.
func (k Kernel) TopUp(dst, past, reserve, paid, floor, returns []float64, a float64) {
	n := len(dst)
	past, reserve, paid, floor, returns = first(n, past), first(n, reserve), first(n, paid), first(n, floor), first(n, returns)
	for i := topUpVector(k, dst, past, reserve, paid, floor, returns, a); i < n; i++ {
		grown := float64(dst[i] * returns[i])
		credited := greater(float64(past[i]*floor[i]), grown)
		uncovered := (credited - grown) - float64(reserve[i]*returns[i])
		dst[i], past[i], reserve[i], paid[i] = credited, credited, greater(0, 0-uncovered), math.FMA(greater(0, uncovered), a, paid[i])
	}
}

// QuadraticExponential turns normal draws z into draws that are never negative
// and have the given mean and variance: Andersen's (2008) step for a square-root
// process. The result rises with z wherever z is likely, so a correlation with
// z carries over.
func (k Kernel) QuadraticExponential(dst, mean, variance, z []float64) {
	mean, variance, z = first(len(dst), mean), first(len(dst), variance), first(len(dst), z)
	for i := quadraticExponentialVector(k, dst, mean, variance, z); i < len(dst); i++ {
		dst[i] = quadraticExponential(mean[i], variance[i], z[i])
	}
}

func quadraticExponential(mean, variance, z float64) float64 {
	psi := variance / greater(minFloat, mean*mean)
	if psi < 1.5 {
		// A squared normal, in a form that holds as the variance goes to 0.
		half := float64(psi * 0.5)
		w := math.Sqrt(greater(0, 1-half))
		root := math.FMA(math.Sqrt(half/(w+1)), z, math.Sqrt(w))
		return mean * (root * root)
	}
	// An exponential with probability 1/scale, and otherwise 0.
	scale := math.FMA(psi, 0.5, 0.5)
	return mean * (scale * greater(0, -logNormalRange(greater(minFloat, scale*NormalCDF(-z)))))
}

// Survive moves a cohort on by a year: dst loses the share dying*hazard and gains
// share*flow, and neither takes it below 0. It sets mean to keep*mean plus the
// average of dst before and after.
func (k Kernel) Survive(dst, mean, hazard, flow []float64, dying, share, keep float64) {
	mean, hazard, flow = first(len(dst), mean), first(len(dst), hazard), first(len(dst), flow)
	for i := surviveVector(k, dst, mean, hazard, flow, dying, share, keep); i < len(dst); i++ {
		opening := dst[i]
		dst[i] = greater(0, math.FMA(opening, greater(0, math.FMA(-hazard[i], dying, 1)), flow[i]*share))
		mean[i] = math.FMA(opening+dst[i], 0.5, mean[i]*keep)
	}
}

// A Cohort is one sex's count at one age, with its rates for Survive.
type Cohort struct {
	Count        []float64
	Dying, Share float64
}

// SurviveBoth is Survive for both sexes of an age. It sets mean to the sum of their averages,
// and adds bearing times the women's to births.
func (k Kernel) SurviveBoth(women, men Cohort, mean, births, hazard, flow []float64, bearing float64) {
	n := len(women.Count)
	men.Count, mean, births, hazard, flow = first(n, men.Count), first(n, mean), first(n, births), first(n, hazard), first(n, flow)
	sum := func(c Cohort, i int) float64 {
		opening := c.Count[i]
		c.Count[i] = greater(0, math.FMA(opening, greater(0, math.FMA(-hazard[i], c.Dying, 1)), flow[i]*c.Share))
		return opening + c.Count[i]
	}
	for i := surviveBothVector(k, women.Count, men.Count, mean, births, hazard, flow, women.Dying, women.Share, men.Dying, men.Share, bearing); i < n; i++ {
		womenMean := float64(sum(women, i) * 0.5)
		births[i], mean[i] = math.FMA(womenMean, bearing, births[i]), math.FMA(sum(men, i), 0.5, womenMean)
	}
}
