package nodes

import (
	"slices"

	"github.com/cks-graph/cks/index/graph"
)

// Subset is some of the graph's nodes, as their orders. They are sorted by id,
// among which those of new nodes take their own place. A node's position here is
// its order in the subgraph of these nodes.
type Subset []uint32

// Subset returns the subset of nodes, which may repeat.
func (g *Graph) Subset(nodes []uint32) Subset {
	orders := make(Subset, len(nodes))
	for i, u := range nodes {
		orders[i] = g.Order(u)
	}
	slices.Sort(orders)
	if orders = slices.Compact(orders); len(orders) > 0 && g.IsNew(orders[len(orders)-1]) {
		slices.SortFunc(orders, func(a, b uint32) int { return graph.CompareIDs(g.idAt(a), g.idAt(b), g.numeric) })
	}
	return orders
}

// NodesOf returns the nodes of a subset, in its order.
func (g *Graph) NodesOf(s Subset) []uint32 {
	nodes := make([]uint32, len(s))
	for i, order := range s {
		nodes[i] = g.NodeAt(order)
	}
	return nodes
}

// Position finds a node in a subset.
func (g *Graph) Position(s Subset, u uint32) (i uint32, ok bool) {
	at, ok := slices.BinarySearch(s, g.Order(u))
	if !ok && len(g.newIDs) > 0 { // new nodes break the rise
		at = slices.Index(s, g.Order(u))
		ok = at >= 0
	}
	return uint32(at), ok
}
