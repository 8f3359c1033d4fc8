package explain

import (
	"cmp"
	"context"
	"slices"

	"github.com/cks-graph/cks/internal/stored/model"
	"github.com/cks-graph/cks/query/internal/exact"
)

// Edges is the edges of a community, as seen from its members.
type Edges struct {
	graph     model.Graph
	community *exact.Community
	k         uint16                 // their least level
	has       func(u, v uint32) bool // if set, which of those count
	// Release must be called when they are done with.
	Release func()

	neighbors []uint32
	levels    []uint16
}

// EdgesOf returns the edges of the community of the distinct query nodes, or with
// the zero community, as after a walk, every edge. Once ctx is done, some are missing.
func EdgesOf(ctx context.Context, g model.Graph, c *exact.Community, query []uint32, byTriangles bool) *Edges {
	e := &Edges{graph: g, community: c, k: c.K, Release: func() {}}
	if byTriangles && c.K > 0 && len(query) > 0 { // with no query, it has every class of its level
		sides := exact.NewTriangleEdges(c, query)
		e.has, e.Release = func(u, v uint32) bool { return sides.Has(ctx, u, v) }, sides.Release
	}
	return e
}

// neighbor is the far end of an edge, and the edge's level.
type neighbor struct {
	node  uint32
	level uint16
}

// holds reports whether an edge of the graph is one of these.
func (e *Edges) holds(u, v uint32, level uint16) bool {
	return level >= e.k && (e.has == nil || e.has(u, v))
}

// cost returns the length of u's whole list.
func (e *Edges) cost(u uint32) int { return int(e.graph.Degree(u)) }

// appendNeighbors appends u's neighbours among the first limit of its rising list.
func (e *Edges) appendNeighbors(dst []neighbor, u uint32, limit int) []neighbor {
	e.neighbors = e.graph.AppendNeighbors(e.neighbors[:0], u, limit)
	e.levels = e.graph.AppendLevels(e.levels[:0], u, limit)
	for i, v := range e.neighbors {
		if e.holds(u, v, e.levels[i]) {
			dst = append(dst, neighbor{v, e.levels[i]})
		}
	}
	return dst
}

// Each calls visit for each of members, which are rising orders, with the edges
// to those after it: ends holds its own order, and then theirs, rising.
func (e *Edges) Each(ctx context.Context, members []uint32, visit func(ends []uint32, levels []uint16) error) error {
	var list []neighbor
	var ends []uint32
	var levels []uint16
	for _, order := range members {
		u := e.graph.NodeAt(order)
		list = e.appendNeighbors(list[:0], u, e.cost(u))
		if err := ctx.Err(); err != nil {
			return err
		}
		later := list[:0] // with orders in place of nodes
		for _, n := range list {
			if n.node = e.graph.Order(n.node); n.node > order {
				later = append(later, n)
			}
		}
		slices.SortFunc(later, func(a, b neighbor) int { return cmp.Compare(a.node, b.node) })
		ends, levels = append(ends[:0], order), levels[:0]
		for _, n := range later {
			ends, levels = append(ends, n.node), append(levels, n.level)
		}
		if err := visit(ends, levels); err != nil {
			return err
		}
	}
	return nil
}

// among calls visit for each edge among the distinct nodes, with the positions
// i < j of its ends. It finds an edge from its end of the higher number, so that
// where nodes are numbered by falling degree no hub's list is read.
func (e *Edges) among(ctx context.Context, nodes []uint32, visit func(i, j uint32, level uint16)) error {
	position := make(map[uint32]uint32, len(nodes))
	for i, u := range nodes {
		position[u] = uint32(i)
	}
	var list []neighbor
	for i, u := range nodes {
		if err := ctx.Err(); err != nil {
			return err
		}
		list = e.appendNeighbors(list[:0], u, int(u))
		for _, v := range list {
			if j, ok := position[v.node]; ok && v.node < u {
				visit(min(uint32(i), j), max(uint32(i), j), v.level)
			}
		}
	}
	return ctx.Err()
}
