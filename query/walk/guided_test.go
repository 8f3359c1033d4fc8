package walk

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/query/walk/internal/source"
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
	if !right || got.Cut || got.Proven && got.CommunitySize != len(want.Community) || !got.Proven && g.Nodes() < 128 {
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

// islands returns random graphs side by side, tied by a few edges and by shared
// dense patches, so that communities are large and their top trusses far away.
func islands(rng *rand.Rand) *graph.Graph {
	var edges []graph.Edge
	n := uint32(0)
	for range 12 {
		g := indextest.Random(rng, 60)
		for u := range uint32(g.Nodes()) {
			for _, v := range g.Neighbors(u) {
				edges = append(edges, graph.Edge{U: n + u, V: n + v})
			}
		}
		n += uint32(g.Nodes())
	}
	for range 25 {
		members := rng.Perm(int(n))[:2+rng.IntN(6)]
		for _, e := range clique(0, uint32(len(members)-1)) {
			edges = append(edges, graph.Edge{U: uint32(members[e.U]), V: uint32(members[e.V])})
		}
	}
	return graph.FromEdges(int(n), edges)
}

func TestGuidedCrossesToFarTopTrusses(t *testing.T) {
	graphs := 10
	if testing.Short() {
		graphs = 2
	}
	for seed := range graphs {
		rng := rand.New(rand.NewPCG(uint64(seed), 6))
		g, plain, _ := build(t, islands(rng))
		ref := indextest.NewReference(plain)
		for i := range 20 {
			checkGuided(t, seed, g, ref, randomQuery(rng, g), i%5 == 0)
		}
	}
}

func TestGuidedCutsOrFillsToN(t *testing.T) {
	// A 4-clique, node 4 tied to two of it, node 5 to one of it and to node 4.
	edges := append(clique(0, 3), graph.Edge{U: 4, V: 0}, graph.Edge{U: 4, V: 1}, graph.Edge{U: 5, V: 4}, graph.Edge{U: 5, V: 0})
	g, _, rank := build(t, graph.FromEdges(6, edges))
	whole := originals(g, mustGuide(t, g, rank[5:], Options{}).KeyMembers)
	if !slices.Equal(sorted(whole), []uint32{0, 1, 2, 3}) {
		t.Fatalf("got %v", whole)
	}
	whole = append(whole, 4, 5)
	for n := 1; n < 9; n++ {
		if got := originals(g, mustGuide(t, g, rank[5:], Options{N: n}).KeyMembers); !slices.Equal(got, whole[:min(n, 6)]) {
			t.Errorf("n=%d: got %v of %v", n, got, whole)
		}
	}
}

// formula is a graph too large to store. The first hubs nodes are tied to every
// node, and no others are tied.
type formula struct {
	nodes, hubs int
	read        *int // counts the neighbours read
}

func (f formula) Nodes() int            { return f.nodes }
func (f formula) Order(u uint32) uint32 { return u }
func (f formula) TightBound(uint32) int { return min(f.hubs+1, f.nodes) }

func (f formula) Features(u uint32) Features {
	return Features{Mean: float64(f.hubs - 1), Bound: f.TightBound(u)}
}

func (f formula) Degree(u uint32) int {
	if int(u) < f.hubs {
		return f.nodes - 1
	}
	return f.hubs
}

func (f formula) AppendPeaks(dst []uint32) []uint32 {
	for u := range uint32(min(f.nodes, source.MaxListed)) {
		dst = append(dst, u)
	}
	return dst
}

func (f formula) AppendEdges(nodes, supports []uint32, u, below uint32, limit int) ([]uint32, []uint32) {
	for v, left := uint32(0), min(limit, f.Degree(u)); v < below && left > 0; v++ {
		if v != u {
			nodes, supports = append(nodes, v), append(supports, uint32(min(f.Degree(u), f.Degree(v))-1))
			left--
			*f.read++
		}
	}
	return nodes, supports
}

func TestGuidedWorkIsBounded(t *testing.T) {
	shapes := []formula{{nodes: 5_000_001, hubs: 1}, {nodes: 1_000_002, hubs: 2}, {nodes: 3000, hubs: 3000}, {nodes: 100_000, hubs: 50_000}}
	if testing.Short() {
		shapes = shapes[:2]
	}
	for _, g := range shapes {
		last := uint32(g.nodes - 1)
		queries := [][]uint32{{last}, {0}, {0, last}}
		if g.hubs > 2 {
			queries = queries[:1]
		}
		for _, query := range queries {
			g.read = new(int)
			f := mustGuide(t, g, query, Options{})
			// Every node is a key-member, which is more than a walk can list.
			if len(f.KeyMembers) < 2000 || f.Proven || !f.Cut || *g.read > 20_000_000 {
				t.Errorf("%d hubs, query %v: read %d neighbours for %d key-members; proven %v, cut %v", g.hubs, query, *g.read, len(f.KeyMembers), f.Proven, f.Cut)
			}
		}
	}
}

func TestMisuseIsAnError(t *testing.T) {
	three, _, _ := build(t, graph.FromEdges(3, clique(0, 2)))
	for _, g := range []Graph{nil, InMemory(nil), three} {
		_, guided := Guided(t.Context(), g, []uint32{3}, Options{})
		_, paper := Paper(t.Context(), g, []uint32{3}, Params{Hops: 1})
		_, chain := NewChain(t.Context(), g, []uint32{3}, Params{Hops: 1})
		_, overlay := NewOverlay(t.Context(), g, 3, []graph.Edge{{U: 0, V: 3}})
		if errs := []error{guided, paper, chain, overlay}; slices.Contains(errs, nil) {
			t.Errorf("a node that %T lacks gave %v", g, errs)
		}
	}
}

func TestGuidedStopsWhenCancelled(t *testing.T) {
	g, _, _ := build(t, graph.FromEdges(400, clique(0, 399)))
	for looks := range 30 {
		if _, err := Guided(&expiring{t.Context(), looks}, g, []uint32{0}, Options{}); !errors.Is(err, context.Canceled) {
			t.Fatalf("after %d looks: got %v", looks, err)
		}
	}
}
