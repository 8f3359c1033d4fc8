package walk

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/trussness"
	"github.com/cks-graph/cks/query/walk/internal/source"
)

// Graph is all that a walk reads. Nodes are numbered from 0, hubs first, and
// each node lists its neighbours in rising order, so a short prefix of a list
// holds its best connected part.
type Graph interface {
	// Nodes returns the number of nodes.
	Nodes() int
	// Order returns u's place in id order, which breaks ties.
	Order(u uint32) uint32
	// Degree returns the number of u's neighbours.
	Degree(u uint32) int
	// AppendEdges appends to nodes the first limit of u's neighbours that are
	// numbered below the given node, and to supports those edges' supports. Even
	// a hub has few neighbours below itself, and reading just those of each node
	// meets every edge once.
	AppendEdges(nodes, supports []uint32, u, below uint32, limit int) ([]uint32, []uint32)
	// Features returns u's features.
	Features(u uint32) Features
	// TightBound returns the best known upper bound on u's trussness.
	TightBound(u uint32) int
	// AppendPeaks appends a few thousand nodes of the highest tight bounds,
	// highest first.
	AppendPeaks(dst []uint32) []uint32
}

// Features describes the supports of a node's edges.
type Features struct {
	// Mean is their mean, and Skew their population skewness.
	Mean, Skew float64
	// Bound is the largest k such that k-1 of them are at least k-2.
	Bound int
}

// InMemory returns the Graph of an index that was built but not stored.
// One that is empty gives a graph with no nodes.
func InMemory(idx *index.Index) Graph {
	if idx == nil || idx.Graph == nil || idx.Features == nil {
		idx = &index.Index{Graph: new(trussness.Ranked), Features: new(trussness.Features)}
	}
	m := &memory{idx: idx}
	nodes := make([]uint32, m.Nodes())
	for u := range nodes {
		nodes[u] = uint32(u)
	}
	m.highest = source.HighestBounds(inward{m}, nodes)
	return m
}

type memory struct {
	idx     *index.Index
	highest []uint32
}

func (m *memory) Nodes() int                        { return len(m.idx.Features.Bound) }
func (m *memory) Order(u uint32) uint32             { return m.idx.Graph.Original[u] }
func (m *memory) Degree(u uint32) int               { return int(m.idx.Graph.Degree(u)) }
func (m *memory) TightBound(u uint32) int           { return int(m.idx.Features.TightBound[u]) }
func (m *memory) AppendPeaks(dst []uint32) []uint32 { return append(dst, m.highest...) }

func (m *memory) AppendEdges(nodes, supports []uint32, u, below uint32, limit int) ([]uint32, []uint32) {
	g := m.idx.Graph
	count, _ := slices.BinarySearch(g.Neighbors(u), below)
	start := g.Offsets[u]
	end := start + uint32(min(limit, count))
	for _, e := range g.EdgeOf[start:end] {
		supports = append(supports, m.idx.Support[e])
	}
	return append(nodes, g.Targets[start:end]...), supports
}

func (m *memory) Features(u uint32) Features {
	f := m.idx.Features
	return Features{
		Mean:  float64(f.SupportSum[u]) / float64(max(m.Degree(u), 1)),
		Skew:  float64(f.Skew[u]),
		Bound: int(f.Bound[u]),
	}
}

// inward shows a Graph to the packages below, and outward shows one of theirs to
// the caller. The two interfaces differ only in whose Features they return.
type (
	inward  struct{ Graph }
	outward struct{ source.Graph }
)

func (g inward) Features(u uint32) source.Features { return source.Features(g.Graph.Features(u)) }
func (g outward) Features(u uint32) Features       { return Features(g.Graph.Features(u)) }

// checkQuery returns an error unless there is a graph, and it has the nodes.
func checkQuery(g Graph, nodes ...uint32) error {
	if g == nil {
		return errors.New("a walk needs a graph")
	}
	for _, u := range nodes {
		if int(u) >= g.Nodes() {
			return fmt.Errorf("node %d is not in a graph of %d nodes", u, g.Nodes())
		}
	}
	return nil
}

func toSource(g Graph) source.Graph {
	if own, ok := g.(outward); ok {
		return own.Graph
	}
	return inward{g}
}
