// Package graph holds an undirected simple graph as compact adjacency arrays,
// the table of its nodes' ids, and any weights and attributes.
//
// Nodes are numbered from 0. Ids are opaque text and live apart from the
// arrays, in [IDs], so that no algorithm handles a string.
//
// This is a low-level package: its caller must number the nodes from 0, in the
// order of their ids. A program that holds edges between ids of its own should
// call query.FromEdges or query.WriteIndex, which do that.
package graph

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/base/crew"
)

// The largest graph that 32-bit arrays hold. Below MaxEdges, both entries of
// every edge have a 32-bit position, and every trussness fits 16 bits, since a
// k-truss has at least k(k-1)/2 edges.
const (
	MaxNodes = 2_000_000_000
	MaxEdges = 2_147_000_000
)

// Graph is an undirected simple graph. Each edge has two entries in Targets,
// one in the list of each endpoint.
type Graph struct {
	// Offsets has one element more than there are nodes. The list of node u is
	// Targets[Offsets[u]:Offsets[u+1]].
	Offsets []uint32
	// Targets holds every node's neighbours, each list in rising order.
	Targets []uint32
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return max(len(g.Offsets)-1, 0) }

// Edges returns the number of edges.
func (g *Graph) Edges() int { return len(g.Targets) / 2 }

// Degree returns the number of u's neighbours.
func (g *Graph) Degree(u uint32) uint32 { return g.Offsets[u+1] - g.Offsets[u] }

// Neighbors returns u's neighbours in rising order. The slice is the graph's own.
func (g *Graph) Neighbors(u uint32) []uint32 { return g.Targets[g.Offsets[u]:g.Offsets[u+1]] }

// Check returns an error unless g is as its fields' comments say: within the
// limits, with lists that rise, no self-loop, and each edge in both its lists.
// It reads g once, in order, and compares the two directions by a 64-bit checksum.
func (g *Graph) Check() error {
	if g == nil || len(g.Offsets) == 0 {
		return errors.New("there is no graph: graph.FromEdges makes one")
	}
	if g.Nodes() > MaxNodes || g.Edges() > MaxEdges {
		return fmt.Errorf("the graph has %d nodes and %d edges; the limits are %d and %d", g.Nodes(), g.Edges(), MaxNodes, MaxEdges)
	}
	if g.Offsets[0] != 0 || int(g.Offsets[g.Nodes()]) != len(g.Targets) || !slices.IsSorted(g.Offsets) {
		return errors.New("the graph's Offsets must rise from 0 to the length of Targets")
	}
	// Threads would cost a small graph more than they save.
	parts := min(crew.Threads(0), 1+len(g.Targets)>>17)
	bounds, faults := parallel.Split(g.Offsets, parts), make([]error, parts)
	var balance atomic.Uint64
	_ = crew.For(context.Background(), parts, parts, 1, func(_, p, _ int) { // which only the context can fail
		var sum uint64
		sum, faults[p] = g.checkLists(uint32(bounds[p]), uint32(bounds[p+1]))
		balance.Add(sum)
	})
	if err := cmp.Or(faults...); err != nil || balance.Load() == 0 {
		return err
	}
	return errors.New("some edge of the graph is in the list of only one of its endpoints")
}

// checkLists checks the lists of the nodes from lo up to hi, and sums a hash of
// each entry's edge, whose sign says which end it is seen from.
func (g *Graph) checkLists(lo, hi uint32) (sum uint64, err error) {
	nodes := g.Nodes()
	for u := lo; u < hi; u++ {
		previous := -1
		for _, v := range g.Neighbors(u) {
			if int(v) <= previous || int(v) >= nodes || v == u {
				return 0, fmt.Errorf("node %d has the neighbour %d: a list must rise strictly, and name other nodes below %d", u, v, nodes)
			}
			previous = int(v)
			high, low := bits.Mul64(uint64(min(u, v))<<32^0x5851f42d4c957f2d, uint64(max(u, v))^0x9e3779b97f4a7c15)
			downward := uint64((int64(v) - int64(u)) >> 63)
			sum += (high ^ low ^ downward) - downward
		}
	}
	return sum, nil
}
