package trussness

import (
	"slices"

	"github.com/cks-graph/cks/index/internal/adjacency"
	"github.com/cks-graph/cks/index/internal/kernel"
)

// removeGrain is the most turns that a thread takes in one go.
const removeGrain = 128

// remover is one thread's part in peeling. It replays the queue into a set of
// its own, so the set is exact for the turn that it is taking, fits its cache,
// and is written by no other thread.
type remover struct {
	removed kernel.Set // the edges of the turns before next
	next    int
	broken  []uint32 // what remove returns
	fallen  []uint32 // the edges whose support has reached the level

	triangles, read int // removed, and entries read to find them, so far

	pairs [removeGrain]adjacency.Pair
	turns [removeGrain]uint32 // of the pairs
	found [removeGrain]int    // the triangles up to and including each turn's
	_     cacheLine
}

// catchUp notes the turns that have passed, which are all those in queue.
func (r *remover) catchUp(queue []uint32) {
	for _, turn := range queue[r.next:] {
		r.removed.Add(turn &^ bare)
	}
	r.next = len(queue)
}

// remove takes the next turns, and returns the other two edges of each triangle
// that they break. Each link of the chain of loads from
// an edge to its triangles is followed for all the turns at once, so that the
// cache misses overlap.
func (r *remover) remove(l *liveLists, s *slot, turns []uint32) []uint32 {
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
	kernel.LookUp(s.a[:found], l.edgeOf)
	kernel.LookUp(s.b[:found], l.edgeOf)

	r.broken = slices.Grow(r.broken[:0], 2*found+kernel.Slack)
	out, kept, from, passed := r.broken[:cap(r.broken)], 0, 0, 0
	for i, to := range r.found[:n] {
		for ; passed < int(r.turns[i]); passed++ {
			r.removed.Add(turns[passed] &^ bare)
		}
		kept += r.removed.PairsOutside(s.a[from:to], s.b[from:to], out[kept:])
		from = to
	}
	r.next += passed
	r.triangles += kept / 2
	return out[:kept]
}
