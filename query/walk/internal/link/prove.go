package link

import (
	"slices"

	"github.com/cks-graph/cks/index/graph"
)

// Verdict says whether an edge is in the truss.
type Verdict int

// The verdicts.
const (
	Unknown Verdict = iota
	In
	Out
)

// Test tells whether an edge is in the truss. Unless it is asked to be thorough it
// gives up soon, as there is often an easier way round.
type Test func(u, v uint32, thorough bool) Verdict

// prove tests the steps from an end's source to a place, in that order, and
// reports whether all passed. It withdraws the first that fails, and all that
// was built on it.
func (f *Finder) prove(end End, p uint32) bool {
	s := &f.sides[end]
	for f.path = f.path[:0]; !s.marks[p].proven; p = s.marks[p].from {
		if f.path = append(f.path, p); s.marks[p].from == p {
			break
		}
	}
	for _, p := range slices.Backward(f.path) {
		switch m := s.marks[p]; {
		case f.spent():
			return false
		case f.testStep(p, m):
			s.marks[p].proven = true
		case m.done:
			f.lists.Spend(len(s.touched) + perOffer*len(s.sources))
			s.restart()
			return false
		default:
			f.reroute(end, p)
			return false
		}
	}
	return true
}

// testStep reports whether all the edges that the step to p relies on are in the
// truss. It leaves one that has since turned out hard until its turn has come.
func (f *Finder) testStep(p uint32, m mark) bool {
	f.edges = f.places.edges(f.edges[:0], m.from, p)
	for _, e := range f.edges {
		if g := f.lists.gradeOf(e.U, e.V); g <= hard && g < m.grade {
			return false
		}
	}
	return !slices.ContainsFunc(f.edges, func(e graph.Edge) bool { return !f.testEdge(e.U, e.V) })
}

// testEdge reports whether an edge is shown to be in the truss, and grades it anew.
func (f *Finder) testEdge(u, v uint32) bool {
	l := f.lists
	g := l.gradeOf(u, v)
	if g == certain || g < hard {
		return g == certain
	}
	switch verdict := f.test(u, v, g == hard); {
	case verdict == In:
		l.Confirm(u, v)
		return true
	case verdict == Unknown && g > hard:
		l.setGrade(u, v, hard)
	default:
		l.Doubtful = l.Doubtful || verdict == Unknown
		l.Refute(u, v)
	}
	f.wary = max(f.wary, g)
	return false
}

// reroute withdraws the step to a place, and offers the others that it had shut out.
func (f *Finder) reroute(end End, p uint32) {
	s, own := &f.sides[end], f.places.at(p)
	if len(s.queue) > 0 && s.best() == p {
		s.dropBest()
	}
	wasSource := s.marks[p].from == p
	s.marks[p].grade = refused
	if own.grade < hard {
		return
	}
	f.steps = f.places.next(f.steps[:0], p, s)
	if f.cover(); wasSource {
		f.offer(end, own, p)
	}
	for _, back := range f.steps {
		if s.marks[back.to].done {
			f.offer(end, step{p, own.rank, min(back.grade, own.grade)}, back.to)
		}
	}
}
