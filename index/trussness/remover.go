package trussness

import (
	"slices"

	"github.com/cks-graph/cks/index/internal/adjacency"
	"github.com/cks-graph/cks/index/internal/memory"
)

// removeGrain is the most turns that a thread takes in one go.
const removeGrain = 128

// edgeSet is a bit for each edge.
type edgeSet []uint64

func newEdgeSet(edges int) edgeSet { return memory.Make[uint64](edges/64 + 1) }

func (s edgeSet) add(e uint32) { s[e/64] |= 1 << (e % 64) }

// bit returns a word whose lowest bit is set if the set holds e.
func (s edgeSet) bit(e uint32) uint64 { return s[e/64] >> (e % 64) }

// remover is one thread's part in peeling. It replays the queue into a set of
// its own, so the set is exact for the turn that it is taking, fits its cache,
// and is written by no other thread.
type remover struct {
	removed edgeSet // the edges of the turns before next
	next    int
	fallen  []uint32 // scratch: the edges whose support has reached the level

	triangles, read int // removed, and entries read to find them, so far

	pairs [removeGrain]adjacency.Pair
	turns [removeGrain]uint32 // of the pairs
	found [removeGrain]int    // the triangles up to and including each turn's
	_     cacheLine
}

// catchUp notes the turns that have passed, which are all those in queue.
func (r *remover) catchUp(queue []uint32) {
	for _, turn := range queue[r.next:] {
		r.removed.add(turn &^ bare)
	}
	r.next = len(queue)
}

// remove takes the next turns, and adds the other two edges of each triangle
// that they break to the slot's changes. Each link of the chain of loads from
// an edge to its triangles is followed for all the turns at once, so that the
// cache misses overlap.
func (r *remover) remove(l *liveLists, s *slot, turns []uint32) {
	var ends [removeGrain][2]uint32
	n := 0
	for i, turn := range turns {
		ends[n], r.turns[n] = l.ends[turn&^bare], uint32(i)
		n += int(^turn >> 31)
	}
	pairs, room := r.pairs[:n], 0
	for i := range pairs {
		pairs[i] = l.Pair(ends[i][0], ends[i][1])
		room += pairs[i].Short.Len()
	}
	r.read += room
	for i := range min(lookahead, n) {
		l.Prefetch(&pairs[i])
	}
	found := 0
	for i := range pairs {
		if i+lookahead < n {
			l.Prefetch(&pairs[i+lookahead])
		}
		s.reserve(found + pairs[i].Short.Len())
		found += l.Common(&pairs[i], pairs[i].Short, s.a[found:], s.b[found:])
		r.found[i] = found
	}
	toEdges(s.a[:found], l.edgeOf)
	toEdges(s.b[:found], l.edgeOf)

	s.changes = slices.Grow(s.changes, 2*found)
	out, kept, from, passed := s.changes[len(s.changes):cap(s.changes)], 0, 0, 0
	for i, to := range r.found[:n] {
		for ; passed < int(r.turns[i]); passed++ {
			r.removed.add(turns[passed] &^ bare)
		}
		kept += keepWhole(r.removed, s.a[from:to], s.b[from:to], out[kept:])
		from = to
	}
	r.next += passed
	s.changes = s.changes[:len(s.changes)+kept]
	r.triangles += kept / 2
}

func toEdges(positions, edgeOf []uint32) {
	for i, at := range positions {
		positions[i] = edgeOf[at]
	}
}

// keepWhole copies to out the pairs of edges of which neither is removed, and
// returns the number of edges copied.
func keepWhole(removed edgeSet, a, b, out []uint32) int {
	n := 0
	for i, e := range a {
		f := b[i]
		out[n+1], out[n] = f, e
		n += int(^(removed.bit(e)|removed.bit(f))&1) * 2
	}
	return n
}
