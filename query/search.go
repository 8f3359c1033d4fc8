package query

import (
	"context"
	"slices"

	"github.com/cks-graph/cks/query/internal/exact"
	"github.com/cks-graph/cks/store"
)

// Search answers one query. A query that has no answer is not an error: see
// [Result.Status]. An error matches [ErrBadRequest], [ErrNotExact],
// [store.ErrDamaged] or the context's error, or says that the engine is closed.
func (e *Engine) Search(ctx context.Context, req Request) (Result, error) {
	s := search{Engine: e, req: req}
	if err := s.view(ctx, func() error { return s.run(ctx) }); err != nil {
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
	if req.method() == Auto {
		req.Method = Exact
	}
	req.Community = true // so that Validate refuses a walk
	s := search{Engine: e, req: req}
	var page Page
	err := s.view(ctx, func() (err error) {
		s.req.Community = false
		if err := s.run(ctx); err != nil || s.result.Status != OK {
			return err
		}
		page.Members, page.More, err = s.page(ctx, after, min(limit, int(e.nodes)))
		return err
	})
	if err != nil {
		return Page{}, err
	}
	page.Result = s.result
	return page, nil
}

// search is the state of one query.
type search struct {
	*Engine
	v      *store.View
	req    Request
	result Result

	query    []uint32 // the node of each of req.Nodes
	distinct []uint32 // the same, rising and without repeats
}

// view checks the request, and calls do while s.v is open.
func (s *search) view(ctx context.Context, do func() error) error {
	if err := s.req.Validate(); err != nil {
		return err
	}
	if len(s.req.Nodes) == 0 {
		return badRequest("a query needs at least one node")
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return s.reader.View(func(v *store.View) error {
		s.v = v
		return do()
	})
}

func (s *search) run(ctx context.Context) error {
	s.result = Result{Method: s.req.method(), Connectivity: s.req.connectivity()}
	if s.result.Method == Auto {
		s.result.Method = Exact
	}
	if known, err := s.resolve(ctx); err != nil || !known {
		s.result.Status, s.result.Exact = UnknownNode, !s.result.Method.Walks()
		return err
	}
	keyMembers, walked, err := s.walker.answer(ctx, s.v, s.req, s.distinct, &s.result)
	switch {
	case err != nil:
		return err
	case walked:
		s.result.KeyMembers = s.ids(keyMembers)
	case s.result.Method == TCP:
		err = s.traverse(ctx)
	default:
		err = s.lookUp(ctx)
	}
	if err != nil || s.result.Status != OK || !s.req.Explain && !s.req.Subgraph {
		return err
	}
	if walked {
		return s.explainWalk(ctx, keyMembers)
	}
	return s.explainExact(ctx)
}

// community finds the query's community in the class tree.
func (s *search) community(ctx context.Context) (exact.Community, error) {
	tree := s.v.EdgeTree()
	if s.result.Connectivity == Triangle {
		tree = s.v.TriangleTree()
	}
	return exact.Find(ctx, s.v, tree, s.distinct)
}

func (s *search) lookUp(ctx context.Context) error {
	c, err := s.community(ctx)
	if err != nil || !s.setLevels(c.K, c.KeyK) {
		return err
	}
	if s.result.CommunitySize, err = c.Size(ctx, &s.sizes); err != nil {
		return err
	}
	orders, err := c.KeyMembers(ctx)
	if err != nil {
		return err
	}
	s.result.KeyMembers = s.idsAt(orders)
	if s.req.Community {
		orders, err = c.Members(ctx)
		s.result.Community = s.idsAt(orders)
	}
	return err
}

func (s *search) traverse(ctx context.Context) error {
	t, err := exact.Traverse(ctx, s.v, s.distinct)
	if err != nil || !s.setLevels(t.K, t.KeyK) {
		return err
	}
	sortedIDs := func(nodes []uint32) []string {
		for i, u := range nodes {
			nodes[i] = s.v.Order(u)
		}
		slices.Sort(nodes)
		return s.idsAt(nodes)
	}
	s.result.CommunitySize, s.result.KeyMembers = len(t.Members), sortedIDs(t.KeyMembers)
	if s.req.Community {
		s.result.Community = sortedIDs(t.Members)
	}
	return nil
}

// setLevels starts an exact result, and reports whether there is a community.
func (s *search) setLevels(k, keyK uint16) bool {
	s.result.Status, s.result.Exact, s.result.K, s.result.KeyK = OK, true, int(k), int(keyK)
	if k == 0 {
		s.result.Status, s.result.Note = NoCommunity, s.whyNoCommunity()
	}
	return k > 0
}

func (s *search) whyNoCommunity() string {
	byTriangles := s.result.Connectivity == Triangle
	for i, u := range s.query {
		switch degree := int(s.v.Degree(u)); {
		case degree == 0:
			return s.result.Query[i] + " has no edges"
		case byTriangles && s.v.Bound(u) < 3:
			return s.result.Query[i] + " is in no triangle"
		}
	}
	if byTriangles {
		return "no chain of triangles joins all the nodes"
	}
	return "no path joins all the nodes"
}

func (s *search) page(ctx context.Context, after string, limit int) (members []Node, more bool, err error) {
	from := uint32(0)
	if after != "" {
		u, ok := s.v.Find(after)
		if !ok {
			return nil, false, badRequest("a page cannot start after %q, which is not a node's id", after)
		}
		from = s.v.Order(u) + 1
	}
	c, err := s.community(ctx)
	if err != nil {
		return nil, false, err
	}
	orders, err := c.Page(ctx, from, limit+1)
	for _, order := range orders[:min(limit, len(orders))] {
		members = append(members, describe(s.v, s.v.NodeAt(order)))
	}
	return members, len(orders) > limit, err
}
