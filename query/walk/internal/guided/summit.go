package guided

import (
	"slices"

	"github.com/cks-graph/cks/query/walk/internal/peel"
)

// stage is a number of peaks that the search for a summit takes in: the most
// promising, or those of the highest bounds.
type stage struct {
	size      int
	promising bool
}

// Each stage's highest truss is the floor of the next, and the higher that is, the
// less there is to read and peel. The third is for hubs with a crowd of small nodes,
// which all look promising but hold no truss without them.
var stages = [...]stage{{160, true}, {512, true}, {1024, false}, {peel.MaxNodes, true}}

// summit is the highest truss among the peaks.
type summit struct {
	region   region      // of those peaks
	edges    []peel.Edge // of that region; once it is found, only those linked to the community
	level    int         // 0 if there is no summit
	complete bool        // set if it took in every peak that could be in it
	spare    []peel.Edge
	classes  classes // of the edges, as they were found
}

// findSummit finds the summit, unless that is below the floor. If it takes too
// long it settles for the highest truss that it has found.
func (s *search) findSummit(floor int) {
	t := &s.summit
	t.region.reset(floor)
	t.classes.edges, t.level = t.classes.edges[:0], 0
	s.improveSummit()
}

// improveSummit goes on from the summit that was found, with peaks that it lacked.
func (s *search) improveSummit() {
	t, limit := &s.summit, s.Limit
	s.peaks.drop(func(u uint32) bool { return s.lists.ExcludesNode(u, s.level) })
	t.edges = append(t.edges[:0], t.classes.edges...)
	s.Limit = min(limit, s.Spent+summitWork)
	for _, stage := range stages {
		if s.Spend(0) {
			s.raiseSummit(stage)
		}
	}
	t.complete = s.Spend(0) && !t.region.full()
	s.Limit = limit
	t.classes.edges = s.peeler.Truss(&s.Meter, t.classes.edges, t.edges, t.region.size(), t.level)
	s.split(&t.classes, t.region.size())
	t.edges = t.edges[:0]
}

// raiseSummit takes in the peaks of a stage.
func (s *search) raiseSummit(stage stage) {
	t, r := &s.summit, &s.summit.region
	seen := len(r.edges)
	peaks := s.peaks.from(r.floor)
	if stage.promising {
		peaks = s.peaks.promising(&s.Reader, r.floor, stage.size)
	}
	for _, peak := range peaks[:min(len(peaks), stage.size)] {
		if s.Err == nil {
			r.add(peak.node)
		}
	}
	if r.link(); s.byTriangles {
		// Classes of triangles share nodes, so ruling one out may leave all its peaks.
		r.edges = r.edges[:seen+len(slices.DeleteFunc(r.edges[seen:], s.ruledOut))]
	}
	if len(r.edges) == seen {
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

// ruledOut reports whether an edge among the peaks is known not to be in the community.
func (s *search) ruledOut(e peel.Edge) bool {
	u, v := s.summit.region.set.Nodes[e.U], s.summit.region.set.Nodes[e.V]
	return s.lists.Excludes(u, v) || s.peaks.edgesReached && !s.paths.Reaches(u, v)
}
