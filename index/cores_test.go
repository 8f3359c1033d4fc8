package index_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/index/indextest"
)

// componentsOfCore returns, for each node of the k-core, the lowest node of its component.
func componentsOfCore(g *graph.Graph, k int) map[uint32]uint32 {
	core := map[uint32]uint32{}
	for u := range uint32(g.Nodes()) {
		core[u] = u
	}
	neighbors := func(u uint32) []uint32 {
		return slices.DeleteFunc(slices.Clone(g.Neighbors(u)), func(v uint32) bool { _, in := core[v]; return !in })
	}
	for before := -1; before != len(core); {
		before = len(core)
		for u := range core {
			if len(neighbors(u)) < k {
				delete(core, u)
			}
		}
	}
	for changed := true; changed; {
		changed = false
		for u := range core {
			for _, v := range neighbors(u) {
				if core[v] < core[u] {
					core[u], changed = core[v], true
				}
			}
		}
	}
	return core
}

// classAt returns the class of level k or more that holds u, or None.
func classAt(t *hierarchy.Tree, u uint32, k int) uint32 {
	class := hierarchy.None
	if t.HomeStart[u] < t.HomeStart[u+1] {
		for c := t.Homes[t.HomeStart[u]]; c != hierarchy.None && int(t.K[c]) >= k; c = t.Parent[c] {
			class = c
		}
	}
	return class
}

func TestCoreTreeMatchesTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(18, 0))
	for round := range 120 {
		nodes := 60
		if round%20 == 0 {
			nodes = 500 // for several batches of edges in a level
		}
		idx := build(t, indextest.Random(rng, nodes), index.Options{Threads: 1 + round%3})
		g, tree := &idx.Graph.Graph, idx.CoreTree
		for k := 1; k <= idx.Stats.MaxCoreness+1; k++ {
			core, sizes := componentsOfCore(g, k), map[uint32]uint32{}
			for _, lowest := range core {
				sizes[lowest]++
			}
			for u := range uint32(g.Nodes()) {
				lowest, in := core[u]
				if class := classAt(tree, u, k); in != (class != hierarchy.None) || in && (class != classAt(tree, lowest, k) || tree.Size[class] != sizes[lowest]) {
					t.Fatalf("round %d: node %d is in class %d at k=%d; in the core: %v", round, u, class, k, in)
				}
			}
			if (len(core) == 0) != (k > idx.Stats.MaxCoreness) {
				t.Fatalf("round %d: the %d-core has %d nodes, and the highest is said to be %d", round, k, len(core), idx.Stats.MaxCoreness)
			}
		}
	}
}
