// Package nodes is the first step of a search and the last: it finds the nodes
// that ids and names stand for, and spells out those of an answer. Its graph is
// the whole one, an index's with any edges that arrived after the build.
package nodes

import (
	"slices"
	"sync/atomic"

	"github.com/cks-graph/cks/query/internal/once"
	"github.com/cks-graph/cks/query/internal/words"
	"github.com/cks-graph/cks/query/walk"
	"github.com/cks-graph/cks/store"
)

// Directory is what an engine knows of its nodes beyond the file. It is safe for
// concurrent use.
type Directory struct {
	stored                   uint32 // nodes in the index; those that only added edges have come after
	named, numeric, weighted bool
	addedEdges
	words    once.Value[words.Index]
	common   atomic.Pointer[list]
	meanText atomic.Int64
}

// Open returns the directory of an index, with the edges of a file unless its
// path is empty, and what the user should check about that file.
func Open(r *store.Reader, addedFile string) (d *Directory, warnings []string, err error) {
	info := r.Info()
	d = &Directory{stored: uint32(info.Nodes), named: info.Named, numeric: info.NumericIDs, weighted: info.Weights != nil}
	if addedFile != "" {
		warnings, err = d.readAdded(r, addedFile)
	}
	return d, warnings, err
}

// Graph is the whole graph, for as long as its View is open. A node that only the
// added edges have is new: it comes last in order, and its order is its number.
type Graph struct {
	*Directory
	View *store.View
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return int(g.stored) + len(g.newIDs) }

// IsNew reports whether only the added edges have a node, or an order.
func (g *Graph) IsNew(u uint32) bool { return u >= g.stored }

// Order returns a node's place among the ids.
func (g *Graph) Order(u uint32) uint32 {
	if g.IsNew(u) {
		return u
	}
	return g.View.Order(u)
}

// NodeAt is the inverse of Order.
func (g *Graph) NodeAt(order uint32) uint32 {
	if g.IsNew(order) {
		return order
	}
	return g.View.NodeAt(order)
}

// Degree returns the number of a node's neighbours.
func (g *Graph) Degree(u uint32) uint32 {
	if g.IsNew(u) {
		return uint32(len(g.Added(u)))
	}
	return g.View.Degree(u) + uint32(len(g.Added(u)))
}

// AppendBelow appends u's neighbours that are numbered below the given node.
func (g *Graph) AppendBelow(dst []uint32, u, below uint32) []uint32 {
	if !g.IsNew(u) {
		dst = g.View.AppendNeighborsBelow(dst, u, below, store.All)
	}
	end, _ := slices.BinarySearch(g.Added(u), below)
	return append(dst, g.Added(u)[:end]...)
}

// ForWalks returns the graph as walks read it.
func (g *Graph) ForWalks() walk.Graph {
	if g.overlay != nil {
		return g.overlay.On(storedGraph{g.View})
	}
	return storedGraph{g.View}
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
