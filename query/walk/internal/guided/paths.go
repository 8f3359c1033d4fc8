package guided

import (
	"github.com/cks-graph/cks/query/walk/internal/link"
	"github.com/cks-graph/cks/query/walk/internal/peel"
)

// Two searches run from the query, which is their near end. s.reach follows every
// edge whose bound allows it, so it is quick, and can only prove that there is no
// path. s.paths tests the edges of a path, and so can prove that there is one.
//
// If the far end of either runs out, all that it saw is outside the community. If
// the near end does, all of the community is in what it saw.

// startPaths starts s.paths from the known part of the community.
func (s *search) startPaths() {
	s.resetPaths()
	s.candidates.edgesReached = false
	for _, e := range s.community {
		s.region.addSource(&s.paths, link.Near, e)
	}
	if s.queries == 1 {
		s.paths.AddNode(link.Near, s.region.set.Nodes[0])
	}
}

func (s *search) resetPaths() {
	kind := link.ByEdges
	if s.byTriangles {
		kind = link.ByTriangles
	} else if s.level <= 3 {
		kind = link.ByBounds // which are exact up to here
	}
	s.paths.Reset(&s.lists, kind, s.testEdge)
}

// addSource starts an end of a search for paths from an edge of the truss.
func (r *region) addSource(paths *link.Finder, end link.End, e peel.Edge) {
	paths.AddEdge(end, r.set.Nodes[e.U], r.set.Nodes[e.V])
}

// undecided says what becomes of a class for which the work runs out.
type undecided bool

const (
	keepUndecided undecided = false // stop there, so that it can be tried again
	dropUndecided undecided = true  // take it to be outside, which leaves the answer in doubt
)

// linkTop leaves in s.top.edges those classes of the top truss that have a path to
// the community. It spends about the given work on one class, and twice that on
// all. It returns GaveUp if any was undecided, and otherwise Met unless all are outside.
func (s *search) linkTop(work int64, rule undecided) link.Outcome {
	s.top.edges = s.top.edges[:0]
	outcome, stop := link.FarEnded, s.Spent+2*work
	for class := range s.top.classes.each() {
		switch end := s.linkClass(class, min(stop, s.Spent+work)); {
		case end == link.Met:
			s.top.edges = append(s.top.edges, class...)
		case end == link.GaveUp && rule == keepUndecided:
			return end
		case end == link.GaveUp:
			outcome, s.lists.Doubtful = end, true
			s.paths.ExcludeFar()
		}
	}
	if outcome != link.GaveUp && len(s.top.edges) > 0 {
		return link.Met
	}
	return outcome
}

// linkClass searches for a path to a class of the top truss, and narrows the
// candidates if there is none.
func (s *search) linkClass(class []peel.Edge, stop int64) link.Outcome {
	r := &s.top.region
	u, v := r.set.Nodes[class[0].U], r.set.Nodes[class[0].V]
	if s.lists.ExcludesNode(u, s.level) || s.lists.Excludes(u, v) {
		return link.FarEnded
	}
	s.paths.ClearFar()
	if end := s.withinReach(u, stop); end == link.NearEnded || end == link.FarEnded {
		return end
	}
	for _, e := range class {
		r.addSource(&s.paths, link.Far, e)
	}
	end := s.paths.Search(stop)
	switch end {
	case link.FarEnded:
		s.paths.ExcludeFar()
	case link.NearEnded:
		s.candidates.keepReached(&s.Reader, &s.paths, true)
		s.candidates.edgesReached = true
	}
	return end
}

// withinReach searches for a path to u that the bounds allow, and narrows the
// candidates if there is none.
func (s *search) withinReach(u uint32, stop int64) link.Outcome {
	s.reach.ClearFar()
	s.reach.AddNode(link.Far, u)
	end := s.reach.Search(stop)
	switch {
	case end == link.FarEnded:
		s.reach.ExcludeFar()
	case end == link.NearEnded && !s.candidates.whole:
		s.candidates.keepReached(&s.Reader, &s.reach, true)
	}
	return end
}
