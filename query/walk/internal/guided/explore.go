package guided

import (
	"slices"

	"github.com/cks-graph/cks/query/walk/internal/link"
	"github.com/cks-graph/cks/query/walk/internal/peel"
)

// largeAfter is the size at which a region whose community still grows is taken
// for part of a large one, whose key-members may be far away.
const largeAfter = 128

// groupLinkShare is the work of a probe's search for paths, as a multiple of that
// on its region. A group's nodes may be anywhere, and the search reaches further.
const groupLinkShare = 5

// outcome is how the exploration of a level ended.
type outcome int

const (
	unlinked outcome = iota // at the limits, with no class known to touch all query nodes
	apart                   // it is proven that no class does
	linked                  // some class does; it is not known how far it reaches
	topKnown                // its highest truss is known
	closed                  // the whole community is known
)

// begin readies the search for level k.
func (s *search) begin(group []uint32, k int) {
	if len(group) > 1 || k < s.region.floor {
		s.plant(group, k)
	}
	for i := range s.region.state {
		s.region.state[i].visits = 0
	}
	s.level, s.edgeTest.sure = k, s.edgeTest.sure[:0]
	s.lists.Reset(&s.Reader, k)
}

// probe reports, by a result of linked or more, whether one class of level k
// touches the whole group.
func (s *search) probe(group []uint32, k int, work int64) outcome {
	s.begin(group, k)
	searched := false
	for stop := s.Spent + work; s.peel(k); {
		switch {
		case s.sure.shared:
			return linked
		case s.possible.closed:
			return apart
		case !searched && len(group) > 1 && (s.sure.holdsAll || k <= 3 && s.sure.held[0]):
			before := s.Spent
			if end := s.linkGroup(group, before+groupLinkShare*work); end != unlinked {
				return end
			}
			searched, stop = true, stop+s.Spent-before
		}
		if s.Spent > stop || !s.grow(k) {
			break
		}
	}
	return unlinked
}

// linkGroup looks for paths from a sure class of the group's first node to all
// the others. If it finds them, it makes an edge of that class the anchor.
func (s *search) linkGroup(group []uint32, stop int64) outcome {
	var tried []uint32
	for i, e := range s.sure.edges {
		class := s.sure.of[i]
		if e.U != 0 && e.V != 0 || slices.Contains(tried, class) || s.Spent > stop {
			continue
		}
		tried = append(tried, class)
		s.resetPaths()
		for j, e := range s.sure.edges {
			if s.sure.of[j] == class {
				s.region.addSource(&s.paths, link.Near, e)
			}
		}
		end := link.Met
		for rest := group[1:]; len(rest) > 0 && end == link.Met; rest = rest[1:] {
			s.paths.ClearFar()
			s.paths.AddNode(link.Far, rest[0])
			end = s.paths.Search(stop)
		}
		switch {
		case end == link.Met:
			s.anchor = e
			s.sure.share(e)
			return linked
		case end != link.GaveUp && !s.lists.Doubtful && !s.byTriangles:
			return apart // a node is in one class at most
		}
	}
	return unlinked
}

// explore finds the highest truss of the community that a probe has found. It
// leaves in s.community the edges that it is sure of, and in s.top any truss
// that it has linked to them.
func (s *search) explore() outcome {
	s.top.edges = s.top.edges[:0]
	if s.widen(largeAfter, stalledWork) {
		return closed
	}
	end := s.ascend()
	// Closing it would lift any doubt, or at least prove its size.
	if end == linked && s.widen(peel.MaxNodes, communityWork) || end == topKnown && s.candidates.few() && s.widen(peel.MaxNodes, widenWork) {
		return closed
	}
	return end
}

// widen grows the region until the community closes, which it reports, or is
// seen to go on beyond a region of the given size, or takes too long.
func (s *search) widen(size int, work int64) (isClosed bool) {
	for stop, stalled := s.Spent+work, int64(0); ; {
		s.community = s.sure.appendShared(s.community[:0])
		before := s.Spent
		if s.possible.closed {
			return true
		}
		if before > stop || stalled > stalledWork || s.region.size() >= size && !s.sure.closed || !s.grow(s.level) || !s.peel(s.level) {
			return false
		}
		if s.sure.closed {
			stalled += s.Spent - before
		}
	}
}
