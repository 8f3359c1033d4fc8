package walk

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/indextest"
)

// split stores part of a random graph and overlays the rest, with some noise.
// It returns the result, and the same as a plain graph.
func split(t *testing.T, rng *rand.Rand) (Graph, *graph.Graph) {
	whole := indextest.Random(rng, 40)
	oldNodes, share := 1+rng.IntN(whole.Nodes()), rng.Float64()*rng.Float64()
	if rng.IntN(2) == 0 {
		oldNodes = whole.Nodes()
	}
	var all, stored, added []graph.Edge
	for u := range uint32(whole.Nodes()) {
		for _, v := range whole.Neighbors(u) {
			e := graph.Edge{U: u, V: v}
			switch {
			case v < u:
			case int(v) >= oldNodes || rng.Float64() < share:
				added = append(added, e, graph.Edge{U: v, V: u})
			case rng.IntN(10) == 0:
				stored, added = append(stored, e), append(added, e, graph.Edge{U: u, V: u})
			default:
				stored = append(stored, e)
			}
		}
	}
	base, _, rank := build(t, graph.FromEdges(oldNodes, stored))
	for u := oldNodes; u < whole.Nodes(); u++ {
		rank = append(rank, uint32(u))
	}
	for _, e := range slices.Concat(stored, added) {
		all = append(all, graph.Edge{U: rank[e.U], V: rank[e.V]})
	}
	o, err := NewOverlay(t.Context(), base, whole.Nodes(), all[len(stored):])
	if err != nil {
		t.Fatal(err)
	}
	return o.On(base), graph.FromEdges(whole.Nodes(), all)
}

func TestOverlayEqualsARebuild(t *testing.T) {
	for seed := range 200 {
		rng := rand.New(rand.NewPCG(uint64(seed), 5))
		g, plain := split(t, rng)
		rebuilt, _, rank := build(t, plain)
		ref := indextest.NewReference(plain)
		checkBounds(t, seed, g, ref)
		for u := range uint32(g.Nodes()) {
			list := plain.Neighbors(u)
			if g.Degree(u) != len(list) {
				t.Fatalf("seed %d: node %d has degree %d, want %d", seed, u, g.Degree(u), len(list))
			}
			limit, below := rng.IntN(2*len(list)+1), uint32(rng.IntN(2*g.Nodes()))
			list = slices.DeleteFunc(slices.Clone(list), func(v uint32) bool { return v >= below })
			wantNodes, wantSupports := []uint32{7}, []uint32{}
			for _, v := range list[:min(limit, len(list))] {
				wantNodes, wantSupports = append(wantNodes, v), append(wantSupports, uint32(ref.Support(u, v)))
			}
			if nodes, supports := g.AppendEdges([]uint32{7}, nil, u, below, limit); !slices.Equal(nodes, wantNodes) || !slices.Equal(supports, wantSupports) {
				t.Fatalf("seed %d: node %d lists %v %v, want %v %v", seed, u, nodes, supports, wantNodes, wantSupports)
			}
			got, want := g.Features(u), rebuilt.Features(rank[u])
			if got.Mean != want.Mean || got.Bound != want.Bound || !(math.Abs(got.Skew-want.Skew) < 1e-5) {
				t.Fatalf("seed %d: node %d has %+v, want %+v", seed, u, got, want)
			}
		}
		for range 5 {
			checkGuided(t, seed, g, ref, randomQuery(rng, g), rng.IntN(2) == 0)
		}
	}
}
