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

// tallies are a node's, by output.
type tallies struct {
	moments   []tally
	scrambles []scrambleSums // under Sobol sampling
}

func (t tallies) clone() tallies { return tallies{slices.Clone(t.moments), slices.Clone(t.scrambles)} }

func (t tallies) merge(right tallies) {
	for i := range t.moments {
		t.moments[i].Paths.merge(right.moments[i].Paths)
		t.moments[i].Pairs.merge(right.moments[i].Pairs)
	}
	for i := range t.scrambles {
		t.scrambles[i].merge(&right.scrambles[i])
	}
}

// A tree holds the tallies of the largest nodes whose blocks are all done.
// Siblings are merged as soon as both exist, always the right into the left, so
// neither the order of arrival nor sharding can change a bit, and a run of
// consecutive blocks takes logarithmic space.
type tree struct {
	mu    sync.Mutex
	nodes map[node]tallies
	spare []tallies
}

// blank returns empty tallies for a new block.
func (t *tree) blank(outputs int, sampling Sampling) (blank tallies) {
	t.mu.Lock()
	if last := len(t.spare) - 1; last >= 0 {
		blank, t.spare = t.spare[last], t.spare[:last]
	}
	t.mu.Unlock()
	if blank.moments == nil {
		if blank.moments = make([]tally, outputs); sampling == Sobol {
			blank.scrambles = make([]scrambleSums, outputs)
		}
	}
	clear(blank.moments)
	clear(blank.scrambles)
	return blank
}

// insert takes ownership of tallies. The merging is done outside the lock.
func (t *tree) insert(n node, tallies tallies) {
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
		tallies.merge(sibling)
		n = node{n.First &^ n.Blocks, 2 * n.Blocks}
		t.mu.Lock()
		t.spare = append(t.spare, sibling)
	}
}

func (t *tree) inOrder() []node {
	return slices.SortedFunc(maps.Keys(t.nodes), func(a, b node) int { return cmp.Compare(a.First, b.First) })
}

// A blockRange is the blocks from first up to, but not including, end.
type blockRange struct{ first, end int64 }

// gaps lists the blocks from first to end that the tree lacks.
func (t *tree) gaps(first, end int64) (gaps []blockRange) {
	for _, n := range append(t.inOrder(), node{First: end}) {
		if stop := min(n.First, end); stop > first {
			gaps = append(gaps, blockRange{first, stop})
		}
		first = max(first, n.end())
	}
	return gaps
}
