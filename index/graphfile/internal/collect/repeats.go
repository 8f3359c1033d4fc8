package collect

import (
	"math/bits"
	"math/rand/v2"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/internal/base/ceiling"
	"github.com/cks-graph/cks/internal/base/kernel"
)

const (
	// repeatFloor is the number of pairs below which repeats cost too little to watch.
	repeatFloor = 1 << 20
	// repeatRatio is the most pairs that are stored for each distinct one. It
	// leaves a list that has every edge in both directions on the fast path.
	// When memory is short the most is tightRatio.
	repeatRatio, tightRatio = 2.3, 1.3
	// bytesPerPair is what a stored pair takes while the graph is made from it.
	bytesPerPair = 12
	// Repeats are dropped in dropPasses passes, each with a set of that share of the pairs.
	dropPasses = 4
	// dropGroup is the number of look-ups whose cache misses are overlapped.
	dropGroup = 64
)

// crowded reports whether the slabs hold so many repeats that these must go,
// given the memory that is spoken for otherwise. Appending pairs is much faster
// than hashing them, so that is the only time at which they are hashed.
func (c *Collector) crowded(spokenFor int64) bool {
	switch {
	case c.isTight(spokenFor):
		return c.exceeds(tightRatio)
	case c.weighted:
		return c.exceeds(weightedRatio)
	}
	return c.exceeds(repeatRatio)
}

// isTight reports whether there is too little memory to make a graph from all the stored pairs.
func (c *Collector) isTight(spokenFor int64) bool {
	perPair := int64(bytesPerPair)
	if c.weighted {
		perPair = weightedBytes
	}
	return ceiling.Base+spokenFor+perPair*int64(c.stored) > ceiling.Bytes(c.ctx)
}

// exceeds reports whether more than so many pairs are stored for each distinct one.
func (c *Collector) exceeds(ratio float64) bool {
	return c.pairs != nil && c.stored >= c.floor && float64(c.stored) > ratio*float64(max(c.pairs.estimate(), c.distinct))
}

// dropRepeats leaves one of each pair in the slabs.
func (c *Collector) dropRepeats() {
	if c.weighted {
		c.combineRepeats()
	} else {
		c.filterRepeats()
	}
	c.slabs, c.stored = closeGaps(c.slabs), 0
	for _, slab := range c.slabs {
		c.stored += len(slab)
	}
	c.distinct = c.stored
}

func (c *Collector) filterRepeats() {
	set := newPairSet(c.pairs.estimate() / dropPasses)
	defer func() { memory.Release(set.slots) }()
	for pass := range uint64(dropPasses) {
		clear(set.slots)
		set.count = 0
		for i, slab := range c.slabs {
			if c.ctx.Err() == nil {
				c.slabs[i] = set.filter(slab, pass)
			}
		}
	}
}

// isOfPass returns 1 if an ordered pair is dealt with in the given pass, and otherwise 0.
func isOfPass(e graph.Edge, pass uint64) int { return int(((hashPair(e)%dropPasses ^ pass) - 1) >> 63) }

// filter drops from pairs those of the given pass that are in the set, and adds
// the others of that pass to it. It changes the order.
func (s *pairSet) filter(pairs []graph.Edge, pass uint64) []graph.Edge {
	var group [dropGroup]graph.Edge
	kept := 0
	for at := 0; at < len(pairs); {
		n := 0
		for ; at < len(pairs) && n < dropGroup; at++ {
			e := ordered(pairs[at])
			ours := isOfPass(e, pass)
			group[n], pairs[kept] = e, e
			n, kept = n+ours, kept+1-ours
		}
		for _, e := range group[:n] {
			kernel.Prefetch(&s.slots[s.home(e)], 1)
		}
		for _, e := range group[:n] {
			if s.add(e) {
				pairs[kept] = e
				kept++
			}
		}
	}
	return pairs[:kept]
}

// closeGaps fills the first slabs from the last, and releases those that empties.
func closeGaps[T any](slabs [][]T) [][]T {
	for i := 0; i < len(slabs)-1; {
		slab, last := slabs[i], slabs[len(slabs)-1]
		rest := len(last) - min(len(last), cap(slab)-len(slab))
		slabs[i], slabs[len(slabs)-1] = append(slab, last[rest:]...), last[:rest]
		if rest > 0 {
			i++
		} else {
			memory.Release(last)
			slabs = slabs[:len(slabs)-1]
		}
	}
	return slabs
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
	return &pairSet{slots: memory.Make[graph.Edge](max(16, room+room*3/4))}
}

// home returns the first place that is tried for e.
func (s *pairSet) home(e graph.Edge) uint64 {
	at, _ := bits.Mul64(hashPair(e), uint64(len(s.slots)))
	return at
}

// slot returns the place of e, or of the empty slot where it belongs.
func (s *pairSet) slot(e graph.Edge) int {
	at := s.home(e)
	e.V++
	for s.slots[at] != e && s.slots[at].V != 0 {
		if at++; at == uint64(len(s.slots)) {
			at = 0
		}
	}
	return int(at)
}

// add reports whether e is new.
func (s *pairSet) add(e graph.Edge) bool {
	at := s.slot(e)
	if s.slots[at].V != 0 {
		return false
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
	return true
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
