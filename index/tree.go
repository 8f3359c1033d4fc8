package index

import (
	"context"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/parallel"
)

// edgesPerTreeThread is the number of edges that repay starting one more thread in [BuildTree].
const edgesPerTreeThread = 1 << 17

// BuildTree is [Build] for only what an exact answer under one connectivity
// needs. It fills Graph, Support and Trussness, and either EdgeTree or, if
// byTriangles is set, Forests and TriangleTree. It suits the many small
// subgraphs of queries, which it handles on the calling goroutine.
func BuildTree(ctx context.Context, g *graph.Graph, byTriangles bool) (*Index, error) {
	b, err := newBuilder(g, Options{})
	if err != nil {
		return nil, err
	}
	steps := []func(parallel.Pool) error{b.rank, b.countSupports, b.keepGraph, b.peel, b.spreadLevels, b.outlineEdges, b.growEdgeTree}
	if byTriangles {
		steps = append(steps[:len(steps)-2], b.keepForests, b.growTriangleTree)
	}
	pool := parallel.Pool{Ctx: ctx, Threads: min(parallel.Threads(0), 1+g.Edges()/edgesPerTreeThread)}
	for _, step := range steps {
		if err := step(pool); err != nil {
			return nil, err
		}
	}
	b.outline.Release()
	return &Index{Level: Exact, Graph: b.Graph, Support: b.Support, Trussness: b.Trussness,
		Forests: b.Forests, EdgeTree: b.EdgeTree, TriangleTree: b.TriangleTree}, nil
}

func (b *builder) outlineEdges(parallel.Pool) error {
	b.outline.NoteEdges()
	return nil
}
