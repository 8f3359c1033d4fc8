package guided

import (
	"github.com/cks-graph/cks/query/walk/internal/link"
	"github.com/cks-graph/cks/query/walk/internal/peel"
)

// ascend looks for the highest truss of a community that has not closed. It takes
// the summit of the peaks, and seeks a path to it. A summit that lies apart gives
// way to the next. Once a search from the query has seen all that it can reach, or
// has given up, the peaks are those that it has seen.
func (s *search) ascend() outcome {
	t, stop := &s.summit, s.Spent+ascentWork
	var floor int
	s.key, floor = s.peeler.Top(&s.Meter, append(s.key[:0], s.community...), s.region.size(), s.level)
	s.peaks.list(&s.Reader)
	s.reach.Reset(&s.lists, link.ByBounds, nil)
	s.reach.AddNode(link.Near, s.region.set.Nodes[0])
	s.startPaths()
	for widened := false; s.nextSummit(floor); {
		// Most paths are found at once. Where not, the community may be one that closes.
		if !widened {
			end := s.linkSummit(quickWork, false)
			if end == link.Met {
				return s.ascended()
			}
			if widened = end == link.GaveUp; widened {
				if s.widen(peel.MaxNodes, widenWork) {
					return closed
				}
				s.startPaths()
			}
		}
		end := s.linkSummit(linkWork, true)
		if len(t.edges) > 0 {
			return s.ascended()
		}
		if end == link.GaveUp || s.Spent > stop {
			s.peaks.keepReached(&s.Reader, &s.paths, false)
			if s.findSummit(floor); t.level > 0 {
				s.linkSummit(quickWork, true)
			}
			break
		}
	}
	return linked
}

// ascended is the outcome of an ascent that has linked a summit.
func (s *search) ascended() outcome {
	if t := &s.summit; t.complete && s.peaks.unlisted < t.level && !s.lists.Doubtful && s.Spend(0) {
		return summited
	}
	return linked
}

// startPaths starts the search for paths from the community.
func (s *search) startPaths() {
	s.resetPaths()
	s.peaks.edgesReached = false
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

// nextSummit finds the summit of the peaks that are left, and reports whether
// there is one at the floor or above.
func (s *search) nextSummit(floor int) bool {
	s.screen(floor)
	s.findSummit(floor)
	if !s.peaks.reached && s.peaks.unlisted >= max(floor, s.summit.level) {
		// The index's list does not go low enough to be sure of all of it.
		s.reach.ClearFar()
		if s.reach.Search(s.Spent+reachWork) == link.NearEnded {
			s.peaks.keepReached(&s.Reader, &s.reach, true)
			s.findSummit(floor)
		} else {
			s.peaks.addReached(&s.Reader, &s.reach)
			s.improveSummit()
		}
	}
	return s.summit.level > 0 && s.Spend(0)
}

// screen rules out the highest peaks until the bounds allow a path to one. That
// costs far less than to find their summits first.
func (s *search) screen(floor int) {
	stop := s.Spent + reachWork
	for _, peak := range s.peaks.from(floor) {
		if s.peaks.whole || !s.lists.ExcludesNode(peak.node, floor) && s.withinReach(peak.node, stop) != link.FarEnded {
			return
		}
	}
}

// withinReach searches for a path to u that the bounds allow, and narrows the
// peaks if there is none.
func (s *search) withinReach(u uint32, stop int64) link.Outcome {
	s.reach.ClearFar()
	s.reach.AddNode(link.Far, u)
	end := s.reach.Search(stop)
	switch {
	case end == link.FarEnded:
		s.reach.ExcludeFar()
	case end == link.NearEnded && !s.peaks.whole:
		s.peaks.keepReached(&s.Reader, &s.reach, true)
	}
	return end
}

// linkSummit cuts the summit down to its classes that have a path to the community,
// spending about the given work on one, or twice that on all. It returns GaveUp if it
// did on any, and otherwise Met unless all lie apart. If it is final it rules out
// those that it gives up on, and if not it stops there.
func (s *search) linkSummit(work int64, final bool) link.Outcome {
	t := &s.summit
	t.edges = t.edges[:0]
	outcome, stop := link.FarEnded, s.Spent+2*work
	for class := range t.classes.each() {
		switch end := s.linkClass(class, min(stop, s.Spent+work)); {
		case end == link.Met:
			t.edges = append(t.edges, class...)
		case end == link.GaveUp && !final:
			return end
		case end == link.GaveUp:
			outcome, s.lists.Doubtful = end, true
			s.paths.ExcludeFar()
		}
	}
	if outcome != link.GaveUp && len(t.edges) > 0 {
		return link.Met
	}
	return outcome
}

// linkClass searches for a path to a class of the summit, and narrows the peaks if
// there is none.
func (s *search) linkClass(class []peel.Edge, stop int64) link.Outcome {
	r := &s.summit.region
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
		s.peaks.keepReached(&s.Reader, &s.paths, true)
		s.peaks.edgesReached = true
	}
	return end
}

// addSource starts an end of a search for paths from an edge of the truss.
func (r *region) addSource(paths *link.Finder, end link.End, e peel.Edge) {
	paths.AddEdge(end, r.set.Nodes[e.U], r.set.Nodes[e.V])
}
