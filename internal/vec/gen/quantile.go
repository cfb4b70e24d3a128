package main

import (
	"math"
	"math/big"
)

// The normal quantile of u, over u - 1/2, as a ratio of polynomials in
// w = log(4 u (1 - u)), for u from 2^-53 to 1 - 2^-53.
var quantileAbove, quantileBelow = fitQuantile(14)

// fitQuantile interpolates at Chebyshev nodes in log(offset - w), which leaves a
// nearly even relative error.
func fitQuantile(degree int) (above, below []float64) {
	const offset, widest = 10, 35.4
	n := 2*degree + 1
	rows := make([][]*big.Float, n)
	for i := range rows {
		share := (1 - math.Cos(math.Pi*(float64(i)+0.5)/float64(n))) / 2
		target := offset - offset*math.Pow(1+widest/offset, share)
		// Any z near the target will do, and rounding makes it the same on every platform.
		tail := math.Exp(target) / (1 + math.Sqrt(-math.Expm1(target)))
		z := math.Round(1024*math.Sqrt2*math.Erfcinv(max(tail, 0x1p-52))) / 1024
		w, ratio := quantileNode(precise(z))
		row, power := make([]*big.Float, n+1), precise(1)
		for j := range degree + 1 {
			if row[j] = power; j > 0 {
				row[degree+j] = product(precise(-1), product(ratio, power))
			}
			power = product(power, w)
		}
		row[n], rows[i] = ratio, row
	}
	solution := solve(rows)
	return solution[:degree+1], append([]float64{1}, solution[degree+1:]...)
}

// quantileNode returns w and z / (u - 1/2) where u is the probability below z.
func quantileNode(z *big.Float) (w, ratio *big.Float) {
	square := product(z, z)
	growth := series(precise(1), func(n float64) *big.Float { return quotient(square, precise(2*n)) })
	centre := series(z, func(n float64) *big.Float { return quotient(square, precise(2*n+1)) })
	half := quotient(centre, product(growth, precise(0).Sqrt(product(precise(4), halfPi))))
	return preciseLog(difference(precise(1), product(precise(4), product(half, half)))), quotient(z, half)
}

// preciseLog takes square roots until the series of 2 atanh is short.
func preciseLog(x *big.Float) *big.Float {
	const roots = 16
	for range roots {
		x = precise(0).Sqrt(x)
	}
	s := quotient(difference(x, precise(1)), total(x, precise(1)))
	return series(product(s, precise(2<<roots)), func(n float64) *big.Float {
		return quotient(product(product(s, s), precise(2*n-1)), precise(2*n+1))
	})
}

// solve eliminates without pivoting, which the precision allows. Each row ends
// with its right-hand side.
func solve(rows [][]*big.Float) []float64 {
	for i, pivot := range rows {
		for j, row := range rows {
			if j == i {
				continue
			}
			factor := quotient(row[i], pivot[i])
			for k := range row {
				row[k] = difference(row[k], product(factor, pivot[k]))
			}
		}
	}
	solution := make([]float64, len(rows))
	for i, row := range rows {
		solution[i], _ = quotient(row[len(rows)], row[i]).Float64()
	}
	return solution
}
