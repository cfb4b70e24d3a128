package main

import (
	"fmt"
	"maps"
	"slices"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type target struct {
	name      string
	index     int
	lanes     int
	registers int
}

var targets = [...]target{{"AVX512", 0, 8, 32}, {"AVX2", 1, 4, 16}}

// sumLanes is the number of running sums in a row, whatever the vector width,
// so that every kernel adds in the same order.
const sumLanes = 8

const poolSymbol = "constants"

// A constantPool is the read-only data that all kernels share.
type constantPool struct{ words []uint64 }

func (p *constantPool) address(words ...uint64) operand.Mem {
	at := 0
	for at < len(p.words) && !slices.Equal(p.words[at:min(at+len(words), len(p.words))], words) {
		at++
	}
	if at == len(p.words) {
		p.words = append(p.words, words...)
	}
	return operand.NewDataAddr(operand.NewStaticSymbol(poolSymbol), 8*at)
}

func (p *constantPool) write(ctx *build.Context) {
	for i, w := range p.words {
		ctx.AddDatum(8*i, operand.U64(w))
	}
}

// An emitter turns one kernel into one target's assembly.
type emitter struct {
	*build.Context
	target
	kernel *kernel
	pool   *constantPool

	vectors, masks *bank

	homes    map[*value]operand.Mem    // where each uniform value is kept
	regs     map[*value][]reg.Register // each other value, by copy
	lastUse  map[*value]*value
	pointers map[string]reg.Register
	counter  reg.Register // the first copy's lane indexes
}

func emit(ctx *build.Context, pool *constantPool, k *kernel, t target) {
	e := &emitter{
		Context: ctx, target: t, kernel: k, pool: pool,
		vectors: vectorBank(k.name+t.name, t), masks: maskBank(k.name + t.name),
		homes: map[*value]operand.Mem{}, regs: map[*value][]reg.Register{},
		lastUse: map[*value]*value{}, pointers: map[string]reg.Register{},
	}
	e.Function(k.name + t.name)
	e.Attributes(attr.NOSPLIT)
	e.SignatureExpr(fmt.Sprintf("func(%s)", k.parameters))
	values := k.values()
	for _, v := range values {
		for _, a := range v.args {
			e.lastUse[a] = v
		}
		e.prepare(v)
		e.release()
	}
	left := e.Load(e.Param(k.parameterNames()[0]).Len(), e.GP64())

	e.Label("loop")
	for _, v := range values {
		if !v.uniform {
			e.emitCopies(v)
		}
	}
	e.advance()
	e.SUBQ(operand.U32(k.elementsPerTurn(t)), left)
	e.JG(operand.LabelRef("loop"))

	for _, v := range values {
		if v.op == opAccumulate {
			for c, sum := range e.regs[v] {
				e.VMOVUPD(sum, e.sumAddress(v, c))
			}
		}
	}
	e.VZEROUPPER()
	e.RET()
}

func (e *emitter) copies() int { return e.kernel.copies[e.index] }

// prepare emits what v needs ahead of the loop.
func (e *emitter) prepare(v *value) {
	switch {
	case v.op == opConstant:
		e.homes[v] = e.pool.address(v.bits)
	case v.op == opParameter:
		resolved, err := e.Param(v.name).Resolve()
		if err != nil {
			panic(err)
		}
		e.homes[v] = resolved.Addr
	case v.uniform && isInteger(v):
		e.homes[v] = e.computeScalar(v)
	case v.uniform:
		args := make([]input, len(v.args))
		for i, a := range v.args {
			args[i] = input{e.broadcast(e.homes[a]), true}
		}
		e.homes[v] = e.AllocLocal(8)
		e.VMOVQ(e.compute(v, args).(reg.Vec).AsX(), e.homes[v])
	case v.op == opLaneIndex:
		e.counter = e.loadVector(e.pool.address(0, 1, 2, 3, 4, 5, 6, 7))
	case v.op == opAccumulate:
		if e.copies()*e.lanes != sumLanes {
			panic(e.kernel.name + ": a sum needs exactly eight lanes in a loop turn")
		}
		if e.pointers[v.name] == nil {
			e.pointers[v.name] = e.Load(e.Param(v.name), e.GP64())
		}
		for c := range e.copies() {
			e.regs[v] = append(e.regs[v], e.loadVector(e.sumAddress(v, c)))
		}
	case v.name != "" && e.pointers[v.name] == nil:
		e.pointers[v.name] = e.Load(e.Param(v.name).Base(), e.GP64())
	}
}

func (e *emitter) sumAddress(v *value, c int) operand.Mem {
	return operand.Mem{Base: e.pointers[v.name], Disp: 8 * (int(v.bits)*sumLanes + c*e.lanes)}
}

// emitCopies emits v once for each interleaved copy. A uniform operand is
// broadcast once and shared.
func (e *emitter) emitCopies(v *value) {
	shared := map[*value]reg.Register{}
	for _, a := range v.args {
		if a.uniform && shared[a] == nil {
			shared[a] = e.broadcast(e.homes[a])
		}
	}
	for c := range e.copies() {
		args := make([]input, len(v.args))
		for i, a := range v.args {
			if a.uniform {
				args[i] = input{shared[a], c == e.copies()-1}
			} else {
				args[i] = input{e.regs[a][c], e.lastUse[a] == v}
			}
		}
		e.emitCopy(v, c, args)
		for _, a := range v.args {
			if !a.uniform && e.lastUse[a] == v {
				e.regs[a][c] = nil
			}
		}
		e.release(slices.Collect(maps.Values(shared))...)
	}
	e.release()
}

func (e *emitter) emitCopy(v *value, c int, args []input) {
	vectorAt := func(i int) operand.Mem { return operand.Mem{Base: e.pointers[v.name], Disp: 8 * e.lanes * i} }
	var result reg.Register
	switch v.op {
	case opStore:
		e.VMOVUPD(args[0].Register, vectorAt(c))
		return
	case opStorePairs:
		low, high := e.interleave(args[0].Register, args[1].Register)
		e.VMOVUPD(low, vectorAt(2*c))
		e.VMOVUPD(high, vectorAt(2*c+1))
		return
	case opAccumulate:
		e.VADDPD(args[0].Register, e.regs[v][c], e.regs[v][c])
		return
	case opLoad:
		result = e.loadVector(vectorAt(c))
	case opLoadEven, opLoadOdd:
		result = e.everyOther(vectorAt(2*c), vectorAt(2*c+1), v.op == opLoadOdd)
	case opLaneIndex:
		result = e.broadcast(e.pool.address(uint64(c * e.lanes)))
		e.VPADDQ(e.counter, result, result)
	default:
		result = e.compute(v, args)
	}
	e.regs[v] = append(e.regs[v], result)
}

// advance moves the slices and the lane indexes on by one loop turn.
func (e *emitter) advance() {
	lanes := e.copies() * e.lanes
	for _, name := range e.kernel.parameterNames() {
		isSum := slices.ContainsFunc(e.kernel.effects, func(v *value) bool { return v.name == name && v.op == opAccumulate })
		if p := e.pointers[name]; p != nil && !isSum {
			e.ADDQ(operand.U32(8*lanes*e.kernel.stride(name)), p)
		}
	}
	if e.counter != nil {
		e.VPADDQ(e.broadcast(e.pool.address(uint64(lanes))), e.counter, e.counter)
	}
}
