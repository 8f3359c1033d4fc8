package truss

import (
	"math/bits"
	"slices"

	"github.com/cks-graph/cks/internal/base/kernel"
)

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
