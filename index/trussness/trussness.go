// Package trussness computes the support and the trussness of every edge, and
// the per-node bounds on trussness that the walks use.
//
// The support of an edge is the number of triangles on it. The k-truss is the
// largest subgraph in which every edge has support at least k-2, and the
// trussness of an edge is the largest k whose k-truss holds it.
//
// [Of] does it all in one call. [Rank], [Supports] and [Peel] are its steps,
// in the types that an index holds. No triangle is ever stored:
// memory is linear in the edges.
package trussness

import (
	"context"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/index/internal/truss"
)

// Of returns the trussness of each entry of g.Targets. It uses all cores if
// threads is not positive.
func Of(ctx context.Context, g *graph.Graph, threads int) ([]uint16, error) {
	if g == nil {
		return nil, errNoGraph
	}
	pool := parallel.Pool{Ctx: ctx, Threads: threads}.OrDefault()
	r, err := truss.Rank(pool, g, false)
	if err != nil {
		return nil, err
	}
	support, err := truss.Supports(pool, r)
	if err != nil {
		return nil, err
	}
	byEdge, err := truss.Peel(pool, r, support, truss.PeelOptions{Consume: true})
	if err != nil {
		return nil, err
	}
	byEntry, err := truss.Spread(pool, r, byEdge)
	if err != nil {
		return nil, err
	}
	// Visiting nodes in their original order fills each original list in its order.
	entries, next := memory.Make[uint16](len(g.Targets)), make([]uint32, r.Nodes())
	for u, original := range r.Original {
		next[u] = g.Offsets[original]
	}
	for _, u := range r.Node {
		for entry := r.Offsets[u]; entry < r.Offsets[u+1]; entry++ {
			v := r.Targets[entry]
			entries[next[v]] = byEntry[entry]
			next[v]++
		}
	}
	return entries, nil
}
