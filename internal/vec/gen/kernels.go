package main

import (
	"slices"
	"strings"
)

// kernels describes every loop. Package vec's portable code is the reference
// for each.
func kernels() []*kernel {
	var all []*kernel
	define := func(name, parameters string, copies512, copies256 int, effects ...*value) {
		all = append(all, &kernel{name, parameters, [...]int{copies512, copies256}, effects})
	}
	dst := func(v *value) *value { return store("dst", v) }
	linear := func() *value { return fma(load("x"), parameter("a"), parameter("c")) }
	bilinear := func() *value { return fma(load("y"), parameter("b"), linear()) }

	const counter = "dst []float64, key, low, high uint64"
	first, second := philox()
	define("uniforms", counter, 4, 2, storePairs("dst", uniform(first), uniform(second)))
	even, odd := boxMuller(philox())
	define("normals", counter, 4, 2, storePairs("dst", even, odd))

	x := load("x")
	define("mirror", "dst, x []float64, c float64", 2, 2, storePairs("dst", x, sub(parameter("c"), x)))
	define("pairMeans", "dst, x []float64", 2, 2, dst(mul(add(loadEven("x"), loadOdd("x")), number(0.5))))

	define("exp", "dst, x []float64, a, c float64", 8, 4, dst(exp(linear())))
	define("exp2", "dst, x, y []float64, a, b, c float64", 8, 4, dst(exp(bilinear())))
	define("log", "dst, x []float64", 4, 2, dst(logarithm(load("x"))))
	define("quadraticExponential", "dst, mean, variance, z []float64", 4, 2,
		dst(quadraticExponential("mean", "variance", "z")))

	define("fill", "dst []float64, c float64", 4, 4, dst(parameter("c")))
	define("linear", "dst, x []float64, a, c float64", 4, 4, dst(linear()))
	define("linear2", "dst, x, y []float64, a, b, c float64", 4, 4, dst(bilinear()))
	define("mul", "dst, x, y []float64", 4, 4, dst(mul(load("x"), load("y"))))
	define("div", "dst, x, y []float64", 4, 4, dst(div(load("x"), load("y"))))
	define("min", "dst, x, y []float64", 4, 4, dst(lesser(load("x"), load("y"))))
	define("max", "dst, x, y []float64", 4, 4, dst(greater(load("x"), load("y"))))
	define("sqrt", "dst, x []float64", 4, 4, dst(sqrt(load("x"))))
	define("clamp", "dst, x []float64, low, high float64", 4, 4, dst(greater(parameter("low"), lesser(parameter("high"), load("x")))))
	define("markBelow", "dst, x []float64, limit, mark float64", 4, 4,
		dst(choose(less(load("x"), parameter("limit")), parameter("mark"), load("dst"))))
	define("mulMax", "dst, x, y []float64", 4, 4, dst(mul(greater(load("x"), load("y")), load("dst"))))
	define("addProduct", "dst, x, y []float64, a float64", 4, 4,
		dst(fma(mul(load("x"), parameter("a")), load("y"), load("dst"))))
	define("addShortfall", "dst, amount, floor, x []float64, a float64", 4, 4,
		dst(fma(greater(number(0), sub(load("floor"), load("x"))), mul(load("amount"), parameter("a")), load("dst"))))

	for i, parameters := range []string{"paid, floor", "paid, floor, paidToo, floorToo"} {
		returns := exp(add(load("x"), parameter("c")))
		opening := load("dst")
		covered := mul(opening, parameter("a"))
		effects := []*value{dst(mul(opening, returns))}
		for pair := range slices.Chunk(strings.Split(parameters, ", "), 2) {
			effects = append(effects, store(pair[0], fma(greater(number(0), sub(load(pair[1]), returns)), covered, load(pair[0]))))
		}
		define([]string{"growAndPay", "growAndPayTwo"}[i], "dst, x, "+parameters+" []float64, a, c float64", 8, 4, effects...)
	}

	grown, cushion := mul(load("dst"), load("returns")), mul(load("reserve"), load("returns"))
	credited := greater(mul(load("past"), load("floor")), grown)
	uncovered := sub(sub(credited, grown), cushion)
	define("topUp", "dst, past, reserve, paid, floor, returns []float64, a float64", 2, 2, dst(credited), store("past", credited),
		store("reserve", greater(number(0), sub(number(0), uncovered))), store("paid", fma(greater(number(0), uncovered), parameter("a"), load("paid"))))

	// survivors gives a cohort's closing size, and the sum of that and its opening one.
	survivors := func(name, dying, share string, hazard, flow *value) (closing, sum *value) {
		opening := load(name)
		staying := greater(number(0), negatedFMA(hazard, parameter(dying), number(1)))
		closing = greater(number(0), fma(opening, staying, mul(flow, parameter(share))))
		return store(name, closing), add(opening, closing)
	}
	closing, sum := survivors("dst", "dying", "share", load("hazard"), load("flow"))
	define("survive", "dst, mean, hazard, flow []float64, dying, share, keep float64", 4, 2, closing,
		store("mean", fma(sum, number(0.5), mul(load("mean"), parameter("keep")))))

	hazard, flow := load("hazard"), load("flow")
	women, womenSum := survivors("women", "womenDying", "womenShare", hazard, flow)
	womenMean := mul(womenSum, number(0.5))
	births := store("births", fma(womenMean, parameter("bearing"), load("births")))
	men, menSum := survivors("men", "menDying", "menShare", hazard, flow)
	define("surviveBoth", "women, men, mean, births, hazard, flow []float64, womenDying, womenShare, menDying, menShare, bearing float64", 4, 2,
		women, births, men, store("mean", fma(menSum, number(0.5), womenMean)))

	total := load("dst")
	for _, i := range "0123" {
		total = fma(load("x"+string(i)), parameter("a"+string(i)), total)
	}
	define("addFour", "dst, x0, x1, x2, x3 []float64, a0, a1, a2, a3 float64", 8, 4, dst(total))

	x = load("x")
	nonZero := accumulate(0, choose(notEqual(x, number(0)), number(1), number(0)))
	d := sub(x, parameter("origin"))
	square := mul(d, d)
	define("powerSums", "x []float64, sums *[4][8]float64, origin float64", 1, 2,
		nonZero, accumulate(1, d), accumulate(2, square), accumulate(3, mul(square, d)))

	define("scramble", "dst []float64, first, second []uint64, digits uint64", 4, 4, dst(scramble()))
	define("quantileVariable", "dst, u []float64", 4, 2, dst(quantileVariable()))
	define("quantileRatio", "dst, u []float64", 8, 4, dst(quantileRatio()))
	return all
}
