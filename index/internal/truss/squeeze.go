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

// squeezer drops the fallen edges from a live graph.
type squeezer struct {
	*liveGraph
	ctx  context.Context
	team *crew.Team
	// edges holds those that stay, and lowers their places in lowerEdges.
	edges, lowers countedSet
}

// squeeze drops the fallen edges, all of which have had their turns. It works
// in place, and frees the end of each array before it touches a new one.
func (l *liveGraph) squeeze(ctx context.Context, team *crew.Team) error {
	if l.forgetSets(); l.allowance == lean {
		memory.Release(l.rows)
		l.rows = nil
	}
	s := squeezer{l, ctx, team, newCountedSet(l.Edges()), newCountedSet(l.Edges())}
	defer s.edges.release()
	defer s.lowers.release()
	if l.pieces == nil {
		l.pieces = make([][]uint32, 8+2*team.Size())
	}
	s.findKept()
	l.lowerEdges = s.keepInPlace(s.lowers, l.lowerEdges)
	copied := !l.squeezed()
	if err := l.settle(parallel.Pool{Ctx: ctx, Threads: team.Size()}, s.edges.Set); err != nil {
		return err
	}
	l.support = s.keepInPlace(s.edges, l.support[:l.Edges()])
	if s.squeezeLists(copied); ctx.Err() == nil {
		l.padSupport()
	}
	return ctx.Err()
}

// findKept finds the edges that have not fallen and their places in
// lowerEdges, where it gives them their new numbers.
func (s *squeezer) findKept() {
	s.team.For(s.ctx, s.Edges(), squeezeGrain, func(_, lo, hi int) {
		for first := lo; first < hi; first += kernel.Block {
			s.edges.SetBlock(first, kernel.AtMost((*[kernel.Block]uint32)(s.support[first:]), fallenBit-1))
		}
	})
	s.edges.count()
	s.team.For(s.ctx, s.Edges(), squeezeGrain, func(_, lo, hi int) {
		kernel.Renumber(s.edges.Set, s.edges.before, s.lowerEdges[lo:hi], s.lowers.Set[lo/32:])
	})
	s.lowers.count()
}

// compact moves what some parts of an array keep to the front of into, which may be that
// array. So that no part overwrites what another has yet to read, they go in waves: all
// of a wave first keep their values in pieces, and then put those where keep has said.
func (s *squeezer) compact(parts int, into []uint32, keep func(part int, piece []uint32) (kept []uint32, at uint32)) {
	places := make([]uint32, len(s.pieces))
	for first := 0; first < parts; first += len(s.pieces) {
		wave := min(len(s.pieces), parts-first)
		s.team.For(s.ctx, wave, 1, func(_, i, _ int) { s.pieces[i], places[i] = keep(first+i, s.pieces[i]) })
		s.team.For(s.ctx, wave, 1, func(_, i, _ int) { copy(into[places[i]:], s.pieces[i]) })
	}
}

// shortened returns the first n values, and frees the rest of their array.
func shortened(values []uint32, n int) []uint32 {
	memory.Release(values[n+kernel.Block : cap(values)])
	return values[: n : n+kernel.Block]
}

// keepInPlace keeps the values whose positions are in the set.
func (s *squeezer) keepInPlace(kept countedSet, values []uint32) []uint32 {
	s.compact((len(values)+squeezeGrain-1)/squeezeGrain, values, func(part int, piece []uint32) ([]uint32, uint32) {
		lo := part * squeezeGrain
		some := values[lo:min(lo+squeezeGrain, len(values))]
		piece = slices.Grow(piece[:0], len(some)+kernel.Slack)
		return piece[:kept.Set[lo/32:].Keep(some, piece[:cap(piece)])], kept.below(uint32(lo))
	})
	return shortened(values, int(kept.below(uint32(len(values)))))
}

// squeezeLists keeps the entries of the edges that stay, sets where each node's edges and
// list now start, and drops the last nodes if they have no edges.
func (s *squeezer) squeezeLists(copied bool) {
	old, entries := s.Graph, 2*len(s.lowerEdges)
	if copied {
		s.Offsets, s.FirstEdge, s.Targets = memory.Make[uint32](len(old.Offsets)), memory.Make[uint32](len(old.Offsets)), memory.Touched(s.team.Size(), padded(entries))
	}
	bounds := parallel.Split(old.Offsets, 1+(len(old.Targets)+old.Nodes())/(squeezeGrain/2))
	// A part's first node has its starts overwritten by the part before.
	starts := make([][2]uint32, len(bounds))
	for part, v := range bounds {
		starts[part] = [2]uint32{old.Offsets[v], old.FirstEdge[v]}
	}
	s.compact(len(bounds)-1, s.Targets, func(part int, piece []uint32) ([]uint32, uint32) {
		start, first := starts[part][0], starts[part][1]
		some := old.Targets[start:starts[part+1][0]]
		room := len(some) + kernel.Slack
		piece = slices.Grow(piece[:0], room+kernel.SetLen(len(some)))
		kept := kernel.Set(piece[room : room+kernel.SetLen(len(some))])
		clear(kept)
		at := s.edges.below(first) + s.lowers.below(start-first)
		for v, base, offset := bounds[part]+1, start, at; v <= bounds[part+1]; v++ {
			end, next := old.Offsets[v], old.FirstEdge[v]
			s.FirstEdge[v] = s.edges.below(next)
			if s.Offsets[v] = s.FirstEdge[v] + s.lowers.below(end-next); s.Offsets[v] > offset {
				copyBits(kept, start-base, s.edges.Set, first, next)
				copyBits(kept, start-base+next-first, s.lowers.Set, start-first, end-next)
				offset = s.Offsets[v]
			}
			start, first = end, next
		}
		return piece[:kept.Keep(some, piece[:room])], at
	})
	nodes, _ := slices.BinarySearch(s.Offsets, uint32(entries))
	nodes = min(nodes, old.Nodes())
	s.Offsets, s.FirstEdge, s.Targets = s.Offsets[:nodes+1], s.FirstEdge[:nodes+1], shortened(s.Targets, entries)
}

// wordAt returns a set's bits for the 32 numbers from first on.
func wordAt(s kernel.Set, first uint32) uint32 {
	return uint32((uint64(s[first/32]) | uint64(s[first/32+1])<<32) >> (first % 32))
}

// copyBits adds to a set the members of another in [lo, hi), moved so that lo falls on at.
func copyBits(to kernel.Set, at uint32, from kernel.Set, lo, hi uint32) {
	for ; lo < hi; lo, at = lo+32, at+32 {
		word := uint64(wordAt(from, lo)) & (1<<min(hi-lo, 32) - 1) << (at % 32)
		to[at/32] |= uint32(word)
		to[at/32+1] |= uint32(word >> 32)
	}
}

// settle stores the trussness of the fallen edges, and takes them out of origins.
// It saves time to be given the edges that stay, if any do.
func (l *liveGraph) settle(pool parallel.Pool, stay kernel.Set) error {
	words := (l.allEdges + 31) / 32
	if !l.squeezed() {
		l.trussness, l.origins = memory.Touched(pool.Threads, memory.Make[uint16](l.allEdges)), memory.Make[uint32](words)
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
	return crew.For(pool.Ctx, pool.Threads, words, grain, func(_, lo, hi int) {
		// An edge that stays gets a wrong trussness for now, which is cheaper than a branch.
		support, next := l.support, firsts[lo/grain]
		for w := lo; w < hi; w++ {
			kept := l.origins[w]
			if live := bits.OnesCount32(kept); stay != nil && bits.TrailingZeros32(^wordAt(stay, uint32(next))) >= live {
				next += live
				continue
			}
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
	if err := l.settle(pool, nil); err != nil {
		return nil, err
	}
	return l.trussness, nil
}
