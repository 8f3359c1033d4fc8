package guided

import "github.com/cks-graph/cks/query/walk/internal/peel"

// summitAfter is the size at which a region whose community still grows is taken
// for part of a large one, whose key-members may be far away.
const summitAfter = 128

// reserve is the part of a region that is kept for the nearby summit.
const reserve = peel.MaxNodes / 8

// outcome is how the exploration of a level ended.
type outcome int

const (
	unlinked outcome = iota // at the limits, with no class known to touch all query nodes
	apart                   // it is proven that no class does
	linked                  // some class does; it is not known how far it reaches
	nearby                  // that class holds the highest truss next to it
	summited                // it holds the highest truss that is not known to lie apart
	closed                  // the whole community is known
)

// begin readies the region for exploring level k.
func (s *search) begin(group []uint32, k int) {
	if len(group) > 1 || k < s.region.floor {
		s.plant(group, k)
	}
	for i := range s.region.state {
		s.region.state[i].visits = 0
	}
	s.summit.reset()
	s.bridge.reset()
}

// probe reports, by a result of linked or more, whether one class of level k
// touches the whole group.
func (s *search) probe(group []uint32, k int, work int64) outcome {
	s.begin(group, k)
	for stop := s.Spent + work; s.peel(k); {
		switch {
		case s.sure.shared:
			return linked
		case s.possible.closed:
			return apart
		case s.Spent > stop+s.bridge.work:
			return unlinked
		}
		switch s.crossWithinGroup(k) {
		case nearEnding, farEnding:
			return apart
		case gaveUp:
			if !s.grow(k) {
				return unlinked
			}
		}
	}
	return unlinked
}

// crossWithinGroup looks for a bridge from the first query node's sure class to
// that of a query node that it lacks.
func (s *search) crossWithinGroup(k int) crossing {
	c, b := &s.sure, &s.bridge
	if s.byTriangles || b.spent() || !c.holdsAll && k > 3 || s.region.full() {
		return gaveUp
	}
	other := uint32(0)
	for q := range uint32(s.queries) {
		if other == 0 {
			other = c.parts.Root(q)
		}
	}
	if other == 0 {
		return gaveUp
	}
	b.start(s.G.Nodes())
	for i, u := range s.region.set.Nodes {
		switch c.parts.Root(uint32(i)) {
		case 0:
			b.addSource(u, near)
		case other:
			b.addSource(u, far)
		}
	}
	return s.cross(k)
}

// explore grows the classes that a probe has found, and leaves in s.community the
// edges of those that it is sure touch every query node.
func (s *search) explore(k int) outcome {
	s.bridge.reset()
	stalled, morePeaks := int64(0), true
	for stop := s.Spent + communityWork; ; {
		s.community = s.sure.appendShared(s.community[:0])
		reached, open := s.markSummit()
		end := linked
		if reached {
			end = summited
		}
		before := s.Spent
		switch {
		case s.possible.closed:
			return closed
		case reached && !open:
			return summited
		case s.Spent > stop || stalled > stalledWork || s.region.size() >= peel.MaxNodes-reserve:
			return s.settle(k, end)
		case morePeaks && !open && !s.sure.closed && s.region.size() >= summitAfter:
			s.passSummit()
			morePeaks = s.findSummit(k) && s.summit.work < summitWork
			stop += s.Spent - before
		case open && s.crossToSummit(k):
			stop += s.Spent - before
		case !s.grow(k):
			return s.settle(k, end)
		}
		if !s.peel(k) {
			return end
		}
		if s.sure.closed {
			stalled += s.Spent - before
		}
	}
}

// settle ends an exploration that is at its limits. If the community still grows
// and has not met a summit, it tries for the highest truss among the peaks next
// to it, which it has a far better chance to meet.
func (s *search) settle(k int, end outcome) outcome {
	if s.summit.complete = false; end == summited || s.sure.closed {
		return end
	}
	if s.keepNearbyPeaks(k); !s.findSummit(k) {
		return end
	}
	s.bridge.reset()
	for stop := s.Spent + communityWork; s.peel(k); {
		s.community = s.sure.appendShared(s.community[:0])
		if reached, _ := s.markSummit(); reached {
			return nearby
		}
		if s.Spent > stop || s.summit.level == 0 || !s.crossToSummit(k) && !s.grow(k) {
			break
		}
	}
	return end
}
