package query

import (
	"cmp"
	"context"
	"slices"

	"github.com/cks-graph/cks/query/internal/explain"
)

// searchThen answers req without a walk, since only an exact answer has a
// community, and calls do if it has one.
func (e *Engine) searchThen(ctx context.Context, req Request, do func(*search) error) (Result, error) {
	if req.method() == Auto {
		req.Method = Exact
	}
	req.Community = req.Method.Walks() // which Validate then refuses
	s := &search{Engine: e, req: req}
	err := s.view(ctx, func(ctx context.Context) error {
		if err := s.run(ctx); err != nil || s.result.Status != OK {
			return err
		}
		return do(s)
	})
	if err != nil {
		return Result{}, err
	}
	return s.result, nil
}

// Members answers req, and lists up to limit of its community's nodes in id
// order. For the first page after is "", and for each next one it is the last id
// of the page before. A page of a giant community costs little more than its
// own length. Only an exact answer has a community.
func (e *Engine) Members(ctx context.Context, req Request, after string, limit int) (Page, error) {
	if limit < 1 {
		return Page{}, badRequest("limit must be at least 1, not %d", limit)
	}
	var page Page
	result, err := e.searchThen(ctx, req, func(s *search) error {
		limit = min(limit, s.ground.Nodes())
		from, err := s.orderAfter(after)
		if err != nil {
			return err
		}
		orders, err := s.community.Page(ctx, from, limit+1)
		for _, order := range orders[:min(limit, len(orders))] {
			page.Members = append(page.Members, s.node(s.indexNode(s.ground.NodeAt(order))))
		}
		page.More = len(orders) > limit
		return err
	})
	if err != nil {
		return Page{}, err
	}
	page.Result = result
	return page, nil
}

// orderAfter returns the ground's order that follows the given id, or 0 for "".
func (s *search) orderAfter(id string) (uint32, error) {
	if id == "" {
		return 0, nil
	}
	u, ok := s.v.Find(id)
	if !ok {
		u, ok = s.added.find(id)
	}
	switch {
	case !ok:
		return 0, badRequest("a page cannot start after %q, which is not a node's id", id)
	case s.ground.orders == nil:
		return s.whole.Order(u) + 1, nil
	}
	order, ok := s.whole.position(s.ground.orders, u)
	if !ok {
		return 0, badRequest("a page cannot start after %q, which is not in the scope", id)
	}
	return order + 1, nil
}

// CommunityEdge is an edge of a community, from [Engine.Edges].
type CommunityEdge struct {
	// Source and Target are ids. Source is the first in id order.
	Source, Target string
	// Trussness is the edge's in the scope.
	Trussness int
}

// Edges answers req, and calls visit for every edge of its community, in id order
// of source and then of target. Its memory follows the community's nodes, not its
// edges. An error from visit ends it, and is returned. Only an exact answer has a
// community.
func (e *Engine) Edges(ctx context.Context, req Request, visit func(CommunityEdge) error) (Result, error) {
	if visit == nil {
		return Result{}, badRequest("no function is given to visit the edges")
	}
	return e.searchThen(ctx, req, func(s *search) error { return s.eachEdge(ctx, visit) })
}

func (s *search) eachEdge(ctx context.Context, visit func(CommunityEdge) error) error {
	members, err := s.community.Members(ctx)
	if err != nil {
		return err
	}
	g, release := s.answerEdges(ctx)
	defer release()
	var list []explain.Neighbor
	var ends []uint32
	for _, order := range members {
		u := g.nodeAt(order)
		list = g.AppendNeighbors(list[:0], u, g.Degree(u))
		if err := ctx.Err(); err != nil { // g leaves edges out once ctx is cancelled
			return err
		}
		later := list[:0] // with orders in place of nodes
		for _, n := range list {
			if n.Node = s.ground.Order(n.Node); n.Node > order {
				later = append(later, n)
			}
		}
		slices.SortFunc(later, func(a, b explain.Neighbor) int { return cmp.Compare(a.Node, b.Node) })
		ends = append(ends[:0], order)
		for _, n := range later {
			ends = append(ends, n.Node)
		}
		ids := s.plainIDsAt(ends)
		for i, n := range later {
			if err := visit(CommunityEdge{ids[0], ids[i+1], int(n.Trussness)}); err != nil {
				return err
			}
		}
	}
	return nil
}
