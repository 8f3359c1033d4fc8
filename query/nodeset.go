package query

import (
	"context"
	"slices"
	"sync"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/query/internal/circle"
	"github.com/cks-graph/cks/query/internal/local"
	"github.com/cks-graph/cks/query/walk"
	"github.com/cks-graph/cks/store"
)

// NodeSet is a list of one engine's nodes, for [Request.Within]. It keeps its
// solved subgraph, so that only the first query among its nodes pays for that.
// It is safe for concurrent use.
type NodeSet struct {
	engine  *Engine
	nodes   []uint32 // rising
	unknown []string

	byEdges, byTriangles kept[subgraph]
	walkable             kept[walkable]
}

// NodeSet returns the set of the nodes that have the given ids or names. An entry
// that is no node, or is the name of several, is left out: see [NodeSet.Unknown].
func (e *Engine) NodeSet(ctx context.Context, nodes []string) (*NodeSet, error) {
	set := &NodeSet{engine: e}
	err := e.file().View(func(v *store.View) error {
		for _, text := range nodes {
			if err := ctx.Err(); err != nil {
				return err
			}
			before := len(set.nodes)
			if set.nodes = e.appendMatches(set.nodes, v, text); len(set.nodes) != before+1 {
				set.nodes, set.unknown = set.nodes[:before], append(set.unknown, text)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	slices.Sort(set.nodes)
	set.nodes = slices.Compact(set.nodes)
	return set, nil
}

// Len returns the number of nodes.
func (set *NodeSet) Len() int { return len(set.nodes) }

// Unknown returns the entries that were left out, in the list's order.
func (set *NodeSet) Unknown() []string { return slices.Clone(set.unknown) }

func (set *NodeSet) has(u uint32) bool {
	_, found := slices.BinarySearch(set.nodes, u)
	return found
}

// kept holds a value from the first time that making it succeeds.
type kept[T any] struct {
	mu    sync.Mutex
	value *T
}

// of returns what derive makes of the set's nodes and the query's. It keeps that
// only where the query adds none.
func (k *kept[T]) of(set *NodeSet, query []uint32, derive func(nodes []uint32) (*T, error)) (*T, error) {
	if outsiders := slices.DeleteFunc(slices.Clone(query), set.has); len(outsiders) > 0 {
		return derive(append(outsiders, set.nodes...))
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.value == nil {
		value, err := derive(set.nodes)
		if err != nil {
			return nil, err
		}
		k.value = value
	}
	return k.value, nil
}

// listed returns the subgraph of the set's nodes and the query's.
func (s *search) listed(ctx context.Context) (*subgraph, error) {
	set, keep := s.req.Within, &s.req.Within.byEdges
	if !s.req.Community && s.isStranger() {
		s.result.ScopeSize = set.Len() + 1
		return s.solve(ctx, s.distinct)
	}
	if s.result.Connectivity == Triangle {
		keep = &set.byTriangles
	}
	return keep.of(set, s.distinct, func(nodes []uint32) (*subgraph, error) { return s.solve(ctx, nodes) })
}

// isStranger reports whether the query is one node that is neither in the set nor
// next to it, as most of a large graph is. The set then cannot change its answer.
func (s *search) isStranger() bool {
	if len(s.distinct) != 1 || s.req.Within.has(s.distinct[0]) {
		return false
	}
	return !slices.ContainsFunc(s.whole.AppendBelow(nil, s.distinct[0], uint32(s.whole.Nodes())), s.req.Within.has)
}

// walkable is a subgraph with the supports that a circle is found by.
type walkable struct {
	index  *index.Index
	orders []uint32 // in the whole graph, of each of its own
}

// circleWithin finds the circle in the subgraph of the set's nodes and the query's.
func (s *search) circleWithin(ctx context.Context) (circle.Circle, error) {
	if s.isStranger() {
		return circle.Circle{Nodes: s.distinct}, nil
	}
	w, err := s.req.Within.walkable.of(s.req.Within, s.distinct, func(nodes []uint32) (*walkable, error) {
		g, orders, err := s.whole.induce(ctx, nodes)
		if err != nil {
			return nil, err
		}
		idx, err := index.Build(ctx, g, index.Options{Level: index.Bounds, Threads: local.Threads(g)})
		return &walkable{idx, orders}, err
	})
	if err != nil {
		return circle.Circle{}, err
	}
	query := make([]uint32, len(s.distinct))
	for i, u := range s.distinct {
		order, _ := s.whole.position(w.orders, u)
		query[i] = w.index.Graph.Node[order]
	}
	slices.Sort(query)
	c, err := circle.Find(ctx, walk.InMemory(w.index), query, s.req.MaxSize)
	for i, u := range c.Nodes {
		c.Nodes[i] = s.whole.NodeAt(w.orders[w.index.Graph.Original[u]])
	}
	return c, err
}
