package main

import (
	"math"
	"slices"
	"strings"
)

// An operation acts on each 64-bit lane of a vector.
type operation int

const (
	opConstant  operation = iota
	opParameter           // a scalar argument, in every lane
	opLaneIndex           // 0, 1, 2, ... over the whole loop
	opLoad
	opLoadEven
	opLoadOdd
	opStore
	opStorePairs
	opAccumulate
	opSelect
	opLess
	opNotEqual
	opSignSet
	opFMA
	opNegatedFMA
	opXor3
	opSqrt
	opShiftLeft
	opShiftRight
	opSwapHalves
	opPermuteBytes
	opLookUpBytes
	opAdd
	opSub
	opMul
	opDiv
	opMin
	opMax
	opAnd
	opOr
	opXor
	opAddInt
	opMul32
)

// A value is one node of a kernel's data-flow graph.
type value struct {
	op    operation
	args  []*value
	bits  uint64    // a constant, a shift count or an accumulator's row
	table [2]uint64 // sixteen bytes, lowest first
	name  string    // the argument that is read or written
	// uniform values are the same in every lane and loop turn, so they are
	// computed once, before the loop.
	uniform bool
	order   int // creation order, which is the order of emission
}

var valuesCreated int

func newValue(op operation, args ...*value) *value {
	valuesCreated++
	v := &value{op: op, args: args, uniform: len(args) > 0, order: valuesCreated}
	for _, a := range args {
		v.uniform = v.uniform && a.uniform
	}
	return v
}

func integer(bits uint64) *value {
	v := newValue(opConstant)
	v.bits, v.uniform = bits, true
	return v
}

func number(x float64) *value { return integer(math.Float64bits(x)) }

func named(op operation, name string, args ...*value) *value {
	v := newValue(op, args...)
	v.name, v.uniform = name, op == opParameter
	return v
}

func withBits(v *value, bits uint64) *value {
	v.bits = bits
	return v
}

func parameter(name string) *value { return named(opParameter, name) }
func load(name string) *value      { return named(opLoad, name) }
func loadEven(name string) *value  { return named(opLoadEven, name) }
func loadOdd(name string) *value   { return named(opLoadOdd, name) }
func laneIndex() *value            { return newValue(opLaneIndex) }

func add(a, b *value) *value { return newValue(opAdd, a, b) }
func sub(a, b *value) *value { return newValue(opSub, a, b) }
func mul(a, b *value) *value { return newValue(opMul, a, b) }
func div(a, b *value) *value { return newValue(opDiv, a, b) }
func sqrt(a *value) *value   { return newValue(opSqrt, a) }

// lesser and greater give b when a and b are equal or either is NaN.
func lesser(a, b *value) *value  { return newValue(opMin, a, b) }
func greater(a, b *value) *value { return newValue(opMax, a, b) }

// fma is c + a*b and negatedFMA is c - a*b, each rounded once.
func fma(a, b, c *value) *value        { return newValue(opFMA, a, b, c) }
func negatedFMA(a, b, c *value) *value { return newValue(opNegatedFMA, a, b, c) }

func less(a, b *value) *value              { return newValue(opLess, a, b) }
func notEqual(a, b *value) *value          { return newValue(opNotEqual, a, b) }
func signSet(a *value) *value              { return newValue(opSignSet, a) }
func choose(mask, yes, no *value) *value   { return newValue(opSelect, mask, yes, no) }
func and(a, b *value) *value               { return newValue(opAnd, a, b) }
func or(a, b *value) *value                { return newValue(opOr, a, b) }
func xor(a, b *value) *value               { return newValue(opXor, a, b) }
func addInt(a, b *value) *value            { return newValue(opAddInt, a, b) }
func shiftLeft(a *value, n uint64) *value  { return withBits(newValue(opShiftLeft, a), n) }
func shiftRight(a *value, n uint64) *value { return withBits(newValue(opShiftRight, a), n) }

// mul32 is the 64-bit product of the low halves of a and b.
func mul32(a, b *value) *value { return newValue(opMul32, a, b) }

// swapHalves exchanges the two 32-bit halves of each lane.
func swapHalves(a *value) *value { return newValue(opSwapHalves, a) }

// permuteBytes reorders every sixteen bytes of a: the table lists their sources.
func permuteBytes(a *value, low, high uint64) *value { return withTable(opPermuteBytes, a, low, high) }

// lookUpBytes replaces each byte of a, from 0 to 15, by that byte of the table.
func lookUpBytes(a *value, low, high uint64) *value { return withTable(opLookUpBytes, a, low, high) }

func withTable(op operation, a *value, low, high uint64) *value {
	v := newValue(op, a)
	v.table = [2]uint64{low, high}
	return v
}

// xor3 is a ^ b ^ c. Uniform operands are combined ahead of the loop.
func xor3(a, b, c *value) *value {
	switch {
	case b.uniform && c.uniform:
		return xor(a, xor(b, c))
	case a.uniform && c.uniform:
		return xor(b, xor(a, c))
	}
	return newValue(opXor3, a, b, c)
}

// polynomial evaluates by Horner's rule; coefficients start at degree 0.
func polynomial(x *value, coefficients []float64) *value {
	p := number(coefficients[len(coefficients)-1])
	for i := len(coefficients) - 2; i >= 0; i-- {
		p = fma(p, x, number(coefficients[i]))
	}
	return p
}

// polynomials evaluates two of one degree side by side, which hides latency.
func polynomials(x *value, first, second []float64) (p, q *value) {
	last := len(first) - 1
	p, q = number(first[last]), number(second[last])
	for i := last - 1; i >= 0; i-- {
		p, q = fma(p, x, number(first[i])), fma(q, x, number(second[i]))
	}
	return p, q
}

func store(name string, v *value) *value { return named(opStore, name, v) }

// storePairs writes even[0], odd[0], even[1], odd[1], ...
func storePairs(name string, even, odd *value) *value { return named(opStorePairs, name, even, odd) }

// accumulate adds v to one row of the argument sums, which has eight to a row.
func accumulate(row uint64, v *value) *value {
	return withBits(named(opAccumulate, "sums", v), row)
}

// A kernel is a loop over slices, described once for every vector width.
type kernel struct {
	name string
	// parameters is a Go parameter list. The first sets the loop's length.
	parameters string
	// copies is how many independent vectors one loop turn interleaves to
	// hide latency, as far as each target's registers allow.
	copies  [len(targets)]int
	effects []*value
}

func (k *kernel) parameterNames() []string {
	var names []string
	for p := range strings.SplitSeq(k.parameters, ",") {
		names = append(names, strings.Fields(p)[0])
	}
	return names
}

// stride is the number of elements of a slice that belong to one lane.
func (k *kernel) stride(name string) int {
	for _, v := range k.values() {
		if v.name == name && (v.op == opStorePairs || v.op == opLoadEven || v.op == opLoadOdd) {
			return 2
		}
	}
	return 1
}

func (k *kernel) elementsPerTurn(t target) int {
	return k.copies[t.index] * t.lanes * k.stride(k.parameterNames()[0])
}

// values lists everything the kernel's effects depend on, in creation order.
func (k *kernel) values() []*value {
	seen := map[*value]bool{}
	var list []*value
	var visit func(*value)
	visit = func(v *value) {
		if seen[v] {
			return
		}
		seen[v] = true
		list = append(list, v)
		for _, a := range v.args {
			visit(a)
		}
	}
	for _, e := range k.effects {
		visit(e)
	}
	slices.SortFunc(list, func(a, b *value) int { return a.order - b.order })
	return list
}
