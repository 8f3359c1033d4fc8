package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"runtime"

	"github.com/cks-graph/cks/query/internal/batch"
)

// This file has the ways to ask. All take the one path of search.go.

// Search answers one query. A query that has no answer is not an error: see
// [Result.Status]. An error matches [ErrBadRequest], [ErrNotExact], [ErrTooLarge],
// [store.ErrDamaged] or the context's error, or says that the engine is closed.
func (e *Engine) Search(ctx context.Context, req Request) (Result, error) {
	return e.search(ctx, req, nil)
}

// search answers one query, and calls then, unless that is nil, if there is a community.
func (e *Engine) search(ctx context.Context, req Request, then func(*search) error) (result Result, err error) {
	if req.Top != 0 {
		return Result{}, badRequest("top has several results, so it is for Top and Stream")
	}
	if then != nil {
		if req.Community = req.Method.Walks(); cmp.Or(req.Method, Auto) == Auto { // a walk is then refused
			req.Method = Exact
		}
	}
	err = e.answer(ctx, req, func(s *search) error {
		if result = s.result; then == nil || result.Status != OK {
			return nil
		}
		return then(s)
	})
	if err != nil {
		return Result{}, err
	}
	return result, nil
}

// Top returns the graph's n densest peaks, or all if it has fewer: by falling
// level, then by falling size. A peak is a class that holds no class of a higher
// level, so it is its own community and all its nodes are key-members.
//
// The request has no Nodes. Its Model, Connectivity, filters, Rank, N and Attributes apply.
//
// Under the scope [Cluster] it returns the answers of the n largest clusters instead.
func (e *Engine) Top(ctx context.Context, req Request, n int) (peaks []Result, err error) {
	if req.Top = n; n < 1 {
		return nil, badRequest("top must be at least 1, not %d", n)
	}
	if err := e.answer(ctx, req, func(s *search) error { peaks = append(peaks, s.result); return nil }); err != nil {
		return nil, err
	}
	return peaks, nil
}

// Members answers req, and lists up to limit of its community's nodes in id
// order. For the first page after is "", and for each next one it is the last id
// of the page before. A page of a giant community costs little more than its
// own length. Only an exact answer has a community.
func (e *Engine) Members(ctx context.Context, req Request, after string, limit int) (page Page, err error) {
	if limit < 1 {
		return Page{}, badRequest("limit must be at least 1, not %d", limit)
	}
	page.Result, err = e.search(ctx, req, func(s *search) error {
		from, err := s.graph.OrderAfter(&s.whole, after)
		if err != nil {
			return requestError(err.Error())
		}
		limit = min(limit, s.graph.Nodes())
		orders, err := s.community.Page(ctx, from, limit+1)
		page.Members, page.More = s.nodesAt(orders[:min(limit, len(orders))]), len(orders) > limit
		return err
	})
	if err != nil {
		return Page{}, err
	}
	return page, nil
}

// Edges answers req, and calls visit for every edge of its community, in id order
// of source and then of target. Its memory follows the community's nodes, not its
// edges. An error from visit ends it, and is returned. Only an exact answer has a
// community.
func (e *Engine) Edges(ctx context.Context, req Request, visit func(CommunityEdge) error) (Result, error) {
	if visit == nil {
		return Result{}, badRequest("no function is given to visit the edges")
	}
	return e.search(ctx, req, func(s *search) error {
		members, err := s.community.Members(ctx)
		if err != nil {
			return err
		}
		edges := s.edges(ctx)
		defer edges.Release()
		return edges.Each(ctx, members, func(ends []uint32, levels []uint16) (err error) {
			ends = s.graph.InWhole(ends)
			ids := s.whole.IDsAt(ends, nil)
			for i := 0; i < len(levels) && err == nil; i++ {
				edge := CommunityEdge{Source: ids[0], Target: ids[i+1]}
				if edge.Trussness, edge.Coreness = s.model.Split(levels[i]); s.info.Weights != nil {
					if weight := s.whole.Weight(s.whole.NodeAt(ends[0]), s.whole.NodeAt(ends[i+1])); !math.IsNaN(weight) {
						edge.Weight, edge.HasWeight = weight, true
					}
				}
				err = visit(edge)
			}
			return err
		})
	})
}

// Query is one query of a [Batch].
type Query struct {
	Nodes []string
	// Origin, if set, starts the text of an error in this query, as in "queries.txt:12".
	Origin string
}

// Batch says what [Engine.Stream] answers, and how it writes.
type Batch struct {
	// Queries take the place of the request's Nodes, in turn. If it is nil the
	// request itself is answered, with its Nodes or its Top.
	Queries iter.Seq2[Query, error]
	// Append appends a result's output, as that of render.Options does. It is
	// called from several goroutines at once, and must not keep the pointer.
	Append func(dst []byte, r *Result) []byte
	// Threads is the number of queries answered at once, or 0 for all cores.
	Threads int
}

var errStopped = errors.New("the caller left the loop")

// Stream yields a batch's output in the order of its queries, in pieces that each
// last until the next. No answer waits for a later query to arrive, and only a few
// pieces for each thread are in memory. An error comes last, after all the output
// that precedes it.
func (e *Engine) Stream(ctx context.Context, req Request, b Batch) iter.Seq2[[]byte, error] {
	answer := func(ctx context.Context, dst []byte, q Query) ([]byte, error) {
		req := req
		req.Nodes = q.Nodes
		err := e.answer(ctx, req, func(s *search) error { dst = b.Append(dst, &s.result); return nil })
		if err != nil && q.Origin != "" {
			err = fmt.Errorf("%s: %w", q.Origin, err)
		}
		return dst, err
	}
	return func(yield func([]byte, error) bool) {
		write := func(piece []byte) error {
			if len(piece) > 0 && !yield(piece, nil) {
				return errStopped
			}
			return nil
		}
		p := e.newSearch(req)
		defer p.release()
		err := p.make()
		if err == nil { // so that no query is blamed for the request's fault
			err = p.viewWhole(ctx, func() error { return nil })
		}
		switch {
		case err != nil:
		case b.Append == nil:
			err = badRequest("no function is given to write the results")
		case b.Queries == nil:
			var output []byte
			if output, err = answer(ctx, nil, Query{Nodes: req.Nodes}); err == nil {
				err = write(output)
			}
		default:
			atOnce := batch.LookUps
			if p.slow() || p.filtered() || p.model.Highest(&e.info) == 0 {
				atOnce = 1 // so that slow queries spread over the threads
			}
			err = batch.Run(ctx, b.Queries, cmp.Or(max(b.Threads, 0), runtime.GOMAXPROCS(0)), atOnce, answer, write)
		}
		if err != nil && !errors.Is(err, errStopped) {
			yield(nil, err)
		}
	}
}
