package sim

import (
	"cmp"
	"maps"
	"slices"
	"sync"
)

// A node of the fixed binary tree over block numbers covers Blocks blocks, a
// power of 2, from First, a multiple of it.
type node struct{ First, Blocks int64 }

func (n node) end() int64 { return n.First + n.Blocks }

// A tree holds the tallies of the largest nodes whose blocks are all done.
// Siblings are merged as soon as both exist, always the right into the left, so
// neither the order of arrival nor sharding can change a bit, and a run of
// consecutive blocks takes logarithmic space.
type tree struct {
	mu    sync.Mutex
	nodes map[node][]tally
	spare [][]tally
}

// blank returns empty tallies for a new block.
func (t *tree) blank(outputs int) []tally {
	t.mu.Lock()
	var tallies []tally
	if last := len(t.spare) - 1; last >= 0 {
		tallies, t.spare = t.spare[last], t.spare[:last]
	}
	t.mu.Unlock()
	if tallies == nil {
		return make([]tally, outputs)
	}
	clear(tallies)
	return tallies
}

// insert takes ownership of tallies. The merging is done outside the lock.
func (t *tree) insert(n node, tallies []tally) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for {
		siblingNode := node{n.First ^ n.Blocks, n.Blocks}
		sibling, ok := t.nodes[siblingNode]
		if !ok {
			t.nodes[n] = tallies
			return
		}
		delete(t.nodes, siblingNode)
		t.mu.Unlock()
		if siblingNode.First < n.First {
			tallies, sibling = sibling, tallies
		}
		mergeTallies(tallies, sibling)
		n = node{n.First &^ n.Blocks, 2 * n.Blocks}
		t.mu.Lock()
		t.spare = append(t.spare, sibling)
	}
}

func (t *tree) inOrder() []node {
	return slices.SortedFunc(maps.Keys(t.nodes), func(a, b node) int { return cmp.Compare(a.First, b.First) })
}

func mergeTallies(left, right []tally) {
	for i := range left {
		left[i].Paths.merge(right[i].Paths)
		left[i].Pairs.merge(right[i].Pairs)
	}
}
