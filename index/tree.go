package index

import (
	"context"
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/index/internal/truss"
)

// Classes is a graph's trussness and one of its class trees, in the graph's
// own node numbers.
type Classes struct {
	// Trussness is that of each entry of the graph's Targets.
	Trussness []uint16
	Tree      *hierarchy.Tree
}

// edgesPerTreeThread is the number of edges that repay starting one more thread in [BuildTree].
const edgesPerTreeThread = 1 << 16

// BuildTree computes only what an exact answer needs: trussness, and the class
// tree under edge or triangle connectivity. It suits the many small subgraphs
// of queries, which it handles on the calling goroutine. It leaves g alone.
func BuildTree(ctx context.Context, g *graph.Graph, byTriangles bool) (*Classes, error) {
	if err := g.Check(); err != nil {
		return nil, err
	}
	pool := parallel.Pool{Ctx: ctx, Threads: min(parallel.Threads(0), 1+g.Edges()/edgesPerTreeThread)}
	b := &builder{Index: &Index{}, input: g, peeling: truss.PeelOptions{Consume: true}}
	for _, step := range []func(parallel.Pool) error{b.rank, b.countSupports, b.peel, b.spreadLevels} {
		if err := step(pool); err != nil {
			return nil, err
		}
	}
	r := b.ranked
	entries := renumberEntries(g, &r.Graph, r.Node, r.Original, b.levels)
	if err := b.keepForests(pool); err != nil {
		return nil, err
	}
	tree, err := hierarchy.FromOutline(pool, b.outline, r.Node, byTriangles)
	if err != nil {
		return nil, err
	}
	renumberTree(tree, r.Original, r.Node)
	return &Classes{Trussness: entries, Tree: tree}, nil
}

// renumberTree takes a tree's nodes from their ranks back to their original numbers.
func renumberTree(t *hierarchy.Tree, original, rank []uint32) {
	for i, u := range t.Members {
		t.Members[i] = original[u]
	}
	starts, homes := make([]uint32, 1, len(t.HomeStart)), make([]uint32, 0, len(t.Homes))
	for _, u := range rank {
		homes = append(homes, t.Homes[t.HomeStart[u]:t.HomeStart[u+1]]...)
		starts = append(starts, uint32(len(homes)))
	}
	t.HomeStart, t.Homes = starts, homes
}

// renumberEntries returns the values of ranked's entries in the order of g's.
// Visiting the nodes in their original order fills each list of g in its order.
func renumberEntries(g, ranked *graph.Graph, rank, original []uint32, values []uint16) []uint16 {
	entries, next := make([]uint16, len(values)), slices.Clone(g.Offsets)
	for _, u := range rank {
		for at := ranked.Offsets[u]; at < ranked.Offsets[u+1]; at++ {
			v := original[ranked.Targets[at]]
			entries[next[v]] = values[at]
			next[v]++
		}
	}
	return entries
}
