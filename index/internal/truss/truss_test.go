package truss

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/index/internal/parallel"
)

// eachGraph runs a test on seeded random graphs, with a random thread count.
func eachGraph(t *testing.T, test func(rng *rand.Rand, pool parallel.Pool, g *graph.Graph)) {
	t.Helper()
	graphs := uint64(400)
	if testing.Short() {
		graphs = 60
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
func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func TestRankKeepsTheGraph(t *testing.T) {
	eachGraph(t, func(_ *rand.Rand, pool parallel.Pool, g *graph.Graph) {
		r := must(Rank(pool, g, false))(t)
		edgeOf := must(EdgeOf(pool, r))(t)
		ends := map[uint32][]graph.Edge{}
		for u := range uint32(r.Nodes()) {
			if u > 0 && (r.Degree(u) > r.Degree(u-1) || r.Degree(u) == r.Degree(u-1) && r.Original[u] < r.Original[u-1]) {
				t.Errorf("node %d is out of order", u)
			}
			var original []uint32
			for i, v := range r.Neighbors(u) {
				original = append(original, r.Original[v])
				e := edgeOf[int(r.Offsets[u])+i]
				ends[e] = append(ends[e], graph.Edge{U: min(u, v), V: max(u, v)})
			}
			slices.Sort(original)
			if !slices.IsSorted(r.Neighbors(u)) || !slices.Equal(original, g.Neighbors(r.Original[u])) {
				t.Errorf("node %d has the list %v", u, r.Neighbors(u))
			}
		}
		for e := range uint32(g.Edges()) {
			if len(ends[e]) != 2 || ends[e][0] != ends[e][1] {
				t.Errorf("edge %d has the entries %v", e, ends[e])
			}
		}
	})
}

func randomTuning(rng *rand.Rand) tuning {
	return tuning{
		batch: 1 + rng.IntN(200), sharedWork: 1 + rng.IntN(100), matrixBytes: rng.IntN(60 * 64), marks: 1 << rng.IntN(9),
		scanned: 1 + rng.IntN(20), mostFallen: 1 + rng.IntN(1<<rng.IntN(10)), squeezeCost: rng.IntN(4) / 3, rowDegree: 1 + rng.IntN(40),
		denseStar: 1 + rng.IntN(8), standingCost: rng.IntN(2),
	}
}

func TestEveryPathMatchesTheDefinition(t *testing.T) {
	eachGraph(t, func(rng *rand.Rand, pool parallel.Pool, g *graph.Graph) {
		small := randomTuning(rng)
		r := must(Rank(pool, g, false))(t)
		support := must(small.supports(pool, r))(t)
		trussness := must(small.peel(pool, r, support, PeelOptions{Lean: rng.IntN(2) == 0}))(t)
		want := indextest.NewReference(&r.Graph)
		for u := range uint32(r.Nodes()) {
			for i, v := range r.Neighbors(u) {
				e := r.EdgeAt(u, uint32(i))
				if int(support[e]) != want.Support(u, v) || int(trussness[e]) != want.Trussness(u, v) {
					t.Errorf("edge %d-%d: support %d and trussness %d, want %d and %d",
						u, v, support[e], trussness[e], want.Support(u, v), want.Trussness(u, v))
				}
			}
		}
	})
}

func TestFeaturesMatchTheirDefinitions(t *testing.T) {
	eachGraph(t, func(_ *rand.Rand, pool parallel.Pool, g *graph.Graph) {
		r := must(Rank(pool, g, false))(t)
		support := must(Supports(pool, r))(t)
		f := must(NewFeatures(pool, r, support, must(SpreadSupports(pool, r, support))(t)))(t)
		want := indextest.NewReference(&r.Graph)
		for u := range uint32(r.Nodes()) {
			var supports []float64
			trussness := 0
			for _, v := range r.Neighbors(u) {
				supports = append(supports, float64(want.Support(u, v)))
				trussness = max(trussness, want.Trussness(u, v))
			}
			sum, skew, bound := plainFeatures(supports)
			if float64(f.SupportSum[u]) != sum || math.Abs(float64(f.Skew[u])-skew) > 1e-5 || int(f.Bound[u]) != bound {
				t.Errorf("node %d: got %d, %g, %d; want %g, %g, %d", u, f.SupportSum[u], f.Skew[u], f.Bound[u], sum, skew, bound)
			}
			if tight := int(f.TightBound[u]); tight < trussness || tight > bound {
				t.Errorf("node %d: tight bound %d is outside [%d, %d]", u, tight, trussness, bound)
			}
		}
	})
}

func plainFeatures(supports []float64) (sum, skew float64, bound int) {
	slices.Sort(supports)
	slices.Reverse(supports)
	for i, s := range supports {
		sum += s
		if s >= float64(i) {
			bound = i + 2
		}
	}
	n, variance := float64(len(supports)), 0.0
	for _, s := range supports {
		variance += (s - sum/n) * (s - sum/n) / n
	}
	for _, s := range supports {
		if variance > 0 {
			skew += math.Pow((s-sum/n)/math.Sqrt(variance), 3) / n
		}
	}
	return sum, skew, bound
}
