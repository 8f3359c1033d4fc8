package peel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/index/trussness"
	"github.com/cks-graph/cks/internal/stored/model"
	"github.com/cks-graph/cks/query/internal/local"
	"github.com/cks-graph/cks/query/walk/internal/work"
)

// edgesOf lists g's edges, with no bound, and their positions in g.Targets.
func edgesOf(g *graph.Graph) (edges []Edge, positions []int) {
	for u := range uint32(g.Nodes()) {
		for i, v := range g.Neighbors(u) {
			if v < u {
				edges = append(edges, Edge{U: uint16(u), V: uint16(v), Bound: MaxNodes})
				positions = append(positions, int(g.Offsets[u])+i)
			}
		}
	}
	return edges, positions
}

func sameEnds(a, b Edge) bool { return a.U == b.U && a.V == b.V }

// The larger graphs have rows for the kernel, and the smaller have short ones.
func TestPeelerAgreesWithTheBuild(t *testing.T) {
	p, m := new(Peeler), work.NewMeter(t.Context(), math.MaxInt64)
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 9))
		g := indextest.Random(rng, []int{40, 40, 700}[seed%3])
		levels, err := trussness.Of(t.Context(), g, 1)
		if err != nil {
			t.Fatal(err)
		}
		edges, positions := edgesOf(g)
		if len(edges) == 0 {
			continue
		}
		truss := func(k int) (kept []Edge) {
			for i, e := range edges {
				if int(levels[positions[i]]) >= k {
					kept = append(kept, e)
				}
			}
			return kept
		}
		highest := int(slices.Max(levels))
		if k := 2 + rng.IntN(highest); !slices.EqualFunc(p.Truss(&m, nil, edges, g.Nodes(), k), truss(k), sameEnds) {
			t.Fatalf("seed %d: wrong %d-truss", seed, k)
		}
		for i := range edges {
			edges[i].Bound = levels[positions[i]] + uint16(rng.IntN(4))
		}
		if top, k := p.TopFrom(&m, nil, edges, g.Nodes(), 2); k != highest || !slices.EqualFunc(top, truss(highest), sameEnds) {
			t.Fatalf("seed %d: from level 2 got a top of level %d, want %d", seed, k, highest)
		}
		if top, k := p.Top(&m, slices.Clone(edges), g.Nodes(), 2); k != highest || !slices.EqualFunc(top, truss(highest), sameEnds) {
			t.Fatalf("seed %d: got a top of level %d, want %d", seed, k, highest)
		}
	}
}

func TestTrustedEdgesStayAndHoldOthers(t *testing.T) {
	// Edge 0-1 is in two triangles, whose other edges are in one each.
	book := func(span int16) []Edge {
		return []Edge{{1, 0, 4, 0}, {2, 0, 4, span}, {2, 1, 4, span}, {3, 0, 4, span}, {3, 1, 4, span}}
	}
	p, m := new(Peeler), work.NewMeter(t.Context(), math.MaxInt64)
	if plain, trusted := p.Reduce(&m, book(0), 4, 4), p.Reduce(&m, book(Trusted), 4, 4); len(plain) != 0 || len(trusted) != 5 {
		t.Errorf("%d edges are left, or %d with trust; want 0 and 5", len(plain), len(trusted))
	}
}

// BenchmarkAgainstSolver finds the highest truss among a graph's 1,000 nodes of the
// highest degree: by the peeler, by the build's decomposition, and by the solver
// of scopes, which adds the classes.
func BenchmarkAgainstSolver(b *testing.B) {
	for _, file := range []string{"facebook.txt.gz", "artist.csv.gz"} {
		input, err := graphfile.Read(b.Context(), []string{indextest.Shared(b, "graphs", file)}, graphfile.Options{})
		if err != nil {
			b.Fatal(err)
		}
		g := hubs(input.Graph, 1000)
		edges, _ := edgesOf(g)
		p, m := new(Peeler), work.NewMeter(b.Context(), math.MaxInt64)
		for _, way := range []struct {
			name string
			run  func() error
		}{
			{"peeler", func() error { p.Top(&m, slices.Clone(edges), g.Nodes(), 2); return m.Err }},
			{"trussness", func() error { _, err := trussness.Of(b.Context(), g, 1); return err }},
			{"solver", func() error { _, err := local.Solve(b.Context(), g, model.Truss); return err }},
		} {
			b.Run(fmt.Sprintf("%s/%s", file, way.name), func(b *testing.B) {
				for b.Loop() {
					if err := way.run(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// hubs returns the subgraph on the n nodes of the highest degree, numbered in that order.
func hubs(g *graph.Graph, n int) *graph.Graph {
	nodes, place := make([]uint32, g.Nodes()), make([]uint32, g.Nodes())
	for u := range nodes {
		nodes[u] = uint32(u)
	}
	slices.SortStableFunc(nodes, func(u, v uint32) int { return int(g.Degree(v)) - int(g.Degree(u)) })
	for i, u := range nodes {
		place[u] = uint32(i)
	}
	var edges []graph.Edge
	for _, u := range nodes[:n] {
		for _, v := range g.Neighbors(u) {
			if place[v] < place[u] {
				edges = append(edges, graph.Edge{U: place[u], V: place[v]})
			}
		}
	}
	return graph.FromEdges(n, edges)
}
