package trussness

import (
	"github.com/cks-graph/cks/index/internal/adjacency"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/internal/kernel"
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
	ends  [removeGrain][2]uint32 // of the pairs
	turns [removeGrain]uint32    // of the pairs
	found [removeGrain]int       // the triangles up to and including each turn's
	_     cacheLine
}

// catchUp notes the turns that have passed, which are all those in queue.
func (r *remover) catchUp(queue []uint32) {
	for _, turn := range queue[r.next:] {
		r.removed.Add(turn &^ bare)
	}
	r.next = len(queue)
}

// remove takes the next turns, or as many as find about limit triangles, whole
// or not. It returns the other two edges of each triangle that they break, and
// the number of turns taken. Each link of the chain of loads from an edge to
// its triangles is followed for all the turns at once, so that the cache misses overlap.
func (r *remover) remove(l *liveLists, s *slot, turns []uint32, limit int) (broken []uint32, taken int) {
	pairs := r.pairUp(l, turns)
	done, found := r.intersect(l, s, pairs, limit)
	if taken = len(turns); done < len(pairs) {
		taken = int(r.turns[done])
	}
	kernel.LookUp(s.a[:found], l.edgeOf)
	kernel.LookUp(s.b[:found], l.edgeOf)

	r.broken = memory.Grow(r.broken[:0], 2*found+kernel.Slack)
	broken = r.broken[:cap(r.broken)]
	kept, from, passed := 0, 0, 0
	for i, to := range r.found[:done] {
		for ; passed < int(r.turns[i]); passed++ {
			r.removed.Add(turns[passed] &^ bare)
		}
		kept += r.removed.PairsOutside(s.a[from:to], s.b[from:to], broken[kept:])
		from = to
	}
	r.next += passed
	r.triangles += kept / 2
	return broken[:kept], taken
}

// pairUp returns the endpoints' lists for each turn that is not bare.
func (r *remover) pairUp(l *liveLists, turns []uint32) []adjacency.Pair {
	n := 0
	for i, turn := range turns {
		r.ends[n], r.turns[n] = l.ends[turn&^bare], uint32(i)
		n += int(^turn >> 31)
	}
	for _, ends := range r.ends[:n] {
		kernel.Prefetch(&l.Offsets[ends[0]], 1)
		kernel.Prefetch(&l.Offsets[ends[1]], 1)
	}
	for i, ends := range r.ends[:n] {
		r.pairs[i] = l.Pair(ends[0], ends[1])
	}
	return r.pairs[:n]
}

// intersect leaves the positions of the pairs' common neighbours in the slot,
// until there are limit of them. It returns the number of pairs and of neighbours.
func (r *remover) intersect(l *liveLists, s *slot, pairs []adjacency.Pair, limit int) (done, found int) {
	for i := range min(lookahead, len(pairs)) {
		l.Prefetch(&pairs[i])
	}
	for ; done < len(pairs) && found < limit; done++ {
		if done+lookahead < len(pairs) {
			l.Prefetch(&pairs[done+lookahead])
		}
		p := &pairs[done]
		s.reserve(found + p.Short.Len())
		found += l.Common(p, p.Short, s.a[found:], s.b[found:])
		r.found[done] = found
		r.read += p.Short.Len()
	}
	return done, found
}
