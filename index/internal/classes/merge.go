package classes

import (
	"context"
	"math"
	"slices"

	"github.com/cks-graph/cks/index/internal/forest"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/internal/base/kernel"
)

// draft is a tree in the order of its making, in which every class comes
// before its parent.
type draft struct {
	parent []uint32
	level  []uint16
	// of is each element's class of the highest level, plus 1; or 0 for none.
	of []uint32
}

// sets is a union-find forest. An element holds its parent with the top bit
// set. A root holds its set's latest class plus 1, or 0 if it is still alone.
type sets []uint32

const linked = 1 << 31

func (s sets) find(x uint32) uint32 {
	for s[x] >= linked {
		parent := s[x] - linked
		if s[parent] < linked {
			return parent
		}
		s[x] = s[parent]
		x = s[x] - linked
	}
	return x
}

// cancelStride is how many links are merged between looks at the context.
const cancelStride = 1 << 16

// lookahead is how many links before its turn an element is prefetched.
const lookahead = 24

// merger joins elements by falling level, and makes a class of every set that a level changes.
type merger struct {
	draft
	sets sets
	// byRoot orders the classes of a level by their first element, not their first link.
	byRoot bool
	// roots has room for those of the sets that one level changes, which listed marks meanwhile.
	roots  []uint32
	listed []uint64
}

// newMerger is given the most classes that there can be. What is never touched takes no memory.
func newMerger(elements, most int) *merger {
	return &merger{
		sets:   memory.Make[uint32](elements),
		roots:  memory.Make[uint32](elements),
		listed: memory.Make[uint64](elements/64 + 1),
		draft:  draft{parent: memory.Make[uint32](most)[:0], level: memory.Make[uint16](most)[:0], of: memory.Make[uint32](elements)},
	}
}

// mergeAll takes every level of the links, and uses them up.
func (m *merger) mergeAll(ctx context.Context, l forest.Links) error {
	defer memory.Release(l.Pairs)
	for k := len(l.Starts) - 2; k >= 2; k-- {
		pairs := l.Pairs[l.Starts[k]:l.Starts[k+1]]
		changes := pairs[:0] // these overwrite the links already read
		for batch := range slices.Chunk(pairs, cancelStride) {
			if err := ctx.Err(); err != nil {
				return err
			}
			changes = m.join(batch, changes)
		}
		m.endLevel(uint16(k), changes)
	}
	return nil
}

// unmoved marks a change in which a set only gains edges.
const unmoved = math.MaxUint32

// join unites the pairs' sets. It appends to changes each root that loses, with
// what it held, and each element that is paired with itself, with unmoved.
func (m *merger) join(pairs, changes []forest.Pair) []forest.Pair {
	s := m.sets
	for i, p := range pairs {
		if i+lookahead < len(pairs) {
			kernel.Prefetch(&s[pairs[i+lookahead].A], 0)
			kernel.Prefetch(&s[pairs[i+lookahead].B], 0)
		}
		if p.A == p.B {
			changes = append(changes, forest.Pair{A: p.A, B: unmoved})
		} else if a, b := s.find(p.A), s.find(p.B); a != b {
			// The lower number wins: it is nearer the hubs, and in the cache.
			winner, loser := min(a, b), max(a, b)
			changes = append(changes, forest.Pair{A: loser, B: s[loser]})
			s[loser] = winner + linked
		}
	}
	return changes
}

// endLevel makes the classes of level k.
func (m *merger) endLevel(k uint16, changes []forest.Pair) {
	s, roots := m.sets, m.roots[:0]
	for _, change := range changes {
		if root := s.find(change.A); m.listed[root/64]>>(root%64)&1 == 0 {
			m.listed[root/64] |= 1 << (root % 64)
			roots = append(roots, root)
		}
	}
	if m.byRoot {
		slices.Sort(roots)
	}
	for _, root := range roots {
		m.parent, m.level = append(m.parent, None), append(m.level, k)
		m.adopt(uint32(len(m.parent)), root, s[root])
		s[root], m.listed[root/64] = uint32(len(m.parent)), 0
	}
	for _, change := range changes {
		if change.B != unmoved {
			m.adopt(s[s.find(change.A)], change.A, change.B)
		}
	}
}

// release gives back all but the classes.
func (m *merger) release() {
	memory.Release(m.sets)
	memory.Release(m.roots)
	memory.Release(m.listed)
}

// adopt puts a former root into a class. Both class and held, what the root held, count from 1.
func (c *draft) adopt(class, root, held uint32) {
	if held == 0 {
		c.of[root] = class
	} else {
		c.parent[held-1] = class - 1
	}
}

// preorder returns the classes as a tree with only its shape and levels, and
// each class's number there.
func (c *draft) preorder() (t *Tree, number []uint32) {
	n := len(c.parent)
	t = &Tree{Parent: memory.Make[uint32](n), End: memory.Make[uint32](n), K: memory.Make[uint16](n)}
	descendants := memory.Make[uint32](n)
	for class, parent := range c.parent {
		if parent != None {
			descendants[parent] += descendants[class] + 1
		}
	}
	// Parents come first, and each child takes the end of what its parent has left.
	number, free := memory.Make[uint32](n), memory.Make[uint32](n)
	rootsFree := uint32(n)
	for class := n - 1; class >= 0; class-- {
		end, parent := &rootsFree, None
		if p := c.parent[class]; p != None {
			end, parent = &free[p], number[p]
		}
		at := *end - descendants[class] - 1
		t.Parent[at], t.End[at], t.K[at] = parent, *end, c.level[class]
		number[class], free[class], *end = at, *end, at
	}
	memory.Release(descendants)
	memory.Release(free)
	memory.Release(c.parent)
	memory.Release(c.level)
	return t, number
}
