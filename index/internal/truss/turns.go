package truss

import (
	"math/bits"
	"slices"

	"github.com/cks-graph/cks/internal/base/kernel"
)

// turns is the order in which edges are removed. Within a round it is by
// falling number, so the edges that one node owns have their turns together,
// after those of its lower neighbours.
type turns struct {
	log   []uint32 // the edge of each turn in the latest rounds
	first int      // the first turn of the last round
	// waiting holds the edges of the next round, in lists that are each in order.
	waiting [][]uint32
}

// addRound merges the waiting edges into the log. The lists come from different
// shards, so a list's edges in one run of a shard follow each other in the log.
func (t *turns) addRound() {
	t.first = len(t.log)
	for {
		t.waiting = slices.DeleteFunc(t.waiting, func(edges []uint32) bool { return len(edges) == 0 })
		if len(t.waiting) <= 1 {
			break
		}
		top := 0
		for i, edges := range t.waiting {
			if edges[0] > t.waiting[top][0] {
				top = i
			}
		}
		edges, n := t.waiting[top], 1
		for run := edges[0] &^ (kernel.ShardRun - 1); n < len(edges) && edges[n] >= run; {
			n++
		}
		t.log, t.waiting[top] = append(t.log, edges[:n]...), edges[n:]
	}
	for _, edges := range t.waiting {
		t.log = append(t.log, edges...)
	}
	t.waiting = t.waiting[:0]
}

// edgeSorter puts edges in the order of their turns.
type edgeSorter struct{ spare []uint32 }

// sort takes distinct edges below limit.
func (s *edgeSorter) sort(edges []uint32, limit int) {
	s.spare = atLeast(s.spare, len(edges))
	from, to := edges, s.spare[:len(edges)]
	if len(edges) <= kernel.FewKeys/2 {
		copy(to, from)
		kernel.SortFew(to, edges)
	} else {
		// A radix sort, with about as many counters as keys.
		const widest = 11
		keyBits, width := bits.Len(uint(limit)), min(widest, bits.Len(uint(len(edges))))
		passes := (keyBits + width - 1) / width
		width = (keyBits + passes - 1) / passes
		var counters [1 << widest]uint32
		for pass := range passes {
			sortByDigit(from, to, uint(pass*width), counters[:1<<width])
			from, to = to, from
		}
		copy(edges, from)
	}
	slices.Reverse(edges)
}

func sortByDigit(from, to []uint32, shift uint, next []uint32) {
	clear(next)
	digits := uint32(len(next) - 1)
	for _, e := range from {
		next[e>>(shift%32)&digits]++
	}
	placed := uint32(0)
	for digit, count := range next {
		next[digit], placed = placed, placed+count
	}
	for _, e := range from {
		digit := e >> (shift % 32) & digits
		to[next[digit]] = e
		next[digit]++
	}
}

// maxStar is the most turns of one node that are taken together. It bounds the changes that they post.
const maxStar = 1024

// border returns the first turn of the last round, from turn on, before which
// threads may cut the round.
func (t *turns) border(l *liveGraph, turn int) int {
	if turn == t.first || turn == len(t.log) {
		return turn
	}
	own := l.FirstEdge[l.ownerOf(t.log[turn-1])]
	for turn < len(t.log) && turn%maxStar != 0 && t.log[turn] >= own {
		turn++
	}
	return turn
}
