package guided

import (
	"slices"

	"github.com/cks-graph/cks/query/walk/internal/peel"
)

// stage is a number of candidates that the search for a top truss takes in: the most
// promising, or those of the highest bounds.
type stage struct {
	size      int
	promising bool
}

// Each stage's highest truss is the floor of the next, and the higher that is, the
// less there is to read and peel. The third is for hubs with a crowd of small nodes,
// which all look promising but hold no truss without them.
var stages = [...]stage{{160, true}, {512, true}, {1024, false}, {peel.MaxNodes, true}}

// topTruss is the highest truss among the candidates.
type topTruss struct {
	region   region      // of those candidates
	edges    []peel.Edge // of that region; once it is found, only those linked to the community
	level    int         // 0 if there is no top truss
	complete bool        // set if it took in every candidate that could be in it
	spare    []peel.Edge
	classes  classes // of the edges, as they were found
}

// findTop finds the top truss, unless that is below the floor. If it takes too
// long it settles for the highest truss that it has found.
func (s *search) findTop(floor int) {
	t := &s.top
	t.region.reset(floor)
	t.classes.edges, t.level = t.classes.edges[:0], 0
	s.improveTop()
}

// improveTop goes on from the top truss that was found, with candidates that it lacked.
func (s *search) improveTop() {
	t, limit := &s.top, s.Limit
	s.candidates.drop(func(u uint32) bool { return s.lists.ExcludesNode(u, s.level) })
	t.edges = append(t.edges[:0], t.classes.edges...)
	s.Limit = min(limit, s.Spent+topWork)
	for _, stage := range stages {
		if s.Spend(0) {
			s.raiseTop(stage)
		}
	}
	t.complete = s.Spend(0) && !t.region.full()
	s.Limit = limit
	t.classes.edges = s.peeler.Truss(&s.Meter, t.classes.edges, t.edges, t.region.size(), t.level)
	s.split(&t.classes, t.region.size())
	t.edges = t.edges[:0]
}

// raiseTop takes in the candidates of a stage.
func (s *search) raiseTop(stage stage) {
	t, r := &s.top, &s.top.region
	seen := len(r.edges)
	list := s.candidates.from(r.floor)
	if stage.promising {
		list = s.candidates.promising(&s.Reader, r.floor, stage.size)
	}
	for _, c := range list[:min(len(list), stage.size)] {
		if s.Err == nil {
			r.add(c.node)
		}
	}
	if r.link(); s.byTriangles {
		// Classes of triangles share nodes, so ruling one out may leave all its candidates.
		r.edges = r.edges[:seen+len(slices.DeleteFunc(r.edges[seen:], s.ruledOut))]
	}
	if len(r.edges) == seen {
		return
	}
	highest := s.peeler.TopFrom
	if t.level == 0 {
		highest = s.peeler.TopAbove
	}
	var level int
	if t.spare, level = highest(&s.Meter, t.spare, r.edges, r.size(), r.floor); level > 0 {
		t.edges, t.spare, t.level = t.spare, t.edges, level
		r.raise(level)
	}
}

// ruledOut reports whether an edge among the candidates is known not to be in the community.
func (s *search) ruledOut(e peel.Edge) bool {
	u, v := s.top.region.set.Nodes[e.U], s.top.region.set.Nodes[e.V]
	return s.lists.Excludes(u, v) || s.candidates.edgesReached && !s.paths.Reaches(u, v)
}
