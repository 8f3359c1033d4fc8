package collect

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/memory"
)

const (
	// repeatFloor is the number of pairs below which repeats cost too little to watch.
	repeatFloor = 1 << 21
	// repeatRatio is the most pairs that are stored for each distinct one. It
	// leaves a list that has every edge in both directions on the fast path.
	repeatRatio = 2.4
	// sketchBits sizes the sketch for an error of about 2%.
	sketchBits = 11
)

// repeatGuard keeps memory in step with the distinct edges, however often each
// is listed. Appending pairs to slabs is much faster than hashing them, so it
// only estimates the distinct pairs (by HyperLogLog), and moves all into a set
// once the slabs hold too many repeats.
type repeatGuard struct {
	floor  int
	sketch *[1 << sketchBits]uint8
	set    *pairSet
}

// excessive takes note of fresh, which are the latest of the stored pairs, and
// reports whether the slabs hold too many repeats.
func (g *repeatGuard) excessive(slabs [][]graph.Edge, fresh []graph.Edge, stored int) bool {
	switch {
	case stored < g.floor:
		return false
	case g.sketch == nil:
		g.sketch = new([1 << sketchBits]uint8)
		for _, slab := range slabs {
			g.observe(slab)
		}
	default:
		g.observe(fresh)
	}
	return float64(stored) > repeatRatio*g.distinct()
}

func (g *repeatGuard) observe(pairs []graph.Edge) {
	sketch := g.sketch
	for _, e := range pairs {
		h := hashPair(ordered(e))
		if rank := uint8(bits.TrailingZeros64(h|1<<50) + 1); rank > sketch[h>>(64-sketchBits)] {
			sketch[h>>(64-sketchBits)] = rank
		}
	}
}

// distinct estimates the distinct pairs. It reads high below a few thousand,
// which does no harm here.
func (g *repeatGuard) distinct() float64 {
	var sum uint64
	for _, rank := range g.sketch {
		sum += 1 << (51 - rank)
	}
	return math.Ldexp(0.7213, 2*sketchBits+51) / float64(sum)
}

// absorb moves the slabs into the set.
func (g *repeatGuard) absorb(ctx context.Context, slabs [][]graph.Edge) {
	g.set = newPairSet(int(g.distinct()))
	for _, slab := range slabs {
		if ctx.Err() == nil {
			g.insert(slab)
		}
		memory.Release(slab)
	}
}

func (g *repeatGuard) insert(pairs []graph.Edge) {
	for _, e := range pairs {
		g.set.add(ordered(e))
	}
}

func ordered(e graph.Edge) graph.Edge { return graph.Edge{U: min(e.U, e.V), V: max(e.U, e.V)} }

var pairSeed = rand.Uint64()

func hashPair(e graph.Edge) uint64 {
	hi, lo := bits.Mul64((uint64(e.U)<<32|uint64(e.V))^pairSeed, 0x9e3779b97f4a7c15)
	hi, lo = bits.Mul64(hi^lo, 0xd6e8feb86659fd93)
	return hi ^ lo
}

// pairSet is a hash set with linear probing, at most three quarters full.
type pairSet struct {
	// slots holds each pair with 1 added to V, so that V is 0 in an empty slot.
	slots []graph.Edge
	count int
}

func newPairSet(room int) *pairSet {
	return &pairSet{slots: memory.Make[graph.Edge](max(16, room+room/2))}
}

// slot returns the place of e, or of the empty slot where it belongs.
func (s *pairSet) slot(e graph.Edge) int {
	at, _ := bits.Mul64(hashPair(e), uint64(len(s.slots)))
	e.V++
	for s.slots[at] != e && s.slots[at].V != 0 {
		if at++; at == uint64(len(s.slots)) {
			at = 0
		}
	}
	return int(at)
}

func (s *pairSet) add(e graph.Edge) {
	at := s.slot(e)
	if s.slots[at].V != 0 {
		return
	}
	s.slots[at] = graph.Edge{U: e.U, V: e.V + 1}
	if s.count++; 4*s.count > 3*len(s.slots) {
		old := s.drain()
		*s = pairSet{slots: memory.Make[graph.Edge](2 * cap(old))}
		for _, e := range old {
			s.add(e)
		}
		memory.Release(old)
	}
}

// drain returns the pairs in the set's own memory, which ends the set's use.
func (s *pairSet) drain() []graph.Edge {
	pairs := s.slots[:0]
	for _, e := range s.slots {
		if e.V != 0 {
			pairs = append(pairs, graph.Edge{U: e.U, V: e.V - 1})
		}
	}
	return pairs
}
