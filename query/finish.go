package query

import (
	"cmp"
	"context"
	"slices"

	"github.com/cks-graph/cks/internal/base/groupkey"
	"github.com/cks-graph/cks/query/internal/explain"
)

// finish ranks, cuts, names, explains and describes the key-members, if there are any,
// and adds the cluster's links and the query's clusters.
func (s *search) finish(ctx context.Context, keyMembers []uint32) (err error) {
	if s.result.Status == OK {
		s.keyMembers = s.list(keyMembers)
		err = s.explain(ctx)
	}
	if err == nil && s.req.Links && s.result.Cluster > 0 {
		err = s.addLinks(ctx)
	}
	if err == nil && s.req.Clusters {
		err = s.addClusters(ctx)
	}
	if s.result.Status != OK && s.result.Clusters == nil {
		return err
	}
	if err == nil && (s.req.Attributes || s.req.Subgraph && len(s.info.Attributes) > 0) {
		err = s.addAttributes(ctx)
	}
	if err == nil && s.req.Attributes && s.result.Status == OK {
		err = s.addInCommon(ctx)
	}
	return err
}

// explain adds the classes, the explanation and the subgraph, where the request asks for them.
func (s *search) explain(ctx context.Context) error {
	if (s.req.Classes || s.req.Explain) && s.model.ByTriangles {
		if err := s.addClasses(ctx); err != nil {
			return err
		}
	}
	if !s.req.Explain && !s.req.Subgraph {
		return nil
	}
	edges := s.edges(ctx)
	defer edges.Release()
	keyNodes := s.graph.NodesAt(s.keyMembers)
	paths, err := edges.Paths(ctx, s.query, s.graph.NodesAt(slices.Sorted(slices.Values(s.keyMembers)))) // the same, ranked or not
	if err == nil && s.req.Explain {
		err = s.addExplanation(ctx, edges, keyNodes, paths)
	}
	if err == nil && s.req.Subgraph {
		err = s.addSubgraph(ctx, edges, keyNodes, paths)
	}
	return cmp.Or(err, ctx.Err())
}

// ids returns the ids of some of the graph's orders, and puts their names into the result.
func (s *search) ids(orders []uint32) []string {
	return s.whole.IDsAt(s.graph.InWhole(orders), &s.result.Names)
}

// nodesAt describes some of the graph's orders.
func (s *search) nodesAt(orders []uint32) []Node {
	return describe(&s.whole, s.whole.NodesOf(s.graph.InWhole(orders)))
}

func (s *search) edges(ctx context.Context) *explain.Edges {
	touched := s.distinct
	if s.req.Peak > 0 { // no other class of its level touches all its nodes
		touched = s.graph.NodesAt(s.keyMembers)
	}
	return explain.EdgesOf(ctx, s.graph.Graph, &s.community, touched, s.model.ByTriangles)
}

// list puts the key-members into the result, ranked and cut as the request asks.
// It returns those that an explanation is about, with the listed ones first.
func (s *search) list(all []uint32) []uint32 {
	r, walked := &s.result, s.method.Walks()
	atTop := !walked && !s.scoped() && r.KeyK == s.model.Highest(&s.info)
	r.AtTop = atTop && slices.ContainsFunc(s.distinct, func(u uint32) bool {
		_, isKey := slices.BinarySearch(all, s.graph.Order(u))
		return !isKey
	})
	n, ordered := min(cmp.Or(s.req.N, len(all)), len(all)), all
	switch {
	case walked:
		ordered = all[:n]
	case !s.req.Rank && s.req.N == 0 && atTop:
		r.KeyMembers, r.GroupKey = s.whole.Common(all, &r.Names)
		return all
	case !s.req.Rank && s.req.N == 0:
	case s.req.Explain || s.req.Subgraph:
		ordered, r.Scores = s.graph.Rank(all, len(all))
	default:
		ordered, r.Scores = s.graph.Rank(all, n)
	}
	if r.KeyMembers = s.ids(ordered[:n]); n < len(all) {
		r.Scores, r.KeyMemberCount, r.GroupKey = r.Scores[:n], len(all), s.whole.GroupKey(s.graph.InWhole(all))
	} else {
		r.GroupKey = groupkey.Of(r.KeyMembers[:cmp.Or(r.KeyMemberCount, n)]).String()
	}
	return ordered
}

// ranked returns the orders of all the key-members, or of what a walk lists, best first, and their scores.
func (s *search) ranked(ctx context.Context) (orders []uint32, scores []float64, err error) {
	if s.method.Walks() {
		return s.keyMembers, s.result.Scores, nil
	}
	orders, err = s.community.KeyMembers(ctx)
	orders, scores = s.graph.Rank(orders, len(orders))
	return orders, scores, err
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
		one := class{Class{Size: size, KeyK: int(c.KeyK), KeyMembers: s.ids(keyMembers)}, keyMembers}
		if err == nil && s.req.Community {
			var members []uint32
			members, err = c.Members(ctx)
			one.Members = s.whole.IDsAt(s.graph.InWhole(members), nil)
		}
		if err = cmp.Or(sizeErr, err); err != nil {
			return err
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

func (s *search) addExplanation(ctx context.Context, edges *explain.Edges, keyNodes []uint32, paths [][]uint32) error {
	ties, err := edges.Ties(ctx, keyNodes)
	if err != nil {
		return err
	}
	x := &Explanation{Edges: ties.Edges(), Density: ties.Density(), Diameter: ties.Diameter, Paths: [][]string{}, DiameterAtLeast: !ties.Measured}
	for i := range s.result.KeyMembers {
		x.Ties = append(x.Ties, int(ties.Degree(uint32(i))))
	}
	for _, path := range paths {
		x.Paths = append(x.Paths, s.ids(s.graph.Orders(path)))
	}
	parts, err := s.community.KeyParts(ctx)
	if parts = explain.LargestFirst(parts); s.method.Walks() {
		parts = ties.Parts(s.graph.Orders(keyNodes))
	}
	for _, part := range parts {
		x.Groups = append(x.Groups, s.ids(part))
	}
	s.result.Explanation = x
	return err
}
