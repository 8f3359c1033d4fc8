package query

import (
	"cmp"
	"context"
	"slices"

	"github.com/cks-graph/cks/query/internal/explain"
	"github.com/cks-graph/cks/query/internal/shape"
)

// diameterBudget is the number of steps, some tenths of a second's worth, after
// which a diameter is given as a lower bound.
const diameterBudget = 100_000_000

// explain adds the explanation and the subgraph that the request asks for,
// given the orders of all the key-members, listed or not.
func (s *search) explain(ctx context.Context, orders []uint32) error {
	g, release := s.answerEdges(ctx)
	defer release()
	keyMembers := make([]uint32, len(orders))
	for i, order := range orders {
		keyMembers[i] = g.nodeAt(order)
	}
	paths, err := explain.Paths(ctx, g, s.ground.query, keyMembers)
	if err == nil && s.req.Explain {
		s.result.Explanation, err = s.explanation(ctx, g, keyMembers, paths)
	}
	if err == nil && s.req.Subgraph {
		s.result.Subgraph, err = s.subgraph(ctx, g, keyMembers, paths)
	}
	return cmp.Or(err, ctx.Err()) // g leaves edges out once ctx is cancelled
}

func (s *search) explanation(ctx context.Context, g explain.Graph, keyMembers []uint32, paths [][]uint32) (*Explanation, error) {
	ties, err := explain.Induced(ctx, g, keyMembers)
	if err != nil {
		return nil, err
	}
	diameter, measured, err := shape.Diameter(ctx, ties, diameterBudget)
	if err != nil {
		return nil, err
	}
	x := &Explanation{Edges: ties.Edges(), Diameter: diameter, DiameterAtLeast: !measured}
	if n := float64(len(keyMembers)); n > 1 {
		x.Density = float64(x.Edges) / (n * (n - 1) / 2)
	}
	for i := range s.result.KeyMembers {
		x.Ties = append(x.Ties, int(ties.Degree(uint32(i))))
	}
	for _, path := range paths {
		ids := make([]string, len(path))
		for i, u := range path {
			ids[i] = s.id(s.indexNode(u))
		}
		x.Paths = append(x.Paths, ids)
	}
	if !s.result.Method.Walks() {
		groups, err := s.community.KeyGroups(ctx)
		for _, group := range slices.SortedFunc(slices.Values(groups), largestFirst) {
			x.Groups = append(x.Groups, s.idsAt(group))
		}
		return x, err
	}
	for _, part := range slices.SortedFunc(slices.Values(shape.Parts(ties)), largestFirst) {
		group := make([]string, len(part))
		for i, position := range part {
			group[i] = s.result.KeyMembers[position]
		}
		x.Groups = append(x.Groups, group)
	}
	return x, nil
}

func largestFirst(a, b []uint32) int {
	return cmp.Or(cmp.Compare(len(b), len(a)), slices.Compare(a, b))
}
