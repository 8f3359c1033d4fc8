package index

import (
	"context"
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/base/crew"
)

// edgesPerTreeThread is the number of edges that repay starting one more thread in [BuildTree].
const edgesPerTreeThread = 1 << 17

// BuildTree is [Build] for only what an exact answer under one connectivity
// needs. It fills Graph, Support and Trussness, and either EdgeTree or, if
// byTriangles is set, Forests and TriangleTree. It suits the many small
// subgraphs of queries, which it handles on the calling goroutine.
func BuildTree(ctx context.Context, g *graph.Graph, byTriangles bool) (*Index, error) {
	if byTriangles {
		return buildSmall(ctx, g, (*builder).peel, (*builder).spreadLevels, (*builder).keepForests, (*builder).growTriangleTree)
	}
	return buildSmall(ctx, g, (*builder).peel, (*builder).spreadLevels, (*builder).outlineEdges, (*builder).growEdgeTree)
}

// BuildCoreTree is [BuildTree] for the k-core. It fills Graph, Support and CoreTree.
func BuildCoreTree(ctx context.Context, g *graph.Graph) (*Index, error) {
	return buildSmall(ctx, g, (*builder).growCoreTree)
}

// buildSmall takes the given steps once it has the graph and its supports.
func buildSmall(ctx context.Context, g *graph.Graph, steps ...func(*builder, parallel.Pool) error) (*Index, error) {
	b, err := newBuilder(g, Options{})
	if err != nil {
		return nil, err
	}
	pool := parallel.Pool{Ctx: ctx, Threads: min(crew.Threads(0), 1+g.Edges()/edgesPerTreeThread)}
	for _, step := range slices.Insert(steps, 0, (*builder).rank, (*builder).countSupports, (*builder).keepGraph) {
		if err := step(b, pool); err != nil {
			return nil, err
		}
	}
	if b.Stats = (Stats{}); b.outline != nil {
		b.outline.Release()
	}
	return b.Index, nil
}

func (b *builder) outlineEdges(parallel.Pool) error {
	b.outline.NoteEdges()
	return nil
}
