package query

import (
	"context"
	"fmt"
	"sync"

	"github.com/cks-graph/cks/query/internal/exact"
	"github.com/cks-graph/cks/store"
)

// Search answers one query. A query that has no answer is not an error: see
// [Result.Status]. An error matches [ErrBadRequest], [ErrNotExact], [ErrTooLarge],
// [store.ErrDamaged] or the context's error, or says that the engine is closed.
func (e *Engine) Search(ctx context.Context, req Request) (Result, error) {
	s := searches.Get().(*search)
	s.Engine, s.req = e, req
	defer func() {
		*s = search{}
		searches.Put(s)
	}()
	if err := s.view(ctx, s.run); err != nil {
		return Result{}, err
	}
	return s.result, nil
}

// searches spares a look-up its largest allocation.
var searches = sync.Pool{New: func() any { return new(search) }}

// search is the state of one query.
type search struct {
	*Engine
	v      *store.View
	whole  wholeGraph
	req    Request
	result Result

	query    []uint32 // the node of each of req.Nodes
	distinct []uint32 // the same, rising and without repeats

	ground    ground
	community exact.Community // unless a walk answered
}

// view checks the request, and calls do while s.v is open.
func (s *search) view(ctx context.Context, do func(context.Context) error) error {
	if err := s.req.Validate(); err != nil {
		return err
	}
	if s.req.Within != nil && s.req.Within.engine != s.Engine {
		return badRequest("the node set must come from this engine's NodeSet method")
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return s.file().View(func(v *store.View) error {
		s.v, s.whole = v, wholeGraph{v, &s.added, s.numeric}
		s.result = Result{Method: s.req.method(), Connectivity: s.req.connectivity()}
		if s.result.Method == Auto {
			s.result.Method = Exact
		}
		return do(ctx)
	})
}

// run is the path of every query: resolve the nodes, take the scope, pick the
// method, finish the result.
func (s *search) run(ctx context.Context) error {
	if len(s.req.Nodes) == 0 {
		return badRequest("a query needs at least one node")
	}
	s.result.Exact = !s.result.Method.Walks() && s.req.Scope != Circle
	if known, err := s.resolve(ctx); err != nil || !known {
		s.result.Status = UnknownNode
		return err
	}
	if err := s.takeScope(ctx); err != nil {
		return err
	}
	answer, err := s.pickMethod()
	if err != nil {
		return err
	}
	keyMembers, err := answer(s, ctx)
	if err != nil || s.result.Status != OK {
		return err
	}
	return s.finish(ctx, keyMembers)
}

// A method sets the result's status and numbers. It returns the key-members as
// orders in the ground: rising, or best first if it has set their scores.
type method func(*search, context.Context) (keyMembers []uint32, err error)

// pickMethod returns the method that was asked for, or the walk that Auto falls back to.
func (s *search) pickMethod() (method, error) {
	if s.result.Method.Walks() {
		return (*search).walk, nil
	}
	missing, remedy := s.missing()
	switch {
	case missing == "" && s.result.Method == TCP:
		return (*search).traverse, nil
	case missing == "":
		return (*search).lookUp, nil
	case s.req.needsExact() != "":
		return nil, fmt.Errorf("%w: %s, and the fallback cannot give %s; %s, or use a scope", ErrNotExact, missing, s.req.needsExact(), remedy)
	case s.req.method() != Auto:
		return nil, fmt.Errorf("%w: %s; %s, or use method auto for an approximate answer", ErrNotExact, missing, remedy)
	}
	s.result.Method, s.result.Exact, s.result.AsOfBuild, s.result.FallbackReason = Walk, false, false, missing
	return (*search).walk, nil
}

// missing says why the ground has no exact answer for the query, and what would
// give one. Both are empty if it has.
func (s *search) missing() (what, remedy string) {
	if s.req.scoped() {
		return "", ""
	}
	if s.ground.tree == nil {
		return "the index was built at level bounds, and holds no trussness", "rebuild it at level exact"
	}
	for _, u := range s.distinct {
		switch {
		case s.added.isNew(u):
			return fmt.Sprintf("node %q arrived after the index was built", s.added.id(u)), "rebuild it with the added edges"
		case len(s.added.neighbors(u)) > 0:
			return fmt.Sprintf("node %q has edges that arrived after the index was built", s.v.ID(u)), "rebuild it with the added edges"
		}
	}
	return "", ""
}
