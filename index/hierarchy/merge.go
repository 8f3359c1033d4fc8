package hierarchy

import (
	"context"

	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/internal/kernel"
)

// classes is a tree in the order of its making, in which every class comes
// before its parent.
type classes struct {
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

// merge joins the elements by falling level, and makes a class of every set
// that a level changes. It uses up the links.
func merge(ctx context.Context, elements int, l links) (*classes, error) {
	s := sets(memory.Make[uint32](elements))
	defer memory.Release(s)
	defer memory.Release(l.pairs)
	// Each class takes a union, so these are long enough; what is never touched takes no memory.
	most := min(elements, len(l.pairs))
	c := &classes{parent: memory.Make[uint32](most)[:0], level: memory.Make[uint16](most)[:0], of: memory.Make[uint32](elements)}
	for k := len(l.starts) - 2; k >= 2; k-- {
		pairs := l.pairs[l.starts[k]:l.starts[k+1]]
		// The roots that lose, each with what it held, overwrite the links already read.
		losers := pairs[:0]
		for i, p := range pairs {
			if i%cancelStride == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if i+lookahead < len(pairs) {
				kernel.Prefetch(&s[pairs[i+lookahead].a], 0)
				kernel.Prefetch(&s[pairs[i+lookahead].b], 0)
			}
			// The lower number wins: it is nearer the hubs, and in the cache.
			if a, b := s.find(p.a), s.find(p.b); a != b {
				winner, loser := min(a, b), max(a, b)
				losers = append(losers, pair{loser, s[loser]})
				s[loser] = winner + linked
			}
		}
		older := uint32(len(c.parent))
		for _, loser := range losers {
			root := s.find(loser.a)
			if s[root] <= older {
				c.parent, c.level = append(c.parent, None), append(c.level, uint16(k))
				c.adopt(uint32(len(c.parent)), root, s[root])
				s[root] = uint32(len(c.parent))
			}
			c.adopt(s[root], loser.a, loser.b)
		}
	}
	return c, nil
}

// adopt puts a former root into a class. Both class and held, what the root held, count from 1.
func (c *classes) adopt(class, root, held uint32) {
	if held == 0 {
		c.of[root] = class
	} else {
		c.parent[held-1] = class - 1
	}
}

// preorder returns the classes as a tree with only its shape and levels, and
// each class's number there.
func (c *classes) preorder() (t *Tree, number []uint32) {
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
	return t, number
}
