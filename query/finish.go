package query

import (
	"cmp"
	"context"
	"slices"

	"github.com/cks-graph/cks/internal/base/groupkey"
)

// finish completes a result that has key-members, given as orders in the ground.
func (s *search) finish(ctx context.Context, keyMembers []uint32) error {
	walked := s.result.Method.Walks()
	isTop := !walked && !s.req.scoped() && s.result.KeyK == s.topK
	s.result.AtTop = isTop && s.leavesOutQuery(keyMembers)
	if isTop && !s.req.Rank && s.req.N == 0 {
		s.listTop(keyMembers)
	} else {
		s.list(keyMembers)
	}
	if walked {
		keyMembers = keyMembers[:len(s.result.KeyMembers)]
		if s.req.Community {
			s.addNote("the community is not listed, since a walk finds key-members only")
		}
	} else if (s.req.Classes || s.req.Explain) && s.result.Connectivity == Triangle {
		if err := s.addClasses(ctx); err != nil {
			return err
		}
	}
	if s.req.Explain || s.req.Subgraph {
		return s.explain(ctx, keyMembers)
	}
	return nil
}

// leavesOutQuery reports whether some query node is not among the rising orders.
func (s *search) leavesOutQuery(orders []uint32) bool {
	return slices.ContainsFunc(s.ground.distinct, func(u uint32) bool {
		_, found := slices.BinarySearch(orders, s.ground.Order(u))
		return !found
	})
}

// list puts the key-members into the result, ranked and cut as the request asks,
// and leaves keyMembers in that order.
func (s *search) list(keyMembers []uint32) {
	r, n := &s.result, s.req.N
	if r.Scores == nil && (s.req.Rank || n > 0) {
		r.Scores = s.rank(keyMembers)
	}
	if n == 0 || n >= len(keyMembers) {
		r.KeyMembers = s.idsAt(keyMembers)
		r.GroupKey = groupkey.Of(r.KeyMembers[:cmp.Or(r.KeyMemberCount, len(keyMembers))]).String()
		return
	}
	r.KeyMembers, r.Scores, r.KeyMemberCount = s.idsAt(keyMembers[:n]), r.Scores[:n], len(keyMembers)
	r.GroupKey = groupkey.Of(s.plainIDsAt(keyMembers)).String()
}

// rank sorts orders by their nodes' falling number of triangles, which it returns.
func (s *search) rank(orders []uint32) []float64 {
	type scored struct {
		triangles uint64
		order     uint32
	}
	ranked := make([]scored, len(orders))
	for i, order := range orders {
		ranked[i] = scored{s.ground.Triangles(s.ground.NodeAt(order)), order}
	}
	slices.SortFunc(ranked, func(a, b scored) int {
		return cmp.Or(cmp.Compare(b.triangles, a.triangles), cmp.Compare(a.order, b.order))
	})
	scores := make([]float64, len(orders))
	for i, r := range ranked {
		orders[i], scores[i] = r.order, float64(r.triangles)
	}
	return scores
}

// addClasses describes each class of the community.
func (s *search) addClasses(ctx context.Context) error {
	type class struct {
		Class
		keyMembers []uint32
	}
	var classes []class
	for _, c := range s.community.Classes() {
		size, sizeErr := c.Size(ctx, nil)
		keyMembers, err := c.KeyMembers(ctx)
		if err = cmp.Or(sizeErr, err); err != nil {
			return err
		}
		one := class{Class{Size: size, KeyK: int(c.KeyK), KeyMembers: s.idsAt(keyMembers)}, keyMembers}
		if s.req.Community {
			members, err := c.Members(ctx)
			if err != nil {
				return err
			}
			one.Members = s.plainIDsAt(members)
		}
		classes = append(classes, one)
	}
	slices.SortStableFunc(classes, func(a, b class) int {
		return cmp.Or(b.Size-a.Size, b.KeyK-a.KeyK, slices.Compare(a.keyMembers, b.keyMembers))
	})
	for _, c := range classes {
		s.result.Classes = append(s.result.Classes, c.Class)
	}
	return nil
}
