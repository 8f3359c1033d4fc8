package shape_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/query/internal/shape"
)

// distances runs Floyd and Warshall's algorithm. Unconnected nodes are g.Nodes() or more apart.
func distances(g *graph.Graph) [][]int {
	n := g.Nodes()
	d := make([][]int, n)
	for u := range d {
		d[u] = slices.Repeat([]int{n}, n)
		d[u][u] = 0
		for _, v := range g.Neighbors(uint32(u)) {
			d[u][v] = 1
		}
	}
	for w := range n {
		for u := range n {
			for v := range n {
				d[u][v] = min(d[u][v], d[u][w]+d[w][v])
			}
		}
	}
	return d
}

func TestAgainstAllPairs(t *testing.T) {
	for seed := range uint64(400) {
		g := indextest.Random(rand.New(rand.NewPCG(seed, 1)), 40)
		want := 0
		var wantParts [][]uint32
		for u, row := range distances(g) {
			var part []uint32
			for v, d := range row {
				if d < g.Nodes() {
					want, part = max(want, d), append(part, uint32(v))
				}
			}
			if part[0] == uint32(u) {
				wantParts = append(wantParts, part)
			}
		}
		if got := shape.Parts(g); !slices.EqualFunc(got, wantParts, slices.Equal) {
			t.Fatalf("seed %d: parts %v, want %v", seed, got, wantParts)
		}
		if got, exact, err := shape.Diameter(t.Context(), g, 1<<30); got != want || !exact || err != nil {
			t.Fatalf("seed %d: diameter %d, %v, %v; want %d", seed, got, exact, err, want)
		}
		if got, exact, _ := shape.Diameter(t.Context(), g, 0); got > want || exact && got != want {
			t.Fatalf("seed %d: with no budget, diameter %d, exact %v; want %d", seed, got, exact, want)
		}
	}
}

func TestRingExhaustsTheBudget(t *testing.T) {
	const n = 100_000
	edges := make([]graph.Edge, n)
	for u := range uint32(n) {
		edges[u] = graph.Edge{U: u, V: (u + 1) % n}
	}
	g := graph.FromEdges(n, edges)
	if got, exact, err := shape.Diameter(t.Context(), g, 1_000_000); got != n/2 || exact || err != nil {
		t.Errorf("got %d, %v, %v; want %d as a lower bound", got, exact, err, n/2)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := shape.Diameter(ctx, g, 1<<30); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}
