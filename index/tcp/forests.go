// Package tcp builds the TCP index of Huang et al. (SIGMOD 2014): for each
// node x, a maximum spanning forest over x's neighbours, in which the pair
// (y,z) weighs the least trussness of the edges xy, xz and yz.
package tcp

import (
	"github.com/cks-graph/cks/index/internal/adjacency"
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
	f := &Forests{Parent: memory.Make[uint32](len(levels)), Weight: memory.Make[uint16](len(levels))}
	lists, err := adjacency.New(pool, r.Graph)
	if err != nil {
		return nil, err
	}
	defer lists.Release()
	builders := make([]*builder, pool.Threads)
	err = pool.Lists(r.Offsets, func(worker int, lo, hi uint32) {
		if builders[worker] == nil {
			builders[worker] = &builder{lists: lists, levels: levels, forests: f}
		}
		for x := lo; x < hi; x++ {
			builders[worker].build(x)
		}
	})
	if err != nil {
		return nil, err
	}
	return f, nil
}
