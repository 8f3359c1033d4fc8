package query

import (
	"context"

	"github.com/cks-graph/cks/query/internal/exact"
	"github.com/cks-graph/cks/query/internal/explain"
)

// answerEdges is the graph in which an answer is explained and drawn.
type answerEdges interface {
	explain.Graph
	nodeAt(order uint32) uint32
	// trussness returns a node's, or 0 if it is not known.
	trussness(u uint32) int
}

// answerEdges returns the community's own edges, or after a walk every edge.
// Call release when done.
func (s *search) answerEdges(ctx context.Context) (g answerEdges, release func()) {
	if s.result.Method.Walks() {
		return &walkedEdges{whole: &s.whole}, func() {}
	}
	edges := &communityEdges{ground: &s.ground, k: s.community.K}
	if s.result.Connectivity == Edge {
		return edges, func() {}
	}
	sides := exact.NewTriangleEdges(&s.community, s.ground.distinct)
	edges.has = func(u, v uint32) bool { return sides.Has(ctx, u, v) }
	return edges, sides.Release
}

// communityEdges has the edges of a community, as seen from its members.
type communityEdges struct {
	ground *ground
	k      uint16                 // the least trussness
	has    func(u, v uint32) bool // if set, which of those edges count

	neighbors []uint32
	levels    []uint16
}

func (g *communityEdges) nodeAt(order uint32) uint32 { return g.ground.NodeAt(order) }
func (g *communityEdges) trussness(u uint32) int     { return int(g.ground.Trussness(u)) }
func (g *communityEdges) Degree(u uint32) int        { return int(g.ground.Degree(u)) }

func (g *communityEdges) AppendNeighbors(dst []explain.Neighbor, u uint32, limit int) []explain.Neighbor {
	g.neighbors = g.ground.AppendNeighbors(g.neighbors[:0], u, limit)
	g.levels = g.ground.AppendTrussness(g.levels[:0], u, limit)
	for i, v := range g.neighbors {
		if g.levels[i] >= g.k && (g.has == nil || g.has(u, v)) {
			dst = append(dst, explain.Neighbor{Node: v, Trussness: g.levels[i]})
		}
	}
	return dst
}

// walkedEdges has the stored and the added edges, and the trussness that the index has.
type walkedEdges struct {
	whole *wholeGraph

	neighbors []uint32
	levels    []uint16
}

func (g *walkedEdges) nodeAt(order uint32) uint32 { return g.whole.NodeAt(order) }

func (g *walkedEdges) trussness(u uint32) int {
	if g.whole.added.isNew(u) {
		return 0
	}
	return int(solvedIndex{g.whole.v}.Trussness(u))
}

func (g *walkedEdges) Degree(u uint32) int {
	degree := len(g.whole.added.neighbors(u))
	if !g.whole.added.isNew(u) {
		degree += int(g.whole.v.Degree(u))
	}
	return degree
}

func (g *walkedEdges) AppendNeighbors(dst []explain.Neighbor, u uint32, limit int) []explain.Neighbor {
	g.neighbors, g.levels = g.neighbors[:0], g.levels[:0]
	if v := g.whole.v; !g.whole.added.isNew(u) {
		g.neighbors = v.AppendNeighbors(g.neighbors, u, limit)
		if v.EdgeTree() != nil {
			g.levels = v.AppendTrussness(g.levels, u, limit)
		}
	}
	for i, v := range append(g.neighbors, g.whole.added.neighbors(u)...) {
		n := explain.Neighbor{Node: v}
		if i < len(g.levels) {
			n.Trussness = g.levels[i]
		}
		dst = append(dst, n)
	}
	return dst
}
