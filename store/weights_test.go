package store

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/internal/base/decimal"
)

// kindsOfWeight draws weights of several sorts.
var kindsOfWeight = []func(*rand.Rand) float64{
	func(rng *rand.Rand) float64 { return float64(1 + rng.IntN(3)) },
	func(rng *rand.Rand) float64 { return rng.Float64() },
	func(rng *rand.Rand) float64 { return rng.NormFloat64() * math.Pow10(rng.IntN(500)-250) },
	func(rng *rand.Rand) float64 { return []float64{math.NaN(), 0, -0.25, 999999999999999}[rng.IntN(4)] },
	func(*rand.Rand) float64 { return 7 },
}

func weighed(t *testing.T, g *graph.Graph, weight func() float64) *graphfile.Input {
	in, edges, weights := numbered(g), []graph.Edge{}, []float64{}
	for u := range uint32(g.Nodes()) {
		for _, v := range g.Neighbors(u) {
			if u < v {
				edges, weights = append(edges, graph.Edge{U: u, V: v}), append(weights, weight())
			}
		}
	}
	var err error
	in.Weights, err = graph.WeighBlocks(t.Context(), g.Nodes(), [][]graph.Edge{edges}, [][]float64{weights}, graph.Max, 2)
	must(t, err)
	return in
}

func TestWeightsAndAttributesReadBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range rounds(40) {
		g := indextest.Random(rng, 200)
		if round%8 == 0 {
			g = groups(uint64(round), 3000)
		}
		in := weighed(t, g, func() float64 { return kindsOfWeight[round%len(kindsOfWeight)](rng) })
		in.Attributes = []graph.Attribute{{Name: "age"}, {Name: "motto"}}
		for u := range g.Nodes() {
			in.Attributes[0].Values = append(in.Attributes[0].Values, strconv.Itoa(u%12))
			in.Attributes[1].Values = append(in.Attributes[1].Values, []string{"07", randomText(rng), "", "2024-03-01", "7"}[u%5])
		}
		r := open(t, build(t, in, index.Bounds).write(t))
		must(t, r.Verify(t.Context()))
		if info := r.Info().Attributes; g.Nodes() > 11 && (!info[0].IsNumber() || info[0].Min != "0" || info[0].Max != "11" || info[0].Commonest != "0" || info[1].IsNumber()) {
			t.Errorf("the attributes are described as %+v", info)
		}
		must(t, r.View(func(v *View) error {
			for node := range uint32(v.Nodes()) {
				neighbors := v.AppendNeighbors(nil, node, All)
				for i, got := range v.AppendWeights(nil, node, neighbors) {
					if want := decimal.Stored(in.Weights.Of(v.Order(node), v.Order(neighbors[i]))); cmp.Compare(got, want) != 0 || cmp.Compare(v.Weight(node, neighbors[i]), want) != 0 {
						t.Fatalf("round %d: an edge of node %d weighs %v, want %v", round, node, got, want)
					}
				}
				equal(t, "the weight of a loop is NaN", node, math.IsNaN(v.Weight(node, node)), true)
				for i, a := range in.Attributes {
					equal(t, a.Name, node, v.ValueAt(i, v.ValuePlace(i, node)), a.Values[v.Order(node)])
				}
			}
			return nil
		}))
	}
}

func TestMedianEqualsThatOfASort(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for round := range 30 {
		weights := make([]float64, 1+rng.IntN(1<<(round%18)))
		for i := range weights {
			weights[i] = kindsOfWeight[round%len(kindsOfWeight)](rng)
		}
		known := slices.Sorted(slices.Values(slices.DeleteFunc(append(slices.Clone(weights), 1), math.IsNaN)))
		n := len(known)
		if got, want := median(append(weights, 1), n), decimal.Total(decimal.Stored(known[(n-1)/2])/2+decimal.Stored(known[n/2])/2); got != want {
			t.Errorf("round %d: the median of %d is %v, want %v", round, n, got, want)
		}
	}
}

func TestWeightsOfAnotherGraphAreRefused(t *testing.T) {
	in := weighed(t, graph.FromEdges(4, []graph.Edge{{U: 0, V: 1}, {U: 2, V: 3}}), func() float64 { return 1 })
	for _, edges := range [][]graph.Edge{{{U: 0, V: 2}, {U: 1, V: 3}}, {{U: 0, V: 1}}} {
		in.Graph = graph.FromEdges(4, edges)
		w, err := Create(t.TempDir()+"/graph.cks", Options{})
		must(t, err)
		_, err = w.Commit(t.Context(), in, build(t, in, index.Bounds).idx)
		wantError(t, err, errOtherEdges, "not those of the graph")
	}
}

func TestAnotherWeightIsNewContent(t *testing.T) {
	g := groups(1, 100)
	digest := func(weight float64) string {
		return open(t, build(t, weighed(t, g, func() float64 { return weight }), index.Bounds).write(t)).Info().Weights.Digest
	}
	if a, b, c := digest(1), digest(1), digest(0.1); a != b || a == c {
		t.Errorf("the digests are %s, %s and %s", a, b, c)
	}
}
