// Package forest grows each node's TCP forest, and keeps of all the forests the
// small [Outline] from which the class trees follow. A caller can therefore
// write each forest out and forget it.
//
// Its graphs are ranked by falling degree, so a list starts with the node's
// upper neighbours, those of a lower number, which are few. The level of an
// entry is its edge's trussness.
package forest

import (
	"context"
	"fmt"
	"sync"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/base/crew"
)

// inTriangle is the least level of an edge that is in a triangle.
const inTriangle = 3

const (
	// rangeWeight is the number of entries and nodes that a thread takes at once.
	rangeWeight = 1 << 13
	// A builder needs some 50 bytes a neighbour. Nodes that neighbour more than
	// giantDegree nodes, and one in giantShare of all, take turns with one builder.
	giantDegree, giantShare = 1 << 16, 16
)

// Grower grows the forests of one graph, a run of nodes at a time.
type Grower struct {
	graph    *graph.Graph
	levels   []uint16
	uppers   *uppers // nil if the forests are given
	outline  *Outline
	builders []*builder // of each thread

	giantMu sync.Mutex
	giant   *builder
}

// Check vets arguments that come from outside the module, and completes a zero pool.
func Check(pool *parallel.Pool, g *graph.Graph, levels []uint16) error {
	if pool.Threads = crew.Threads(pool.Threads); pool.Ctx == nil {
		pool.Ctx = context.Background()
	}
	if err := g.Check(); err != nil {
		return err
	}
	if len(levels) != len(g.Targets) {
		return fmt.Errorf("there are %d levels for %d entries: each edge needs its trussness at both ends", len(levels), len(g.Targets))
	}
	return nil
}

// NewGrower returns a Grower for g, given the level of each entry. If outline is
// not nil, every node's forest is noted in it.
func NewGrower(pool parallel.Pool, g *graph.Graph, levels []uint16, outline *Outline) (*Grower, error) {
	up, err := newUppers(pool.Quiet(), g, levels)
	if err != nil {
		return nil, err
	}
	return &Grower{graph: g, levels: levels, uppers: up, outline: outline, builders: make([]*builder, pool.Threads)}, nil
}

// Retrace notes in outline the forests that have been grown before.
func Retrace(pool parallel.Pool, outline *Outline, parent []uint32, weight []uint16) error {
	gr := &Grower{graph: outline.graph, levels: outline.subtree, outline: outline, builders: make([]*builder, pool.Threads)}
	defer gr.Release()
	return gr.Grow(pool, 0, uint32(gr.graph.Nodes()), parent, weight)
}

// Grow stores the forests of the nodes from lo up to hi, as [tcp.Forests] holds
// them, with the first entry of lo at position 0. Calls must take the nodes in
// order. Each forest depends on the graph alone.
func (gr *Grower) Grow(pool parallel.Pool, lo, hi uint32, parent []uint32, weight []uint16) error {
	offsets := gr.graph.Offsets
	bounds := splitRanges(offsets, lo, hi)
	parts := make([]part, len(bounds)-1)
	var mu sync.Mutex
	done := int(offsets[lo])
	err := crew.For(pool.Ctx, pool.Threads, len(parts), 1, func(worker, p, _ int) {
		first, end := bounds[p], bounds[p+1]
		from, to := offsets[first]-offsets[lo], offsets[end]-offsets[lo]
		b := &gr.builders[worker]
		if int(to-from) > gr.giantDegree() {
			gr.giantMu.Lock()
			defer gr.giantMu.Unlock()
			b = &gr.giant
		}
		if *b == nil {
			*b = &builder{Grower: gr}
		}
		parts[p] = (*b).growRange(first, end, parent[from:to], weight[from:to])
		if pool.Progress != nil {
			mu.Lock()
			defer mu.Unlock()
			done += int(to - from)
			pool.Report(done, max(1, len(gr.levels)))
		}
	})
	// The giants come first, and a run that ends after them has seen the last.
	if gr.giant != nil && (int(hi) == gr.graph.Nodes() || int(gr.graph.Degree(hi)) <= gr.giantDegree()) {
		gr.giant.release()
		gr.giant = nil
	}
	if gr.outline != nil {
		gr.outline.parts = append(gr.outline.parts, parts...)
	}
	return err
}

func (gr *Grower) giantDegree() int { return max(giantDegree, gr.graph.Nodes()/giantShare) }

// splitRanges cuts the nodes from lo up to hi into ranges of about rangeWeight.
func splitRanges(offsets []uint32, lo, hi uint32) []uint32 {
	bounds := []uint32{lo}
	for lo < hi {
		lo = min(RunEnd(offsets, lo, rangeWeight), lo+rangeWeight, hi)
		bounds = append(bounds, lo)
	}
	return bounds
}

// RunEnd returns the end of the longest run of nodes from lo on that has at most
// the given number of entries, or lo+1 if lo alone has more.
func RunEnd(offsets []uint32, lo uint32, entries int) uint32 {
	end, past := lo+1, uint32(len(offsets))
	for end+1 < past {
		if middle := end + (past-end)/2; int(offsets[middle]-offsets[lo]) <= entries {
			end = middle
		} else {
			past = middle
		}
	}
	return end
}

// Release gives back the Grower's memory, and ends its use.
func (gr *Grower) Release() {
	if gr.uppers != nil {
		memory.Release(gr.uppers.start)
		memory.Release(gr.uppers.entries)
	}
	for _, b := range append(gr.builders, gr.giant) {
		if b != nil {
			b.release()
		}
	}
}
