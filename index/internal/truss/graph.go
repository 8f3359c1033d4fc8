// Package truss is the truss decomposition, in steps between which a build can
// write and free what it no longer needs.
//
//	step            most bytes an edge              afterwards
//	Rank            16, or 20 if the input is kept  12, or 8 once shed
//	Supports        4 more                          4 more
//	SpreadSupports  4 more                          4 more
//	Peel            see PeelOptions                 10, if it consumes the supports
//
// These count the graph. No triangle is ever stored, and no result depends on
// the number of threads or on the kernels in use.
package truss

import (
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/internal/base/kernel"
)

// Graph is a graph whose nodes are numbered by falling degree, ties in their
// original order, and whose edges are numbered.
//
// A node's list therefore starts with its upper neighbours, those of a lower
// number, of which no node has more than sqrt(2*edges). A node owns the edges
// to these, and edges are numbered in the order of these entries.
type Graph struct {
	graph.Graph
	// Original is each node's number in the graph that was ranked.
	Original []uint32
	// Node is the inverse of Original.
	Node []uint32
	// FirstEdge[v] is the edge to v's first upper neighbour. It has one element
	// more than there are nodes.
	FirstEdge []uint32

	// lowerEdges is the edge of each entry for a lower neighbour, in order. It is
	// nil once shed.
	lowerEdges []uint32
}

// FromRanked returns g, which is in the order of [Rank], with its edges
// numbered. Original and Node are left empty.
func FromRanked(g graph.Graph) *Graph {
	if len(g.Offsets) == 0 {
		g.Offsets = []uint32{0}
	}
	g.Targets = slices.Grow(g.Targets, kernel.Slack)
	r := &Graph{Graph: g, FirstEdge: make([]uint32, len(g.Offsets))}
	for v := range uint32(g.Nodes()) {
		uppers, _ := slices.BinarySearch(g.Neighbors(v), v)
		r.FirstEdge[v+1] = r.FirstEdge[v] + uint32(uppers)
	}
	return r
}

// Uppers returns the number of v's upper neighbours.
func (r *Graph) Uppers(v uint32) uint32 { return r.FirstEdge[v+1] - r.FirstEdge[v] }

// UpperList returns v's upper neighbours. The slice is the graph's own.
func (r *Graph) UpperList(v uint32) []uint32 { return r.Targets[r.Offsets[v]:][:r.Uppers(v)] }

// EdgeAt returns the edge to the i-th neighbour of v. It may take a search.
func (r *Graph) EdgeAt(v, i uint32) uint32 {
	if i < r.Uppers(v) {
		return r.FirstEdge[v] + i
	}
	w := r.Targets[r.Offsets[v]+i]
	at, _ := slices.BinarySearch(r.UpperList(w), v)
	return r.FirstEdge[w] + uint32(at)
}

// Shed frees a table of 4 bytes an edge, which [Rank] leaves to speed up the
// later steps. [Peel] uses it up in any case.
func (r *Graph) Shed() {
	memory.Release(r.lowerEdges)
	r.lowerEdges = nil
}

// firstLower returns the number of entries for lower neighbours before v's list.
func (r *Graph) firstLower(v uint32) uint32 { return r.Offsets[v] - r.FirstEdge[v] }

// owner returns the node that owns an edge, which is known to be in [lo, hi].
func (r *Graph) owner(edge, lo, hi uint32) uint32 {
	for lo < hi {
		if middle := (lo + hi) / 2; r.FirstEdge[middle+1] > edge {
			hi = middle
		} else {
			lo = middle + 1
		}
	}
	return lo
}

// padded returns n zeroes, with room after them for what kernels read or write past the end.
func padded(n int) []uint32 { return memory.Make[uint32](n + kernel.Block)[:n] }

// atLeast returns s, or a longer array in its place if it has no room for n
// elements and a kernel's slack. The contents are not kept.
func atLeast(s []uint32, n int) []uint32 {
	if n+kernel.Slack <= len(s) {
		return s
	}
	memory.Release(s)
	return memory.Make[uint32](max(n+kernel.Slack, 2*len(s)))
}

// cacheLine keeps apart fields that different threads write.
type cacheLine [64]byte
