package walk

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/indextest"
)

func mustGuide(t *testing.T, g Graph, query []uint32, options Options) Finding {
	t.Helper()
	f, err := Guided(t.Context(), g, query, options)
	if err != nil {
		t.Fatal(err)
	}
	checkRanking(t, f.Answer)
	return f
}

// checkGuided fails unless the walk's answer is the exact one, as it is on any
// graph that fits its budget.
func checkGuided(t *testing.T, seed int, g Graph, ref *indextest.Reference, query []uint32, byTriangles bool) {
	t.Helper()
	got, want := mustGuide(t, g, query, Options{ByTriangles: byTriangles}), ref.Search(query, byTriangles)
	right := got.K == want.K && got.KeyK == want.KeyK && slices.Equal(sorted(got.KeyMembers), want.KeyMembers)
	if !right || got.Cut || got.Proven && got.CommunitySize != len(want.Community) || !got.Proven && g.Nodes() < summitAfter {
		t.Fatalf("seed %d, query %v, by triangles %v:\n got %+v\nwant %+v", seed, query, byTriangles, got, want)
	}
}

func TestGuidedIsExactOnSmallGraphs(t *testing.T) {
	eachRandom(t, 400, 50, func(seed int, rng *rand.Rand, g Graph, plain *graph.Graph) {
		ref := indextest.NewReference(plain)
		for range 8 {
			checkGuided(t, seed, g, ref, randomQuery(rng, g), rng.IntN(2) == 0)
		}
	})
}

func TestGuidedStopsWhenCancelled(t *testing.T) {
	g, _, _ := build(t, graph.FromEdges(400, clique(0, 399)))
	for looks := range 30 {
		if _, err := Guided(&expiring{t.Context(), looks}, g, []uint32{0}, Options{}); !errors.Is(err, context.Canceled) {
			t.Fatalf("after %d looks: got %v", looks, err)
		}
	}
}
