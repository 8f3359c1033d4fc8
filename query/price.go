package query

import (
	"cmp"
	"context"

	"github.com/cks-graph/cks/query/internal/circle"
	"github.com/cks-graph/cks/query/internal/exact"
	"github.com/cks-graph/cks/query/internal/scope"
	"github.com/cks-graph/cks/query/internal/solved"
)

// Plan says how a request would be answered, and at what cost.
type Plan struct {
	// Method is the one that would answer, and so never Auto.
	Method Method
	// Bytes estimates the memory that it takes to find the answer and write it
	// out. It leaves out the working memory of a walk, which nothing foretells.
	Bytes int
	// Costly is unset for a look-up with a small answer, which takes under a
	// millisecond. Anything else deserves a place in a queue, and a deadline.
	Costly bool
}

// Prices, in bytes.
const (
	mostForLookUp                  = 1 << 20
	perNodeRead                    = 32       // to collect, sort and rank it
	perNodeSolved                  = 256      // of a scope, with a few edges
	perEdgeDrawn                   = 256      // in a subgraph, and in the output
	perNodeListed                  = 64       // besides the copies of its text, and as much again with a name
	perNodeDescribed, perAttribute = 512, 256 // in a map, and in the output
	copiesOfText                   = 4        // in the result, and in an output that grows by doubling
)

// Plan checks a request and says what it would cost, in about the time of a small look-up.
func (e *Engine) Plan(req Request) (p Plan, err error) {
	s := e.newSearch(req)
	defer s.release()
	err = s.open(context.Background(), func() (err error) {
		if s.findNodes() {
			if err = cmp.Or(s.pickMethod(), s.filter()); err == nil {
				p.Bytes, err = s.price()
			}
			p.Costly = s.slow() || s.mustSolve() || s.lastPeak() > 0 || p.Bytes > mostForLookUp
		}
		p.Method = s.method
		return err
	})
	return p, err
}

// slow reports whether the work may be far more than to list the key-members.
func (p *plan) slow() bool {
	return p.method != Exact || p.isLocal() || p.req.Within != nil || p.req.Community || p.req.Explain || p.req.Subgraph || p.req.Clusters ||
		p.req.Levels && p.model.ByTriangles
}

// mustSolve reports, once the request is priced, whether no solved graph was at hand for it.
func (s *search) mustSolve() bool { return s.graph.Tree == nil }

// findSolved sets the graph, if the answer is on the stored one or on one that has been solved for an earlier query.
func (s *search) findSolved() {
	if s.isStored() {
		s.graph = solved.Stored(&s.whole, s.model)
	} else if !s.isLocal() && s.req.Within == nil {
		if g := s.shared.subgraphs.Peek(s.subgraphKey()); g != nil && g.Has(&s.whole, s.distinct) {
			s.enter(&g.Graph)
		}
	}
}

func (s *search) price() (bytes int, err error) {
	var members, keyMembers int // at most
	if !s.method.Walks() {
		s.findSolved()
	}
	switch {
	case s.method.Walks():
		keyMembers = s.req.N
	case s.req.Scope == Cluster: // priced below
	case s.mustSolve() && !s.isLocal() && s.req.Within == nil:
		members = min(s.whole.Nodes(), scope.MaxNodes)
		keyMembers, bytes = members, 2*scope.Bytes(members, min(s.info.Edges, scope.MaxEdges))
	case s.mustSolve():
		members = s.mostInScope()
		keyMembers, bytes = members, members*perNodeSolved
	case s.lastPeak() > 0:
		keyMembers = exact.PeakSizes(s.graph.Tree, s.lastPeak())
	default:
		c, err := s.find(context.Background(), s.graph.Graph, s.graph.Tree)
		if err != nil {
			return 0, err
		}
		members, keyMembers = c.Extent(mostForLookUp / perNodeRead)
	}
	if s.req.Scope == Cluster || s.req.Clusters {
		largest, all := s.clusterSizes()
		members, keyMembers, bytes = members+all, keyMembers+all, bytes+largest*perNodeSolved
	}
	read, listed := keyMembers, min(cmp.Or(s.req.N*max(s.req.Top, 1), keyMembers), keyMembers)
	if s.req.Explain || s.req.Classes && s.model.ByTriangles {
		listed += keyMembers
	}
	if s.req.Community {
		listed += members
	}
	if s.req.Explain || s.req.Subgraph || s.method == TCP {
		read += members
	}
	if n := min(s.req.Sample, s.whole.Nodes()); n > 0 {
		listed, bytes = listed+n, bytes+min(n*n/2, s.info.Edges)*perEdgeDrawn
	}
	perListed := perNodeListed + copiesOfText*s.whole.MeanText()
	if s.info.Named {
		perListed += perNodeListed
	}
	if s.req.Attributes {
		perListed += perNodeDescribed + perAttribute*len(s.info.Attributes)
	}
	return bytes + read*perNodeRead + listed*perListed, nil
}

// mostInScope bounds the number of the scope's nodes.
func (s *search) mostInScope() int {
	most := s.whole.Nodes()
	if s.req.Within != nil {
		most = s.req.Within.Len() + len(s.distinct)
	}
	around := 0
	for _, u := range s.distinct {
		around += 1 + int(s.whole.Degree(u))
	}
	switch s.req.Scope {
	case Ego:
		most = min(most, around)
	case Circle:
		most = min(most, cmp.Or(s.req.MaxSize, circle.DefaultMaxSize))
	}
	return most
}
