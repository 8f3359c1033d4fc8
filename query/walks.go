package query

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/query/walk"
	"github.com/cks-graph/cks/store"
)

// The defaults of the paper's walks.
const (
	defaultHops       = 2
	defaultIterations = 150
	defaultAlpha      = 1
	defaultRefine     = 2
)

// walker decides whether a query is answered by a walk, and runs it.
type walker struct {
	boundsOnly bool
	addedEdges
}

func newWalker(r *store.Reader, addedFile string) (*walker, error) {
	w := &walker{boundsOnly: r.Info().Level == index.Bounds}
	if addedFile != "" {
		if err := w.read(r, addedFile); err != nil {
			return nil, fmt.Errorf("added edges: %w", err)
		}
	}
	return w, nil
}

// answer walks from the distinct nodes, if req asks for that or the index cannot
// answer. It then fills in res, but for the key-members, which it returns best first.
func (w *walker) answer(ctx context.Context, v *store.View, req Request, nodes []uint32, res *Result) (keyMembers []uint32, walked bool, err error) {
	method := req.method()
	if !method.Walks() {
		missing, remedy := w.missing(v, nodes)
		switch {
		case missing == "":
			res.AsOfBuild = w.overlay != nil
			return nil, false, nil
		case method != Auto:
			return nil, false, fmt.Errorf("%w: %s; %s, or use method auto for an approximate answer", ErrNotExact, missing, remedy)
		}
		method, res.FallbackReason = Walk, missing
	}
	var g walk.Graph = storedGraph{v}
	if w.overlay != nil {
		g = w.overlay.On(g)
	}
	var answer walk.Answer
	if method == Walk {
		answer, err = guided(ctx, g, req, nodes, res)
	} else {
		answer, err = walk.Paper(ctx, g, nodes, paperParams(req))
		res.Note = w.stuckNote(v, g, nodes)
	}
	res.Status, res.Method, res.Scores = OK, method, answer.Scores
	if len(answer.KeyMembers) == 0 {
		res.Status = NoCommunity
	}
	return answer.KeyMembers, true, err
}

// missing says why the index has no exact answer for the nodes, and what would
// give one. Both are empty if it has.
func (w *walker) missing(v *store.View, nodes []uint32) (what, remedy string) {
	if w.boundsOnly {
		return "the index was built at level bounds, and holds no trussness", "rebuild it at level exact"
	}
	for _, u := range nodes {
		switch {
		case w.isNew(u):
			return fmt.Sprintf("node %q arrived after the index was built", w.id(u)), "rebuild it with the added edges"
		case len(w.neighbors(u)) > 0:
			return fmt.Sprintf("node %q has edges that arrived after the index was built", v.ID(u)), "rebuild it with the added edges"
		}
	}
	return "", ""
}

// guided runs the guided walk, and puts in res what it is sure of.
func guided(ctx context.Context, g walk.Graph, req Request, nodes []uint32, res *Result) (walk.Answer, error) {
	byTriangles := req.connectivity() == Triangle
	f, err := walk.Guided(ctx, g, nodes, walk.Options{ByTriangles: byTriangles, N: req.N})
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
func (w *walker) stuckNote(v *store.View, g walk.Graph, nodes []uint32) string {
	stuck := slices.DeleteFunc(slices.Clone(nodes), func(u uint32) bool { return g.Features(u).Mean > 0 })
	if len(stuck) == 0 {
		return ""
	}
	var who string
	if w.isNew(stuck[0]) {
		who = w.id(stuck[0])
	} else {
		who = v.ID(stuck[0])
	}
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

// storedGraph shows a walk the part of an index that both levels hold.
type storedGraph struct{ v *store.View }

func (g storedGraph) Nodes() int                        { return g.v.Nodes() }
func (g storedGraph) Order(u uint32) uint32             { return g.v.Order(u) }
func (g storedGraph) Degree(u uint32) int               { return int(g.v.Degree(u)) }
func (g storedGraph) TightBound(u uint32) int           { return int(g.v.TightBound(u)) }
func (g storedGraph) AppendPeaks(dst []uint32) []uint32 { return g.v.AppendPeaks(dst) }

func (g storedGraph) Features(u uint32) walk.Features {
	f := g.v.Features(u)
	return walk.Features{
		Mean:  float64(f.SupportSum) / float64(max(g.v.Degree(u), 1)),
		Skew:  float64(f.Skew),
		Bound: int(f.Bound),
	}
}

func (g storedGraph) AppendEdges(nodes, supports []uint32, u, below uint32, limit int) ([]uint32, []uint32) {
	before := len(nodes)
	if int(below) >= g.v.Nodes() {
		nodes = g.v.AppendNeighbors(nodes, u, limit)
	} else {
		nodes = g.v.AppendNeighborsBelow(nodes, u, below, limit)
	}
	return nodes, g.v.AppendSupports(supports, u, len(nodes)-before)
}
