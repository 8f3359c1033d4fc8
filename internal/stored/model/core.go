package model

import (
	"context"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/store"
)

// Core is the k-core. An edge's level is the lower coreness of its ends, which
// is the largest k whose k-core holds it.
var Core = &Model{
	Measure: "coreness", Tree: (*store.View).CoreTree,
	Highest: func(info *store.Info) int { return info.MaxCoreness },
	Stored:  func(v *store.View) Graph { return cores{stored{v}} },
	Solve:   solveCores,
}

func solveCores(ctx context.Context, g *graph.Graph) (*index.Index, *hierarchy.Tree, []uint16, error) {
	idx, err := index.BuildCoreTree(ctx, g)
	if err != nil {
		return nil, nil, nil, err
	}
	r, tree, levels := idx.Graph, idx.CoreTree, make([]uint16, idx.Graph.Edges())
	coreness := func(u uint32) uint16 { return tree.K[tree.Homes[tree.HomeStart[u]]] } // of a node with an edge
	for u := range uint32(r.Nodes()) {
		for i := r.Offsets[u]; i < r.Offsets[u+1] && r.Targets[i] < u; i++ {
			levels[r.EdgeOf[i]] = min(coreness(u), coreness(r.Targets[i]))
		}
	}
	return idx, tree, levels, nil
}

type cores struct{ stored }

func (g cores) Level(node uint32) uint16 { return levelIn(g.CoreTree(), node) }

func (g cores) AppendLevels(dst []uint16, node uint32, limit int) []uint16 {
	own := g.Level(node)
	for _, v := range g.AppendNeighbors(make([]uint32, 0, 64), node, limit) {
		dst = append(dst, min(own, g.Level(v)))
	}
	return dst
}
