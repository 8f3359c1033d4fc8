// Package solved gives the graph that an answer is taken on, with its levels and
// classes: the stored one, or a scope's subgraph. No later step knows which.
package solved

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/cks-graph/cks/internal/stored/model"
	"github.com/cks-graph/cks/query/internal/exact"
	"github.com/cks-graph/cks/query/internal/filter"
	"github.com/cks-graph/cks/query/internal/local"
	"github.com/cks-graph/cks/query/internal/nodes"
	"github.com/cks-graph/cks/query/internal/scope"
)

// Graph is a graph under one model. A subgraph has nodes and orders of its own.
type Graph struct {
	model.Graph
	// Tree holds the classes. The graph of a walk has none.
	Tree exact.Tree
	// Subset holds the nodes of a subgraph. It is nil for the whole graph.
	Subset nodes.Subset
}

// Stored returns the graph of an index that has the model's tree.
func Stored(whole *nodes.Graph, m *model.Model) Graph {
	return Graph{Graph: m.Stored(whole.View), Tree: m.Tree(whole.View)}
}

// Subgraph solves the subgraph of some of a view's nodes, which may repeat, and
// returns about how much memory it holds.
func Subgraph(ctx context.Context, v *filter.View, m *model.Model, of []uint32) (_ Graph, bytes int, err error) {
	subset := v.Whole.Subset(of)
	induced, err := scope.Induce(ctx, v.OfEdges(), v.Whole.NodesOf(subset))
	if err != nil {
		return Graph{}, 0, err
	}
	g, err := local.Solve(ctx, induced, m)
	if err != nil {
		return Graph{}, 0, err
	}
	return Graph{g, g.Tree(), subset}, scope.Bytes(induced.Nodes(), induced.Edges()), nil
}

// Has reports whether a subgraph has all of some of the whole graph's nodes.
func (g *Graph) Has(whole *nodes.Graph, list []uint32) bool {
	return !slices.ContainsFunc(list, func(u uint32) bool { _, ok := whole.Position(g.Subset, u); return !ok })
}

// Own returns the graph's nodes for some of the whole graph's, all of which it has.
func (g *Graph) Own(whole *nodes.Graph, list []uint32) []uint32 {
	if g.Subset == nil {
		return list
	}
	own := make([]uint32, len(list))
	for i, u := range list {
		order, _ := whole.Position(g.Subset, u)
		own[i] = g.NodeAt(order)
	}
	return own
}

// Orders returns the orders of some of the graph's nodes.
func (g *Graph) Orders(list []uint32) []uint32 {
	orders := make([]uint32, len(list))
	for i, u := range list {
		orders[i] = g.Order(u)
	}
	return orders
}

// NodesAt is the inverse of Orders.
func (g *Graph) NodesAt(orders []uint32) []uint32 {
	list := make([]uint32, len(orders))
	for i, order := range orders {
		list[i] = g.NodeAt(order)
	}
	return list
}

// InWhole turns some of the graph's orders into those of the whole graph.
func (g *Graph) InWhole(orders []uint32) []uint32 {
	if g.Subset == nil {
		return orders
	}
	orders = slices.Clone(orders)
	for i, order := range orders {
		orders[i] = g.Subset[order]
	}
	return orders
}

// OrderAfter returns the graph's order that follows the given id, or 0 for "".
func (g *Graph) OrderAfter(whole *nodes.Graph, id string) (uint32, error) {
	u, known := whole.Find(id)
	switch {
	case id == "":
		return 0, nil
	case !known:
		return 0, fmt.Errorf("a page cannot start after %q, which is not a node's id", id)
	case g.Subset == nil:
		return whole.Order(u) + 1, nil
	}
	order, ok := whole.Position(g.Subset, u)
	if !ok {
		return 0, fmt.Errorf("a page cannot start after %q, which is not in the scope", id)
	}
	return order + 1, nil
}

// Rank returns the first n of the rising orders by their nodes' falling number of
// triangles, and those numbers. Its memory follows n.
func (g *Graph) Rank(orders []uint32, n int) (ranked []uint32, triangles []float64) {
	type scored struct {
		triangles uint64
		order     uint32
	}
	best, least := make([]scored, 0, min(2*n, len(orders))), uint64(0)
	keepBest := func() {
		slices.SortFunc(best, func(a, b scored) int {
			return cmp.Or(cmp.Compare(b.triangles, a.triangles), cmp.Compare(a.order, b.order))
		})
		best = best[:min(n, len(best))]
	}
	for _, order := range orders {
		if count := g.Triangles(g.NodeAt(order)); count >= least {
			if best = append(best, scored{count, order}); len(best) == 2*n {
				keepBest()
				least = best[n-1].triangles + 1 // a later order loses a tie
			}
		}
	}
	keepBest()
	ranked, triangles = make([]uint32, len(best)), make([]float64, len(best))
	for i, s := range best {
		ranked[i], triangles[i] = s.order, float64(s.triangles)
	}
	return ranked, triangles
}
