package main

import (
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An input is an operand's register; spent means that it may be overwritten.
type input struct {
	reg.Register
	spent bool
}

// Predicates of VCMPPD, and the truth table of a ^ b ^ c for VPTERNLOGQ.
const (
	compareLess     = operand.U8(0x11)
	compareNotEqual = operand.U8(0x04)
	tableXor3       = operand.U8(0x96)
)

func (e *emitter) wide() bool { return e.lanes == 8 }

func (e *emitter) vector() reg.Register { return e.vectors.take() }

func (e *emitter) broadcast(from operand.Mem) reg.Register {
	r := e.vector()
	e.VBROADCASTSD(from, r)
	return r
}

func (e *emitter) loadVector(from operand.Mem) reg.Register {
	r := e.vector()
	e.VMOVUPD(from, r)
	return r
}

// writable returns a register that holds in's value and may be overwritten.
func (e *emitter) writable(in input) reg.Register {
	if in.spent {
		return in.Register
	}
	r := e.vector()
	e.VMOVAPD(in.Register, r)
	return r
}

// compute emits a register-to-register operation. Go's assembler puts the
// destination last and the sources in reverse.
func (e *emitter) compute(v *value, in []input) reg.Register {
	switch v.op {
	case opFMA:
		return e.fused(in, e.VFMADD213PD, e.VFMADD231PD)
	case opNegatedFMA:
		return e.fused(in, e.VFNMADD213PD, e.VFNMADD231PD)
	case opXor3:
		return e.xor3(in)
	case opLess:
		return e.compare(compareLess, in)
	case opNotEqual:
		return e.compare(compareNotEqual, in)
	case opSignSet:
		return e.signMask(in[0])
	}
	r := e.destination(v, in)
	switch v.op {
	case opSqrt:
		e.VSQRTPD(in[0].Register, r)
	case opShiftLeft:
		e.VPSLLQ(operand.U8(v.bits), in[0].Register, r)
	case opShiftRight:
		e.VPSRLQ(operand.U8(v.bits), in[0].Register, r)
	case opSwapHalves:
		e.VPSHUFD(operand.U8(0b10_11_00_01), in[0].Register, r)
	case opPermuteBytes:
		e.VPSHUFB(e.table(v), in[0].Register, r)
	case opLookUpBytes:
		e.VPSHUFB(in[0].Register, e.loadVector(e.table(v)), r)
	case opSelect:
		if e.wide() {
			e.VBLENDMPD(in[1].Register, in[2].Register, in[0].Register, r)
		} else {
			e.VBLENDVPD(in[0].Register, in[1].Register, in[2].Register, r)
		}
	default:
		map[operation]func(...operand.Op){
			opAdd: e.VADDPD, opSub: e.VSUBPD, opMul: e.VMULPD, opDiv: e.VDIVPD, opMin: e.VMINPD, opMax: e.VMAXPD,
			opAnd: e.VANDPD, opOr: e.VORPD, opXor: e.VXORPD, opAddInt: e.VPADDQ, opMul32: e.VPMULUDQ,
		}[v.op](in[1].Register, in[0].Register, r)
	}
	return r
}

// table repeats v's sixteen bytes across the widest vector.
func (e *emitter) table(v *value) operand.Mem { return e.pool.address(slices.Repeat(v.table[:], 4)...) }

// destination reuses a spent operand's register if there is one.
func (e *emitter) destination(v *value, in []input) reg.Register {
	if v.op == opSelect {
		in = in[1:] // the mask may not be a vector
	}
	for _, candidate := range in {
		if candidate.spent {
			return candidate.Register
		}
	}
	return e.vector()
}

// fused picks the form of a fused multiply-add that overwrites a spent operand.
func (e *emitter) fused(in []input, overFactor, overAddend func(...operand.Op)) reg.Register {
	a, b, c := in[0], in[1], in[2]
	if !a.spent && b.spent {
		a, b = b, a
	}
	if a.spent {
		overFactor(c.Register, b.Register, a.Register)
		return a.Register
	}
	r := e.writable(c)
	overAddend(a.Register, b.Register, r)
	return r
}

func (e *emitter) xor3(in []input) reg.Register {
	if e.wide() {
		r := e.writable(in[0])
		e.VPTERNLOGQ(tableXor3, in[2].Register, in[1].Register, r)
		return r
	}
	r := e.vector()
	e.VPXOR(in[2].Register, in[1].Register, r)
	e.VPXOR(in[0].Register, r, r)
	return r
}

func (e *emitter) compare(predicate operand.U8, in []input) reg.Register {
	mask := e.vector()
	if e.wide() {
		mask = e.masks.take()
	}
	e.VCMPPD(predicate, in[1].Register, in[0].Register, mask)
	return mask
}

func (e *emitter) signMask(in input) reg.Register {
	if !e.wide() {
		return e.writable(in) // VBLENDVPD reads the sign bit
	}
	mask := e.masks.take()
	e.VPMOVQ2M(in.Register, mask)
	return mask
}

// pick gathers lanes by index from a (0 to 7) and b (8 to 15). AVX-512 only.
func (e *emitter) pick(a reg.Register, b operand.Op, indexes ...uint64) reg.Register {
	r := e.loadVector(e.pool.address(indexes...))
	e.VPERMI2PD(b, a, r)
	return r
}

func (e *emitter) interleave(even, odd reg.Register) (low, high reg.Register) {
	if e.wide() {
		return e.pick(even, odd, 0, 8, 1, 9, 2, 10, 3, 11), e.pick(even, odd, 4, 12, 5, 13, 6, 14, 7, 15)
	}
	lanes02, lanes13 := e.vector(), e.vector()
	low, high = e.vector(), e.vector()
	e.VUNPCKLPD(odd, even, lanes02)
	e.VUNPCKHPD(odd, even, lanes13)
	e.VPERM2F128(operand.U8(0x20), lanes13, lanes02, low)
	e.VPERM2F128(operand.U8(0x31), lanes13, lanes02, high)
	return low, high
}

// everyOther loads the even or the odd elements of two adjacent vectors.
func (e *emitter) everyOther(first, second operand.Mem, odd bool) reg.Register {
	r := e.loadVector(first)
	switch {
	case e.wide() && odd:
		return e.pick(r, second, 1, 3, 5, 7, 9, 11, 13, 15)
	case e.wide():
		return e.pick(r, second, 0, 2, 4, 6, 8, 10, 12, 14)
	case odd:
		e.VUNPCKHPD(second, r, r)
	default:
		e.VUNPCKLPD(second, r, r)
	}
	e.VPERMPD(operand.U8(0b11_01_10_00), r, r)
	return r
}
