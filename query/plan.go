package query

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/cks-graph/cks/internal/base/option"
	"github.com/cks-graph/cks/internal/stored/model"
	"github.com/cks-graph/cks/query/internal/nodes"
	"github.com/cks-graph/cks/store"
)

// Validate checks every field but Nodes, so that the settings of a batch can be
// checked before its first query. Its error matches [ErrBadRequest].
func (r Request) Validate() error { return (&plan{req: r}).make() }

// ValidateTop is [Request.Validate] for a request to [Engine.Top].
func (r Request) ValidateTop() error {
	r.Top = cmp.Or(r.Top, 1)
	return r.Validate()
}

// plan is a request that makes sense, and what follows from it on any index.
type plan struct {
	req      Request
	settings option.Settings
	model    *model.Model
	method   Method // never Auto
}

var requestFields = option.FieldsOf[Request]()

// make completes a plan that has its request.
func (p *plan) make() (err error) {
	if p.settings, err = requestFields.Read(p.settings[:0], &p.req); err == nil {
		_, err = p.settings.Check()
	}
	if err != nil {
		return requestError(err.Error())
	}
	if p.method = cmp.Or(p.req.Method, Auto); p.method == Auto {
		p.method = Exact
	}
	if p.req.Cluster > 0 {
		p.req.Scope = Cluster
	}
	p.model = model.Of(string(p.req.Model), string(p.connectivity()))
	return nil
}

func (p *plan) connectivity() Connectivity {
	if p.req.Connectivity == Triangle || p.req.Method == TCP {
		return Triangle
	}
	return Edge
}

// lastPeak returns the place of the last peak, or cluster, that the request lists, or 0 if it has a query.
func (p *plan) lastPeak() int {
	return min(p.req.Skip, math.MaxInt32) + min(p.req.Top, math.MaxInt32) + min(p.req.Peak, math.MaxInt32)
}

// scoped reports whether the answer is confined to a subgraph.
func (p *plan) scoped() bool {
	return p.isLocal() || p.req.Within != nil || p.filtered()
}

// isLocal reports whether the scope is chosen around the query.
func (p *plan) isLocal() bool { return cmp.Or(p.req.Scope, WholeGraph) != WholeGraph }

// filtered reports whether there is a filter other than Within.
func (p *plan) filtered() bool {
	return p.req.MinWeight != nil || len(p.req.Where) > 0 || len(p.req.Without) > 0
}

// pickMethod falls back to a walk where the index has no exact answer for the
// query nodes, if the request allows that.
func (s *search) pickMethod() error {
	if s.method.Walks() || s.scoped() {
		return nil
	}
	missing, remedy := s.model.Lacks(s.whole.View)
	for i := 0; missing == "" && i < len(s.distinct); i++ {
		missing, remedy = whatArrived(&s.whole, s.distinct[i]), "add its edges with cks-index update INDEX --add FILE"
	}
	switch noWalk := s.settings.NoWalk(); {
	case missing == "":
		return nil
	case s.lastPeak() > 0:
		return fmt.Errorf("%w: %s, and a walk cannot find all the peaks; %s", ErrNotExact, missing, remedy)
	case noWalk != "":
		return fmt.Errorf("%w: %s, and the fallback cannot give %s; %s, or use a scope", ErrNotExact, missing, noWalk, remedy)
	case cmp.Or(s.req.Method, Auto) != Auto:
		return fmt.Errorf("%w: %s; %s, or use method auto for an approximate answer", ErrNotExact, missing, remedy)
	}
	s.method, s.result.FallbackReason = Walk, missing
	return nil
}

// whatArrived says what the index does not know of a node, or returns "".
func whatArrived(g *nodes.Graph, u uint32) string {
	if !g.IsNew(u) && len(g.Added(u)) == 0 {
		return ""
	}
	id, _ := g.Describe(u)
	if g.IsNew(u) {
		return fmt.Sprintf("node %q arrived after the index was built", id)
	}
	return fmt.Sprintf("node %q has edges that arrived after the index was built", id)
}

// open makes the plan, and calls do while the whole graph is open.
func (s *search) open(ctx context.Context, do func() error) error {
	switch err := s.make(); {
	case err != nil:
		return err
	case len(s.req.Nodes) == 0 && s.req.Top == 0 && s.req.Cluster == 0 && s.req.Peak == 0:
		return badRequest("a query needs at least one node")
	case len(s.req.Nodes) == 0 && (s.req.Clusters || s.method == TCP):
		return badRequest("clusters and method tcp start from a node, so they need one")
	case s.req.Within != nil && s.req.Within.engine != s.Engine:
		return badRequest("the node set must come from this engine's NodeSet method")
	}
	return s.viewWhole(ctx, do)
}

// viewWhole binds the filter, and calls do, while the whole graph is open.
func (s *search) viewWhole(ctx context.Context, do func() error) error {
	return s.file().View(func(v *store.View) error {
		s.whole = nodes.Graph{Directory: s.nodes, View: v}
		if err := cmp.Or(s.checkClusters(), s.bindFilter(ctx)); err != nil {
			return err
		}
		return do()
	})
}
