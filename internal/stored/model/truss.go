package model

import (
	"cmp"
	"context"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/store"
)

// truss is the k-truss, in which an edge's level is its trussness.
func truss(byTriangles bool, tree func(*store.View) *store.Tree) *Model {
	return &Model{
		Measure: "trussness", ByTriangles: byTriangles, Tree: tree,
		Highest: func(info *store.Info) int { return info.MaxTrussness },
		Stored:  func(v *store.View) Graph { return trusses{stored{v}} },
		Solve: func(ctx context.Context, g *graph.Graph) (*index.Index, *hierarchy.Tree, []uint16, error) {
			idx, err := index.BuildTree(ctx, g, byTriangles)
			if err != nil {
				return nil, nil, nil, err
			}
			return idx, cmp.Or(idx.TriangleTree, idx.EdgeTree), idx.Trussness, nil
		},
	}
}

type trusses struct{ stored }

func (g trusses) Level(node uint32) uint16 { return levelIn(g.EdgeTree(), node) }

func (g trusses) AppendLevels(dst []uint16, node uint32, limit int) []uint16 {
	return g.AppendTrussness(dst, node, limit)
}
