package guided

import (
	"github.com/cks-graph/cks/query/walk/internal/link"
	"github.com/cks-graph/cks/query/walk/internal/peel"
)

// ascend looks for the key-members of a community that is too large to explore.
// It works from the other end, and repeats two steps:
//
//  1. Find the top truss: the highest one among the candidates, which are the
//     nodes of the highest bounds (top.go).
//  2. Search for a path from the known part of the community to it (paths.go).
//
// A path ends the ascent, and s.top.edges then holds the key-members' edges. A
// proof that there is none takes that truss's nodes from the candidates, so the
// next round finds another. A truss below the highest that is already known to be
// in the community is of no use, so that level is the floor.
func (s *search) ascend() outcome {
	stop := s.Spent + ascentWork
	var floor int
	s.key, floor = s.peeler.Top(&s.Meter, append(s.key[:0], s.community...), s.region.size(), s.level)
	s.candidates.list(&s.Reader)
	s.reach.Reset(&s.lists, link.ByBounds, nil)
	s.reach.AddNode(link.Near, s.region.set.Nodes[0])
	s.startPaths()

	for widened := false; s.nextTop(floor); {
		// Most paths are found at once. The first time that one is not, the community
		// may be small after all, and to explore it costs less than a long search.
		if !widened {
			switch s.linkTop(quickWork, keepUndecided) {
			case link.Met:
				return s.outcomeOfLink()
			case link.GaveUp:
				if widened = true; s.widen(peel.MaxNodes, widenWork) {
					return closed
				}
				s.startPaths()
			}
		}
		end := s.linkTop(linkWork, dropUndecided)
		if len(s.top.edges) > 0 {
			return s.outcomeOfLink()
		}
		if end == link.GaveUp || s.Spent > stop {
			s.settleForReached(floor)
			break
		}
	}
	return linked
}

// outcomeOfLink says whether the top truss, which now has a path, is surely the
// community's highest: no node that could be in a higher one was passed over,
// and no truss was dropped without proof.
func (s *search) outcomeOfLink() outcome {
	if s.top.complete && s.candidates.unlisted < s.top.level && !s.lists.Doubtful && s.Spend(0) {
		return topKnown
	}
	return linked
}

// settleForReached is the last resort, when the work is spent. It takes the
// highest truss among the nodes that the search for paths has already come to.
func (s *search) settleForReached(floor int) {
	s.candidates.keepReached(&s.Reader, &s.paths, false)
	if s.findTop(floor); s.top.level > 0 {
		s.linkTop(quickWork, dropUndecided)
	}
}

// nextTop finds the top truss of the candidates that are left, and reports
// whether there is one at the floor or above.
func (s *search) nextTop(floor int) bool {
	s.dropUnreachable(floor)
	s.findTop(floor)
	// The index lists only so many nodes. If one that it leaves out could be in a
	// truss as high as this, the nodes that the query can reach join the candidates.
	if !s.candidates.reached && s.candidates.unlisted >= max(floor, s.top.level) {
		s.reach.ClearFar()
		if s.reach.Search(s.Spent+reachWork) == link.NearEnded {
			s.candidates.keepReached(&s.Reader, &s.reach, true)
			s.findTop(floor)
		} else {
			s.candidates.addReached(&s.Reader, &s.reach)
			s.improveTop()
		}
	}
	return s.top.level > 0 && s.Spend(0)
}

// dropUnreachable rules out the highest candidates until it comes to one to which
// the bounds allow a path. That costs far less than to find their trusses first.
func (s *search) dropUnreachable(floor int) {
	stop := s.Spent + reachWork
	for _, c := range s.candidates.from(floor) {
		if s.candidates.whole {
			return // all are within reach
		}
		if !s.lists.ExcludesNode(c.node, floor) && s.withinReach(c.node, stop) != link.FarEnded {
			return
		}
	}
}
