package query

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/cks-graph/cks/query/internal/exact"
)

// lookUp answers from the ground's class tree.
func (s *search) lookUp(ctx context.Context) (keyMembers []uint32, err error) {
	c := &s.community
	if err = s.findCommunity(ctx); err != nil || !s.setLevels(c.K, c.KeyK) {
		return nil, err
	}
	if s.result.CommunitySize, err = c.Size(ctx, s.ground.sizes); err != nil {
		return nil, err
	}
	if s.req.Community {
		members, err := c.Members(ctx)
		if err != nil {
			return nil, err
		}
		s.result.Community = s.idsAt(members)
	}
	return c.KeyMembers(ctx)
}

// findCommunity sets s.community, and what the result says of other levels.
func (s *search) findCommunity(ctx context.Context) (err error) {
	g := &s.ground
	if s.community, err = exact.Find(ctx, g.solvedGraph, g.tree, g.distinct); err != nil {
		return err
	}
	if s.req.K > 0 {
		s.result.HighestK = int(s.community.K)
		if s.community, err = exact.FindAt(ctx, g.solvedGraph, g.tree, g.distinct, s.chosenK()); err != nil {
			return err
		}
	}
	if !s.req.Levels {
		return nil
	}
	levels, err := exact.Levels(ctx, g.solvedGraph, g.tree, g.distinct, g.sizes)
	s.result.Levels = slices.Grow(s.result.Levels, len(levels))
	for _, l := range levels {
		s.result.Levels = append(s.result.Levels, Level{K: int(l.K), CommunitySize: l.Size, KeyK: int(l.KeyK)})
	}
	return err
}

// chosenK is the request's level, or one that no graph within the limits reaches.
func (s *search) chosenK() uint16 { return uint16(min(s.req.K, math.MaxUint16)) }

// traverse answers from the ground's forests. The class tree serves only the
// parts of a result that they cannot give.
func (s *search) traverse(ctx context.Context) (keyMembers []uint32, err error) {
	g := &s.ground
	var t exact.Traversal
	if s.req.K > 0 {
		t, err = exact.TraverseAt(ctx, g.solvedGraph, g.distinct, s.chosenK())
	} else {
		t, err = exact.Traverse(ctx, g.solvedGraph, g.distinct)
	}
	if err == nil {
		err = s.findCommunity(ctx)
	}
	if err != nil || !s.setLevels(t.K, t.KeyK) {
		return nil, err
	}
	sortedOrders := func(nodes []uint32) []uint32 {
		for i, u := range nodes {
			nodes[i] = g.Order(u)
		}
		slices.Sort(nodes)
		return nodes
	}
	s.result.CommunitySize = len(t.Members)
	if s.req.Community {
		s.result.Community = s.idsAt(sortedOrders(t.Members))
	}
	return sortedOrders(t.KeyMembers), nil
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

func (s *search) whyNoCommunity() string {
	where := ""
	if s.req.scoped() {
		where = " in the scope"
	}
	if s.result.HighestK > 0 {
		return fmt.Sprintf("the highest level that has one%s is k=%d", where, s.result.HighestK)
	}
	byTriangles := s.result.Connectivity == Triangle
	for i, u := range s.ground.query {
		switch {
		case s.ground.Degree(u) == 0:
			return s.result.Query[i] + " has no edges" + where
		case byTriangles && s.ground.Triangles(u) == 0:
			return s.result.Query[i] + " is in no triangle" + where
		}
	}
	if byTriangles {
		return "no chain of triangles joins all the nodes" + where
	}
	return "no path joins all the nodes" + where
}
