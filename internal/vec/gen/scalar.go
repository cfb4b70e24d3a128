package main

import (
	"slices"

	"github.com/mmcloughlin/avo/operand"
)

func isInteger(v *value) bool {
	return slices.Contains([]operation{opAddInt, opXor, opSwapHalves, opMul32}, v.op)
}

// computeScalar works out a uniform value on the integer units, which are idle while the
// vector units finish the loop before. Philox's keys take some fifty such steps at each call.
func (e *emitter) computeScalar(v *value) operand.Mem {
	r, home := e.GP64(), e.AllocLocal(8)
	e.MOVQ(e.homes[v.args[0]], r)
	switch v.op {
	case opAddInt:
		e.ADDQ(e.homes[v.args[1]], r)
	case opXor:
		e.XORQ(e.homes[v.args[1]], r)
	case opSwapHalves:
		e.ROLQ(operand.U8(32), r)
	case opMul32:
		other := e.GP64()
		e.MOVL(e.homes[v.args[0]], r.As32())
		e.MOVL(e.homes[v.args[1]], other.As32())
		e.IMULQ(other, r)
	}
	e.MOVQ(r, home)
	return home
}
