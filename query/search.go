package query

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/cks-graph/cks/query/internal/exact"
	"github.com/cks-graph/cks/query/internal/filter"
	"github.com/cks-graph/cks/query/internal/nodes"
	"github.com/cks-graph/cks/query/internal/solved"
)

// search is the state of one request on its path.
type search struct {
	*Engine
	plan
	result Result

	whole    nodes.Graph
	query    []uint32 // the node of each of req.Nodes
	distinct []uint32 // the same, rising and without repeats
	first    uint32   // the first of them, which stays the whole graph's

	view       filter.View
	graph      solved.Graph
	subgraph   *subgraph       // which has the graph, unless that is the whole one
	community  exact.Community // the zero one after a walk
	keyMembers []uint32        // their orders in the graph, those that the result lists first
	color      *Attribute
}

// searches spares a look-up its largest allocations.
var searches = sync.Pool{New: func() any { return new(search) }}

func (e *Engine) newSearch(req Request) *search {
	s := searches.Get().(*search)
	s.Engine, s.req = e, req
	return s
}

func (s *search) release() {
	*s = search{plan: plan{settings: s.settings[:0]}}
	searches.Put(s)
}

// answer is the path of every request: plan, resolve, filter, scope, solve and
// finish. It calls deliver with each result, while the index is still open. A
// query has one, answered or not, and the peaks or the largest clusters have one each.
func (e *Engine) answer(ctx context.Context, req Request, deliver func(*search) error) error {
	s := e.newSearch(req)
	defer s.release()
	return s.open(ctx, func() error {
		if err := s.resolve(ctx); err != nil {
			return err
		} else if s.result.Status == UnknownNode {
			return deliver(s)
		}
		if err := s.filter(); err != nil {
			return err
		}
		if s.req.Top == 0 || s.req.Scope != Cluster {
			return s.answerScope(ctx, deliver)
		}
		for _, cluster := range s.listedClusters() {
			if err := s.withinCluster(cluster).answerScope(ctx, deliver); err != nil {
				return err
			}
		}
		return nil
	})
}

// answerScope takes the steps from the scope on.
func (s *search) answerScope(ctx context.Context, deliver func(*search) error) error {
	found := func(keyMembers []uint32) error {
		if err := s.finish(ctx, keyMembers); err != nil {
			return err
		}
		return deliver(s)
	}
	switch taken, err := s.scope(ctx); {
	case err != nil:
		return err
	case s.result.Status == NoCommunity: // there is no such scope
		return found(nil)
	default:
		return s.solve(ctx, taken, found)
	}
}

// maxRespelled is how many unknown nodes of one query get near matches.
const maxRespelled = 5

// resolve turns the request's ids and names into nodes, which settle the method,
// or else says in the result which are unknown.
func (s *search) resolve(ctx context.Context) (err error) {
	r := &s.result
	if r.Query = append([]string{}, s.req.Nodes...); s.findNodes() {
		err = s.pickMethod()
	}
	r.Method, r.Connectivity, r.Exact = s.method, s.connectivity(), !s.method.Walks() && s.req.Scope != Circle && s.req.Scope != Cluster
	if s.req.Model != Truss {
		r.Model = s.req.Model
	}
	for i := 0; i < len(r.Query) && err == nil && (s.info.Named || s.query == nil); i++ {
		if matches := s.matches(i); len(matches) == 1 {
			r.Query[i] = s.whole.IDsAt([]uint32{s.whole.Order(matches[0])}, &r.Names)[0]
		} else {
			err = s.addUnknown(ctx, r.Query[i], matches)
		}
	}
	return cmp.Or(err, ctx.Err())
}

// findNodes sets the query nodes, if each id or name is exactly one, and reports that.
func (s *search) findNodes() bool {
	found := make([]uint32, 0, len(s.req.Nodes))
	for i, text := range s.req.Nodes {
		if found = s.whole.AppendMatches(found, text); len(found) != i+1 {
			return false
		}
	}
	if len(found) > 0 {
		s.first = found[0]
	}
	if s.query, s.distinct = found, found; len(found) > 1 {
		s.distinct = slices.Compact(slices.Sorted(slices.Values(found)))
	}
	return true
}

// matches returns the nodes that one of the request's ids or names stands for.
func (s *search) matches(i int) []uint32 {
	if s.query != nil {
		return s.query[i : i+1]
	}
	return s.whole.AppendMatches(nil, s.req.Nodes[i])
}

// addUnknown describes a query node that is the name of all the candidates, or of none.
func (s *search) addUnknown(ctx context.Context, text string, candidates []uint32) (err error) {
	u := Unknown{Node: text, Ambiguous: len(candidates) > 0, More: len(candidates) > nodes.MaxNamesakes}
	if !u.Ambiguous && len(s.result.Unknown) < maxRespelled {
		candidates, err = s.whole.Near(ctx, text)
	}
	u.Candidates = describe(&s.whole, candidates[:min(len(candidates), nodes.MaxNamesakes)])
	s.result.Status, s.result.Unknown = UnknownNode, append(s.result.Unknown, u)
	return cmp.Or(err, ctx.Err())
}

// addNote puts text before what the result's note has.
func (s *search) addNote(text string) {
	if s.result.Note != "" {
		text += "; " + s.result.Note
	}
	s.result.Note = text
}
