package query

import (
	"github.com/cks-graph/cks/query/internal/exact"
	"github.com/cks-graph/cks/store"
)

// ground is the graph that an answer is taken on: the stored one, or a scope's
// subgraph, which has nodes and orders of its own.
type ground struct {
	solvedGraph
	tree  exact.Tree      // under the request's connectivity; nil at level bounds
	sizes *exact.SizeMemo // of tree, or nil

	// orders holds the whole graph's order for each of a subgraph's. It is nil
	// for the stored graph.
	orders []uint32
	// query and distinct are the search's, as nodes of the ground.
	query, distinct []uint32
}

// solvedGraph is a graph whose trussness is known.
type solvedGraph interface {
	exact.Graph
	// Trussness returns the largest trussness of a node's edges, or 0.
	Trussness(node uint32) uint16
	// Triangles returns the number of triangles that a node is in.
	Triangles(node uint32) uint64
}

// standOnIndex makes the stored graph the ground.
func (s *search) standOnIndex() {
	s.ground = ground{solvedGraph: solvedIndex{s.v}, sizes: &s.sizes, query: s.query, distinct: s.distinct}
	tree := s.v.EdgeTree()
	if s.result.Connectivity == Triangle {
		tree = s.v.TriangleTree()
	}
	if tree != nil {
		s.ground.tree = tree
	}
	s.result.AsOfBuild = s.added.overlay != nil && !s.result.Method.Walks()
}

// solvedIndex is the stored graph as a [solvedGraph].
type solvedIndex struct{ *store.View }

// Trussness is the level of the node's home in the edge tree, or 0 at level bounds.
func (g solvedIndex) Trussness(node uint32) uint16 {
	if tree := g.EdgeTree(); tree != nil {
		if lo, hi := tree.Homes(node); lo < hi {
			return tree.K(tree.Home(lo))
		}
	}
	return 0
}

func (g solvedIndex) Triangles(node uint32) uint64 { return g.Features(node).SupportSum / 2 }
