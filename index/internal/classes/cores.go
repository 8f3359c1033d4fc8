package classes

import (
	"context"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/coreness"
	"github.com/cks-graph/cks/index/internal/forest"
	"github.com/cks-graph/cks/index/internal/memory"
)

// coreBatch is how many links are gathered and then merged, which fit the cache.
const coreBatch = 1 << 11

// OfCores returns the tree of the connected components of every k-core.
//
// Nodes enter by falling coreness, and each is linked to its neighbours that have
// entered. Most of those are in one set already, so each node has a leader: the
// lowest node that was known to be in its set when it entered. A node is linked
// to its neighbours' leaders, and not again to the lowest so far.
func OfCores(ctx context.Context, g *graph.Graph, inIDOrder []uint32) (*Tree, error) {
	shells, err := coreness.Peel(ctx, g)
	if err != nil {
		return nil, err
	}
	n, top := g.Nodes(), max(len(shells.Starts)-2, 0)
	m, changes := newMerger(n, n), memory.Make[forest.Pair](n)
	leader := memory.Make[uint32](n) // complemented, so that 0 is a node that has not entered
	links := make([]forest.Pair, min(2*coreBatch, len(g.Targets))+1)
	for k := top; k > 0; k-- {
		held := 0
		changes = changes[:0]
		for _, u := range shells.Nodes[shells.Starts[k]:shells.Starts[k+1]] {
			best := uint32(0)
			for rest := g.Neighbors(u); len(rest) > 0; rest = rest[min(coreBatch, len(rest)):] {
				for _, v := range rest[:min(coreBatch, len(rest))] {
					if other := leader[v]; min(other, other^best) != 0 { // neither 0 nor best, in one branch
						links[held], best = forest.Pair{A: u, B: ^other}, max(best, other)
						held++
					}
				}
				if held >= coreBatch {
					if changes, held = m.join(links[:held], changes), 0; ctx.Err() != nil {
						return nil, ctx.Err()
					}
				}
			}
			leader[u] = max(best, ^u)
		}
		changes = m.join(links[:held], changes)
		m.endLevel(uint16(k), changes)
	}
	memory.Release(shells.Nodes)
	memory.Release(leader)
	memory.Release(changes)
	t := m.treeOfNodes()
	t.summarize(inIDOrder, uint16(top))
	return t, nil
}
