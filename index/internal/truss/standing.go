package truss

import (
	"context"
	"math/bits"
	"slices"

	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/base/crew"
	"github.com/cks-graph/cks/internal/base/kernel"
)

// An edge stands while its support is above the level. Only standing edges need
// their supports lowered, and when a clique falls there are few or none.

// standingIn returns a bit for each standing edge of the block that starts at first.
func (l *liveGraph) standingIn(first int, level uint32) uint64 {
	block := (*[kernel.Block]uint32)(l.support[first:])
	return kernel.AtMost(block, fallenBit-1) &^ kernel.AtMost(block, level)
}

// isLast reports whether no edge stands. It passes each block once.
func (l *liveGraph) isLast(level uint32) bool {
	for ; l.settled < l.Edges(); l.settled += kernel.Block {
		if l.standingIn(l.settled, level) != 0 {
			return false
		}
	}
	return true
}

// fellAll lets the remaining edges fall, at the last level.
func (l *liveGraph) fellAll(pool parallel.Pool, level uint32) error {
	return crew.For(pool.Ctx, pool.Threads, l.Edges(), squeezeGrain, func(_, lo, hi int) {
		support, base := l.support[lo:hi], fallenBase(level)
		for e, word := range support {
			support[e] = word + base&(word/fallenBit-1)
		}
	})
}

// noteStanding brings the set up to date.
func (l *liveGraph) noteStanding(ctx context.Context, team *crew.Team, level uint32) {
	if l.standing == nil {
		l.standing = memory.Make[uint32](kernel.SetLen(l.Edges()))
	}
	team.For(ctx, l.Edges(), squeezeGrain, func(_, lo, hi int) {
		for first := lo; first < hi; first += kernel.Block {
			l.standing.SetBlock(first, l.standingIn(first, level))
		}
	})
}

// meetStanding adds to m's names the standing edges from a list of upper
// neighbours to keys. If too many stand for that to beat a meeting, it does
// nothing and returns false.
func (l *liveGraph) meetStanding(m *kernel.Meeting, uppers *kernel.List, keys []uint32) bool {
	const keysPerSearch = 6 // met in the time of one search
	if l.standing == nil {
		return false
	}
	n, searches, end := m.Found, len(keys)/keysPerSearch, uppers.Before+uppers.Len
	standing := m.Values[n:n]
	for first := uppers.Before &^ 31; first < end; first += 32 {
		word := l.standing[first/32] & uint32(1<<min(end-first, 32)-1)
		if first < uppers.Before {
			word &^= 1<<(uppers.Before-first) - 1
		}
		if len(standing)+bits.OnesCount32(word) > searches {
			return false
		}
		for ; word != 0; word &= word - 1 {
			standing = append(standing, first+uint32(bits.TrailingZeros32(word)))
		}
	}
	for _, e := range standing {
		if _, ok := slices.BinarySearch(keys, l.Targets[uppers.Start+e-uppers.Before]); ok {
			m.Names[m.Found] = e
			m.Found++
		}
	}
	return true
}
