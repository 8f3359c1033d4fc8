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

// Shells lists the nodes by coreness: those of coreness k are
// Nodes[Starts[k]:Starts[k+1]], in rising order.
type Shells struct{ Nodes, Starts []uint32 }

// Peel removes, level by level, the nodes that have at most that many neighbours
// left. It takes linear time, since a node is looked at twice for each level up to its own.
//
// Invariant: degree[u] counts u's neighbours that have not yet had their turn,
// even once u has fallen. It only sinks, so it meets the level at most once while
// u stands, and never after. No edge need therefore ask whether its far end stands.
func Peel(ctx context.Context, g *graph.Graph) (Shells, error) {
	n := g.Nodes()
	degree, standing, queue := memory.Make[uint32](n), memory.Make[uint32](n), memory.Make[uint32](n)
	defer memory.Release(degree)
	defer memory.Release(standing)
	defer memory.Release(queue)
	level := uint32(math.MaxUint32)
	for u := range uint32(n) {
		degree[u], standing[u], level = g.Degree(u), u, min(level, g.Degree(u))
	}
	s := Shells{Nodes: memory.Make[uint32](n)[:0]}
	for len(standing) > 0 {
		for len(s.Starts) <= int(level) {
			s.Starts = append(s.Starts, uint32(len(s.Nodes)))
		}
		end := 0
		for _, u := range standing {
			if degree[u] == level {
				queue[end] = u
				end++
			}
		}
		for turn := 0; turn < end && end < len(standing); turn++ { // until all that will fall are known
			if turn%cancelStride == 0 && ctx.Err() != nil {
				return Shells{}, ctx.Err()
			}
			if turn+2*lookahead < end && level > 0 {
				kernel.Prefetch(&g.Offsets[queue[turn+2*lookahead]], 1)
				kernel.Prefetch(&g.Targets[g.Offsets[queue[turn+lookahead]]], 1)
			}
			for _, v := range g.Neighbors(queue[turn]) {
				if degree[v]--; degree[v] == level {
					queue[end] = v
					end++
				}
			}
		}
		stay, next := standing[:0], uint32(math.MaxUint32)
		for _, u := range standing {
			if degree[u] > level {
				stay, next = append(stay, u), min(next, degree[u])
			} else {
				s.Nodes = append(s.Nodes, u)
			}
		}
		standing, level = stay, next
	}
	s.Starts = append(s.Starts, uint32(n))
	return s, ctx.Err()
}
