package guided

import (
	"math"
	"slices"

	"github.com/cks-graph/cks/query/walk/internal/peel"
	"github.com/cks-graph/cks/query/walk/internal/rank"
	"github.com/cks-graph/cks/query/walk/internal/source"
	"github.com/cks-graph/cks/query/walk/internal/work"
)

// stages holds the numbers of peaks that the search for a summit takes in turn.
// Each stage's highest truss is the floor of the next, and the higher that is,
// the less there is to read and peel.
var stages = [...]int{160, 512, peel.MaxNodes}

// nearbyPrefix is how many of a peak's neighbours are tried for one in the community.
const nearbyPrefix = 32

// summit is the highest truss among some of the peaks: the second end that the
// search for a large community grows from.
type summit struct {
	region region      // of those peaks
	edges  []peel.Edge // of that region
	spare  []peel.Edge
	level  int // 0 if there is no summit
	// complete is set if the region holds all of the summit, and only classes that
	// lie apart can hold another edge of its level.
	complete bool
	holds    [peel.MaxNodes]bool // of each member of the search's region
	work     int64               // spent on finding summits

	// peaks holds those that are not known to lie apart from the query, once listed.
	peaks    []uint32
	listed   bool
	unlisted int // the highest bound that a node can have without being listed
	ranking  []rank.Scored
}

func (t *summit) reset() { t.level, t.work, t.listed = 0, 0, false }

// findSummit finds the highest truss, of level k or more, among the peaks. It adds
// that truss to the region, and reports whether there was one. If that takes too
// long it settles for the highest that it has found.
func (s *search) findSummit(k int) bool {
	t, before, limit := &s.summit, s.Spent, s.Limit
	t.region.reset(k)
	t.edges, t.level = t.edges[:0], 0
	s.Limit = min(limit, before+summitWork)
	for _, size := range stages {
		if s.Spend(0) {
			s.raiseSummit(size)
		}
	}
	t.complete = s.Spend(0) && !t.region.full() && t.unlisted < t.level
	s.Limit = limit
	s.joinSummit()
	t.work += s.Spent - before
	return len(t.edges) > 0
}

// raiseSummit takes in the given number of the most promising peaks.
func (s *search) raiseSummit(size int) {
	t, r := &s.summit, &s.summit.region
	seen := len(r.edges)
	for _, u := range s.promising(s.peaksFrom(r.floor), size) {
		if s.Err == nil {
			r.add(u)
		}
	}
	if r.link(); len(r.edges) == seen {
		return
	}
	top := s.peeler.TopFrom
	if t.level == 0 {
		top = s.peeler.TopAbove
	}
	var level int
	if t.spare, level = top(&s.Meter, t.spare, r.edges, r.size(), r.floor); level > 0 {
		t.edges, t.spare, t.level = t.spare, t.edges, level
		r.raise(level)
	}
}

// joinSummit adds the summit's nodes to the search's region, leaving some room.
func (s *search) joinSummit() {
	t, r := &s.summit, &s.summit.region
	clear(t.holds[:])
	room := s.region.size() + (peel.MaxNodes-s.region.size())*3/4
	for _, e := range t.edges {
		for _, u := range [...]uint32{r.set.Nodes[e.U], r.set.Nodes[e.V]} {
			if s.region.size() < room {
				s.region.add(u)
			}
			if at := s.region.set.Find(u); at >= 0 {
				t.holds[at] = true
			} else {
				t.complete = false
			}
		}
	}
	s.region.link()
}

// peaksFrom returns the remaining peaks of bound k or more.
func (s *search) peaksFrom(k int) []uint32 {
	t := &s.summit
	if !t.listed {
		s.listPeaks(s.G.AppendPeaks(t.peaks[:0]), s.G.Nodes())
	}
	count, _ := slices.BinarySearchFunc(t.peaks, k-1, func(u uint32, bound int) int { return bound - s.G.TightBound(u) })
	return t.peaks[:count]
}

// listPeaks takes the peaks of a set of nodes of the given size.
func (s *search) listPeaks(peaks []uint32, of int) {
	t := &s.summit
	t.peaks, t.listed, t.unlisted = peaks, true, 0
	if len(peaks) < of {
		t.unlisted = s.G.TightBound(peaks[len(peaks)-1])
	}
}

// dropPeaks leaves some peaks out of later searches for a summit.
func (s *search) dropPeaks(drop func(u uint32) bool) {
	s.summit.peaks = slices.DeleteFunc(s.peaksFrom(s.region.floor), drop)
}

// keepNearbyPeaks drops all peaks but those that are in the community, or may be
// tied to it at level k through one of their hubs.
func (s *search) keepNearbyPeaks(k int) {
	var member [peel.MaxNodes]bool
	for _, e := range s.community {
		member[e.U], member[e.V] = true, true
	}
	inCommunity := func(u uint32) bool {
		at := s.region.set.Find(u)
		return at >= 0 && member[at]
	}
	s.dropPeaks(func(u uint32) bool {
		nodes, supports := s.Prefix(u, nearbyPrefix)
		for i, v := range nodes {
			if int(supports[i])+2 >= k && inCommunity(v) {
				return false
			}
		}
		return !inCommunity(u)
	})
}

// promising returns the n of peaks that are likeliest to hold a high truss. A
// bound is nearly exact where it is near the degree, as in a clique, and is
// loosest at a hub, so a high degree counts against a peak.
func (s *search) promising(peaks []uint32, n int) []uint32 {
	if len(peaks) <= n {
		return peaks
	}
	ranking := s.summit.ranking[:0]
	for i, u := range peaks {
		bound := float64(s.G.TightBound(u))
		ranking = append(ranking, rank.Scored{Score: bound * bound / math.Sqrt(float64(s.G.Degree(u))), At: uint32(i)})
	}
	s.summit.ranking = ranking
	s.Spend(8 * work.PerEntry * len(ranking))
	rank.NthScore(ranking, n)
	chosen := make([]uint32, n)
	for i := range chosen {
		chosen[i] = ranking[i].At
	}
	slices.Sort(chosen)
	for i, at := range chosen {
		chosen[i] = peaks[at]
	}
	return chosen
}

// crossToSummit looks for a bridge from the community to a class of the summit
// that it lacks, and reports whether it learned anything. If there can be none,
// it gives up the summit and all the peaks that are out of reach.
func (s *search) crossToSummit(k int) bool {
	c, b := &s.sure, &s.bridge
	if s.byTriangles || b.spent() || c.closed || s.region.full() {
		return false
	}
	b.start(s.G.Nodes())
	for i, u := range s.region.set.Nodes {
		if flags := c.flags[c.parts.Root(uint32(i))]; flags&isShared != 0 {
			b.addSource(u, near)
		} else if flags&hasSummit != 0 {
			b.addSource(u, far)
		}
	}
	switch s.cross(k) {
	case gaveUp:
		return false
	case nearEnding:
		reach := slices.DeleteFunc(slices.Clone(b.seen.Nodes), func(u uint32) bool { return !b.isOn(u, near) })
		s.listPeaks(source.Peaks(s.G, reach), len(reach))
		s.summit.level = 0
	case farEnding:
		s.dropPeaks(func(u uint32) bool { return b.isOn(u, far) })
		s.summit.level = 0
	}
	return true
}

// markSummit flags the sure classes that hold an edge of the summit. It reports
// whether the community is one of them, and whether another is still open.
func (s *search) markSummit() (reached, open bool) {
	t := &s.summit
	if t.level == 0 {
		return false, false
	}
	for i, e := range s.sure.edges {
		if int(e.Bound) >= t.level && t.holds[e.U] && t.holds[e.V] {
			flags := &s.sure.flags[s.sure.of[i]]
			*flags |= hasSummit
			reached = reached || *flags&isShared != 0
			open = open || *flags&(isShared|isOpen) == isOpen
		}
	}
	return reached, open
}

// passSummit leaves the summit, which lies apart from the query, and its classes
// out of later searches for one. Classes of triangles may share their nodes with
// the community, so of those it leaves out only the summit.
func (s *search) passSummit() {
	t := &s.summit
	if t.level == 0 {
		return
	}
	passed := t.holds
	for i, e := range s.sure.edges {
		if s.sure.has(i, hasSummit) && !s.byTriangles {
			passed[e.U], passed[e.V] = true, true
		}
	}
	s.dropPeaks(func(u uint32) bool {
		at := s.region.set.Find(u)
		return at >= 0 && passed[at]
	})
}
