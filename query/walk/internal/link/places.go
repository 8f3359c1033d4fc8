package link

import (
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/query/walk/internal/work"
)

// places is what a search moves over. They are numbered from 0.
type places interface {
	// count returns the number of places that are known so far.
	count() int
	// ofEdge returns a place in the class of an edge of the truss.
	ofEdge(u, v uint32) (p uint32, found bool)
	// find returns a place of an edge, if one is known.
	find(u, v uint32) (p uint32, found bool)
	// ofNode appends steps to all the places at u.
	ofNode(dst []step, u uint32) []step
	// at returns the step to p that relies on nothing but p.
	at(p uint32) step
	// twin returns the place's other number, or p if it has none.
	twin(p uint32) uint32
	// next appends the steps that lead on from p. It may leave out those that do
	// not improve on the marks of s.
	next(dst []step, p uint32, s *side) []step
	// edges appends those that a step between two places relies on. If the two are
	// the same, it appends those that the place itself relies on.
	edges(dst []graph.Edge, from, to uint32) []graph.Edge
	// node returns a node of the place. A place and its twin give all its nodes.
	node(p uint32) uint32
	exclude(p uint32)
}

// nodePlaces is the places under edge connectivity: nodes, joined by edges.
type nodePlaces struct{ *Lists }

func (l nodePlaces) count() int                         { return len(l.nodes) }
func (l nodePlaces) ofEdge(u, _ uint32) (uint32, bool)  { return l.number(u), true }
func (l nodePlaces) ofNode(dst []step, u uint32) []step { return append(dst, l.at(l.number(u))) }
func (l nodePlaces) at(p uint32) step                   { return step{p, rank(l.node(p), l.node(p)), certain} }
func (l nodePlaces) twin(p uint32) uint32               { return p }
func (l nodePlaces) node(p uint32) uint32               { return l.seen.Nodes[p] }
func (l nodePlaces) exclude(p uint32)                   { l.nodes[p].excluded = true }

func (l nodePlaces) find(u, _ uint32) (uint32, bool) {
	at := l.seen.Find(u)
	return uint32(at), at >= 0
}

func (l nodePlaces) next(dst []step, p uint32, _ *side) []step {
	list := l.list(l.node(p))
	for entry := list.Start; entry < list.End; entry++ {
		v := l.neighbors[entry]
		if to := l.seen.Find(v); l.grades[entry] >= hard && !l.nodes[to].excluded {
			dst = append(dst, step{uint32(to), rank(v, v), l.grades[entry]})
		}
	}
	return dst
}

func (l nodePlaces) edges(dst []graph.Edge, from, to uint32) []graph.Edge {
	if from == to {
		return dst
	}
	return append(dst, graph.Edge{U: l.node(from), V: l.node(to)})
}

// boundPlaces is nodePlaces for a search that takes the bounds on trust. It grades
// no edge and keeps no list, which makes it several times as quick.
type boundPlaces struct{ nodePlaces }

func (l boundPlaces) next(dst []step, p uint32, s *side) []step {
	if int(l.nodes[p].bound) < l.k {
		return dst
	}
	neighbors, supports := l.read(l.node(p))
	for i, v := range neighbors {
		if to := l.seen.Find(v); uint(to) < uint(len(s.marks)) && s.marks[to].grade != untouched || int(supports[i])+2 < l.k {
			continue
		}
		if to := l.number(v); int(l.nodes[to].bound) >= l.k && !l.nodes[to].excluded {
			dst = append(dst, step{to, rank(v, v), certain})
		}
	}
	return dst
}

// edgePlaces is the places under triangle connectivity: edges, joined by
// triangles. An edge has an entry in the list of each end, and these are its two
// numbers.
type edgePlaces struct{ *Lists }

func (l edgePlaces) count() int           { return len(l.neighbors) }
func (l edgePlaces) at(p uint32) step     { return step{p, rank(l.ends(p)), l.grades[p]} }
func (l edgePlaces) node(p uint32) uint32 { return l.neighbors[p] }
func (l edgePlaces) exclude(p uint32)     { l.grades[p] = excluded }

func (l edgePlaces) ofEdge(u, v uint32) (uint32, bool) {
	entry, found := l.entry(max(u, v), min(u, v))
	if found && l.grades[entry] != excluded {
		l.grades[entry] = certain
	}
	return entry, found
}

func (l edgePlaces) ofNode(dst []step, u uint32) []step {
	list := l.list(u)
	for entry := list.Start; entry < list.End; entry++ {
		if l.grades[entry] >= hard {
			dst = append(dst, step{entry, rank(u, l.neighbors[entry]), l.grades[entry]})
		}
	}
	return dst
}

func (l edgePlaces) twin(p uint32) uint32 {
	u, v := l.ends(p)
	if entry, found := l.entry(v, u); found {
		return entry
	}
	return p
}

func (l edgePlaces) next(dst []step, p uint32, _ *side) []step {
	if l.grades[p] < hard {
		return dst
	}
	u, v := l.ends(p)
	ofU, ofV := l.common(u, v)
	for i, a := range ofU {
		b, w := ofV[i], l.neighbors[a]
		if g := min(l.grades[a], l.grades[b]); g >= hard {
			dst = append(dst, step{a, rank(u, w), g}, step{b, rank(v, w), g})
		}
	}
	l.Spent += int64(work.PerEntry * len(ofU))
	return dst
}

func (l edgePlaces) edges(dst []graph.Edge, from, to uint32) []graph.Edge {
	a, b := l.ends(from)
	c, d := l.ends(to)
	if dst = append(dst, graph.Edge{U: c, V: d}); from == to {
		return dst
	}
	// The triangle's third edge joins the ends that the two do not share.
	if a == c || a == d {
		a, b = b, a
	}
	return append(dst, graph.Edge{U: a, V: b ^ c ^ d})
}
