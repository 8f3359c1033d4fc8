package central

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cks-graph/cks/index/graph"
)

// Betweenness estimates, for each node, the sum over pairs of other nodes of
// the share of their shortest paths that pass through it. It runs Brandes's
// accumulation from a sample of sources, and is exact if that is every node.
func Betweenness(ctx context.Context, g *graph.Graph, sources int, rng *rand.Rand) ([]float64, error) {
	sources = min(sources, g.Nodes())
	scale := float64(g.Nodes()) / float64(2*sources)
	score := make([]float64, g.Nodes())
	depth := make([]int32, g.Nodes()) // from 1 at the source; 0 if not reached
	paths := make([]float64, g.Nodes())
	dependency := make([]float64, g.Nodes())
	var order []uint32
	for _, source := range rng.Perm(g.Nodes())[:sources] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		order = append(order[:0], uint32(source))
		depth[source], paths[source] = 1, 1
		for i := 0; i < len(order); i++ {
			u := order[i]
			for _, v := range g.Neighbors(u) {
				if depth[v] == 0 {
					depth[v] = depth[u] + 1
					order = append(order, v)
				}
				if depth[v] == depth[u]+1 {
					paths[v] += paths[u]
				}
			}
		}
		for _, v := range slices.Backward(order[1:]) {
			share := (1 + dependency[v]) / paths[v]
			for _, u := range g.Neighbors(v) {
				if depth[u] == depth[v]-1 {
					dependency[u] += paths[u] * share
				}
			}
			score[v] += scale * dependency[v]
		}
		for _, u := range order {
			depth[u], paths[u], dependency[u] = 0, 0, 0
		}
	}
	return score, nil
}

// Rank returns all nodes by falling score, ties in rising order.
func Rank(score []float64) []uint32 {
	nodes := make([]uint32, len(score))
	for u := range nodes {
		nodes[u] = uint32(u)
	}
	slices.SortFunc(nodes, func(u, v uint32) int { return cmp.Or(cmp.Compare(score[v], score[u]), cmp.Compare(u, v)) })
	return nodes
}
