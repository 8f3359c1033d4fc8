package exact

import (
	"context"
	"slices"
)

// TriangleEdges tells which edges are in a community under triangle connectivity.
// Trussness does not settle it, as other classes of the same level may touch
// its members, and even join two of them.
//
// Most edges have an end that only the community touches, or that it does not
// touch. For the rest, the edge's class is traversed until such a node turns up.
type TriangleEdges struct {
	community *Community
	query     []uint32
	sides     map[uint32]side
	cut       *cut // nil until needed; a fan's mark is its side
	class     []uint32
}

// side says where the edges of trussness k or more lie, of a node or of a fan.
type side = uint32

const (
	inside side = 1 + iota
	outside
	unsettled
)

// NewTriangleEdges returns the edges of the community of the distinct query
// nodes. Call Release when done.
func NewTriangleEdges(c *Community, query []uint32) *TriangleEdges {
	return &TriangleEdges{community: c, query: slices.Sorted(slices.Values(query)), sides: map[uint32]side{}}
}

// Release gives the scratch memory back.
func (e *TriangleEdges) Release() {
	if e.cut != nil {
		e.cut.release()
	}
}

// Has reports whether the community has the edge uv, whose trussness must be at
// least K. Once ctx is cancelled its answers mean nothing.
func (e *TriangleEdges) Has(ctx context.Context, u, v uint32) bool {
	u, v = max(u, v), min(u, v) // u has the shorter list
	if s := e.sideOf(u); s != unsettled {
		return s == inside
	}
	if s := e.sideOf(v); s != unsettled {
		return s == inside
	}
	if e.cut == nil {
		e.cut = newCut(e.community.graph, e.community.K)
	}
	f := e.cut.fanTo(e.cut.at(u), v)
	if f != none && e.cut.fans[f].mark == 0 {
		s := e.traverse(ctx, f)
		for _, g := range e.class {
			e.cut.fans[g].mark = s
		}
	}
	return f != none && e.cut.fans[f].mark == inside
}

// sideOf tells the side of a node from those of its homes of level K or more.
func (e *TriangleEdges) sideOf(u uint32) side {
	s, ok := e.sides[u]
	if ok {
		return s
	}
	c := e.community
	s = outside
	if c.Touches(u) {
		s = inside
		for i, end := c.tree.Homes(u); i < end && s == inside; i++ {
			if home := c.tree.Home(i); c.tree.K(home) >= c.K && !c.holds(home) {
				s = unsettled
			}
		}
	}
	e.sides[u] = s
	return s
}

// traverse returns the side of a fan's class, and leaves the fans that it
// reached in e.class. If nothing settles it early, the whole class has been
// seen, and it is inside if it touches every query node.
func (e *TriangleEdges) traverse(ctx context.Context, first uint32) side {
	c := e.cut
	c.setMark(first, unsettled)
	e.class = append(e.class[:0], first)
	touched := map[uint32]bool{}
	for i := 0; i < len(e.class) && ctx.Err() == nil; i++ {
		f := c.fans[e.class[i]]
		x := c.loaded[f.owner].node
		if _, isQuery := slices.BinarySearch(e.query, x); isQuery {
			touched[x] = true
		}
		for j := f.first; j != none; j = c.edges[j].next {
			if s := e.sideOf(c.edges[j].far); s != unsettled {
				return s
			}
		}
		for j := f.first; j != none; j = c.edges[j].next {
			switch g := c.fanTo(c.at(c.edges[j].far), x); {
			case g == none || c.fans[g].mark == unsettled:
			case c.fans[g].mark == 0:
				c.setMark(g, unsettled)
				e.class = append(e.class, g)
			default:
				return c.fans[g].mark
			}
		}
	}
	if len(touched) == len(e.query) {
		return inside
	}
	return outside
}
