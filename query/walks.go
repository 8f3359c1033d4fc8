package query

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/cks-graph/cks/query/walk"
)

// The defaults of the paper's walks.
const (
	defaultHops       = 2
	defaultIterations = 150
	defaultAlpha      = 1
	defaultRefine     = 2
)

// walk answers by one of the walks, on the whole graph and the added edges.
func (s *search) walk(ctx context.Context) (keyMembers []uint32, err error) {
	var answer walk.Answer
	g := s.whole.forWalks()
	if s.result.Method == Walk {
		answer, err = s.guided(ctx, g)
	} else {
		answer, err = walk.Paper(ctx, g, s.distinct, paperParams(s.req))
		s.result.Note = s.stuckNote(g)
	}
	s.result.Status, s.result.Scores = OK, answer.Scores
	if len(answer.KeyMembers) == 0 {
		s.result.Status = NoCommunity
	}
	keyMembers = make([]uint32, len(answer.KeyMembers))
	for i, u := range answer.KeyMembers {
		keyMembers[i] = s.whole.Order(u)
	}
	return keyMembers, err
}

// guided runs the guided walk, and puts in the result what it is sure of. The
// method Walk fills a short answer up to N nodes; a fallback does not.
func (s *search) guided(ctx context.Context, g walk.Graph) (walk.Answer, error) {
	nodes, res, byTriangles := s.distinct, &s.result, s.result.Connectivity == Triangle
	f, err := walk.Guided(ctx, g, nodes, walk.Options{ByTriangles: byTriangles})
	if found := f.KeyMembers; err == nil && s.req.Method == Walk && len(found) > 0 && len(found) < s.req.N {
		f, err = walk.Guided(ctx, g, nodes, walk.Options{ByTriangles: byTriangles, N: s.req.N})
		if len(f.KeyMembers) > len(found) {
			res.KeyMemberCount = len(found)
		}
	}
	if f.Proven {
		res.K, res.KeyK, res.CommunitySize = f.K, f.KeyK, f.CommunitySize
	}
	switch {
	case len(f.KeyMembers) > 0 && f.Cut:
		res.Note = "the walk reached its work limit, so it may have missed some key-members or a denser part of the community"
	case len(f.KeyMembers) > 0:
	case f.Cut:
		res.Note = "the walk reached its work limit before it found a community of all the nodes; there may be one"
	case len(nodes) == 1 && byTriangles:
		res.Note = "the node is in no triangle"
	case len(nodes) == 1:
		res.Note = "the node has no edges"
	case byTriangles:
		res.Note = "no chain of triangles joins all the nodes"
	default:
		res.Note = "no path joins all the nodes"
	}
	return f.Answer, err
}

func paperParams(req Request) walk.Params {
	p := walk.Params{
		Method:     walk.TrussBound,
		Hops:       cmp.Or(req.Hops, defaultHops),
		Alpha:      orDefault(req.Alpha, defaultAlpha),
		Iterations: orDefault(req.Iterations, defaultIterations),
		N:          req.N,
	}
	switch req.Method {
	case RWB:
		p.Method = walk.Basic
	case RWAS:
		p.Method = walk.MeanSupport
	case RWSkew:
		p.Method = walk.Skew
	case RWTBRF:
		p.Refine = orDefault(req.Refine, defaultRefine)
	}
	return p
}

func orDefault[T int | float64](given *T, otherwise T) T {
	if given == nil {
		return otherwise
	}
	return *given
}

// stuckNote names a query node that the paper's walks cannot leave, if there is one.
func (s *search) stuckNote(g walk.Graph) string {
	nodes := s.distinct
	stuck := slices.DeleteFunc(slices.Clone(nodes), func(u uint32) bool { return g.Features(u).Mean > 0 })
	if len(stuck) == 0 {
		return ""
	}
	who := s.node(stuck[0]).ID
	if len(stuck) == 1 {
		who += " is"
	} else {
		who += fmt.Sprintf(" and %d more of the nodes are", len(stuck)-1)
	}
	if len(stuck) < len(nodes) {
		return who + " in no triangle, so the walk started from the rest"
	}
	return who + " in no triangle, so this walk has no edge to follow; the methods auto and walk need none"
}
