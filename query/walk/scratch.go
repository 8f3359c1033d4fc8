package walk

import (
	"context"
	"math"
	"slices"
)

// nodeSet numbers some of a graph's nodes from 0, in the order of their
// arrival. Its table is as long as the graph, but only the members' entries are
// ever written or cleared, so a reused set costs nothing by the graph's size.
type nodeSet struct {
	nodes []uint32
	place []uint32 // of each node of the graph: its number plus 1, or 0
}

// reset empties the set, and readies it for a graph of the given size.
func (s *nodeSet) reset(graphNodes int) {
	for _, u := range s.nodes {
		s.place[u] = 0
	}
	s.nodes = s.nodes[:0]
	if len(s.place) < graphNodes {
		s.place = make([]uint32, graphNodes)
	}
}

// find returns u's number, or -1 if u is not a member.
func (s *nodeSet) find(u uint32) int { return int(s.place[u]) - 1 }

// add makes u a member, if it is not one, and returns its number.
func (s *nodeSet) add(u uint32) int {
	if s.place[u] == 0 {
		s.nodes = append(s.nodes, u)
		s.place[u] = uint32(len(s.nodes))
	}
	return s.find(u)
}

// meter counts a query's work, in units of roughly a nanosecond, and watches
// its context. Work is counted and never timed, so that an answer does not
// depend on the machine or its load.
type meter struct {
	ctx       context.Context
	spent     int64
	limit     int64
	nextCheck int64
	err       error
}

// The work of the steps that dominate a query.
const (
	listWork  = 200     // opening a node's list
	entryWork = 4       // reading one neighbour, or visiting one edge
	checkWork = 1 << 16 // between two looks at the context
)

// spend counts work, and reports whether the query may go on.
func (m *meter) spend(work int) bool {
	m.spent += int64(work)
	if m.spent >= m.nextCheck {
		m.nextCheck = m.spent + checkWork
		m.err = m.ctx.Err()
	}
	return m.err == nil && m.spent <= m.limit
}

// reader reads lists into buffers of its own.
type reader struct {
	meter
	g               Graph
	nodes, supports []uint32
}

// read returns part of u's list: neighbours, and the supports of the edges to
// them. Both are valid until the next read.
func (r *reader) read(u, below uint32, limit int) (nodes, supports []uint32) {
	r.nodes, r.supports = r.g.AppendEdges(r.nodes[:0], r.supports[:0], u, below, limit)
	r.spend(listWork + entryWork*len(r.nodes))
	return r.nodes, r.supports[:len(r.nodes)]
}

// whole reads all of u's list.
func (r *reader) whole(u uint32) (nodes, supports []uint32) { return r.prefix(u, math.MaxInt) }

// prefix reads u's first limit neighbours.
func (r *reader) prefix(u uint32, limit int) (nodes, supports []uint32) {
	return r.read(u, math.MaxUint32, limit)
}

// earlier reads u's neighbours that are numbered below u.
func (r *reader) earlier(u uint32) (nodes, supports []uint32) { return r.read(u, u, math.MaxInt) }

// start readies the reader for a query that may do the given work.
func (r *reader) start(ctx context.Context, g Graph, limit int64) {
	r.g, r.meter = g, meter{ctx: ctx, limit: limit}
}

// stop lets go of the query's graph and context.
func (r *reader) stop() { r.g, r.ctx = nil, nil }

// zeroed returns n zeros, in s's memory if that is large enough.
func zeroed[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// partition is a union-find structure. The root of a part is its least member.
type partition []uint32

// singletons returns a partition of n members, each on its own, in p's memory.
func (p partition) singletons(n int) partition {
	p = zeroed(p, n)
	for i := range p {
		p[i] = uint32(i)
	}
	return p
}

func (p partition) root(i uint32) uint32 {
	for p[i] != i {
		p[i] = p[p[i]]
		i = p[i]
	}
	return i
}

func (p partition) join(i, j uint32) {
	if p[i] != p[j] {
		i, j = p.root(i), p.root(j)
		p[max(i, j)] = min(i, j)
	}
}
