package query

import (
	"context"
	"fmt"
	"slices"

	"github.com/cks-graph/cks/query/internal/circle"
	"github.com/cks-graph/cks/query/internal/local"
	"github.com/cks-graph/cks/query/internal/scope"
)

// takeScope sets the ground: the index, or the solved subgraph of the scope's nodes.
func (s *search) takeScope(ctx context.Context) error {
	if !s.req.scoped() {
		s.standOnIndex()
		return nil
	}
	s.result.Scope = s.req.Scope
	var sub *subgraph
	var err error
	switch s.req.Scope {
	case Ego:
		sub, err = s.ego(ctx)
	case Circle:
		sub, err = s.circle(ctx)
	default:
		s.result.Scope = Listed
		sub, err = s.listed(ctx)
	}
	if err == nil {
		s.standOn(sub)
	}
	return err
}

// subgraph is a scope, solved.
type subgraph struct {
	*local.Graph
	orders []uint32 // in the whole graph, of each of its own
}

// solve returns the subgraph of the given nodes, which may repeat.
func (s *search) solve(ctx context.Context, nodes []uint32) (*subgraph, error) {
	g, orders, err := s.whole.induce(ctx, nodes)
	if err != nil {
		return nil, err
	}
	solved, err := local.Solve(ctx, g, s.result.Connectivity == Triangle)
	return &subgraph{solved, orders}, err
}

func (s *search) standOn(sub *subgraph) {
	s.ground = ground{solvedGraph: sub.Graph, tree: sub.Tree(), orders: sub.orders}
	for _, u := range s.query {
		order, _ := s.whole.position(sub.orders, u)
		s.ground.query = append(s.ground.query, sub.NodeAt(order))
	}
	s.ground.distinct = slices.Compact(slices.Sorted(slices.Values(s.ground.query)))
	if set := s.req.Within; set != nil {
		s.result.WithinSize, s.result.WithinUnknown = set.Len(), len(set.unknown)
	}
	if s.result.ScopeSize == 0 {
		s.result.ScopeSize = len(sub.orders)
	}
	if s.req.Community {
		s.result.ScopeMembers = s.ids(s.whole.nodesAt(sub.orders))
	}
}

func (s *search) ego(ctx context.Context) (*subgraph, error) {
	nodes, err := scope.Ego(ctx, &s.whole, s.distinct, func(u uint32) bool { return s.req.Within == nil || s.req.Within.has(u) })
	if err != nil {
		return nil, err
	}
	return s.solve(ctx, nodes)
}

func (s *search) circle(ctx context.Context) (*subgraph, error) {
	if s.req.MaxSize > 0 && s.req.MaxSize < len(s.distinct) {
		return nil, badRequest("a circle holds its query, so max-size cannot be %d for %d nodes", s.req.MaxSize, len(s.distinct))
	}
	var c circle.Circle
	var err error
	if s.req.Within == nil {
		c, err = circle.Find(ctx, s.whole.forWalks(), s.distinct, s.req.MaxSize)
	} else {
		c, err = s.circleWithin(ctx)
	}
	if err != nil {
		return nil, err
	}
	if c.Capped {
		s.addNote(fmt.Sprintf("a limit ended the circle at %d nodes, so the group may be larger; max-size sets it", len(c.Nodes)))
	}
	return s.solve(ctx, c.Nodes)
}

// addNote puts text before what the result's note has.
func (s *search) addNote(text string) {
	if s.result.Note != "" {
		text += "; " + s.result.Note
	}
	s.result.Note = text
}
