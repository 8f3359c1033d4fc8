package central_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/cks-graph/cks/bench/internal/central"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/indextest"
)

func seeded() *rand.Rand { return rand.New(rand.NewPCG(3, 4)) }

// star links hub to the next leaves nodes.
func star(hub, leaves uint32) []graph.Edge {
	var edges []graph.Edge
	for i := range leaves {
		edges = append(edges, graph.Edge{U: hub, V: hub + 1 + i})
	}
	return edges
}

func path(nodes int) *graph.Graph {
	var edges []graph.Edge
	for u := range uint32(nodes - 1) {
		edges = append(edges, graph.Edge{U: u, V: u + 1})
	}
	return graph.FromEdges(nodes, edges)
}

func TestInfluenceOnKnownGraphs(t *testing.T) {
	for name, c := range map[string]struct {
		g      *graph.Graph
		seeds  []uint32
		spread []float64
	}{
		// A hub activates all its leaves. A leaf of the large star beats the
		// small hub alone, but adds nothing once its own hub is a seed.
		"stars": {graph.FromEdges(46, slices.Concat(star(0, 9), star(10, 30), star(41, 3))), []uint32{10, 0, 41, 45}, []float64{31, 41, 45, 46}},
		// The middle activates each neighbour, and so its end, half the time.
		// Its neighbour activates one end always: 2 + 1/2 + 1/4 + 1/4. All tie at 3.
		"path": {path(5), nil, []float64{3}},
	} {
		seeds, spread, err := central.Influence(t.Context(), c.g, len(c.spread), 100_000, seeded())
		if err != nil || c.seeds != nil && !slices.Equal(seeds, c.seeds) || !floats.EqualApprox(spread, c.spread, 0.01) {
			t.Errorf("%s: seeds %v, spread %v, %v; want %v, %v", name, seeds, spread, err, c.seeds, c.spread)
		}
	}
}

func TestInfluenceMatchesForwardCascades(t *testing.T) {
	rng := seeded()
	for range 10 {
		g := indextest.Random(rng, 25)
		seeds, spread, err := central.Influence(t.Context(), g, 3, 20_000, rng)
		if err != nil {
			t.Fatal(err)
		}
		const cascades = 4000
		total := 0
		for range cascades {
			active := slices.Clone(seeds)
			for i := 0; i < len(active); i++ {
				for _, v := range g.Neighbors(active[i]) {
					if rng.Uint32N(g.Degree(v)) == 0 && !slices.Contains(active, v) {
						active = append(active, v)
					}
				}
			}
			total += len(active)
		}
		if got, want := spread[len(spread)-1], float64(total)/cascades; math.Abs(got-want) > 0.05*want {
			t.Errorf("spread %.2f, but cascades reach %.2f", got, want)
		}
	}
}

func TestBetweennessOnKnownGraphs(t *testing.T) {
	square := graph.FromEdges(4, []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 3}, {U: 3, V: 0}})
	for name, c := range map[string]struct {
		g    *graph.Graph
		want []float64
	}{
		"path":   {path(5), []float64{0, 3, 4, 3, 0}},
		"star":   {graph.FromEdges(6, star(0, 4)), []float64{6, 0, 0, 0, 0, 0}},
		"square": {square, []float64{0.5, 0.5, 0.5, 0.5}},
	} {
		if got, err := central.Betweenness(t.Context(), c.g, 100, seeded()); err != nil || !floats.EqualApprox(got, c.want, 1e-12) {
			t.Errorf("%s: got %v, %v; want %v", name, got, err, c.want)
		}
	}
}

func TestBetweennessMatchesGonum(t *testing.T) {
	rng := seeded()
	for range 30 {
		g, peer := indextest.Random(rng, 30), simple.NewUndirectedGraph()
		for u := range uint32(g.Nodes()) {
			for _, v := range g.Neighbors(u) {
				peer.SetEdge(simple.Edge{F: simple.Node(u), T: simple.Node(v)})
			}
		}
		want := make([]float64, g.Nodes())
		for u, ordered := range network.Betweenness(peer) {
			want[u] = ordered / 2
		}
		if got, err := central.Betweenness(t.Context(), g, g.Nodes(), rng); err != nil || !floats.EqualApprox(got, want, 1e-9) {
			t.Fatalf("got %v, %v; want %v", got, err, want)
		}
	}
}

func TestSampledBetweennessFindsTheHubs(t *testing.T) {
	g := graph.FromEdges(1002, slices.Concat(star(0, 300), star(301, 700), []graph.Edge{{U: 0, V: 301}}))
	score, err := central.Betweenness(t.Context(), g, 100, seeded())
	if err != nil {
		t.Fatal(err)
	}
	if top := central.Rank(score)[:3]; !slices.Equal(top, []uint32{301, 0, 1}) {
		t.Errorf("ranked %v first", top)
	}
	if want := 700*699/2 + 700*301.0; math.Abs(score[301]-want) > 0.05*want {
		t.Errorf("the large hub scores %.0f, want about %.0f", score[301], want)
	}
}
