package truss

import (
	"math/bits"

	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/base/kernel"
)

// maySqueeze reports whether enough edges have fallen. A quarter must have,
// which bounds the number of squeezes. Only the first makes a copy.
func (l *liveGraph) maySqueeze(left int) bool {
	return 4*left <= 3*l.Edges() && float64(left) <= l.kept*float64(l.allEdges)
}

// countedSet is a set that finds the number of its members below any value.
type countedSet struct {
	kernel.Set
	before []uint32 // each word
}

func newCountedSet(limit int) countedSet {
	return countedSet{memory.Make[uint32](kernel.SetLen(limit)), memory.Make[uint32](kernel.SetLen(limit))}
}

// count is called once the set is complete.
func (s countedSet) count() {
	members := 0
	for w, word := range s.Set {
		s.before[w] = uint32(members)
		members += bits.OnesCount32(word)
	}
}

func (s countedSet) below(v uint32) uint32 {
	return s.before[v/32] + uint32(bits.OnesCount32(s.Set[v/32]&(1<<(v%32)-1)))
}

func (s countedSet) release() {
	memory.Release(s.Set)
	memory.Release(s.before)
}

// squeezeGrain is the number of edges that a thread squeezes in one go. It is a multiple of a block.
const squeezeGrain = 1 << 15

// squeeze drops the fallen edges, all of which have had their turns. It works
// in place, and frees the end of each array before it touches a new one.
func (l *liveGraph) squeeze(pool parallel.Pool) error {
	l.forgetStanding()
	if l.owners = l.owners[:0]; l.allowance == lean {
		memory.Release(l.rows)
		l.rows = nil
	}
	edges, lowers := newCountedSet(l.Edges()), newCountedSet(l.Edges())
	defer edges.release()
	defer lowers.release()
	if err := l.findKept(pool, edges, lowers); err != nil {
		return err
	}
	l.lowerEdges = keepInPlace(lowers.Set, l.lowerEdges)
	copied := !l.squeezed()
	if err := l.settle(pool); err != nil {
		return err
	}
	old := l.Graph
	if copied {
		l.Offsets, l.FirstEdge = memory.Make[uint32](len(old.Offsets)), memory.Make[uint32](len(old.Offsets))
	}
	entries := kernel.Set(memory.Make[uint32](kernel.SetLen(len(old.Targets))))
	defer memory.Release(entries)
	err := pool.Parts(2, func(part int) {
		if part == 0 {
			l.support = keepInPlace(edges.Set, l.support[:old.Edges()])
		} else {
			l.squeezeNodes(&old, edges, lowers, entries)
		}
	})
	if copied {
		l.Targets = padded(2 * len(l.lowerEdges))
		entries.Keep(old.Targets, l.Targets[:cap(l.Targets)])
	} else {
		l.Targets = keepInPlace(entries, old.Targets)
	}
	l.padSupport()
	return err
}

// keepInPlace keeps the values whose positions are in the set, and frees the rest of their array.
func keepInPlace(kept kernel.Set, values []uint32) []uint32 {
	n := kept.Keep(values, values)
	memory.Release(values[n+kernel.Block : cap(values)])
	return values[: n : n+kernel.Block]
}

// findKept finds the edges that have not fallen and their places in
// lowerEdges, where it gives them their new numbers.
func (l *liveGraph) findKept(pool parallel.Pool, edges, lowers countedSet) error {
	err := parallel.For(pool.Ctx, pool.Threads, l.Edges(), squeezeGrain, func(_, lo, hi int) {
		for first := lo; first < hi; first += kernel.Block {
			kept := kernel.AtMost((*[kernel.Block]uint32)(l.support[first:]), fallenBit-1)
			edges.Set[first/32], edges.Set[first/32+1] = uint32(kept), uint32(kept>>32)
		}
	})
	if err != nil {
		return err
	}
	edges.count()
	err = parallel.For(pool.Ctx, pool.Threads, l.Edges(), squeezeGrain, func(_, lo, hi int) {
		kernel.Renumber(edges.Set, edges.before, l.lowerEdges[lo:hi], lowers.Set[lo/32:])
	})
	lowers.count()
	return err
}

// squeezeNodes sets where each node's edges and list now start, drops the last
// nodes if they have no edges, and finds the entries of old that are kept.
// old may share its arrays with l.
func (l *liveGraph) squeezeNodes(old *Graph, edges, lowers countedSet, entries kernel.Set) {
	nodes, start, first, offset := 0, uint32(0), uint32(0), uint32(0)
	for v := 1; v < len(old.Offsets); v++ {
		end, next := old.Offsets[v], old.FirstEdge[v]
		l.FirstEdge[v] = edges.below(next)
		if l.Offsets[v] = l.FirstEdge[v] + lowers.below(end-next); l.Offsets[v] > offset {
			copyBits(entries, start, edges.Set, first, next)
			copyBits(entries, start+next-first, lowers.Set, start-first, end-next)
			nodes, offset = v, l.Offsets[v]
		}
		start, first = end, next
	}
	l.Offsets, l.FirstEdge = l.Offsets[:nodes+1], l.FirstEdge[:nodes+1]
}

// copyBits adds to a set the members of another in [lo, hi), moved so that lo falls on at.
func copyBits(to kernel.Set, at uint32, from kernel.Set, lo, hi uint32) {
	for ; lo < hi; lo, at = lo+32, at+32 {
		word := (uint64(from[lo/32]) | uint64(from[lo/32+1])<<32) >> (lo % 32)
		word = word & (1<<min(hi-lo, 32) - 1) << (at % 32)
		to[at/32] |= uint32(word)
		to[at/32+1] |= uint32(word >> 32)
	}
}

// settle stores the trussness of the fallen edges, and takes them out of origins.
func (l *liveGraph) settle(pool parallel.Pool) error {
	words := (l.allEdges + 31) / 32
	if !l.squeezed() {
		l.trussness, l.origins = memory.Make[uint16](l.allEdges), memory.Make[uint32](words)
		for w := range l.origins {
			l.origins[w] = uint32(1<<min(32, l.allEdges-32*w) - 1)
		}
	}
	const grain = squeezeGrain / 32
	firsts := make([]int, words/grain+2)
	for w, word := range l.origins {
		firsts[w/grain+1] += bits.OnesCount32(word)
	}
	for i := range firsts[1:] {
		firsts[i+1] += firsts[i]
	}
	return parallel.For(pool.Ctx, pool.Threads, words, grain, func(_, lo, hi int) {
		// An edge that stays gets a wrong trussness for now, which is cheaper than a branch.
		support, next := l.support, firsts[lo/grain]
		for w := lo; w < hi; w++ {
			kept := l.origins[w]
			for word := kept; word != 0; word &= word - 1 {
				at := bits.TrailingZeros32(word) % 32
				l.trussness[32*w+at] = trussnessOf(support[next])
				kept ^= support[next] / fallenBit << at
				next++
			}
			l.origins[w] = kept
		}
	})
}

// finish returns the trussness of the ranked graph's edges, once all have fallen.
func (l *liveGraph) finish(pool parallel.Pool) ([]uint16, error) {
	l.releaseLists()
	if err := l.settle(pool); err != nil {
		return nil, err
	}
	return l.trussness, nil
}
