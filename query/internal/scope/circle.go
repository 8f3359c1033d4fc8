package scope

import (
	"context"
	"slices"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/internal/base/strength"
	"github.com/cks-graph/cks/query/internal/circle"
	"github.com/cks-graph/cks/query/internal/filter"
	"github.com/cks-graph/cks/query/internal/nodes"
	"github.com/cks-graph/cks/query/internal/once"
	"github.com/cks-graph/cks/query/walk"
	"github.com/cks-graph/cks/store"
)

// parallelEdges is the size from which a subgraph is worth more than one thread.
const parallelEdges = 1 << 17

// Supports is what is left of a list of nodes, with its own supports, which guide a circle.
type Supports struct {
	graph  walk.Graph
	index  *index.Index
	subset nodes.Subset
	nodes  []uint32 // the whole graph's, for each of graph's
}

// Circle finds the query's circle in what the filters leave, given the index's
// weights or nil. The stored supports guide it, so that it reads only nearby
// lists. Only a list of nodes has its own counted, which are kept in shared.
func Circle(ctx context.Context, v *filter.View, weights *store.WeightInfo, maxSize int, shared *once.Cache[Supports]) (circle.Circle, error) {
	switch {
	case v.IsCutOff():
		return circle.Circle{Nodes: v.Query}, nil
	case v.Within == nil:
		return circle.Find(ctx, v.Whole.ForWalks(), storedTies(v, weights), v.Query, maxSize)
	}
	s, err := shared.Get(ctx, v.Key(), func() (*Supports, int, error) { return countSupports(ctx, v) })
	if err != nil {
		return circle.Circle{}, err
	}
	query := make([]uint32, len(v.Query))
	for i, u := range v.Query {
		order, _ := v.Whole.Position(s.subset, u)
		query[i] = s.index.Graph.Node[order]
	}
	slices.Sort(query)
	c, err := circle.Find(ctx, s.graph, s.ties(v.Whole, weights), query, maxSize)
	for i, u := range c.Nodes {
		c.Nodes[i] = s.nodes[u]
	}
	return c, err
}

// scaleOf returns the scale of an index's weights, and whether they differ.
func scaleOf(w *store.WeightInfo) (scale strength.Scale, differ bool) {
	if w == nil || w.Min == w.Max {
		return scale, false
	}
	return strength.NewScale(w.Median, w.Max), true
}

// storedTies returns the strengths of the whole graph's edges in a view.
func storedTies(v *filter.View, w *store.WeightInfo) circle.Ties {
	scale, differ := scaleOf(w)
	if !differ && v.IsWhole() {
		return circle.Ties{}
	}
	var weights []float64
	return circle.Ties{Weighted: differ, Append: func(dst []float32, u uint32, neighbors []uint32) []float32 {
		weights = v.Whole.AppendWeights(weights[:0], u, neighbors)
		for i, neighbor := range neighbors {
			if dst = append(dst, 0); v.KeepsEdge(weights[i]) && v.Keeps(neighbor) {
				dst[len(dst)-1] = scale.Of(weights[i])
			}
		}
		return dst
	}}
}

func (s *Supports) ties(whole *nodes.Graph, w *store.WeightInfo) circle.Ties {
	scale, differ := scaleOf(w)
	if !differ {
		return circle.Ties{}
	}
	return circle.Ties{Weighted: true, Append: func(dst []float32, u uint32, neighbors []uint32) []float32 {
		for _, neighbor := range neighbors {
			dst = append(dst, scale.Of(whole.Weight(s.nodes[u], s.nodes[neighbor])))
		}
		return dst
	}}
}

func countSupports(ctx context.Context, v *filter.View) (s *Supports, bytes int, err error) {
	subset := v.Whole.Subset(v.Left())
	g, err := Induce(ctx, v.OfEdges(), v.Whole.NodesOf(subset))
	if err != nil {
		return nil, 0, err
	}
	options := index.Options{Level: index.Bounds}
	if g.Edges() < parallelEdges {
		options.Threads = 1
	}
	idx, err := index.Build(ctx, g, options)
	if err != nil {
		return nil, 0, err
	}
	s = &Supports{graph: walk.InMemory(idx), index: idx, subset: subset}
	for _, order := range idx.Graph.Original {
		s.nodes = append(s.nodes, v.Whole.NodeAt(subset[order]))
	}
	return s, Bytes(g.Nodes(), g.Edges()), nil
}
