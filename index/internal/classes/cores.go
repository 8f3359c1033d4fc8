package classes

import (
	"context"
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/coreness"
	"github.com/cks-graph/cks/index/internal/forest"
	"github.com/cks-graph/cks/index/internal/memory"
)

// coreBatch is how many edges are gathered and then merged, which fit the cache.
const coreBatch = 1 << 11

// OfCores returns the tree of the connected components of every k-core.
func OfCores(ctx context.Context, g *graph.Graph, inIDOrder []uint32) (*Tree, error) {
	cores, err := coreness.Peel(ctx, g)
	if err != nil {
		return nil, err
	}
	m, changes := newMerger(g.Nodes(), g.Nodes()), memory.Make[forest.Pair](g.Nodes())[:0]
	edges, top := make([]forest.Pair, 0, min(coreBatch, len(g.Targets))), uint16(0)
	for i, u := range slices.Backward(cores.Rising) {
		k := cores.Of[u]
		if top = max(top, k); k == 0 {
			break
		}
		// An edge enters at the lower of its ends' levels, or if those are equal from its later end.
		for _, v := range g.Neighbors(u) {
			if other := cores.Of[v]; other > k || other == k && v < u {
				edges = append(edges, forest.Pair{A: u, B: v})
			}
		}
		last := i == 0 || cores.Of[cores.Rising[i-1]] < k
		if len(edges) >= coreBatch || last {
			if changes, edges = m.join(edges, changes), edges[:0]; ctx.Err() != nil {
				return nil, ctx.Err()
			}
		}
		if last {
			m.endLevel(k, changes)
			changes = changes[:0]
		}
	}
	cores.Release()
	memory.Release(changes)
	t := m.treeOfNodes()
	t.summarize(inIDOrder, top)
	return t, nil
}
