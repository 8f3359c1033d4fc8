package guided

import (
	"slices"

	"github.com/cks-graph/cks/query/walk/internal/link"
	"github.com/cks-graph/cks/query/walk/internal/peel"
)

// maxApexes is the most triangles of an edge that its test starts from.
const maxApexes = peel.MaxNodes / 4

// edgeTest is a region around one edge, which shows whether that is in the truss.
// It is far smaller than one that held a whole path would be.
type edgeTest struct {
	region         region
	sure, possible []peel.Edge
	expanded       []bool
	apexes         []uint32
}

// holds reports whether edges, which are of the test's region, have one between u and v.
func (w *edgeTest) holds(edges []peel.Edge, u, v uint32) bool {
	if len(edges) == 0 {
		return false
	}
	r := &w.region
	later, earlier := r.set.Find(max(u, v)), r.set.Find(min(u, v))
	if later < 0 || earlier < 0 {
		return false
	}
	r.Spend(len(edges))
	return slices.ContainsFunc(edges, func(e peel.Edge) bool { return int(e.U) == later && int(e.V) == earlier })
}

// testEdge tells whether an edge is in the truss of the level in hand. It tells the
// lists what it learns of other edges too.
func (s *search) testEdge(u, v uint32, thorough bool) link.Verdict {
	w, r := &s.edgeTest, &s.edgeTest.region
	if w.holds(w.sure, u, v) {
		return link.In
	}
	if w.apexes = s.lists.AppendApexes(w.apexes[:0], u, v); len(w.apexes) < s.level-2 {
		return link.Out
	}
	stop := s.Spent + firstTestWork
	if thorough {
		stop = s.Spent + secondTestWork
	}
	verdict := w.settle(&s.peeler, u, v, s.level, stop)
	for _, e := range w.sure {
		s.lists.Confirm(r.set.Nodes[e.U], r.set.Nodes[e.V])
	}
	for _, e := range r.edges {
		// A peeling that was cut short has lowered bounds without cause.
		if int(e.Bound) < s.level && verdict == link.Out {
			s.lists.Refute(r.set.Nodes[e.U], r.set.Nodes[e.V])
		}
	}
	return verdict
}

// settle grows a region around an edge until that is sure or impossible at level k.
// It starts from the likeliest of the edge's triangles, which are enough in a clique.
func (w *edgeTest) settle(p *peel.Peeler, u, v uint32, k int, stop int64) link.Verdict {
	r := &w.region
	r.reset(k)
	r.add(u)
	r.add(v)
	apexes := w.apexes[:min(len(w.apexes), maxApexes)]
	for batch := min(3*k, len(apexes)); ; batch = len(apexes) {
		for _, apex := range apexes[:batch] {
			r.add(apex)
		}
		r.link()
		if w.sure = r.sure(p, w.sure, k); w.holds(w.sure, u, v) {
			return link.In
		}
		if apexes = apexes[batch:]; len(apexes) > 0 {
			continue
		}
		if r.Spent > stop {
			return link.Unknown
		}
		w.expanded = r.expanded(w.expanded, k)
		switch w.possible = r.possible(p, w.possible, k, w.expanded); {
		case !r.Spend(0):
			return link.Unknown
		case !w.holds(w.possible, u, v):
			return link.Out
		case !w.grow(p, k):
			return link.Unknown
		}
	}
}

// grow visits the members that the last peeling left, the earliest first, until
// the region has doubled. It reports whether there was one to visit.
func (w *edgeTest) grow(p *peel.Peeler, k int) (visited bool) {
	r := &w.region
	for i, size := 0, r.size(); i < size && r.size() < 2*size+leastGrowth; i++ {
		if !w.expanded[i] && p.Degree(uint16(i)) > 0 {
			visited = r.visit(uint16(i), k) || visited
		}
	}
	return visited
}
