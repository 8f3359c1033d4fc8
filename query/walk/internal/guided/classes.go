package guided

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/cks-graph/cks/query/walk/internal/peel"
	"github.com/cks-graph/cks/query/walk/internal/work"
)

// classes divides the edges of a truss of a region into its classes.
type classes struct {
	edges []peel.Edge
	// of holds the class of each edge. Classes are numbered below len(flags).
	of    []uint32
	flags []classFlags
	// closed is set if some query node is expanded and all its classes are
	// closed, so that the shared classes are all that there can be.
	closed bool
	// shared is set if some class touches every query node.
	shared bool
	// holdsAll is set if every query node is in some class, and held says which are.
	holdsAll bool
	held     [maxGroup]bool

	parts   work.Partition
	touches []uint64 // class<<16 | query node
	starts  []int32
	ends    []edgeEnd
}

type classFlags uint8

const (
	// isOpen marks a class that may go on beyond the region.
	isOpen classFlags = 1 << iota
	// hasQuery marks a class that touches a query node.
	hasQuery
	// isShared marks a class that touches them all.
	isShared
)

// edgeEnd is an edge in a node's list.
type edgeEnd struct {
	edge uint32
	to   uint16
}

// splitByEdges finds the connected components of c.edges, whose nodes are below n.
func (c *classes) splitByEdges(n int) {
	c.parts = c.parts.Singletons(n)
	for _, e := range c.edges {
		c.parts.Join(uint32(e.U), uint32(e.V))
	}
	c.of = c.of[:0]
	for _, e := range c.edges {
		c.of = append(c.of, c.parts.Root(uint32(e.U)))
	}
	c.flags = work.Zeroed(c.flags, n)
}

// splitByTriangles finds the sets of c.edges that triangles link. p's matrix
// must hold just these edges. Two edges at a node are linked if their far ends
// are connected among that node's neighbours, which a search over rows finds
// without listing a triangle.
func (c *classes) splitByTriangles(m *work.Meter, p *peel.Peeler, n int) {
	c.listEnds(p, n)
	c.parts = c.parts.Singletons(len(c.edges))
	var edgeTo [peel.MaxNodes]uint32
	var unseen [peel.MaxNodes / 64]uint64
	stack := make([]uint16, 0, peel.MaxNodes)
	for u := range uint16(n) {
		ends := c.ends[c.starts[u]:c.starts[u+1]]
		if len(ends) == 0 {
			continue
		}
		for _, end := range ends {
			edgeTo[end.to] = end.edge
		}
		copy(unseen[:], p.Bits(p.Row(u)))
		left := len(ends)
		for _, first := range ends {
			if unseen[first.to/64]&(1<<(first.to%64)) == 0 {
				continue
			}
			unseen[first.to/64] &^= 1 << (first.to % 64)
			left--
			for stack = append(stack[:0], first.to); len(stack) > 0 && left > 0; {
				row := p.Bits(stack[len(stack)-1])
				stack = stack[:len(stack)-1]
				for i, word := range row {
					for found := word & unseen[i]; found != 0; found &= found - 1 {
						to := uint16(i*64 + bits.TrailingZeros64(found))
						c.parts.Join(first.edge, edgeTo[to])
						stack = append(stack, to)
						left--
					}
					unseen[i] &^= word
				}
			}
		}
		m.Spend(len(ends) * (2*work.PerEntry + len(p.Bits(0))/2))
	}
	c.of = c.of[:0]
	for i := range c.edges {
		c.of = append(c.of, c.parts.Root(uint32(i)))
	}
	c.flags = work.Zeroed(c.flags, len(c.edges))
}

// listEnds lists each node's edges, with their far ends as rows of p's matrix.
func (c *classes) listEnds(p *peel.Peeler, n int) {
	c.starts = work.Zeroed(c.starts, n+2)
	for u := range n {
		c.starts[u+2] = c.starts[u+1] + int32(p.Degree(uint16(u)))
	}
	c.ends = work.Zeroed(c.ends, 2*len(c.edges))
	for i, e := range c.edges {
		c.ends[c.starts[e.U+1]] = edgeEnd{uint32(i), p.Row(e.V)}
		c.starts[e.U+1]++
		c.ends[c.starts[e.V+1]] = edgeEnd{uint32(i), p.Row(e.U)}
		c.starts[e.V+1]++
	}
}

// leadsOut reports whether e's class may go on beyond the region at e. Through
// triangles it cannot if either end is expanded; through edges, only if both are.
func leadsOut(e peel.Edge, expanded []bool, byTriangles bool) bool {
	if byTriangles {
		return !expanded[e.U] && !expanded[e.V]
	}
	return !expanded[e.U] || !expanded[e.V]
}

// relate sets the flags of the classes, and c.closed and c.shared. The query
// nodes are the region's first.
func (c *classes) relate(queries int, expanded []bool, byTriangles bool) {
	c.touches = c.touches[:0]
	for i, e := range c.edges {
		if leadsOut(e, expanded, byTriangles) {
			c.flags[c.of[i]] |= isOpen
		}
		if int(e.U) < queries {
			c.touches = append(c.touches, uint64(c.of[i])<<16|uint64(e.U))
		}
		if int(e.V) < queries {
			c.touches = append(c.touches, uint64(c.of[i])<<16|uint64(e.V))
		}
	}
	slices.Sort(c.touches)
	c.touches = slices.Compact(c.touches)
	var closed [maxGroup]bool
	copy(closed[:], expanded[:queries])
	c.shared = false
	clear(c.held[:queries])
	for i, touch := range c.touches {
		class := touch >> 16
		c.flags[class] |= hasQuery
		c.held[uint16(touch)] = true
		if c.flags[class]&isOpen != 0 {
			closed[uint16(touch)] = false
		}
		if i+1 >= queries && c.touches[i+1-queries]>>16 == class {
			c.flags[class] |= isShared
			c.shared = true
		}
	}
	c.closed, c.holdsAll = slices.Contains(closed[:queries], true), !slices.Contains(c.held[:queries], false)
}

// share marks the classes of some edges as touching every query node.
func (c *classes) share(edges ...peel.Edge) {
	given := make(map[[2]uint16]bool, len(edges))
	for _, e := range edges {
		given[[2]uint16{e.U, e.V}] = true
	}
	for i, e := range c.edges {
		if !c.has(i, isShared) && given[[2]uint16{e.U, e.V}] {
			c.flags[c.of[i]] |= isShared
			c.shared = true
		}
	}
}

// has reports whether the class of edge i has all the given flags.
func (c *classes) has(i int, flags classFlags) bool { return c.flags[c.of[i]]&flags == flags }

// each yields the edges of each class, which are valid until the next.
func (c *classes) each() iter.Seq[[]peel.Edge] {
	return func(yield func([]peel.Edge) bool) {
		keys := make([]uint64, len(c.edges))
		for i, class := range c.of {
			keys[i] = uint64(class)<<32 | uint64(i)
		}
		slices.Sort(keys)
		var class []peel.Edge
		for i, key := range keys {
			if class = append(class, c.edges[uint32(key)]); i+1 < len(keys) && keys[i+1]>>32 == key>>32 {
				continue
			}
			if !yield(class) {
				return
			}
			class = class[:0]
		}
	}
}

// appendShared appends the edges of the shared classes.
func (c *classes) appendShared(dst []peel.Edge) []peel.Edge {
	for i, e := range c.edges {
		if c.has(i, isShared) {
			dst = append(dst, e)
		}
	}
	return dst
}
