package walk

import (
	"math"
	"slices"
)

// firstPeaks is the number of peaks whose highest truss sets the level at which
// all of them are then peeled. The higher that is, the less there is to read.
const firstPeaks = 192

// nearbyPrefix is how many of a peak's neighbours are tried for one in the community.
const nearbyPrefix = 32

// summit is the highest truss among some of the peaks: the second end that the
// search for a large community grows from.
type summit struct {
	region region // of those peaks
	edges  []edge // of that region
	level  int    // 0 if there is no summit
	// highest is set if only passed classes can hold another edge of this level.
	highest bool
	// Of each member of the search's region: whether the summit holds it, and
	// whether it is in a class that lies apart from the query.
	holds, passed [maxPeeled]bool
	work          int64 // spent on finding summits

	peaks    []uint32
	lastPeak uint32 // of the graph: no node that is not a peak has a higher bound
	ranking  []scored
}

func (t *summit) reset() {
	t.level, t.work = 0, 0
	clear(t.holds[:])
	clear(t.passed[:])
}

// findSummit finds the highest truss, of level k or more, among peaks. It adds
// that truss to the region, and reports whether there was one.
func (s *search) findSummit(k int, peaks []uint32) bool {
	t, r, before := &s.summit, &s.summit.region, s.spent
	r.reset(k)
	s.addPeaks(s.promising(peaks))
	if t.edges, t.level = s.peeler.topAbove(&s.meter, t.edges, r.edges, r.size(), k); t.level > 0 {
		r.raise(t.level)
	}
	if seen := len(r.edges); s.addPeaks(peaks) > seen {
		t.edges, t.level = s.peeler.topFrom(&s.meter, t.edges, r.edges, r.size(), r.floor)
	}
	t.highest = !s.byTriangles && !r.full() && s.g.TightBound(t.lastPeak) < t.level

	clear(t.holds[:])
	room := s.region.size() + (maxPeeled-s.region.size())*3/4
	for _, e := range t.edges {
		for _, u := range [...]uint32{r.set.nodes[e.u], r.set.nodes[e.v]} {
			if s.region.size() < room {
				s.region.add(u)
			}
			if at := s.region.set.find(u); at >= 0 {
				t.holds[at] = true
			}
		}
	}
	s.region.link()
	t.work += s.spent - before
	return len(t.edges) > 0
}

// peaksFrom returns the graph's peaks of bound k or more.
func (s *search) peaksFrom(k int) []uint32 {
	t := &s.summit
	t.peaks = s.g.AppendPeaks(t.peaks[:0])
	t.lastPeak = t.peaks[len(t.peaks)-1]
	count, _ := slices.BinarySearchFunc(t.peaks, k-1, func(u uint32, bound int) int { return bound - s.g.TightBound(u) })
	return t.peaks[:count]
}

// unpassedPeaks returns the peaks of bound k or more that are not known to lie
// apart from the query.
func (s *search) unpassedPeaks(k int) []uint32 {
	return slices.DeleteFunc(s.peaksFrom(k), func(u uint32) bool {
		at := s.region.set.find(u)
		return at >= 0 && s.summit.passed[at]
	})
}

// nearbyPeaks returns the peaks that are in the community, or may be tied to it
// at level k through one of their hubs.
func (s *search) nearbyPeaks(k int) []uint32 {
	var member [maxPeeled]bool
	for _, e := range s.community {
		member[e.u], member[e.v] = true, true
	}
	inCommunity := func(u uint32) bool {
		at := s.region.set.find(u)
		return at >= 0 && member[at]
	}
	return slices.DeleteFunc(s.peaksFrom(k), func(u uint32) bool {
		nodes, supports := s.prefix(u, nearbyPrefix)
		for i, v := range nodes {
			if int(supports[i])+2 >= k && inCommunity(v) {
				return false
			}
		}
		return !inCommunity(u)
	})
}

// promising returns those of peaks that are likeliest to hold a high truss. A
// bound is nearly exact where it is near the degree, as in a clique, and is
// loosest at a hub, so a high degree counts against a peak.
func (s *search) promising(peaks []uint32) []uint32 {
	if len(peaks) <= firstPeaks {
		return peaks
	}
	ranking := s.summit.ranking[:0]
	for i, u := range peaks {
		bound := float64(s.g.TightBound(u))
		ranking = append(ranking, scored{score: bound * bound / math.Sqrt(float64(s.g.Degree(u))), at: uint32(i)})
	}
	s.summit.ranking = ranking
	s.spend(8 * entryWork * len(ranking))
	nthScore(ranking, firstPeaks)
	chosen := make([]uint32, firstPeaks)
	for i := range chosen {
		chosen[i] = ranking[i].at
	}
	slices.Sort(chosen)
	for i, at := range chosen {
		chosen[i] = peaks[at]
	}
	return chosen
}

// addPeaks adds to the summit's region the peaks whose bounds reach its floor,
// and returns the number of its edges.
func (s *search) addPeaks(peaks []uint32) int {
	r := &s.summit.region
	for _, u := range peaks {
		if s.err != nil || s.g.TightBound(u) < r.floor {
			break
		}
		r.add(u)
	}
	r.link()
	return len(r.edges)
}

// connectSummit looks for a path from the query to the summit.
func (s *search) connectSummit(k int) {
	if t := &s.summit; len(t.edges) > 0 {
		s.connect(k, s.region.set.nodes[0], t.region.set.nodes[t.edges[0].v])
	}
}

// markSummit flags the sure classes that hold an edge of the summit. It reports
// whether the community is one of them, and whether another is still open.
func (s *search) markSummit() (reached, open bool) {
	t := &s.summit
	if t.level == 0 {
		return false, false
	}
	for i, e := range s.sure.edges {
		if int(e.bound) >= t.level && t.holds[e.u] && t.holds[e.v] {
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
	for u, held := range t.holds {
		t.passed[u] = t.passed[u] || held
	}
	for i, e := range s.sure.edges {
		if s.sure.has(i, hasSummit) && !s.byTriangles {
			t.passed[e.u], t.passed[e.v] = true, true
		}
	}
}
