package main

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"github.com/halley-risk/halley/internal/sobol"
	"github.com/halley-risk/halley/internal/vec"
)

// pairQuality returns the mean and the worst t over all pairs. The first 2^level
// points of a pair put 2^t in every binary box of area 2^(t - level).
func pairQuality(matrices []sobol.Matrix, level int) (mean float64, worst int) {
	rows := make([][32]uint32, len(matrices))
	for d, m := range matrices {
		for column := range level {
			for row := range level {
				rows[d][row] |= m[column] >> row & 1 << column
			}
		}
		for earlier := range d {
			t := level - strength(rows[earlier][:level], rows[d][:level])
			mean, worst = mean+float64(t), max(worst, t)
		}
	}
	return mean / float64(len(matrices)*(len(matrices)-1)/2), worst
}

// strength is the most leading rows, shared in any way between a and b, that are
// always independent.
func strength(a, b []uint32) int {
	most := len(a)
	for fromA := 0; fromA <= most; fromA++ {
		var basis [33]uint32 // by length
		for i := range most {
			row := a[i]
			if i >= fromA {
				row = b[i-fromA]
			}
			for row != 0 && basis[bits.Len32(row)] != 0 {
				row ^= basis[bits.Len32(row)]
			}
			if basis[bits.Len32(row)] = row; row == 0 {
				most = i
				break
			}
		}
	}
	return most
}

const points, scrambles = 4096, 512

// An integrand is a function of normals, which it takes a dimension at a time.
type integrand struct {
	name string
	of   func(k vec.Kernel, dst []float64, normals func(dst []float64, dimension int))
}

var integrands = []integrand{
	{"Asian call, 32 steps", asian(32)},
	{"Asian call, 480 steps", asian(480)},
	{"Puts on 27 funds of one sector, 40 years", sector},
}

// asian is at the money, with a log deviation of 0.3 at the end.
func asian(steps int) func(vec.Kernel, []float64, func([]float64, int)) {
	return func(k vec.Kernel, dst []float64, normals func([]float64, int)) {
		z, motion := make([]float64, len(dst)), make([]float64, len(dst))
		for step := range steps {
			normals(z, step)
			k.Linear2(motion, 1, motion, 0.3/math.Sqrt(float64(steps)), z, 0)
			k.Exp(z, 1, motion, 0)
			k.Linear2(dst, 1, dst, 1/float64(steps), z, 0)
		}
		k.Clamp(dst, dst, 1, math.Inf(1))
	}
}

// sector gives the common shocks the first dimensions.
func sector(k vec.Kernel, dst []float64, normals func([]float64, int)) {
	const funds, years = 27, 40
	z, common := make([]float64, len(dst)), make([]float64, len(dst))
	for year := range years {
		normals(common, year)
		for fund := range funds {
			normals(z, years+year*funds+fund)
			k.Linear2(z, 0.8, common, 0.6, z, 0.5)
			k.Clamp(z, z, math.Inf(-1), 0)
			k.Linear2(dst, 1, dst, -1, z, 0)
		}
	}
}

// gain is the variance of a mean of independent points over that of scrambled ones.
func (f integrand) gain(matrices []sobol.Matrix) float64 {
	k, r := vec.Available()[0], rand.New(rand.NewPCG(1, 1))
	keys, u := make([][2][scrambles]uint64, len(matrices)), make([]float64, scrambles)
	for d := range keys {
		for i := range scrambles {
			keys[d][0][i], keys[d][1][i] = r.Uint64(), r.Uint64()
		}
	}
	means, values, variance := make([]float64, scrambles), make([]float64, scrambles), 0.0
	for point := range uint32(points) {
		clear(values)
		f.of(k, values, func(dst []float64, d int) {
			k.Scramble(u, matrices[d].Digits(point), keys[d][0][:], keys[d][1][:])
			k.NormalQuantile(dst, u)
		})
		k.Linear2(means, 1, means, 1.0/points, values, 0)
		variance += stat.Variance(values, nil) / points
	}
	return variance / points / stat.Variance(means, nil)
}
