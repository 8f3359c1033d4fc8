package index

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/index/internal/classes"
	"github.com/cks-graph/cks/index/internal/forest"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/index/internal/truss"
	"github.com/cks-graph/cks/index/trussness"
	"github.com/cks-graph/cks/internal/base/ceiling"
	"github.com/cks-graph/cks/internal/base/cover"
)

// Sink takes the parts of an index in the order of its methods, the last two
// only at level [Exact]. It is how package store receives one. Nodes are numbered
// as in [Index]. A Sink may keep original, node and the trees, and may read the graph
// until the last of these methods returns. It may keep nothing else.
//
// If it also has a method Cores(*hierarchy.Tree) error, that is called last, with
// the tree of the k-cores. Such a Sink must not keep the two trees before it.
type Sink interface {
	Graph(g *graph.Graph, original, node []uint32) error
	// Supports may call fill from several goroutines, to set dst to the supports
	// of the entries from lo on.
	Supports(fill func(dst []uint64, lo int), features *trussness.Features) error
	// Forests is called once or more, with the trussness and the forests of the
	// next entries. Their number is a multiple of 128 in every call but the last.
	Forests(levels []uint16, parent []uint32, weight []uint16) error
	Trees(byEdges, byTriangles *hierarchy.Tree) error
}

type coreSink interface{ Cores(*hierarchy.Tree) error }

const (
	// forestRun is the number of entries whose forests are handed over at a time. It is
	// fixed, so that a file does not depend on the threads.
	forestRun = 1 << 19
	// A run is grown at a time for each threadsPerRun threads, so that all have enough to do.
	threadsPerRun = 4
)

// Stream computes the same index as [Build], but hands each part to sink as soon
// as it is done and then reuses its memory. The Index that it returns has only
// its Level, Stats and Times.
func Stream(ctx context.Context, g *graph.Graph, opts Options, sink Sink) (*Index, error) {
	b, err := newBuilder(g, opts)
	if err != nil {
		return nil, err
	}
	if sink == nil {
		return nil, errors.New("there is no sink for the index")
	}
	b.peeling = truss.PeelOptions{Consume: true, Lean: ceiling.Tight(ctx, g.Nodes(), g.Edges())}
	s := streamer{b, sink}
	clustering := step{PhaseBounds, &b.Times.Bounds, s.dropSupports}
	if taker, ok := sink.(cover.Sink); ok && !opts.NoClusters {
		clustering = step{PhaseClusters, &b.Times.Clusters, func(pool parallel.Pool) error { return s.sendClusters(pool, taker) }}
	}
	_, err = b.run(ctx, []step{
		{PhaseSupports, &b.Times.Trussness, b.rank},
		{PhaseSupports, &b.Times.Trussness, s.sendGraph},
		{PhaseSupports, &b.Times.Trussness, b.countSupports},
		{PhaseBounds, &b.Times.Bounds, b.deriveFeatures},
		{PhaseBounds, &b.Times.Bounds, s.sendSupports},
	}, []step{
		clustering,
		{PhaseTrussness, &b.Times.Trussness, b.startCoresIfSpare},
		{PhaseTrussness, &b.Times.Trussness, b.peel},
		{PhaseForests, &b.Times.Forests, b.startCoresIfLong},
		{PhaseForests, &b.Times.Forests, b.spreadLevels},
		{PhaseForests, &b.Times.Forests, s.sendForests},
		{PhaseTrees, &b.Times.Trees, b.growTrees},
		{PhaseTrees, &b.Times.Trees, s.sendTrees},
		{PhaseTrees, &b.Times.Trees, b.finishCores},
		{PhaseTrees, &b.Times.Trees, s.sendCores},
	})
	if err != nil {
		return nil, err
	}
	if b.ranked.Shed(); b.Level == Bounds {
		memory.Release(b.capped)
	}
	memory.Release(b.Support)
	memory.Release(b.ranked.Offsets)
	memory.Release(b.ranked.Targets)
	return &Index{Level: b.Level, Stats: b.Stats, Times: b.Times}, nil
}

// streamer has the steps that only [Stream] takes.
type streamer struct {
	*builder
	sink Sink
}

// timeWrite counts the time since start as the sink's.
func (s streamer) timeWrite(start time.Time) { s.Times.Write += time.Since(start) }

func (s streamer) sendGraph(parallel.Pool) error {
	defer s.timeWrite(time.Now())
	return s.sink.Graph(&s.ranked.Graph, s.ranked.Original, s.ranked.Node)
}

func (s streamer) sendSupports(parallel.Pool) error {
	defer s.timeWrite(time.Now())
	err := s.sink.Supports(func(dst []uint64, lo int) {
		for i, support := range s.capped[lo:][:len(dst)] {
			if dst[i] = uint64(support); support == math.MaxUint16 {
				dst[i] = uint64(s.Support[s.edgeAt(uint32(lo+i))])
			}
		}
	}, s.Features)
	memory.Release(s.Features.SupportSum)
	memory.Release(s.Features.Skew)
	memory.Release(s.Features.Bound)
	memory.Release(s.Features.TightBound)
	s.Features = nil
	return err
}

func (s streamer) dropSupports(parallel.Pool) error {
	memory.Release(s.capped)
	s.capped = nil
	return nil
}

// edgeAt finds the edge of an entry by two searches.
func (s streamer) edgeAt(entry uint32) uint32 {
	r := s.ranked
	next, _ := slices.BinarySearch(r.Offsets, entry+1)
	return r.EdgeAt(uint32(next-1), entry-r.Offsets[next-1])
}

func (s streamer) sendForests(pool parallel.Pool) error {
	memory.Release(s.Trussness)
	memory.Release(s.ranked.FirstEdge)
	s.Trussness = nil
	g := &s.ranked.Graph
	grower, err := forest.NewGrower(pool, g, s.levels, s.outline)
	if err != nil {
		return err
	}
	defer grower.Release()
	defer s.outline.Close()

	batch := forestRun * max(1, pool.Threads/threadsPerRun)
	room := min(batch+s.Stats.MaxDegree, len(s.levels))
	levels, parent, weight := memory.Make[uint16](room), memory.Make[uint32](room), memory.Make[uint16](room)
	levels, parent, weight = memory.Touched(pool.Threads, levels), memory.Touched(pool.Threads, parent), memory.Touched(pool.Threads, weight)
	defer memory.Release(levels)
	defer memory.Release(parent)
	defer memory.Release(weight)
	for lo, held, nodes := uint32(0), 0, uint32(g.Nodes()); ; {
		hi := min(forest.RunEnd(g.Offsets, lo, batch-held-1), nodes)
		if hi < nodes && held+int(g.Offsets[hi]-g.Offsets[lo]) < batch {
			hi++ // to the node that fills the batch, so that little is left over
		}
		grown := copy(levels[held:], s.levels[g.Offsets[lo]:g.Offsets[hi]]) // the outline overwrites them
		if err := grower.Grow(pool, lo, hi, parent[held:], weight[held:]); err != nil {
			return err
		}
		held += grown
		sent, start := 0, time.Now()
		for last := false; !last && (held-sent >= forestRun || hi == nodes); {
			end := min(sent+forestRun, held)
			if err := s.sink.Forests(levels[sent:end], parent[sent:end], weight[sent:end]); err != nil {
				return err
			}
			sent, last = end, end == held
		}
		if s.timeWrite(start); hi == nodes {
			return nil
		}
		copy(levels, levels[sent:held])
		copy(parent, parent[sent:held])
		copy(weight, weight[sent:held])
		lo, held = hi, held-sent
	}
}

func (s streamer) sendTrees(parallel.Pool) error {
	defer s.timeWrite(time.Now())
	err := s.sink.Trees(s.EdgeTree, s.TriangleTree)
	if _, ok := s.sink.(coreSink); ok { // the tree of the cores can then take their place
		(*classes.Tree)(s.EdgeTree).Release()
		(*classes.Tree)(s.TriangleTree).Release()
	}
	return err
}

func (s streamer) sendCores(parallel.Pool) error {
	defer s.timeWrite(time.Now())
	return sendCores(s.sink, s.CoreTree)
}

func sendCores(sink Sink, tree *hierarchy.Tree) error {
	if taker, ok := sink.(coreSink); ok && tree != nil {
		return taker.Cores(tree)
	}
	return nil
}

// Send hands a built index to sink, as [Stream] would have.
func (idx *Index) Send(sink Sink) error {
	if idx == nil || sink == nil || !idx.whole() {
		return errors.New("the index is not as index.Build returns it")
	}
	r := idx.Graph
	if err := sink.Graph(&r.Graph, r.Original, r.Node); err != nil {
		return err
	}
	err := sink.Supports(func(dst []uint64, lo int) {
		for i, e := range r.EdgeOf[lo:][:len(dst)] {
			dst[i] = uint64(idx.Support[e])
		}
	}, idx.Features)
	if err != nil || idx.Level == Bounds {
		return err
	}
	if err := idx.sendClusters(sink); err != nil {
		return err
	}
	levels := make([]uint16, min(forestRun, len(r.EdgeOf)))
	for lo := 0; lo == 0 || lo < len(r.EdgeOf); lo += forestRun {
		hi := min(lo+forestRun, len(r.EdgeOf))
		for i, e := range r.EdgeOf[lo:hi] {
			levels[i] = idx.Trussness[e]
		}
		if err := sink.Forests(levels[:hi-lo], idx.Forests.Parent[lo:hi], idx.Forests.Weight[lo:hi]); err != nil {
			return err
		}
	}
	if err := sink.Trees(idx.EdgeTree, idx.TriangleTree); err != nil {
		return err
	}
	return sendCores(sink, idx.CoreTree)
}

// whole reports whether idx has every part that its level calls for.
func (idx *Index) whole() bool {
	r := idx.Graph
	if r == nil || idx.Features == nil || len(r.Offsets) == 0 || len(r.EdgeOf) != len(r.Targets) || len(idx.Support) != r.Edges() {
		return false
	}
	return idx.Level == Bounds || idx.Level == Exact && len(idx.Trussness) == r.Edges() &&
		idx.Forests != nil && len(idx.Forests.Parent) == len(r.Targets) && len(idx.Forests.Weight) == len(r.Targets) &&
		idx.EdgeTree != nil && idx.TriangleTree != nil
}
