package walk

// firstPeaks is the number of peaks whose highest truss sets the level at which
// all of them are then peeled.
const firstPeaks = 192

// findSummit finds the highest truss, of level k or more, among the peaks that
// are not in a class already known to be closed. It adds that truss to the
// region as a second end to grow from, and reports whether there was one.
func (s *search) findSummit(k int) bool {
	r := &s.heights
	r.reset(k)
	rest := s.addPeaks(s.peaks, firstPeaks)
	top, level := s.peeler.topFrom(&s.meter, s.summit, r.edges, r.size(), k)
	if len(top) > 0 {
		r.raise(level)
	}
	if before := r.size(); len(s.addPeaks(rest, maxPeeled)) < len(rest) && r.size() > before {
		top, level = s.peeler.topFrom(&s.meter, top, r.edges, r.size(), r.floor)
	}
	s.summit, s.summitLevel = top, level
	s.onSummit = zeroed(s.onSummit, maxPeeled)
	room := s.region.size() + (maxPeeled-s.region.size())/2
	for _, e := range top {
		for _, u := range [...]uint32{r.set.nodes[e.u], r.set.nodes[e.v]} {
			if s.region.size() < room {
				s.region.add(u)
			}
			if at := s.region.set.find(u); at >= 0 {
				s.onSummit[at] = true
			}
		}
	}
	s.region.link()
	return len(top) > 0
}

// addPeaks adds peaks to s.heights until it has the given size or their bounds
// fall below its floor, and returns the rest.
func (s *search) addPeaks(peaks []uint32, size int) []uint32 {
	r := &s.heights
	for ; len(peaks) > 0 && r.size() < size && s.err == nil; peaks = peaks[1:] {
		u := peaks[0]
		if at := s.region.set.find(u); (at < 0 || !s.passed[at]) && s.g.TightBound(u) >= r.floor {
			r.add(u)
		}
	}
	r.link()
	return peaks
}

// markSummit flags the sure classes that hold an edge of the summit. It reports
// whether the community is one of them, and whether another is still open.
func (s *search) markSummit() (reached, open bool) {
	for i, e := range s.sure.edges {
		if int(e.bound) >= s.summitLevel && s.onSummit[e.u] && s.onSummit[e.v] {
			flags := &s.sure.flags[s.sure.of[i]]
			*flags |= hasSummit
			reached = reached || *flags&isShared != 0
			open = open || *flags&(isShared|isOpen) == isOpen
		}
	}
	return reached, open
}

// passSummit leaves a summit that lies apart from the query, and its classes,
// out of later searches for one.
func (s *search) passSummit() {
	for u, on := range s.onSummit {
		s.passed[u] = s.passed[u] || on
	}
	for i, e := range s.sure.edges {
		if s.sure.has(i, hasSummit) && !s.byTriangles {
			s.passed[e.u], s.passed[e.v] = true, true
		}
	}
}
