// Package exact answers key-member queries with no index, by the three truss
// decompositions that Wang et al. take as baselines. Every call starts from the
// bare graph and keeps nothing for the next.
package exact

import (
	"context"
	"slices"

	"github.com/cks-graph/cks/index/graph"
)

// Query is a group of one or more nodes, and the connectivity to search under.
type Query struct {
	Nodes []uint32
	// ByTriangles selects triangle connectivity in place of edge connectivity.
	ByTriangles bool
}

// lowest returns the lowest level at which classes exist.
func (q Query) lowest() int {
	if q.ByTriangles {
		return 3
	}
	return 2
}

// Answer is the result of a query. K is 0 if there is no community.
type Answer struct {
	K, KeyK       int
	CommunitySize int
	KeyMembers    []uint32 // in rising order
}

// Search is the form of the package's methods. Their only error is the context's.
type Search func(context.Context, *graph.Graph, Query) (Answer, error)

// BottomUp is Exact-TD-bottomup. It peels the graph for k = 3, 4, ... until a
// query node has no edge left, then peels the community until it is empty.
func BottomUp(ctx context.Context, g *graph.Graph, q Query) (Answer, error) {
	whole := wholeGraph(g)
	p := newPeeler(whole)
	k := 2
	for ; p.touchesAll(q.Nodes); k++ {
		if err := ctx.Err(); err != nil {
			return Answer{}, err
		}
		p.peel(k + 1)
	}
	k, community := whole.highestCommunity(q, k-1, p.trussness)
	if community == nil {
		return Answer{}, nil
	}

	inner := newSubgraph(g.Nodes(), whole.pick(community))
	p = newPeeler(inner)
	keyK := k - 1
	for ; p.left > 0; keyK++ {
		if err := ctx.Err(); err != nil {
			return Answer{}, err
		}
		p.peel(keyK + 2)
	}
	key := inner.filter(func(e uint32) bool { return int(p.trussness[e]) == keyK })
	return answer(k, keyK, inner.edges, key), nil
}

// TopDown is Exact-TD-topdown. From the largest support at the query plus 2, it
// lowers k until the k-truss has a community, each time peeling only the edges
// of support k-2 or more. It finds the community's top truss in the same way.
func TopDown(ctx context.Context, g *graph.Graph, q Query) (Answer, error) {
	whole := wholeGraph(g)
	support := whole.supports()
	highest := g.Nodes()
	for _, u := range q.Nodes {
		bound := 0
		for _, e := range whole.edgesAt(u) {
			bound = max(bound, int(support[e])+2)
		}
		highest = min(highest, bound)
	}
	k, community, err := descend(ctx, whole, support, highest, q.lowest(), func(p *peeler, k int) []graph.Edge {
		return p.pick(p.community(q, k, p.trussness))
	})
	if community == nil {
		return Answer{}, err
	}

	inner := newSubgraph(g.Nodes(), community)
	support = inner.supports()
	keyK, key, err := descend(ctx, inner, support, int(slices.Max(support))+2, k, func(p *peeler, _ int) []graph.Edge {
		return p.filter(p.alive)
	})
	if err != nil {
		return Answer{}, err
	}
	return answer(k, keyK, community, key), nil
}

// descend peels s to its k-truss for each k from highest down to lowest, and
// returns the first k at which find has edges, with those edges.
func descend(ctx context.Context, s *subgraph, support []uint32, highest, lowest int,
	find func(p *peeler, k int) []graph.Edge,
) (int, []graph.Edge, error) {
	for k := highest; k >= lowest; k-- {
		if err := ctx.Err(); err != nil {
			return 0, nil, err
		}
		candidates := s.filter(func(e uint32) bool { return int(support[e]) >= k-2 })
		if len(candidates) < k*(k-1)/2 {
			continue // too few for a k-clique, the smallest k-truss
		}
		p := newPeeler(newSubgraph(s.Nodes(), candidates))
		p.peel(k)
		if found := find(p, k); len(found) > 0 {
			return k, found, nil
		}
	}
	return 0, nil, nil
}

func answer(k, keyK int, community, key []graph.Edge) Answer {
	return Answer{K: k, KeyK: keyK, CommunitySize: len(endpoints(community)), KeyMembers: endpoints(key)}
}

// endpoints returns the nodes of edges, in rising order.
func endpoints(edges []graph.Edge) []uint32 {
	var last uint32
	for _, e := range edges {
		last = max(last, e.V)
	}
	touched := make([]bool, last+1)
	for _, e := range edges {
		touched[e.U], touched[e.V] = true, true
	}
	var nodes []uint32
	for u, yes := range touched {
		if yes {
			nodes = append(nodes, uint32(u))
		}
	}
	return nodes
}
