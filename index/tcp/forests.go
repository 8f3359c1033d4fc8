// Package tcp builds the TCP index of Huang et al. (SIGMOD 2014): for each
// node x, a maximum spanning forest over x's neighbours, in which the pair
// (y,z) weighs the least trussness of the edges xy, xz and yz.
//
// It is one step of a build. A program that holds edges and wants answers
// should call query.FromEdges or query.WriteIndex.
package tcp

import (
	"errors"

	"github.com/cks-graph/cks/index/internal/forest"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/index/trussness"
)

// Forests holds every node's forest, rooted, with one element for each
// adjacency entry of the graph.
type Forests struct {
	// Parent is the position, within x's own list, of the parent of the
	// entry's neighbour in x's forest. A root holds its own position.
	Parent []uint32
	// Weight is the weight of the link to the parent: at least 3, at most the
	// trussness of the entry's edge and usually equal to it. It is 0 for a root.
	Weight []uint16
}

// Build returns the forests of r, given the trussness of each entry of its
// lists. Each forest depends on the graph alone.
func Build(pool parallel.Pool, r *trussness.Ranked, levels []uint16) (*Forests, error) {
	if r == nil {
		return nil, errors.New("forests need a ranked graph")
	}
	if err := forest.Check(&pool, &r.Graph, levels); err != nil {
		return nil, err
	}
	grower, err := forest.NewGrower(pool, &r.Graph, levels, nil)
	if err != nil {
		return nil, err
	}
	defer grower.Release()
	f := &Forests{Parent: memory.Make[uint32](len(levels)), Weight: memory.Make[uint16](len(levels))}
	if err := grower.Grow(pool, 0, uint32(r.Nodes()), f.Parent, f.Weight); err != nil {
		return nil, err
	}
	return f, nil
}
