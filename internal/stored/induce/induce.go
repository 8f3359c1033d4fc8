// Package induce takes the subgraph of some of a graph's nodes.
package induce

import (
	"context"
	"errors"
	"math/bits"

	"github.com/cks-graph/cks/index/graph"
)

// ErrTooManyEdges says that a subgraph is past the limit that was given.
var ErrTooManyEdges = errors.New("too many edges")

// Lists appends u's neighbours that are numbered below a node.
type Lists func(dst []uint32, u, below uint32) []uint32

// Subgraph returns the subgraph of the distinct nodes, in which each is numbered
// by its position. It finds an edge from its end of the higher number, so that
// where nodes are numbered by falling degree it never reads all of a hub's list.
func Subgraph(ctx context.Context, appendBelow Lists, nodes []uint32, maxEdges int) (*graph.Graph, error) {
	positions := newPositions(nodes)
	edges := make([]graph.Edge, 0, 8*len(nodes))
	var list []uint32
	for i, u := range nodes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		list = appendBelow(list[:0], u, u)
		for _, v := range list {
			if j, ok := positions.of(v); ok {
				edges = append(edges, graph.Edge{U: uint32(i), V: j})
			}
		}
		if len(edges) > maxEdges {
			return nil, ErrTooManyEdges
		}
	}
	return graph.FromEdges(len(nodes), edges), nil
}

// positions is an open hash table from a node to its place in a list. Most
// look-ups miss, so it is kept under a quarter full.
type positions struct {
	slots []slot
	shift int
}

type slot struct{ node, after uint32 } // after is the place plus 1, or 0 if the slot is free

func newPositions(nodes []uint32) positions {
	width := bits.Len(uint(len(nodes))) + 2
	p := positions{make([]slot, 1<<width), 32 - width}
	for i, u := range nodes {
		*p.find(u) = slot{u, uint32(i) + 1}
	}
	return p
}

func (p positions) find(u uint32) *slot {
	for i := int(u * 0x9e3779b1 >> p.shift); ; i = (i + 1) & (len(p.slots) - 1) {
		if s := &p.slots[i]; s.after == 0 || s.node == u {
			return s
		}
	}
}

func (p positions) of(u uint32) (place uint32, ok bool) {
	s := p.find(u)
	return s.after - 1, s.after != 0
}
