// Package trussness computes the support and the trussness of every edge, and
// the per-node bounds on trussness that the walks use.
//
// The support of an edge is the number of triangles on it. The k-truss is the
// largest subgraph in which every edge has support at least k-2, and the
// trussness of an edge is the largest k whose k-truss holds it.
//
// [Of] does it all in one call. The steps that it takes, [Rank], [Supports]
// and [Peel], serve this module's index package. No triangle is ever stored:
// memory is linear in the edges.
package trussness

import (
	"context"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
)

// Of returns the trussness of each entry of g.Targets. It uses all cores if
// threads is not positive.
func Of(ctx context.Context, g *graph.Graph, threads int) ([]uint16, error) {
	pool := parallel.Pool{Ctx: ctx, Threads: parallel.Threads(threads)}
	r, err := Rank(pool, g)
	if err != nil {
		return nil, err
	}
	support, err := Supports(pool, r)
	if err != nil {
		return nil, err
	}
	trussness, err := Peel(pool, r, support)
	if err != nil {
		return nil, err
	}
	// Visiting nodes in their original order fills each original list in its order.
	entries, next := memory.Make[uint16](len(g.Targets)), make([]uint32, g.Nodes())
	for u, original := range r.Original {
		next[u] = g.Offsets[original]
	}
	for _, u := range r.Node {
		for entry := r.Offsets[u]; entry < r.Offsets[u+1]; entry++ {
			v := r.Targets[entry]
			entries[next[v]] = trussness[r.EdgeOf[entry]]
			next[v]++
		}
	}
	return entries, nil
}

// tuning holds the thresholds that trade one path for another. None changes a
// result; tests shrink them to send small graphs down every path.
type tuning struct {
	// batch is how many support changes a thread gathers before all are
	// applied. Its buffers should stay in the second-level cache.
	batch int
	// sharedWork is the least work, in triangles plus edgeWork for each edge,
	// for which a step is worth two hand-overs between threads.
	sharedWork int
	// squeezeCost is the cost of copying an entry when the lists are squeezed,
	// in units of reading one in an intersection.
	squeezeCost int
	// matrixBytes caps the bit matrix of the dense core at what a last-level cache holds.
	matrixBytes int
}

var tuned = tuning{batch: 1 << 15, sharedWork: 1 << 9, squeezeCost: 6, matrixBytes: 16 << 20}
