package walk

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/indextest"
)

// fewPeaks lists only its first peaks, as if it were part of a far larger graph.
type fewPeaks struct{ Graph }

func (g fewPeaks) AppendPeaks(dst []uint32) []uint32 { return g.Graph.AppendPeaks(dst)[:len(dst)+5] }

func TestGuidedFindsTopTrussesThatAreNotListed(t *testing.T) {
	for seed := range 4 {
		rng := rand.New(rand.NewPCG(uint64(seed), 7))
		g, plain, _ := build(t, islands(rng))
		ref := indextest.NewReference(plain)
		for i := range 20 {
			checkGuided(t, seed, fewPeaks{g}, ref, randomQuery(rng, g), i%5 == 0)
		}
	}
}

// ribbon returns a chain of 5-cliques over the nodes up to last. Each shares two
// nodes with the next.
func ribbon(last uint32) (edges []graph.Edge) {
	for u := uint32(0); u+4 <= last; u += 3 {
		edges = append(edges, clique(u, u+4)...)
	}
	return edges
}

func span(first, last uint32) (nodes []uint32) {
	for u := first; u <= last; u++ {
		nodes = append(nodes, u)
	}
	return nodes
}

// wantKey checks the answer under both connectivities, on a graph too large for the reference.
func wantKey(t *testing.T, nodes int, edges []graph.Edge, query, want []uint32) {
	t.Helper()
	g, _, rank := build(t, graph.FromEdges(nodes, edges))
	query = slices.Clone(query)
	for i, u := range query {
		query[i] = rank[u]
	}
	for _, byTriangles := range []bool{false, true} {
		f := mustGuide(t, g, query, Options{ByTriangles: byTriangles})
		if got := sorted(originals(g, f.KeyMembers)); !slices.Equal(got, want) || f.Cut {
			t.Errorf("by triangles %v: got %d key-members of level %d, cut %v; want %v", byTriangles, len(got), f.KeyK, f.Cut, want)
		}
	}
}

func TestGuidedFollowsAPathLongerThanARegion(t *testing.T) {
	edges := append(ribbon(9001), clique(9000, 9009)...)
	wantKey(t, 9010, edges, []uint32{0}, span(9000, 9009))
	wantKey(t, 9010, edges, []uint32{0, 8000}, span(9000, 9009))
}

func TestGuidedPassesHigherTrussesThatFillTheList(t *testing.T) {
	edges := append(ribbon(6001), clique(6000, 6007)...)
	for u := uint32(7000); u < 13000; u += 12 {
		edges = append(append(edges, clique(u, u+11)...), graph.Edge{U: u, V: u - 7000})
	}
	wantKey(t, 13000, edges, []uint32{1}, span(6000, 6007))
}

func TestGuidedIsNotLedOverAFalseBridge(t *testing.T) {
	// The edge from 6001 to the clique has three triangles, but their other edges have no more.
	edges := slices.Concat(ribbon(6001), clique(0, 6), clique(7000, 7011), []graph.Edge{{U: 6001, V: 7000}})
	for apex := uint32(7012); apex < 7015; apex++ {
		edges = append(edges, graph.Edge{U: apex, V: 6001}, graph.Edge{U: apex, V: 7000})
	}
	wantKey(t, 7015, edges, []uint32{5000}, span(0, 6))
}

// Web sites have this shape: every page links to the same few.
func TestGuidedLooksPastACrowdAroundHubs(t *testing.T) {
	edges := clique(0, 9)
	for page := uint32(10); page < 6000; page++ {
		for hub := range uint32(6) {
			edges = append(edges, graph.Edge{U: hub, V: page})
		}
	}
	wantKey(t, 6000, edges, []uint32{5999}, span(0, 9))
}

func TestGuidedFillsFromAroundAFarTopTruss(t *testing.T) {
	g, _, rank := build(t, graph.FromEdges(6010, append(ribbon(6001), clique(6000, 6009)...)))
	for _, byTriangles := range []bool{false, true} {
		got := originals(g, mustGuide(t, g, rank[:1], Options{ByTriangles: byTriangles, N: 100}).KeyMembers)
		if len(got) != 100 || !slices.Equal(sorted(got[:10]), span(6000, 6009)) || !slices.Equal(got[10:13], span(5997, 5999)) {
			t.Errorf("by triangles %v: got %v", byTriangles, got)
		}
	}
}
