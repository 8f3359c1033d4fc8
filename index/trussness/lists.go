package trussness

import (
	"slices"

	"github.com/cks-graph/cks/index/internal/kernel"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
)

// liveLists is a copy of the adjacency lists from which peeling squeezes the
// edges that it has removed.
//
// Each entry has a state: its edge's number until the edge gets a turn, then
// the complement of that turn. So edges with no turn have states below 1<<31,
// later turns have lower states than earlier ones, and one comparison in the
// intersection kernel keeps just the triangles that are whole at a given turn.
type liveLists struct {
	spans   []span // of each node
	targets []uint32
	states  []uint32
	entries [][2]uint32 // of each edge: in its lower end's list, then in its upper end's
	long    []uint32    // the nodes whose lists are longer than short
	short   uint32
}

type span struct{ start, end uint32 }

func newLiveLists(pool parallel.Pool, r *Ranked, short uint32) (*liveLists, error) {
	l := &liveLists{
		spans:   memory.Make[span](r.Nodes()),
		targets: memory.Make[uint32](len(r.Targets)),
		states:  memory.Make[uint32](len(r.Targets)),
		entries: memory.Make[[2]uint32](r.Edges()),
		short:   short,
	}
	for v := uint32(0); int(v) < r.Nodes() && r.Degree(v) > short; v++ {
		l.long = append(l.long, v)
	}
	return l, pool.Lists(r.Offsets, func(_ int, lo, hi uint32) {
		from, to := r.Offsets[lo], r.Offsets[hi]
		copy(l.targets[from:to], r.Targets[from:to])
		copy(l.states[from:to], r.EdgeOf[from:to])
		for v := lo; v < hi; v++ {
			l.spans[v] = span{r.Offsets[v], r.Offsets[v+1]}
			for at := r.Offsets[v]; at < r.Offsets[v+1]; at++ {
				l.entries[r.EdgeOf[at]][side(v, r.Targets[at])] = at
			}
		}
	})
}

// side returns which of an edge's entries is the one for w in v's list.
func side(v, w uint32) uint32 { return (v - w) >> 31 }

func (l *liveLists) release() {
	memory.Release(l.spans)
	memory.Release(l.targets)
	memory.Release(l.states)
	memory.Release(l.entries)
}

func (l *liveLists) setTurn(edge, turn uint32) {
	at := l.entries[edge]
	l.states[at[0]], l.states[at[1]] = ^turn, ^turn
}

// findTriangles notes the triangles of at most removeGrain edges, whose turns
// start at first. Each link of the chain from an edge to its lists is loaded
// for all the edges at once, so that the cache misses overlap.
func (l *liveLists) findTriangles(s *slot, edges []uint32, first uint32) {
	var ends [removeGrain][2]uint32
	var lists [removeGrain][2]span
	for i, e := range edges {
		at := l.entries[e]
		ends[i] = [2]uint32{l.targets[at[0]], l.targets[at[1]]}
	}
	for i := range edges {
		lists[i] = [2]span{l.spans[ends[i][0]], l.spans[ends[i][1]]}
	}
	for i := -lookahead; i < len(edges); i++ {
		if i+lookahead < len(edges) {
			for _, ahead := range &lists[i+lookahead] {
				kernel.Prefetch(&l.targets[ahead.start], &l.states[ahead.start])
			}
		}
		if i >= 0 {
			a, b := lists[i][0], lists[i][1]
			s.common(l.targets[a.start:a.end], l.states[a.start:a.end],
				l.targets[b.start:b.end], l.states[b.start:b.end], ^(first + uint32(i)))
		}
	}
}

// squeeze drops the edges whose turns come before head from the long lists.
func (l *liveLists) squeeze(x *exchange, queue []uint32, head uint32) {
	x.gather(0, len(l.long), 16, func(_ *slot, lo, hi int) {
		for _, v := range l.long[lo:hi] {
			l.squeezeList(v, queue, head)
		}
	})
	l.long = slices.DeleteFunc(l.long, func(v uint32) bool { return l.spans[v].end-l.spans[v].start <= l.short })
}

// squeezeList trims the removed edges from the end of v's list, where most of
// them are, and closes the gaps if they make a quarter of the rest: moving an
// entry costs a scattered write.
func (l *liveLists) squeezeList(v uint32, queue []uint32, head uint32) {
	list := &l.spans[v]
	for list.end > list.start && ^l.states[list.end-1] < head {
		list.end--
	}
	removed := uint32(0)
	for _, state := range l.states[list.start:list.end] {
		if ^state < head {
			removed++
		}
	}
	if 4*removed <= list.end-list.start {
		return
	}
	to := list.start
	for at := list.start; at < list.end; at++ {
		state := l.states[at]
		l.targets[to], l.states[to] = l.targets[at], state
		if ^state >= head {
			to++
		}
	}
	list.end = to
	for at := list.start; at < list.end; at++ {
		edge := l.states[at]
		if edge >= 1<<31 {
			edge = queue[^edge]
		}
		l.entries[edge][side(v, l.targets[at])] = at
	}
}
