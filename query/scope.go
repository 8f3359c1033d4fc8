package query

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cks-graph/cks/query/internal/attributes"
	"github.com/cks-graph/cks/query/internal/circle"
	"github.com/cks-graph/cks/query/internal/filter"
	"github.com/cks-graph/cks/query/internal/once"
	"github.com/cks-graph/cks/query/internal/scope"
	"github.com/cks-graph/cks/query/internal/solved"
)

// This file has the steps that say which graph an answer is taken on: filter and scope.

// bindFilter checks the request against what the index holds.
func (s *search) bindFilter(ctx context.Context) (err error) {
	if s.req.Attributes && len(s.info.Attributes) == 0 {
		return badRequest("the index has no attributes; %s", attributes.Remedy)
	}
	if s.req.Color != "" {
		if s.color, err = s.attributeIn(&s.whole, s.req.Color); err != nil {
			return err
		}
	}
	if s.view.Whole = &s.whole; s.filtered() {
		asked := filter.Asked{MinWeight: s.req.MinWeight, Where: s.req.Where, Without: s.req.Without}
		if s.view.Filter, err = filter.Bind(ctx, &s.whole, &s.info, asked); err != nil {
			return requestError(err.Error())
		}
	}
	if set := s.req.Within; set != nil {
		s.view.Within = set.nodes
	}
	return nil
}

// filter completes the view of the graph that is left.
func (s *search) filter() error {
	if i := slices.IndexFunc(s.query, s.view.Removes); i >= 0 {
		return badRequest("without names %.80q, which is a node of the query", s.req.Nodes[i])
	}
	s.view.Query, s.result.Filter = s.distinct, s.view.Words
	for _, note := range slices.Backward(s.view.Notes) {
		s.addNote(note)
	}
	if set := s.req.Within; set != nil {
		s.result.WithinSize, s.result.WithinUnknown = set.Len(), len(set.unknown)
	}
	return nil
}

// nodeScope is the nodes that an answer is confined to.
type nodeScope struct {
	// nodes may have repeats. If left is set, it gives them instead: they are all that
	// the filter leaves, and queries with the same view share their solved subgraph.
	nodes []uint32
	left  func() ([]uint32, error)
}

// subgraph is a scope that has been solved.
type subgraph struct {
	solved.Graph
	inCommon once.Value[[]attributes.Commonest]
}

// shared is what the queries of an engine, or those among one [NodeSet], have made of their views.
type shared struct {
	subgraphs once.Cache[subgraph]
	supports  once.Cache[scope.Supports]
}

func (s *search) sharing() *shared {
	if s.req.Within != nil {
		return &s.req.Within.shared
	}
	return &s.shared
}

// subgraphKey is that of the whole view's, or a cluster's, solved subgraph.
func (s *search) subgraphKey() string {
	key := fmt.Sprint(s.model.Measure, s.model.ByTriangles, s.result.Cluster, s.view.Key())
	if s.req.Within == nil && len(s.view.Spared()) > 0 { // it has only what the query reaches
		key += fmt.Sprint(s.view.Query)
	}
	return key
}

// scope chooses the nodes in the view, or returns nil for all the stored ones.
func (s *search) scope(ctx context.Context) (*nodeScope, error) {
	switch r := &s.result; {
	case s.isStored():
		return nil, nil
	case s.req.Scope == Ego:
		r.Scope = Ego
		ego, err := scope.Ego(ctx, &s.view, s.distinct)
		return &nodeScope{nodes: ego}, err
	case s.req.Scope == Circle:
		r.Scope = Circle
		return s.circle(ctx)
	case s.req.Scope == Cluster:
		r.Scope = Cluster
		return s.cluster(), nil
	case s.req.Within == nil && s.withNoEdge() >= 0:
		return &nodeScope{nodes: s.distinct}, nil
	case s.req.Within == nil && len(s.view.Spared()) > 0: // no other query has this graph
		return &nodeScope{left: func() ([]uint32, error) { return scope.Reached(ctx, &s.view) }}, nil
	case s.req.Within == nil:
		return &nodeScope{left: func() ([]uint32, error) { return scope.Linked(ctx, &s.view) }}, nil
	case !s.req.Community && s.view.IsCutOff():
		r.Scope, r.ScopeSize = Listed, s.view.Listed()
		return &nodeScope{nodes: s.distinct}, nil
	default:
		r.Scope = Listed
		return &nodeScope{left: func() ([]uint32, error) { return s.view.Left(), nil }}, nil
	}
}

// isStored reports whether the answer is on the graph as the index has it, as it
// also is if a filter takes nothing away.
func (s *search) isStored() bool {
	return !s.scoped() || !s.isLocal() && s.view.IsWhole() && !s.whole.HasAdded() && s.model.Highest(&s.info) > 0
}

// withNoEdge returns the place in the request of a node that has no edge left, or -1.
func (s *search) withNoEdge() int {
	return slices.IndexFunc(s.query, func(u uint32) bool { return !s.view.HasEdge(u) })
}

func (s *search) circle(ctx context.Context) (*nodeScope, error) {
	if s.req.MaxSize > 0 && s.req.MaxSize < len(s.distinct) {
		return nil, badRequest("a circle holds its query, so max-size cannot be %d for %d nodes", s.req.MaxSize, len(s.distinct))
	}
	c, err := scope.Circle(ctx, &s.view, s.info.Weights, s.req.MaxSize, &s.sharing().supports)
	s.noteLimits(c)
	return &nodeScope{nodes: c.Nodes}, err
}

func (s *search) noteLimits(c circle.Circle) {
	if size := fmt.Sprint(len(c.Nodes), " nodes"); c.Cut {
		if len(c.Nodes) == 1 {
			size = "1 node"
		}
		s.addNote(fmt.Sprintf("a limit ended the circle at %s, so the group may be larger; max-size sets it", size))
	} else if c.Unread {
		s.addNote("the walk read only some of the many edges around the circle, so the group may be larger")
	}
}

// solveScope makes the scope's subgraph the graph, and the query nodes its own.
func (s *search) solveScope(ctx context.Context, taken *nodeScope) (err error) {
	solve := func() (_ *subgraph, bytes int, err error) {
		list := taken.nodes
		if taken.left != nil {
			if list, err = taken.left(); err != nil {
				return nil, 0, err
			}
		}
		g := new(subgraph)
		g.Graph, bytes, err = solved.Subgraph(ctx, &s.view, s.model, list)
		return g, bytes, err
	}
	if taken.left == nil {
		s.subgraph, _, err = solve()
	} else {
		s.subgraph, err = s.sharing().subgraphs.Get(ctx, s.subgraphKey(), solve)
	}
	if flags := s.view.BuildFlags(); errors.Is(err, ErrTooLarge) && flags != "" && !s.isLocal() {
		return fmt.Errorf("%w, which cks-index build does with %s", err, flags)
	} else if err != nil {
		return err
	}
	s.enter(&s.subgraph.Graph)
	if r := &s.result; r.Scope != "" {
		if r.ScopeSize = max(r.ScopeSize, len(s.graph.Subset)); s.req.Community {
			r.ScopeMembers = s.whole.IDsAt(s.graph.Subset, &r.Names)
		}
	}
	return nil
}

// enter makes a subgraph the graph, and the query nodes its own.
func (s *search) enter(g *solved.Graph) {
	s.graph, s.query = *g, g.Own(&s.whole, s.query)
	s.distinct = slices.Compact(slices.Sorted(slices.Values(s.query)))
}
