package guided

import (
	"cmp"
	"slices"

	"github.com/cks-graph/cks/query/walk/internal/peel"
	"github.com/cks-graph/cks/query/walk/internal/source"
	"github.com/cks-graph/cks/query/walk/internal/work"
)

// A visit reads a prefix of a node's list and adds its best few new neighbours.
// Each later visit to the node reads and adds four times as much, so a hub costs
// little until there is a reason to come back to it.
const (
	firstPrefix = 256
	firstQuota  = 24
	maxVisits   = 5
)

// maxRegionEdges ends a region's growth, however few nodes it has.
const maxRegionEdges = 1 << 21

// region is the part of the graph that a search has seen: at most peel.MaxNodes
// nodes, and every edge among them whose bound is at least the floor. A truss of
// the region is part of the graph's truss of that level.
type region struct {
	*source.Reader
	set   work.NodeSet
	floor int
	state []nodeState
	// An edge's span is here the highest level at which it was found to be sure.
	edges []peel.Edge
	// pending holds the members' edges to earlier nodes that are not members yet.
	pending []pendingEdge
	offers  []offer
}

type nodeState struct {
	bound  uint16
	visits uint8
	// wholeFrom, if not 0, is a level from which up the region holds all the
	// node's edges. The node is then expanded at those levels.
	wholeFrom uint16
}

type pendingEdge struct {
	to          uint32
	from, bound uint16
}

// offer is a neighbour that a visit could add, and the bound of the edge to it.
type offer struct {
	node  uint32
	bound int32
}

func (r *region) reset(floor int) {
	r.set.Reset(r.G.Nodes())
	r.floor, r.state, r.edges, r.pending = floor, r.state[:0], r.edges[:0], r.pending[:0]
}

func (r *region) size() int { return len(r.set.Nodes) }

func (r *region) full() bool {
	return r.size() == peel.MaxNodes || len(r.edges)+len(r.pending) >= maxRegionEdges
}

// add makes u a member if there is room. Its edges appear at the next link.
func (r *region) add(u uint32) {
	if !r.full() && r.set.Find(u) < 0 {
		r.enter(u)
	}
}

// enter makes u, which is not one, a member. There must be fewer than peel.MaxNodes.
func (r *region) enter(u uint32) {
	from, bound := uint16(r.set.Add(u)), min(r.G.TightBound(u), peel.MaxNodes)
	r.state = append(r.state, nodeState{bound: uint16(bound)})
	nodes, supports := r.Earlier(u)
	for i, v := range nodes {
		if b := min(int(supports[i])+2, bound); b >= r.floor {
			r.pending = append(r.pending, pendingEdge{v, from, uint16(b)})
		}
	}
}

// link brings r.edges up to date with the members.
func (r *region) link() {
	r.Spend(2 * len(r.pending))
	kept := r.pending[:0]
	for _, p := range r.pending {
		to := r.set.Find(p.to)
		if to < 0 {
			kept = append(kept, p)
		} else if bound := min(p.bound, r.state[to].bound); int(bound) >= r.floor {
			r.edges = append(r.edges, peel.Edge{U: p.from, V: uint16(to), Bound: bound})
		}
	}
	r.pending = kept
}

// raise lifts the floor, and forgets the edges below it.
func (r *region) raise(floor int) {
	r.floor = floor
	r.edges = slices.DeleteFunc(r.edges, func(e peel.Edge) bool { return int(e.Bound) < floor })
	r.pending = slices.DeleteFunc(r.pending, func(p pendingEdge) bool { return int(p.bound) < floor })
}

// expanded marks, in dst's memory, the members that are expanded at level k.
func (r *region) expanded(dst []bool, k int) []bool {
	dst = dst[:0]
	for _, s := range r.state {
		dst = append(dst, s.wholeFrom > 0 && int(s.wholeFrom) <= k)
	}
	return dst
}

// sure returns, in dst's memory, the region's k-truss. Edges that an earlier
// call found in it are not tested again.
func (r *region) sure(p *peel.Peeler, dst []peel.Edge, k int) []peel.Edge {
	dst = p.Reduce(&r.Meter, r.toPeel(dst, k, nil), r.size(), k)
	rest := dst
	for i, e := range r.edges {
		if len(rest) > 0 && rest[0].U == e.U && rest[0].V == e.V {
			r.edges[i].Span, rest = max(e.Span, int16(k)), rest[1:]
		}
	}
	return dst
}

// possible returns, in dst's memory, the region's edges that may be in the
// graph's k-truss. An edge is tested only if one of its ends is expanded, since
// only then are all its triangles in view. One that fails has its bound lowered.
func (r *region) possible(p *peel.Peeler, dst []peel.Edge, k int, expanded []bool) []peel.Edge {
	dst = p.Reduce(&r.Meter, r.toPeel(dst, k, expanded), r.size(), k)
	rest := dst
	for i, e := range r.edges {
		if len(rest) > 0 && rest[0].U == e.U && rest[0].V == e.V {
			rest = rest[1:]
		} else {
			r.edges[i].Bound = min(e.Bound, uint16(k-1))
		}
	}
	return dst
}

// toPeel lists the edges of bound k or more. It trusts those known to be
// sure and, unless expanded is nil, those with no expanded end.
func (r *region) toPeel(dst []peel.Edge, k int, expanded []bool) []peel.Edge {
	dst = dst[:0]
	for _, e := range r.edges {
		if int(e.Bound) < k {
			continue
		}
		// An edge of bound 3 is in a triangle, and so in the 3-truss.
		if int(e.Span) >= k || k <= 3 || expanded != nil && !expanded[e.U] && !expanded[e.V] {
			e.Span = peel.Trusted
		} else {
			e.Span = 0
		}
		dst = append(dst, e)
	}
	r.Spend(work.PerEntry * len(r.edges))
	return dst
}

// visit adds some neighbours of member i along edges of bound k or more, those
// of the highest bounds first. It reports whether a visit was left to make.
func (r *region) visit(i uint16, k int) bool {
	u, state := r.set.Nodes[i], r.state[i]
	if state.visits == maxVisits || r.full() {
		return false
	}
	r.state[i].visits++
	prefix, quota := firstPrefix<<(2*state.visits), firstQuota<<(2*state.visits)
	nodes, supports := r.Prefix(u, prefix)
	r.offers = r.offers[:0]
	for at, v := range nodes {
		if bySupport := int(supports[at]) + 2; bySupport >= k && r.set.Find(v) < 0 {
			if bound := min(bySupport, r.G.TightBound(v)); bound >= k {
				r.offers = append(r.offers, offer{v, int32(bound)})
			}
		}
	}
	r.Spend(8 * work.PerEntry * len(r.offers))
	whole := r.G.Degree(u) <= prefix
	if len(r.offers) > quota {
		slices.SortFunc(r.offers, func(a, b offer) int {
			if a.bound != b.bound {
				return int(b.bound - a.bound)
			}
			return cmp.Compare(a.node, b.node)
		})
		r.offers, whole = r.offers[:quota], false
	}
	for _, o := range r.offers {
		r.add(o.node)
	}
	if whole && !r.full() {
		r.state[i].wholeFrom = uint16(k)
	}
	return true
}
