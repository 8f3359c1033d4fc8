package trussness

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/index/internal/parallel"
)

// eachGraph runs a test on seeded random graphs, with a random thread count.
func eachGraph(t *testing.T, test func(rng *rand.Rand, pool parallel.Pool, g *graph.Graph)) {
	t.Helper()
	graphs := uint64(60)
	if testing.Short() {
		graphs = 20
	}
	for seed := range graphs {
		rng := rand.New(rand.NewPCG(seed, 1))
		test(rng, parallel.Pool{Ctx: t.Context(), Threads: 1 + rng.IntN(4)}, indextest.Random(rng, 60))
		if t.Failed() {
			t.Fatalf("with seed %d", seed)
		}
	}
}

// must returns a function that passes on a value, or fails the test on an error.
func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func TestOfAnswersInTheCallersNumbering(t *testing.T) {
	eachGraph(t, func(_ *rand.Rand, pool parallel.Pool, g *graph.Graph) {
		got, want := must(Of(t.Context(), g, pool.Threads))(t), indextest.NewReference(g)
		for u := range uint32(g.Nodes()) {
			for i, v := range g.Neighbors(u) {
				if k := int(got[int(g.Offsets[u])+i]); k != want.Trussness(u, v) {
					t.Errorf("edge %d-%d: trussness %d, want %d", u, v, k, want.Trussness(u, v))
				}
			}
		}
	})
}

func TestOfAGraphWithNoNodes(t *testing.T) {
	if got := must(Of(t.Context(), graph.FromEdges(0, nil), 2))(t); len(got) != 0 {
		t.Errorf("got %v", got)
	}
}

func TestOfStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Of(ctx, graph.FromEdges(2, []graph.Edge{{U: 0, V: 1}}), 2); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestTheStepsMatchTheDefinition(t *testing.T) {
	eachGraph(t, func(_ *rand.Rand, pool parallel.Pool, g *graph.Graph) {
		r := must(Rank(pool, g))(t)
		support := must(Supports(pool, r))(t)
		trussness, f := must(Peel(pool, r, support))(t), must(NewFeatures(pool, r, support))(t)
		want := indextest.NewReference(&r.Graph)
		for u := range uint32(r.Nodes()) {
			sum := 0
			for i, v := range r.Neighbors(u) {
				sum += want.Support(u, v)
				if e := r.EdgeOf[int(r.Offsets[u])+i]; int(support[e]) != want.Support(u, v) || int(trussness[e]) != want.Trussness(u, v) {
					t.Errorf("edge %d-%d: support %d and trussness %d", u, v, support[e], trussness[e])
				}
			}
			if int(f.SupportSum[u]) != sum {
				t.Errorf("node %d: the supports sum to %d, want %d", u, f.SupportSum[u], sum)
			}
		}
	})
}

func TestZeroValuesAreEmptyGraphs(t *testing.T) {
	var pool parallel.Pool
	sizes := len(must(Of(t.Context(), &graph.Graph{}, 0))(t)) + must(Rank(pool, &graph.Graph{}))(t).Nodes() +
		len(must(Supports(pool, &Ranked{}))(t)) + len(must(Peel(pool, &Ranked{}, nil))(t)) + len(must(NewFeatures(pool, &Ranked{}, nil))(t).Bound)
	if sizes != 0 {
		t.Errorf("the results have %d elements", sizes)
	}
	if _, err := Peel(pool, &Ranked{}, []uint32{1}); !errors.Is(err, errSupports) {
		t.Errorf("a support too many: got %v", err)
	}
}
