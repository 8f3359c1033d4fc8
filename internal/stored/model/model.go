// Package model says what makes a community cohesive. A model gives every edge a
// level, and its k-classes are made of the edges of level k or more. It opens
// these in an index, or computes them for a subgraph, and whatever comes after
// need not know which model it has.
package model

import (
	"context"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/store"
)

// Model is a kind of subgraph, and a connectivity.
type Model struct {
	// Measure is the word for a level.
	Measure string
	// ByTriangles is set if only triangles link the edges of a class.
	ByTriangles bool
	// Tree returns an index's classes, or nil if it lacks them.
	Tree func(*store.View) *store.Tree
	// Highest returns an index's highest level, or 0 if it lacks the Tree.
	Highest func(*store.Info) int
	// Stored returns the graph of an index that has the Tree.
	Stored func(*store.View) Graph
	// Solve computes the classes of a graph, and the level of each edge of the index.
	Solve func(context.Context, *graph.Graph) (idx *index.Index, classes *hierarchy.Tree, levels []uint16, err error)
}

// Graph is a graph with its levels. store.View documents the methods that it shares.
type Graph interface {
	Nodes() int
	Order(node uint32) uint32
	NodeAt(order uint32) uint32
	Degree(node uint32) uint32
	AppendNeighbors(dst []uint32, node uint32, limit int) []uint32
	AppendForest(parents []uint32, weights []uint16, node uint32) ([]uint32, []uint16)
	// AppendLevels appends the levels of a node's first limit edges.
	AppendLevels(dst []uint16, node uint32, limit int) []uint16
	// Level returns the highest level of a node's edges, or 0.
	Level(node uint32) uint16
	// Triangles returns the number of triangles that a node is in.
	Triangles(node uint32) uint64
}

// The models.
var (
	Truss            = truss(false, (*store.View).EdgeTree)
	TrussByTriangles = truss(true, (*store.View).TriangleTree)
)

// Of returns the model that the options of these names choose.
func Of(model, connectivity string) *Model {
	switch {
	case model == "core":
		return Core
	case connectivity == "triangle":
		return TrussByTriangles
	}
	return Truss
}

// Lacks says why an index has no Tree, and what would add it. Both are empty if it has one.
func (m *Model) Lacks(v *store.View) (what, remedy string) {
	switch {
	case m.Tree(v) != nil:
		return "", ""
	case v.EdgeTree() != nil:
		return "the index was built by an earlier version, and holds no " + m.Measure, "add it with cks-index update INDEX"
	}
	return "the index was built with --level bounds, and holds no " + m.Measure, "add it with cks-index update INDEX --level exact"
}

// Split returns a level as a trussness or as a coreness, with 0 for the other.
func (m *Model) Split(level uint16) (trussness, coreness int) {
	if m == Core {
		return 0, int(level)
	}
	return int(level), 0
}

type stored struct{ *store.View }

func (g stored) Triangles(node uint32) uint64 { return g.Features(node).SupportSum / 2 }

// levelIn returns the level of a node's home in a tree whose classes share no node.
func levelIn(tree *store.Tree, node uint32) uint16 {
	if lo, hi := tree.Homes(node); lo < hi {
		return tree.K(tree.Home(lo))
	}
	return 0
}
