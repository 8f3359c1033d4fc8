// Package coreness is the core decomposition. The k-core is the largest subgraph
// in which every node has at least k neighbours, and a node's coreness is the
// largest k whose k-core holds it. That is below sqrt(2*edges), so it fits 16 bits.
package coreness

import (
	"context"
	"math"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/internal/base/kernel"
)

const (
	// cancelStride is how many nodes fall between looks at the context.
	cancelStride = 1 << 12
	// lookahead is how many turns before its own a node's list is prefetched.
	lookahead = 8
)

// Cores is a graph's decomposition.
type Cores struct {
	// Of holds each node's coreness.
	Of []uint16
	// Rising holds the nodes by rising coreness.
	Rising []uint32
}

// Release gives the arrays back.
func (c Cores) Release() {
	memory.Release(c.Of)
	memory.Release(c.Rising)
}

// Peel removes, level by level, the nodes that have at most that many neighbours
// left. It takes linear time, since a node is looked at once for each level up to its own.
//
// Invariant: degree[u] counts u's neighbours that have not yet had their turn,
// even once u has fallen. It only sinks, so it meets the level at most once while
// u stands, and never after. The inner loop therefore needs no branch.
func Peel(ctx context.Context, g *graph.Graph) (Cores, error) {
	n := g.Nodes()
	degree, standing := memory.Make[uint32](n), memory.Make[uint32](n)
	defer memory.Release(degree)
	defer memory.Release(standing)
	for u := range uint32(n) {
		degree[u], standing[u] = g.Degree(u), u
	}
	of, fallen, end := memory.Make[uint16](n), memory.Make[uint32](n+1), 0 // one more, for a store that is not kept
	for level := uint32(0); end < n; level++ {
		turn, stay, least := end, 0, uint32(math.MaxUint32)
		for _, u := range standing {
			d := degree[u] // below the level if u has fallen
			fallen[end], standing[stay] = u, u
			end, stay = end+one(d == level), stay+one(d > level)
			least = min(least, d-level-1) // which wraps round unless u stays
		}
		if standing = standing[:stay]; turn == end {
			level += least // the levels between are empty too
		}
		for ; turn < end; turn++ {
			if turn%cancelStride == 0 && ctx.Err() != nil {
				return Cores{}, ctx.Err()
			}
			if turn+2*lookahead < end {
				kernel.Prefetch(&g.Offsets[fallen[turn+2*lookahead]], 1)
				if ahead := g.Neighbors(fallen[turn+lookahead]); len(ahead) > 0 {
					kernel.Prefetch(&ahead[0], 1)
				}
			}
			of[fallen[turn]] = uint16(level)
			for _, v := range g.Neighbors(fallen[turn]) {
				degree[v]--
				fallen[end] = v
				end += one(degree[v] == level)
			}
		}
	}
	return Cores{of, fallen[:n]}, nil
}

// one compiles to no branch.
func one(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
