package main

import (
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/reg"
)

// A bank hands out physical registers. avo's own allocator would give AVX2 code
// Y16 to Y31, which only AVX-512 processors have.
type bank struct {
	owner string // for the message when it runs out
	all   []reg.Register
	taken []reg.Register
}

func vectorBank(owner string, t target) *bank {
	b := &bank{owner: owner}
	for _, r := range reg.Vector.Registers() {
		if int(r.Size()) == 8*t.lanes && int(r.PhysicalIndex()) < t.registers {
			b.all = append(b.all, r)
		}
	}
	return b
}

func maskBank(owner string) *bank {
	return &bank{owner: owner, all: []reg.Register{reg.K1, reg.K2, reg.K3, reg.K4, reg.K5, reg.K6, reg.K7}}
}

func (b *bank) take() reg.Register {
	for _, r := range b.all {
		if !slices.Contains(b.taken, r) {
			b.taken = append(b.taken, r)
			return r
		}
	}
	panic(fmt.Sprintf("%s: out of registers; interleave fewer copies", b.owner))
}

// release frees every register but those that hold live values and the extras.
func (e *emitter) release(extras ...reg.Register) {
	live := append([]reg.Register{e.counter}, extras...)
	for _, copies := range e.regs {
		live = append(live, copies...)
	}
	for _, b := range []*bank{e.vectors, e.masks} {
		b.taken = slices.DeleteFunc(b.taken, func(r reg.Register) bool { return !slices.Contains(live, r) })
	}
}
