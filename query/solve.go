package query

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/cks-graph/cks/internal/base/decimal"
	"github.com/cks-graph/cks/query/internal/exact"
	"github.com/cks-graph/cks/query/internal/solved"
	"github.com/cks-graph/cks/query/internal/walks"
)

// solve sets the graph, and calls found for each answer in it. That has set the
// result's status and numbers, and gives the key-members as orders in the graph:
// rising, or best first if it has set their scores.
func (s *search) solve(ctx context.Context, taken *nodeScope, found func(keyMembers []uint32) error) error {
	if s.method.Walks() {
		s.graph = solved.Walked(&s.whole, s.model)
		return s.walk(ctx, found)
	}
	if taken == nil {
		s.graph, s.result.AsOfBuild = solved.Stored(&s.whole, s.model), s.whole.HasAdded()
	} else if err := s.solveScope(ctx, taken); err != nil {
		return err
	}
	switch {
	case s.lastPeak() > 0:
		return s.peaks(ctx, found)
	case s.method == TCP:
		return s.traverse(ctx, found)
	}
	if err := s.findCommunity(ctx); err != nil {
		return err
	}
	return s.lookUp(ctx, found)
}

// memo returns the remembered sizes of the graph's communities, or nil.
func (s *search) memo() *exact.SizeMemo {
	if s.subgraph != nil {
		return nil
	}
	return &s.sizes
}

// find returns the query's community at the request's level.
func (s *search) find(ctx context.Context, g exact.Graph, tree exact.Tree) (exact.Community, error) {
	c, err := exact.Find(ctx, g, tree, s.distinct)
	if err != nil || s.req.K == 0 {
		return c, err
	}
	s.result.HighestK = int(c.K)
	return exact.FindAt(ctx, g, tree, s.distinct, s.chosenK())
}

// findCommunity sets s.community, and what the result says of other levels.
func (s *search) findCommunity(ctx context.Context) (err error) {
	g := &s.graph
	if s.community, err = s.find(ctx, g.Graph, g.Tree); err != nil || !s.req.Levels {
		return err
	}
	levels, err := exact.Levels(ctx, g.Graph, g.Tree, s.distinct, s.memo())
	s.result.Levels = slices.Grow(s.result.Levels, len(levels))
	for _, l := range levels {
		s.result.Levels = append(s.result.Levels, Level{K: int(l.K), CommunitySize: l.Size, KeyK: int(l.KeyK)})
	}
	return err
}

// chosenK is the request's level, or one that no graph within the limits reaches.
func (s *search) chosenK() uint16 { return uint16(min(s.req.K, math.MaxUint16)) }

// lookUp answers from s.community, in the graph's class tree.
func (s *search) lookUp(ctx context.Context, found func([]uint32) error) error {
	c := &s.community
	if !s.setLevels(c.K, c.KeyK) {
		return found(nil)
	}
	size, sizeErr := c.Size(ctx, s.memo())
	keyMembers, err := c.KeyMembers(ctx)
	if s.result.CommunitySize = size; err == nil && s.req.Community {
		var members []uint32
		members, err = c.Members(ctx)
		s.result.Community = s.ids(members)
	}
	if err = cmp.Or(sizeErr, err); err != nil {
		return err
	}
	return found(keyMembers)
}

// peaks takes each peak as a community of its own.
func (s *search) peaks(ctx context.Context, found func([]uint32) error) error {
	peaks, err := exact.Peaks(ctx, s.graph.Graph, s.graph.Tree, s.lastPeak())
	if err == nil && s.req.Peak > len(peaks) {
		s.result.Status = NoCommunity
		s.addNote(fmt.Sprintf("there is no peak %d: the number of peaks is %d", s.req.Peak, len(peaks)))
		return found(nil)
	}
	for i, blank := max(s.req.Skip, s.req.Peak-1), s.result; i < len(peaks) && err == nil; i++ {
		s.result, s.community = blank, peaks[i]
		err = s.lookUp(ctx, found)
	}
	return err
}

// traverse answers from the graph's forests. The class tree serves only the
// parts of a result that they cannot give.
func (s *search) traverse(ctx context.Context, found func([]uint32) error) (err error) {
	var t exact.Traversal
	if s.req.K > 0 {
		t, err = exact.TraverseAt(ctx, s.graph.Graph, s.distinct, s.chosenK())
	} else {
		t, err = exact.Traverse(ctx, s.graph.Graph, s.distinct)
	}
	if err = cmp.Or(err, s.findCommunity(ctx)); err != nil {
		return err
	}
	rising := func(nodes []uint32) []uint32 { return slices.Sorted(slices.Values(s.graph.Orders(nodes))) }
	if s.result.CommunitySize = len(t.Members); s.setLevels(t.K, t.KeyK) && s.req.Community {
		s.result.Community = s.ids(rising(t.Members))
	}
	return found(rising(t.KeyMembers))
}

// walk answers on the whole graph and the added edges.
func (s *search) walk(ctx context.Context, found func([]uint32) error) error {
	a, err := walks.Run(ctx, &s.whole, s.distinct, s.settings)
	if err != nil {
		return err
	}
	r := &s.result
	r.Status, r.K, r.KeyK, r.CommunitySize, r.Scores, r.KeyMemberCount, r.Note = OK, a.K, a.KeyK, a.CommunitySize, a.Scores, a.Found, a.Note
	if len(a.KeyMembers) == 0 {
		r.Status = NoCommunity
	} else if s.req.Community {
		s.addNote("the community is not listed, since a walk finds key-members only")
	}
	return found(s.graph.Orders(a.KeyMembers))
}

// setLevels starts an exact result, and reports whether there is a community.
func (s *search) setLevels(k, keyK uint16) bool {
	s.result.Status, s.result.K, s.result.KeyK = OK, int(k), int(keyK)
	if k == 0 {
		s.result.Status = NoCommunity
		s.addNote(s.whyNoCommunity())
	}
	return k > 0
}

// whyCutOff names a query node that the filter has left no edge, or returns "".
func (s *search) whyCutOff() string {
	for i := 0; s.filtered() && i < len(s.result.Query); i++ {
		id := s.result.Query[i]
		switch u, _ := s.whole.Find(id); {
		case s.whole.Degree(u) == 0:
			return id + " has no edges"
		case s.view.HasEdge(u):
		case s.view.OfEdges().HasEdge(u):
			return "the filter leaves none of the neighbours of " + id
		default:
			weights := s.whole.AppendWeights(nil, u, s.whole.AppendBelow(nil, u, math.MaxUint32))
			return fmt.Sprintf("the filter leaves no edge of %s, whose heaviest weighs %s", id, decimal.Text(slices.Max(weights)))
		}
	}
	return ""
}

func (s *search) whyNoCommunity() string {
	where := ""
	if s.result.Scope != "" {
		where = " in the scope"
	} else if s.filtered() {
		where = " in what the filter leaves"
	}
	if s.result.HighestK > 0 {
		return fmt.Sprintf("the highest level that has one%s is k=%d", where, s.result.HighestK)
	}
	if why := s.whyCutOff(); why != "" {
		return why
	}
	for i, u := range s.query {
		switch {
		case s.graph.Degree(u) == 0:
			return s.result.Query[i] + " has no edges" + where
		case s.model.ByTriangles && s.graph.Triangles(u) == 0:
			return s.result.Query[i] + " is in no triangle" + where
		}
	}
	switch {
	case len(s.query) == 0 && s.model.ByTriangles:
		return "the cluster has no triangle"
	case len(s.query) == 0:
		return "the filter leaves the cluster no edge"
	case s.model.ByTriangles:
		return "no chain of triangles joins all the nodes" + where
	}
	return "no path joins all the nodes" + where
}
