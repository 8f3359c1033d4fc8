package truss

import (
	"slices"

	"github.com/cks-graph/cks/internal/base/kernel"
)

// removeGrain is about the most turns that a thread takes in one go.
const removeGrain = 128

// remover is one thread's scratch space for taking turns.
type remover struct {
	read      int // about how many entries it has read since the last squeeze
	triangles int // about how many it has broken
	// removed is the edges that are gone once the present star is.
	removed kernel.Spliced

	stars []star
	ends  []uint32      // the far node of each turn, last turn first
	lists []kernel.List // of the far ends
	// A star's far ends, and the other neighbours and edges that its centre has left.
	leaving, staying, edges []uint32
	// The names of broken are edges that lose a triangle. Those of candidates
	// do so, with their values, unless they have been removed.
	broken, candidates kernel.Meeting
	_                  cacheLine
}

// star is edges of one node, its centre, that are removed together: those to ends[from:to].
// They are all of the round's edges that the centre owns in one run of a shard, from first on.
type star struct {
	centre, first uint32
	from, to      int
}

// starStart returns the owner of an edge, and the first edge that can be in the same star.
func (l *liveGraph) starStart(edge uint32) (centre, first uint32) {
	centre = l.ownerOf(edge)
	return centre, max(l.FirstEdge[centre], edge&^(kernel.ShardRun-1))
}

// starAfter returns the first position among some turns, from at on, at which a star starts or they end.
func (l *liveGraph) starAfter(turns []uint32, at int) int {
	if at <= 0 || at >= len(turns) {
		return max(0, min(at, len(turns)))
	}
	for _, first := l.starStart(turns[at-1]); at < len(turns) && turns[at] >= first; {
		at++
	}
	return at
}

// remove takes some turns, and passes on the other edges of each triangle
// that they break, but for those that go in the same star.
func (r *remover) remove(l *liveGraph, turns []uint32, lose func(edges []uint32)) {
	r.findStars(l, turns)
	r.broken.Keys, r.broken.Rows, r.candidates.Keys, r.candidates.Rows = l.Targets, l.rows, l.Targets, l.rows
	for at := len(r.lists) - 1; at >= max(0, len(r.lists)-lookahead); at-- {
		l.prefetch(&r.lists[at])
	}
	r.removed.Low, r.removed.High = kernel.Set(l.before), kernel.Set(l.through)
	for _, s := range r.stars {
		r.removed.Cut = s.first
		r.removeStar(l, s, lose)
	}
	lose(r.broken.Names[:r.broken.Found])
	r.broken.Found = 0
}

// findStars fills stars, far ends and lists. Each link of the chain of loads from
// an edge to its lists is followed for all the turns at once, so that the cache
// misses overlap.
func (r *remover) findStars(l *liveGraph, turns []uint32) {
	n := len(turns)
	r.stars, r.ends, r.lists = r.stars[:0], slices.Grow(r.ends[:0], n)[:n], slices.Grow(r.lists[:0], n)[:n]
	for at := n; at > 0; {
		c, first := l.starStart(turns[n-at])
		to := at
		for shift := l.firstLower(c); at > 0 && turns[n-at] >= first; at-- {
			r.ends[at-1] = turns[n-at] + shift
		}
		r.stars = append(r.stars, star{c, first, at, to})
		l.prefetchNode(c)
	}
	for i, entry := range r.ends {
		r.ends[i] = l.Targets[entry]
	}
	for i, b := range r.ends {
		l.describe(b, &r.lists[i])
	}
}

// removeStar finds the triangles on a star.
//
// A triangle on two of the star's edges has one edge to lose it, which joins two
// far ends. That edge is among the upper ones of the later far end, and it does no harm
// to lower it if it has been removed. Dense parts fall almost wholly this way.
// Any other triangle joins a far end to a neighbour that stays.
func (r *remover) removeStar(l *liveGraph, s star, lose func(edges []uint32)) {
	c, ends := s.centre, r.ends[s.from:s.to]
	list := l.Neighbors(c)
	if len(list)+kernel.Slack > len(r.staying) {
		r.grow(l, len(list), lose)
	}
	lowers, early, stay := l.lowerEdges[l.firstLower(c):l.firstLower(c+1)], s.first-l.FirstEdge[c], 0
	if early > 0 {
		stay = r.removed.Low.Sift(list[:early], l.FirstEdge[c], lowers[:0], r.staying, r.edges)
	}
	staying := r.staying[:stay+r.removed.High.Sift(list[early:], s.first, lowers, r.staying[stay:], r.edges[stay:])]
	if len(ends) > 1 {
		ends = pad(r.leaving, ends)
	}
	for i := len(ends) - 1; i >= 0; i-- {
		// The far ends of a clique that falls whole are not read at all.
		unread := l.standing != nil && len(staying) == 0 && i >= l.denseStar+lookahead
		if ahead := s.from + i - lookahead; ahead >= 0 && !unread {
			l.prefetch(&r.lists[ahead])
		}
		end := &r.lists[s.from+i]
		r.read += int(min(end.Len, 4*uint32(len(list))))
		if len(staying) > 0 {
			if r.candidates.Found+len(staying)+kernel.Slack > len(r.candidates.Names) {
				r.confirm(l, lose)
			}
			r.candidates.Meet(end, staying, r.edges)
		}
		if i > 0 {
			r.reserve(i, lose)
			before := r.broken.Found
			if end.Len = end.Split; i < l.denseStar || !l.meetStanding(&r.broken, end, ends[:i]) {
				r.broken.Meet(end, ends[:i], ends)
			}
			r.triangles += r.broken.Found - before
		}
	}
	r.confirm(l, lose)
}

// confirm moves the candidates whose triangles are whole to broken.
func (r *remover) confirm(l *liveGraph, lose func(edges []uint32)) {
	if c := &r.candidates; c.Found > 0 {
		r.reserve(2*c.Found, lose)
		n := r.removed.Survivors(c.Names[:c.Found], c.Values, l.lowerEdges, r.broken.Names[r.broken.Found:])
		r.broken.Found, r.triangles, c.Found = r.broken.Found+n, r.triangles+n/2, 0
	}
}

// reserve makes room for n more edges in broken.
func (r *remover) reserve(n int, lose func(edges []uint32)) {
	if b := &r.broken; b.Found+n+kernel.Slack > len(b.Names) {
		lose(b.Names[:b.Found])
		b.Found = 0
	}
}

// grow makes the buffers large enough for a centre of the given degree.
func (r *remover) grow(l *liveGraph, degree int, lose func(edges []uint32)) {
	b, c := &r.broken, &r.candidates
	lose(b.Names[:b.Found])
	r.leaving, r.staying, r.edges = atLeast(r.leaving, degree), atLeast(r.staying, degree), atLeast(r.edges, degree)
	size := max(len(r.staying), min(pieceSize/2, l.Edges()))
	c.Names, c.Values = atLeast(c.Names, size), atLeast(c.Values, size)
	b.Names, b.Values, b.Found = atLeast(b.Names, 2*len(c.Names)), atLeast(b.Values, 2*len(c.Names)), 0
}
