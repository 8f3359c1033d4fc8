// Package local solves a subgraph in memory, by the steps that build an index.
// What it returns is a model.Graph with an exact.Tree, so package exact answers
// on it just as it does on a stored index.
package local

import (
	"context"
	"slices"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/internal/stored/model"
)

// Graph is a solved subgraph. Its nodes are numbered by falling degree, and a
// node's order is its number in the graph that was solved. It never changes.
type Graph struct {
	idx    *index.Index
	levels []uint16 // of each edge
	tree   Tree
}

// Solve computes the levels and the classes of g.
func Solve(ctx context.Context, g *graph.Graph, m *model.Model) (*Graph, error) {
	idx, classes, levels, err := m.Solve(ctx, g)
	if err != nil {
		return nil, err
	}
	return &Graph{idx, levels, Tree{classes, idx.Graph.Original}}, nil
}

// Tree returns the classes, of the model that Solve was given.
func (g *Graph) Tree() *Tree { return &g.tree }

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return g.idx.Graph.Nodes() }

// Order returns a node's number in the graph that was solved.
func (g *Graph) Order(node uint32) uint32 { return g.idx.Graph.Original[node] }

// NodeAt is the inverse of Order.
func (g *Graph) NodeAt(order uint32) uint32 { return g.idx.Graph.Node[order] }

// Degree returns the number of a node's neighbours.
func (g *Graph) Degree(node uint32) uint32 { return g.idx.Graph.Degree(node) }

// entries returns the range of the first limit entries of a node's list.
func (g *Graph) entries(node uint32, limit int) (lo, hi uint32) {
	lo = g.idx.Graph.Offsets[node]
	return lo, lo + uint32(min(int(g.Degree(node)), limit))
}

// AppendNeighbors appends a node's first limit neighbours, which rise.
func (g *Graph) AppendNeighbors(dst []uint32, node uint32, limit int) []uint32 {
	lo, hi := g.entries(node, limit)
	return append(dst, g.idx.Graph.Targets[lo:hi]...)
}

// AppendLevels appends the levels of a node's first limit edges.
func (g *Graph) AppendLevels(dst []uint16, node uint32, limit int) []uint16 {
	lo, hi := g.entries(node, limit)
	dst = slices.Grow(dst, int(hi-lo))
	for _, e := range g.idx.Graph.EdgeOf[lo:hi] {
		dst = append(dst, g.levels[e])
	}
	return dst
}

// AppendForest appends a node's TCP forest, as store.View does. Only a graph
// that was solved by triangles has forests.
func (g *Graph) AppendForest(parents []uint32, weights []uint16, node uint32) ([]uint32, []uint16) {
	lo, hi := g.entries(node, g.Nodes())
	return append(parents, g.idx.Forests.Parent[lo:hi]...), append(weights, g.idx.Forests.Weight[lo:hi]...)
}

// Level returns the highest level of a node's edges, or 0 if it has none.
func (g *Graph) Level(node uint32) (k uint16) {
	lo, hi := g.entries(node, g.Nodes())
	for _, e := range g.idx.Graph.EdgeOf[lo:hi] {
		k = max(k, g.levels[e])
	}
	return k
}

// Triangles returns the number of triangles that a node is in.
func (g *Graph) Triangles(node uint32) (n uint64) {
	lo, hi := g.entries(node, g.Nodes())
	for _, e := range g.idx.Graph.EdgeOf[lo:hi] {
		n += uint64(g.idx.Support[e])
	}
	return n / 2
}
