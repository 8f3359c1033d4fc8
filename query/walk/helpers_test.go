package walk

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/indextest"
)

// build indexes g at level bounds. It returns the index, the same graph under
// the index's numbers, and the index's number for each node of g.
func build(tb testing.TB, g *graph.Graph) (walked Graph, ranked *graph.Graph, rank []uint32) {
	tb.Helper()
	idx, err := index.Build(tb.Context(), g, index.Options{Level: index.Bounds})
	if err != nil {
		tb.Fatal(err)
	}
	rank = make([]uint32, g.Nodes())
	for u, original := range idx.Graph.Original {
		rank[original] = uint32(u)
	}
	return InMemory(idx), &idx.Graph.Graph, rank
}

// eachRandom calls test on seeded random graphs.
func eachRandom(t *testing.T, count, maxNodes int, test func(seed int, rng *rand.Rand, g Graph, plain *graph.Graph)) {
	t.Helper()
	if testing.Short() {
		count /= 5
	}
	for seed := range count {
		rng := rand.New(rand.NewPCG(uint64(seed), 4))
		g, plain, _ := build(t, indextest.Random(rng, maxNodes))
		test(seed, rng, g, plain)
	}
}

// randomQuery returns one node half of the time, and otherwise up to four.
func randomQuery(rng *rand.Rand, g Graph) []uint32 {
	var query []uint32
	for _, u := range rng.Perm(g.Nodes())[:min(g.Nodes(), 1+rng.IntN(2)*rng.IntN(4))] {
		query = append(query, uint32(u))
	}
	return query
}

// clique returns the edges among the nodes from first to last.
func clique(first, last uint32) []graph.Edge {
	var edges []graph.Edge
	for u := first; u <= last; u++ {
		for v := u + 1; v <= last; v++ {
			edges = append(edges, graph.Edge{U: u, V: v})
		}
	}
	return edges
}

// originals returns the input's numbers of the given nodes.
func originals(g Graph, nodes []uint32) []uint32 {
	var list []uint32
	for _, u := range nodes {
		list = append(list, g.Order(u))
	}
	return list
}

func sorted(nodes []uint32) []uint32 { return slices.Sorted(slices.Values(nodes)) }

// checkRanking fails unless scores never rise.
func checkRanking(t *testing.T, a Answer) {
	t.Helper()
	if len(a.Scores) != len(a.KeyMembers) {
		t.Fatalf("%d scores for %d key-members", len(a.Scores), len(a.KeyMembers))
	}
	for i, score := range a.Scores {
		if !(score >= 0) || i > 0 && score > a.Scores[i-1] {
			t.Fatalf("scores are not a ranking: %v", a.Scores)
		}
	}
}
