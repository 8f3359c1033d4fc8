package trussness

import (
	"math/bits"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/adjacency"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/kernel"
)

// liveLists is the adjacency lists that peeling reads. They start as the
// graph's own, and are replaced by ever smaller copies without the edges that
// have been removed.
type liveLists struct {
	*adjacency.Lists
	edgeOf []uint32    // of each entry
	ends   [][2]uint32 // of each edge

	// At the last squeeze: the edges removed, and the entries read by intersections.
	removed, read int
}

func newLiveLists(pool parallel.Pool, r *Ranked) (*liveLists, error) {
	lists, err := adjacency.New(pool, r.Graph)
	if err != nil {
		return nil, err
	}
	l := &liveLists{Lists: lists, edgeOf: r.EdgeOf, ends: memory.Make[[2]uint32](r.Edges())}
	return l, pool.Lists(r.firstEdge, func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			ends := l.ends[r.firstEdge[v]:]
			for i, u := range r.upperList(v) {
				ends[i] = [2]uint32{u, v}
			}
		}
	})
}

func (l *liveLists) release() {
	l.Release()
	l.releaseCopy()
	memory.Release(l.ends)
}

func (l *liveLists) releaseCopy() {
	if l.removed > 0 {
		memory.Release(l.Offsets)
		memory.Release(l.Targets)
		memory.Release(l.edgeOf)
	}
}

// worthSqueezing reports whether the reading wasted on removed edges has come
// to what a squeeze costs. A quarter must be gone, which bounds the memory of
// two copies and the number of squeezes.
func (l *liveLists) worthSqueezing(removed, read, cost int) bool {
	gone := float64(removed-l.removed) / float64(l.Edges())
	return gone >= 0.25 && gone*float64(read-l.read) >= float64(cost*(len(l.Targets)+l.Nodes()/2))
}

// squeezeGrain is the number of 64-entry words that a thread squeezes in one go.
const squeezeGrain = 512

// squeeze drops the removed edges, of which there are now count. It treats the
// entries as one run, and finds where the lists start afterwards.
func (l *liveLists) squeeze(pool parallel.Pool, removed kernel.Set, count, read int) error {
	l.Release()
	words := len(l.Targets)/64 + 1
	kept, before := memory.Make[uint64](words), memory.Make[uint32](words+1)
	err := parallel.For(pool.Ctx, pool.Threads, words, squeezeGrain, func(_, lo, hi int) {
		for w := lo; w < hi; w++ {
			mask := uint64(0)
			for i, e := range l.edgeOf[64*w : min(64*w+64, len(l.edgeOf))] {
				mask |= uint64(removed.Lacks(e)) << (i % 64)
			}
			kept[w] = mask
		}
	})
	if err != nil {
		return err
	}
	for w, mask := range kept {
		before[w+1] = before[w] + uint32(bits.OnesCount64(mask))
	}
	g := graph.Graph{Offsets: memory.Make[uint32](len(l.Offsets)), Targets: memory.Make[uint32](int(before[words]))}
	edgeOf := memory.Make[uint32](len(g.Targets))
	err = parallel.For(pool.Ctx, pool.Threads, words, squeezeGrain, func(_, lo, hi int) {
		to := before[lo]
		for w := lo; w < hi; w++ {
			for mask := kept[w]; mask != 0; mask &= mask - 1 {
				from := 64*w + bits.TrailingZeros64(mask)
				g.Targets[to], edgeOf[to] = l.Targets[from], l.edgeOf[from]
				to++
			}
		}
	})
	if err != nil {
		return err
	}
	for v, at := range l.Offsets {
		g.Offsets[v] = before[at/64] + uint32(bits.OnesCount64(kept[at/64]&(1<<(at%64)-1)))
	}
	l.releaseCopy()
	lists, err := adjacency.New(pool, g)
	if err != nil {
		return err
	}
	l.Lists, l.edgeOf, l.removed, l.read = lists, edgeOf, count, read
	return nil
}
