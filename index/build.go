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
	"github.com/cks-graph/cks/index/internal/classes"
	"github.com/cks-graph/cks/index/internal/forest"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/index/internal/truss"
	"github.com/cks-graph/cks/index/tcp"
	"github.com/cks-graph/cks/index/trussness"
	"github.com/cks-graph/cks/internal/base/ceiling"
	"github.com/cks-graph/cks/internal/base/crew"
)

// Build computes the index of g, whose nodes are in id order, and holds all of
// it in memory. It stops with ctx's error soon after ctx is done.
func Build(ctx context.Context, g *graph.Graph, opts Options) (*Index, error) {
	b, err := newBuilder(g, opts)
	if err != nil {
		return nil, err
	}
	return b.run(ctx, []step{
		{PhaseSupports, &b.Times.Trussness, b.rank},
		{PhaseSupports, &b.Times.Trussness, b.countSupports},
		{PhaseBounds, &b.Times.Bounds, b.deriveFeatures},
		{PhaseBounds, &b.Times.Bounds, b.keepGraph},
	}, []step{
		{PhaseTrussness, &b.Times.Trussness, b.startCoresIfSpare},
		{PhaseTrussness, &b.Times.Trussness, b.peel},
		{PhaseForests, &b.Times.Forests, b.startCoresIfLong},
		{PhaseForests, &b.Times.Forests, b.spreadLevels},
		{PhaseForests, &b.Times.Forests, b.keepForests},
		{PhaseTrees, &b.Times.Trees, b.growTrees},
		{PhaseTrees, &b.Times.Trees, b.finishCores},
	})
}

// builder is an index being built. Its methods are the steps from which [Build]
// and [Stream] are put together.
type builder struct {
	*Index
	options Options
	input   *graph.Graph
	ranked  *truss.Graph
	peeling truss.PeelOptions
	capped  []uint16 // the support of each entry of ranked, or the most that 16 bits hold
	levels  []uint16 // the trussness of each entry
	outline *forest.Outline

	// awaitCores is set once the tree of the cores has been started.
	awaitCores func() error
}

type step struct {
	phase Phase
	time  *time.Duration
	run   func(parallel.Pool) error
}

func newBuilder(g *graph.Graph, opts Options) (*builder, error) {
	level := cmp.Or(opts.Level, Exact)
	if level != Exact && level != Bounds {
		return nil, fmt.Errorf("unknown level %q: want %s or %s", level, Exact, Bounds)
	}
	if err := g.Check(); err != nil {
		return nil, err
	}
	return &builder{Index: &Index{Level: level, noClusters: opts.NoClusters}, options: opts, input: g}, nil
}

// run takes the steps of every build, and then those of level Exact if that is wanted.
func (b *builder) run(ctx context.Context, steps, exact []step) (*Index, error) {
	defer func() {
		if b.awaitCores != nil {
			_ = b.awaitCores() // a build that gets to its end has seen the error
		}
	}()
	if b.Level == Exact {
		steps = append(steps, exact...)
	}
	threads := ceiling.Threads(ctx, crew.Threads(b.options.Threads), b.input.Nodes(), b.input.Edges())
	for i, s := range steps {
		pool := parallel.Pool{Ctx: ctx, Threads: threads}
		if progress := b.options.Progress; progress != nil {
			pool.Progress = func(done, total int64) { progress(s.phase, done, total) }
		}
		start, written := time.Now(), b.Times.Write
		if i == 0 || s.phase != steps[i-1].phase {
			pool.Report(0, 1)
			ceiling.Tidy()
		}
		if err := cmp.Or(s.run(pool), ctx.Err()); err != nil {
			return nil, err
		}
		*s.time += time.Since(start) - (b.Times.Write - written)
	}
	return b.Index, nil
}

func (b *builder) rank(pool parallel.Pool) (err error) {
	b.ranked, err = truss.Rank(pool, b.input, b.options.Consume)
	return err
}

func (b *builder) countSupports(pool parallel.Pool) (err error) {
	b.Support, err = truss.Supports(pool, b.ranked)
	return err
}

func (b *builder) deriveFeatures(pool parallel.Pool) (err error) {
	if b.peeling.Lean {
		b.ranked.Shed()
	}
	if b.capped, err = truss.SpreadSupports(pool.Quiet(), b.ranked, b.Support); err != nil {
		return err
	}
	features, err := truss.NewFeatures(pool, b.ranked, b.Support, b.capped)
	if err != nil {
		return err
	}
	b.Features = (*trussness.Features)(features)
	b.Stats = Stats{Nodes: b.ranked.Nodes(), Edges: b.ranked.Edges()}
	if b.Stats.Edges > 0 {
		b.Stats.MaxDegree, b.Stats.MaxSupport = int(b.ranked.Degree(0)), int(slices.Max(b.Support))
	}
	for _, sum := range b.Features.SupportSum {
		b.Stats.Triangles += int64(sum)
	}
	b.Stats.Triangles /= 6 // three edges, each seen from both ends
	return nil
}

func (b *builder) keepGraph(pool parallel.Pool) error {
	memory.Release(b.capped)
	if b.Level == Bounds {
		b.ranked.Shed()
	}
	edgeOf, err := truss.EdgeOf(pool.Quiet(), b.ranked)
	b.Graph = &trussness.Ranked{Graph: b.ranked.Graph, Original: b.ranked.Original, Node: b.ranked.Node, EdgeOf: edgeOf}
	return err
}

func (b *builder) peel(pool parallel.Pool) (err error) {
	b.Trussness, err = truss.Peel(pool, b.ranked, b.Support, b.peeling)
	return err
}

func (b *builder) spreadLevels(pool parallel.Pool) (err error) {
	if b.Stats.EdgesByTrussness, err = histogram(pool, b.Trussness); err != nil {
		return err
	}
	b.Stats.MaxTrussness = len(b.Stats.EdgesByTrussness) - 1
	b.levels, err = truss.Spread(pool.Quiet(), b.ranked, b.Trussness)
	b.outline = forest.NewOutline(&b.ranked.Graph, b.levels, uint16(b.Stats.MaxTrussness))
	return err
}

// histogram counts each value up to the highest, or up to 0 if there is none.
func histogram(pool parallel.Pool, values []uint16) ([]int, error) {
	all := []int{0}
	var mu sync.Mutex
	err := crew.For(pool.Ctx, pool.Threads, len(values), 1<<18, func(_, lo, hi int) {
		counts := make([]int, int(slices.Max(values[lo:hi]))+1)
		for _, k := range values[lo:hi] {
			counts[k]++
		}
		mu.Lock()
		defer mu.Unlock()
		all = append(all, make([]int, max(0, len(counts)-len(all)))...)
		for k, count := range counts {
			all[k] += count
		}
	})
	return all, err
}

func (b *builder) keepForests(pool parallel.Pool) error {
	grower, err := forest.NewGrower(pool, &b.ranked.Graph, b.levels, b.outline)
	if err != nil {
		return err
	}
	defer grower.Release()
	defer b.outline.Close()
	b.Forests = &tcp.Forests{Parent: memory.Make[uint32](len(b.levels)), Weight: memory.Make[uint16](len(b.levels))}
	return grower.Grow(pool, 0, uint32(b.ranked.Nodes()), b.Forests.Parent, b.Forests.Weight)
}

func (b *builder) growEdgeTree(pool parallel.Pool) error {
	tree, err := classes.Grow(pool, b.outline, b.ranked.Node, false)
	b.EdgeTree = (*hierarchy.Tree)(tree)
	return err
}

func (b *builder) growTriangleTree(pool parallel.Pool) error {
	tree, err := classes.Grow(pool, b.outline, b.ranked.Node, true)
	b.TriangleTree = (*hierarchy.Tree)(tree)
	return err
}

func (b *builder) growCoreTree(pool parallel.Pool) error {
	tree, err := classes.OfCores(pool.Ctx, &b.ranked.Graph, b.ranked.Node)
	if b.CoreTree = (*hierarchy.Tree)(tree); err == nil && len(tree.K) > 0 {
		b.Stats.MaxCoreness = int(slices.Max(tree.K))
	}
	return err
}

// The tree of the cores is one thread's work, as is the heart of each other tree. It is grown
// beside the peeling if there is a thread to spare, beside the forests if it would outlast the
// other trees, whose time follows the nodes and not the edges, and otherwise beside those.
const spareThreadsFrom, longCoresFrom = 4, 6 // threads, and edges to a node

func (b *builder) startCoresIfSpare(pool parallel.Pool) error {
	b.startCores(pool, pool.Threads >= spareThreadsFrom)
	return nil
}

func (b *builder) startCoresIfLong(pool parallel.Pool) error {
	b.startCores(pool, pool.Threads > 1 && b.Stats.Edges >= longCoresFrom*b.Stats.Nodes)
	return nil
}

func (b *builder) startCores(pool parallel.Pool, now bool) {
	if now && b.awaitCores == nil && !b.peeling.Lean {
		b.awaitCores = crew.Go(func() error { return b.growCoreTree(pool) })
	}
}

func (b *builder) finishCores(pool parallel.Pool) error {
	if b.awaitCores == nil {
		return b.growCoreTree(pool)
	}
	return b.awaitCores()
}

// growTrees builds the trees side by side, unless memory is short.
func (b *builder) growTrees(pool parallel.Pool) error {
	defer b.outline.Release()
	defer pool.Report(1, 1)
	if pool.Threads == 1 || b.peeling.Lean {
		return cmp.Or(b.growEdgeTree(pool), b.growTriangleTree(pool))
	}
	errs, trees := make([]error, 3), []func(parallel.Pool) error{b.growTriangleTree, b.growEdgeTree} // the longest first
	if b.awaitCores == nil {
		trees, b.awaitCores = slices.Insert(trees, 1, b.growCoreTree), func() error { return nil }
	}
	return cmp.Or(pool.Parts(len(trees), func(i int) { errs[i] = trees[i](pool) }), cmp.Or(errs...))
}
