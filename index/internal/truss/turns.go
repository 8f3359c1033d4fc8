package truss

import (
	"math/bits"
	"slices"

	"github.com/cks-graph/cks/internal/kernel"
)

// turns is the order in which edges are removed. Within a round it is by
// falling number, so the edges that one node owns have their turns together,
// after those of its lower neighbours.
type turns struct {
	log   []uint32 // the edge of each turn in the latest rounds
	first int      // the first turn of the last round
	spare []uint32
}

// open starts a round, to whose turns the caller then appends.
func (t *turns) open() { t.first = len(t.log) }

// sort puts the last round, whose edges are below limit, in order.
func (t *turns) sort(limit int) {
	t.log = slices.Grow(t.log, kernel.Slack)
	round := t.log[t.first:]
	t.spare = atLeast(t.spare, len(round))
	from, to := round, t.spare[:len(round)]
	if len(round) <= kernel.FewKeys/2 {
		kernel.SortFew(from, to)
		from = to
	} else {
		// A radix sort, whose counters are fewer than the keys.
		const widest = 11
		keyBits, width := bits.Len(uint(limit)), min(widest, bits.Len(uint(len(round))))
		passes := (keyBits + width - 1) / width
		width = (keyBits + passes - 1) / passes
		var counters [1 << widest]uint32
		for pass := range passes {
			sortByDigit(from, to, uint(pass*width), counters[:1<<width])
			from, to = to, from
		}
	}
	copy(round, from)
	slices.Reverse(round)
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
	if turn == t.first {
		return turn
	}
	own := l.FirstEdge[l.ownerOf(t.log[turn-1])]
	for turn < len(t.log) && turn%maxStar != 0 && t.log[turn] >= own {
		turn++
	}
	return turn
}
