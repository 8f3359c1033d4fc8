package query

import (
	"context"
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/query/internal/scope"
	"github.com/cks-graph/cks/query/walk"
	"github.com/cks-graph/cks/store"
)

// wholeGraph is the stored graph with the added edges, at either level. A node
// that only those have comes last in order, and its order is its number.
type wholeGraph struct {
	v       *store.View
	added   *addedEdges
	numeric bool
}

func (g *wholeGraph) Nodes() int { return g.v.Nodes() + len(g.added.newIDs) }

func (g *wholeGraph) Order(u uint32) uint32 {
	if g.added.isNew(u) {
		return u
	}
	return g.v.Order(u)
}

func (g *wholeGraph) NodeAt(order uint32) uint32 {
	if g.added.isNew(order) {
		return order
	}
	return g.v.NodeAt(order)
}

func (g *wholeGraph) nodesAt(orders []uint32) []uint32 {
	nodes := make([]uint32, len(orders))
	for i, order := range orders {
		nodes[i] = g.NodeAt(order)
	}
	return nodes
}

func (g *wholeGraph) AppendBelow(dst []uint32, u, below uint32) []uint32 {
	if !g.added.isNew(u) {
		dst = g.v.AppendNeighborsBelow(dst, u, below, store.All)
	}
	added := g.added.neighbors(u)
	end, _ := slices.BinarySearch(added, below)
	return append(dst, added[:end]...)
}

// sortedOrders returns the orders of nodes, without repeats and in the order of
// their ids, among which those of new nodes take their own place.
func (g *wholeGraph) sortedOrders(nodes []uint32) []uint32 {
	orders := make([]uint32, len(nodes))
	for i, u := range nodes {
		orders[i] = g.Order(u)
	}
	slices.Sort(orders)
	if orders = slices.Compact(orders); len(orders) > 0 && g.added.isNew(orders[len(orders)-1]) {
		slices.SortFunc(orders, func(a, b uint32) int { return graph.CompareIDs(g.idAt(a), g.idAt(b), g.numeric) })
	}
	return orders
}

// induce returns the subgraph of nodes, which may repeat, and their sortedOrders,
// by whose positions it numbers them.
func (g *wholeGraph) induce(ctx context.Context, nodes []uint32) (*graph.Graph, []uint32, error) {
	orders := g.sortedOrders(nodes)
	sub, err := scope.Induce(ctx, g, g.nodesAt(orders))
	return sub, orders, err
}

// position finds a node in a list that sortedOrders returned.
func (g *wholeGraph) position(orders []uint32, u uint32) (i uint32, ok bool) {
	at, ok := slices.BinarySearch(orders, g.Order(u))
	if !ok && len(g.added.newIDs) > 0 { // new nodes break the rise
		at = slices.Index(orders, g.Order(u))
		ok = at >= 0
	}
	return uint32(at), ok
}

func (g *wholeGraph) idAt(order uint32) string {
	if g.added.isNew(order) {
		return g.added.id(order)
	}
	return string(g.v.AppendIDAt(nil, order))
}

// forWalks returns the graph as walks read it.
func (g *wholeGraph) forWalks() walk.Graph {
	if g.added.overlay != nil {
		return g.added.overlay.On(storedGraph{g.v})
	}
	return storedGraph{g.v}
}

// storedGraph shows a walk the part of an index that both levels hold.
type storedGraph struct{ v *store.View }

func (g storedGraph) Nodes() int                        { return g.v.Nodes() }
func (g storedGraph) Order(u uint32) uint32             { return g.v.Order(u) }
func (g storedGraph) Degree(u uint32) int               { return int(g.v.Degree(u)) }
func (g storedGraph) TightBound(u uint32) int           { return int(g.v.TightBound(u)) }
func (g storedGraph) AppendPeaks(dst []uint32) []uint32 { return g.v.AppendPeaks(dst) }

func (g storedGraph) Features(u uint32) walk.Features {
	f := g.v.Features(u)
	return walk.Features{
		Mean:  float64(f.SupportSum) / float64(max(g.v.Degree(u), 1)),
		Skew:  float64(f.Skew),
		Bound: int(f.Bound),
	}
}

func (g storedGraph) AppendEdges(nodes, supports []uint32, u, below uint32, limit int) ([]uint32, []uint32) {
	before := len(nodes)
	if int(below) >= g.v.Nodes() {
		nodes = g.v.AppendNeighbors(nodes, u, limit)
	} else {
		nodes = g.v.AppendNeighborsBelow(nodes, u, below, limit)
	}
	return nodes, g.v.AppendSupports(supports, u, len(nodes)-before)
}
