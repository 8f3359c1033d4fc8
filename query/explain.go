package query

import (
	"cmp"
	"context"
	"slices"

	"github.com/cks-graph/cks/query/internal/exact"
	"github.com/cks-graph/cks/query/internal/explain"
	"github.com/cks-graph/cks/query/internal/shape"
	"github.com/cks-graph/cks/store"
)

// diameterBudget is the number of steps, some tenths of a second's worth, after
// which a diameter is given as a lower bound.
const diameterBudget = 100_000_000

// explainExact explains an answer within the edges of its community.
func (s *search) explainExact(ctx context.Context) error {
	c, err := s.community(ctx)
	if err != nil {
		return err
	}
	keyMembers, err := c.KeyMembers(ctx)
	if err != nil {
		return err
	}
	for i, order := range keyMembers {
		keyMembers[i] = s.v.NodeAt(order)
	}
	g := &scope{v: s.v, stored: s.nodes, k: c.K}
	if s.result.Connectivity == Triangle {
		edges := exact.NewTriangleEdges(&c, s.distinct)
		defer edges.Release()
		g.has = func(u, v uint32) bool { return edges.Has(ctx, u, v) }
	}
	if err := s.explain(ctx, g, keyMembers); err != nil || !s.req.Explain {
		return err
	}
	groups, err := c.KeyGroups(ctx)
	slices.SortFunc(groups, largestFirst)
	for _, group := range groups {
		s.result.Explanation.Groups = append(s.result.Explanation.Groups, s.v.IDsAt(group))
	}
	return err
}

// explainWalk explains an answer within the whole graph and the added edges.
func (s *search) explainWalk(ctx context.Context, keyMembers []uint32) error {
	return s.explain(ctx, &scope{v: s.v, stored: s.nodes, added: s.walker}, keyMembers)
}

func (s *search) explain(ctx context.Context, g *scope, keyMembers []uint32) error {
	paths, err := explain.Paths(ctx, g, s.query, keyMembers)
	if err == nil && s.req.Explain {
		s.result.Explanation, err = s.explanation(ctx, g, keyMembers, paths)
	}
	if err == nil && s.req.Subgraph {
		s.result.Subgraph, err = s.subgraph(ctx, g, keyMembers, paths)
	}
	return cmp.Or(err, ctx.Err()) // g leaves edges out once ctx is cancelled
}

func (s *search) explanation(ctx context.Context, g *scope, keyMembers []uint32, paths [][]uint32) (*Explanation, error) {
	ties, err := explain.Induced(ctx, g, keyMembers)
	if err != nil {
		return nil, err
	}
	diameter, measured, err := shape.Diameter(ctx, ties, diameterBudget)
	if err != nil {
		return nil, err
	}
	x := &Explanation{Edges: ties.Edges(), Diameter: diameter, DiameterAtLeast: !measured}
	if n := float64(len(keyMembers)); n > 1 {
		x.Density = float64(x.Edges) / (n * (n - 1) / 2)
	}
	for i := range keyMembers {
		x.Ties = append(x.Ties, int(ties.Degree(uint32(i))))
	}
	for _, path := range paths {
		x.Paths = append(x.Paths, s.ids(path))
	}
	if !s.result.Exact {
		for _, part := range slices.SortedFunc(slices.Values(shape.Parts(ties)), largestFirst) {
			group := make([]string, len(part))
			for i, position := range part {
				group[i] = s.result.KeyMembers[position]
			}
			x.Groups = append(x.Groups, group)
		}
	}
	return x, nil
}

func largestFirst(a, b []uint32) int {
	return cmp.Or(cmp.Compare(len(b), len(a)), slices.Compare(a, b))
}

// scope is the [explain.Graph] of an answer: a community's own edges, or for a
// walk every edge.
type scope struct {
	v      *store.View
	stored uint32                 // the number of nodes in the index
	k      uint16                 // the least trussness
	has    func(u, v uint32) bool // if set, which of those edges count
	added  *walker                // if set, its edges count too

	neighbors []uint32
	trussness []uint16
}

func (g *scope) Degree(u uint32) (degree int) {
	if u < g.stored {
		degree = int(g.v.Degree(u))
	}
	if g.added != nil {
		degree += len(g.added.neighbors(u))
	}
	return degree
}

func (g *scope) AppendNeighbors(dst []explain.Neighbor, u uint32, limit int) []explain.Neighbor {
	g.neighbors, g.trussness = g.neighbors[:0], g.trussness[:0]
	if u < g.stored {
		g.neighbors = g.v.AppendNeighbors(g.neighbors, u, limit)
		if g.v.EdgeTree() != nil {
			g.trussness = g.v.AppendTrussness(g.trussness, u, limit)
		}
	}
	if g.added != nil {
		g.neighbors = append(g.neighbors, g.added.neighbors(u)...)
	}
	for i, v := range g.neighbors {
		n := explain.Neighbor{Node: v}
		if i < len(g.trussness) {
			n.Trussness = g.trussness[i]
		}
		if n.Trussness >= g.k && (g.has == nil || g.has(u, v)) {
			dst = append(dst, n)
		}
	}
	return dst
}
