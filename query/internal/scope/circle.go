package scope

import (
	"context"
	"slices"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/query/internal/circle"
	"github.com/cks-graph/cks/query/internal/filter"
	"github.com/cks-graph/cks/query/internal/nodes"
	"github.com/cks-graph/cks/query/internal/once"
	"github.com/cks-graph/cks/query/walk"
)

// parallelEdges is the size from which a subgraph is worth more than one thread.
const parallelEdges = 1 << 17

// Supports is a filtered graph with its own supports, which guide a circle.
type Supports struct {
	graph  walk.Graph
	index  *index.Index
	subset nodes.Subset
}

// Circle finds the query's circle in what the filters leave. Queries that have
// the same view keep its supports in shared.
func Circle(ctx context.Context, v *filter.View, maxSize int, shared *once.Value[Supports]) (circle.Circle, error) {
	switch {
	case v.IsWhole():
		return circle.Find(ctx, v.Whole.ForWalks(), v.Query, maxSize)
	case v.IsCutOff():
		return circle.Circle{Nodes: v.Query}, nil
	case len(v.Unlisted()) > 0:
		shared = new(once.Value[Supports])
	}
	s, err := shared.Get(ctx, func() (*Supports, error) { return countSupports(ctx, v) })
	if err != nil {
		return circle.Circle{}, err
	}
	query := make([]uint32, len(v.Query))
	for i, u := range v.Query {
		order, _ := v.Whole.Position(s.subset, u)
		query[i] = s.index.Graph.Node[order]
	}
	slices.Sort(query)
	c, err := circle.Find(ctx, s.graph, query, maxSize)
	for i, u := range c.Nodes {
		c.Nodes[i] = v.Whole.NodeAt(s.subset[s.graph.Order(u)])
	}
	return c, err
}

func countSupports(ctx context.Context, v *filter.View) (*Supports, error) {
	subset := v.Whole.Subset(slices.Concat(v.Query, v.Within))
	g, err := Induce(ctx, v.Whole, v.Whole.NodesOf(subset))
	if err != nil {
		return nil, err
	}
	options := index.Options{Level: index.Bounds}
	if g.Edges() < parallelEdges {
		options.Threads = 1
	}
	idx, err := index.Build(ctx, g, options)
	return &Supports{walk.InMemory(idx), idx, subset}, err
}
