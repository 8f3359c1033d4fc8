// Package explain finds what shows an answer to a person: the edges among its
// nodes, the paths that lead to them, and a sample of the nodes around them.
// It reads only as much of the community as it needs.
package explain

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/cks-graph/cks/index/graph"
)

// Graph is the part of a graph in which an answer is explained.
type Graph interface {
	// Degree returns the length of u's list, which is the cost of reading it.
	Degree(u uint32) int
	// AppendNeighbors appends u's neighbours in this part, and each edge's
	// trussness. It may leave out any that come after the first limit of u's
	// list, which is in rising order.
	AppendNeighbors(dst []Neighbor, u uint32, limit int) []Neighbor
}

// Neighbor is the far end of an edge, and the edge's trussness or 0.
type Neighbor struct {
	Node      uint32
	Trussness uint16
}

// EachEdge calls visit for each edge among the distinct nodes, with the
// positions i < j of its ends. It finds an edge from its end of the higher
// number, so that where nodes are numbered by falling degree no hub's list is read.
func EachEdge(ctx context.Context, g Graph, nodes []uint32, visit func(i, j uint32, trussness uint16)) error {
	position := make(map[uint32]uint32, len(nodes))
	for i, u := range nodes {
		position[u] = uint32(i)
	}
	var list []Neighbor
	for i, u := range nodes {
		if err := ctx.Err(); err != nil {
			return err
		}
		list = g.AppendNeighbors(list[:0], u, int(u))
		for _, v := range list {
			if j, ok := position[v.Node]; ok && v.Node < u {
				visit(min(uint32(i), j), max(uint32(i), j), v.Trussness)
			}
		}
	}
	return nil
}

// Induced returns the graph among the distinct nodes, numbered by position.
func Induced(ctx context.Context, g Graph, nodes []uint32) (*graph.Graph, error) {
	var edges []graph.Edge
	err := EachEdge(ctx, g, nodes, func(i, j uint32, _ uint16) { edges = append(edges, graph.Edge{U: i, V: j}) })
	if err != nil {
		return nil, err
	}
	return graph.FromEdges(len(nodes), edges), nil
}

// sampleReach is how much of one node's list a sample looks at.
const sampleReach = 2048

// Sample returns up to size nodes around from, none of them in taken, and adds
// them to taken. It works outward in rings, so each has an edge to one of from
// or to an earlier one, and within a ring it prefers those with most edges inward.
func Sample(ctx context.Context, g Graph, from []uint32, taken map[uint32]bool, size int) ([]uint32, error) {
	var sample []uint32
	var list []Neighbor
	for ring := from; len(ring) > 0 && len(sample) < size; sample = append(sample, ring...) {
		votes := map[uint32]int{}
		for _, u := range ring {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			list = g.AppendNeighbors(list[:0], u, sampleReach)
			for _, v := range list {
				if !taken[v.Node] {
					votes[v.Node]++
				}
			}
		}
		ring = slices.SortedFunc(maps.Keys(votes), func(u, v uint32) int {
			return cmp.Or(cmp.Compare(votes[v], votes[u]), cmp.Compare(u, v))
		})
		ring = ring[:min(len(ring), size-len(sample))]
		for _, u := range ring {
			taken[u] = true
		}
	}
	return sample, nil
}
