package index

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/index/tcp"
	"github.com/cks-graph/cks/index/trussness"
)

// Build computes the index of g, whose nodes are in id order. It stops with
// ctx's error soon after ctx is done.
func Build(ctx context.Context, g *graph.Graph, opts Options) (*Index, error) {
	if opts.Level == "" {
		opts.Level = Exact
	}
	if opts.Level != Exact && opts.Level != Bounds {
		return nil, fmt.Errorf("unknown level %q: want %s or %s", opts.Level, Exact, Bounds)
	}
	if g.Nodes() > graph.MaxNodes || g.Edges() > graph.MaxEdges {
		return nil, fmt.Errorf("the graph has %d nodes and %d edges; the limits are %d and %d",
			g.Nodes(), g.Edges(), graph.MaxNodes, graph.MaxEdges)
	}
	b := &builder{Index: &Index{Level: opts.Level}, input: g, consume: opts.Consume}
	steps := []step{
		{PhaseSupports, &b.Times.Trussness, b.countSupports},
		{PhaseBounds, &b.Times.Bounds, b.deriveFeatures},
	}
	if opts.Level == Exact {
		steps = append(steps,
			step{PhaseTrussness, &b.Times.Trussness, b.peel},
			step{PhaseForests, &b.Times.Forests, b.growForests},
			step{PhaseTrees, &b.Times.Trees, b.growTrees})
	}
	// A thread has about a megabyte of buffers, and a small graph has little work for it.
	threads := min(parallel.Threads(opts.Threads), 8+g.Edges()>>17)
	for _, s := range steps {
		pool := parallel.Pool{Ctx: ctx, Threads: threads}
		if opts.Progress != nil {
			pool.Progress = func(done, total int64) { opts.Progress(s.phase, done, total) }
		}
		start := time.Now()
		pool.Report(0, 1)
		if err := s.run(pool); err != nil {
			return nil, err
		}
		*s.time += time.Since(start)
	}
	return b.Index, nil
}

type step struct {
	phase Phase
	time  *time.Duration
	run   func(parallel.Pool) error
}

// builder is an index being built.
type builder struct {
	*Index
	input   *graph.Graph
	consume bool
	levels  []uint16 // the trussness of each entry of Graph
}

func (b *builder) countSupports(pool parallel.Pool) (err error) {
	if b.Graph, err = trussness.Rank(pool, b.input); err != nil {
		return err
	}
	if b.consume {
		memory.Release(b.input.Offsets)
		memory.Release(b.input.Targets)
	}
	b.Support, err = trussness.Supports(pool, b.Graph)
	return err
}

func (b *builder) deriveFeatures(pool parallel.Pool) (err error) {
	if b.Features, err = trussness.NewFeatures(pool, b.Graph, b.Support); err != nil {
		return err
	}
	b.Stats = Stats{Nodes: b.Graph.Nodes(), Edges: b.Graph.Edges()}
	if b.Stats.Edges > 0 {
		b.Stats.MaxDegree, b.Stats.MaxSupport = int(b.Graph.Degree(0)), int(slices.Max(b.Support))
	}
	for _, sum := range b.Features.SupportSum {
		b.Stats.Triangles += int64(sum)
	}
	b.Stats.Triangles /= 6 // three edges, each seen from both ends
	return nil
}

func (b *builder) peel(pool parallel.Pool) (err error) {
	b.Trussness, err = trussness.Peel(pool, b.Graph, b.Support)
	return err
}

func (b *builder) growForests(pool parallel.Pool) error {
	b.levels = memory.Make[uint16](len(b.Graph.EdgeOf))
	err := parallel.For(pool.Ctx, pool.Threads, len(b.levels), 1<<15, func(_, lo, hi int) {
		levels, trussness := b.levels[lo:hi], b.Trussness
		for i, e := range b.Graph.EdgeOf[lo:hi] {
			levels[i] = trussness[e]
		}
	})
	if err != nil {
		return err
	}
	b.Forests, err = tcp.Build(pool, b.Graph, b.levels)
	return err
}

// growTrees builds the two trees side by side, since the heart of each is one thread's work.
func (b *builder) growTrees(pool parallel.Pool) error {
	defer memory.Release(b.levels)
	top := uint16(0)
	if len(b.Trussness) > 0 {
		top = slices.Max(b.Trussness)
	}
	var edgeErr, triangleErr error
	var wg sync.WaitGroup
	byEdges := func() {
		b.Stats.MaxTrussness, b.Stats.EdgesByTrussness = int(top), make([]int, int(top)+1)
		for _, k := range b.Trussness {
			b.Stats.EdgesByTrussness[k]++
		}
		b.EdgeTree, edgeErr = hierarchy.ByEdges(pool, b.Graph, b.levels, top, b.Forests)
		pool.Report(1, 3)
	}
	if pool.Threads > 1 {
		wg.Go(byEdges)
	} else {
		byEdges()
	}
	b.TriangleTree, triangleErr = hierarchy.ByTriangles(pool, b.Graph, b.levels, top, b.Forests)
	wg.Wait()
	pool.Report(3, 3)
	return cmp.Or(edgeErr, triangleErr)
}
