package walk

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/indextest"
)

// workedExample is the paper's: nodes 1 and 2 share the neighbours 8 to 15, and
// node 1 forms a clique with 3 to 7. Node 0, in no triangle, hangs from node 16.
func workedExample(t *testing.T) (Graph, []uint32) {
	edges := append(clique(3, 7), graph.Edge{U: 1, V: 2}, graph.Edge{U: 0, V: 16})
	for v := uint32(3); v <= 15; v++ {
		edges = append(edges, graph.Edge{U: 1, V: v})
		if v >= 8 {
			edges = append(edges, graph.Edge{U: 2, V: v})
		}
	}
	g, _, rank := build(t, graph.FromEdges(17, edges))
	return g, rank
}

func mustChain(t *testing.T, g Graph, query []uint32, p Params) *Chain {
	t.Helper()
	c, err := NewChain(t.Context(), g, query, p)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func mustWalk(t *testing.T, g Graph, query []uint32, p Params) Answer {
	t.Helper()
	a, err := Paper(t.Context(), g, query, p)
	if err != nil {
		t.Fatal(err)
	}
	checkRanking(t, a)
	return a
}

func randomParams(rng *rand.Rand) Params {
	return Params{Method: Method(rng.IntN(4)), Hops: 1 + rng.IntN(3), Alpha: float64(rng.IntN(5)) / 2}
}

func TestWorkedExampleTransitions(t *testing.T) {
	g, u := workedExample(t)
	for _, c := range []struct {
		method  Method
		to      int
		percent float64
	}{
		{Basic, 2, 22.22},
		{MeanSupport, 2, 13.91},
		{MeanSupport, 3, 15.65},
		{TrussBound, 2, 3.58},
		{TrussBound, 3, 16.07},
		{TrussBound, 8, 2.01},
	} {
		// The paper rounds a mean of 16/9 to 1.78 on the way, and uses no skew correction.
		got := 100 * mustChain(t, g, u[1:2], Params{Method: c.method, Hops: 2}).Transition(u[1], u[c.to])
		if math.Abs(got-c.percent) > 0.015 {
			t.Errorf("method %d: p(1,%d) = %.3f%%, want %.2f%%", c.method, c.to, got, c.percent)
		}
	}
}

func TestWorkedExampleAnswers(t *testing.T) {
	g, u := workedExample(t)
	for _, c := range []struct {
		name string
		p    Params
		want []uint32
	}{
		{"support alone is drawn to node 2", Params{Method: Basic, N: 7}, []uint32{1, 3, 4, 5, 6, 7, 2}},
		{"ties go by id", Params{Method: TrussBound, Alpha: 1, N: 4}, []uint32{3, 4, 5, 6}},
		{"peeling finds the clique", Params{Method: TrussBound, Alpha: 1}, []uint32{3, 4, 5, 6, 7, 1}},
		{"refinement keeps it", Params{Method: TrussBound, Alpha: 1, Refine: 2}, []uint32{1, 3, 4, 5, 6, 7}},
	} {
		for _, c.p.Iterations = range []int{0, 150} {
			c.p.Hops = 2
			if got := originals(g, mustWalk(t, g, u[8:9], c.p).KeyMembers); !slices.Equal(got, c.want) {
				t.Errorf("%s, %d iterations: got %v, want %v", c.name, c.p.Iterations, got, c.want)
			}
		}
	}
}

func TestNodeInNoTriangleIsLeftOut(t *testing.T) {
	g, u := workedExample(t)
	p := Params{Method: TrussBound, Hops: 2, Alpha: 1, Iterations: 150, N: 6}
	if a := mustWalk(t, g, u[:1], p); len(a.KeyMembers) > 0 {
		t.Errorf("alone: got %v, want nothing", a)
	}
	got, want := mustWalk(t, g, []uint32{u[0], u[8]}, p), mustWalk(t, g, u[8:9], p)
	if !slices.Equal(got.KeyMembers, want.KeyMembers) || !slices.Equal(got.Scores, want.Scores) {
		t.Errorf("in a group: got %v, want %v", got, want)
	}
}

// plainTransitions follows the paper's equations to the letter, on a dense matrix.
func plainTransitions(g *graph.Graph, query []uint32, p Params) [][]float64 {
	ref := indextest.NewReference(g)
	pull, bound := make([]float64, g.Nodes()), make([]int, g.Nodes())
	for u := range uint32(g.Nodes()) {
		pull[u], bound[u] = plainFeatures(g, ref, u, p)
	}
	near := slices.Clone(query)
	for range p.Hops {
		for _, u := range near {
			for _, v := range g.Neighbors(u) {
				if ref.Support(u, v) > 0 && !slices.Contains(near, v) {
					near = append(near, v)
				}
			}
		}
	}
	matrix := make([][]float64, g.Nodes())
	for u := range uint32(g.Nodes()) {
		matrix[u] = make([]float64, g.Nodes())
		sum := 0.0
		for _, v := range g.Neighbors(u) {
			if weight := ref.Support(u, v); weight > 0 && slices.Contains(near, u) && slices.Contains(near, v) {
				if p.Method == TrussBound {
					weight = min(weight+2, bound[u], bound[v])
				}
				matrix[u][v] = float64(weight) * pull[v] / pull[u]
				sum += matrix[u][v]
			}
		}
		for v := range matrix[u] {
			if sum > 0 {
				matrix[u][v] /= sum
			}
		}
	}
	return matrix
}

func plainFeatures(g *graph.Graph, ref *indextest.Reference, u uint32, p Params) (pull float64, bound int) {
	var supports []float64
	for _, v := range g.Neighbors(u) {
		supports = append(supports, float64(ref.Support(u, v)))
	}
	moment := func(center, power float64) (sum float64) {
		for _, s := range supports {
			sum += math.Pow(s-center, power)
		}
		return sum / float64(len(supports))
	}
	for k := 2; k <= len(supports)+1; k++ {
		if len(slices.DeleteFunc(slices.Clone(supports), func(s float64) bool { return s < float64(k-2) })) >= k-1 {
			bound = k
		}
	}
	mean, skew := moment(0, 1), 0.0
	if variance := moment(mean, 2); variance > 0 {
		skew = moment(mean, 3) / math.Pow(variance, 1.5)
	}
	switch p.Method {
	case Basic:
		return 1, bound
	case MeanSupport:
		return mean, bound
	default:
		return mean * (1 + p.Alpha*(1/(1+math.Exp(skew))-0.5)), bound
	}
}

func TestChainFollowsTheEquations(t *testing.T) {
	eachRandom(t, 200, 30, func(seed int, rng *rand.Rand, g Graph, plain *graph.Graph) {
		query, p := randomQuery(rng, g), randomParams(rng)
		c, want := mustChain(t, g, query, p), plainTransitions(plain, query, p)
		for u := range uint32(g.Nodes()) {
			sum := 0.0
			for v := range uint32(g.Nodes()) {
				got := c.Transition(u, v)
				if sum += got; !(math.Abs(got-want[u][v]) < 1e-6) {
					t.Fatalf("seed %d, %+v: p(%d,%d) = %g, want %g", seed, p, u, v, got, want[u][v])
				}
			}
			if slices.Contains(c.Nodes(), u) && math.Abs(sum-1) > 1e-12 {
				t.Fatalf("seed %d: row %d sums to %g", seed, u, sum)
			}
		}
		visits := c.Start()
		for range 5 {
			before := slices.Clone(visits)
			c.Step(visits)
			for j, v := range c.Nodes() {
				sum := 0.0
				for i, u := range c.Nodes() {
					sum += before[i] * want[u][v]
				}
				if !(math.Abs(visits[j]-sum) < 1e-6) {
					t.Fatalf("seed %d: a step gives node %d %g, want %g", seed, v, visits[j], sum)
				}
			}
		}
	})
}

func TestIterationConvergesToTheClosedForm(t *testing.T) {
	eachRandom(t, 200, 30, func(seed int, rng *rand.Rand, g Graph, _ *graph.Graph) {
		c := mustChain(t, g, randomQuery(rng, g), randomParams(rng))
		visits, want := c.Start(), c.Stationary()
		for steps := 0; !slices.EqualFunc(visits, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }); steps++ {
			if steps == 1_000_000 {
				t.Fatalf("seed %d: reached %v, want %v", seed, visits, want)
			}
			c.Step(visits)
		}
	})
}

func TestEveryBoundIsAtLeastTheTrussness(t *testing.T) {
	eachRandom(t, 200, 40, func(seed int, _ *rand.Rand, g Graph, plain *graph.Graph) {
		checkBounds(t, seed, g, indextest.NewReference(plain))
	})
}

func checkBounds(t *testing.T, seed int, g Graph, ref *indextest.Reference) {
	t.Helper()
	for u := range uint32(g.Nodes()) {
		nodes, supports := g.AppendEdges(nil, nil, u, math.MaxUint32, math.MaxInt)
		for i, v := range nodes {
			if bound := min(int(supports[i])+2, g.Features(u).Bound, g.TightBound(u)); bound < ref.Trussness(u, v) {
				t.Fatalf("seed %d: edge %d-%d has bound %d and trussness %d", seed, u, v, bound, ref.Trussness(u, v))
			}
		}
	}
}

func TestTopNIsAPrefixOfTheWholeRanking(t *testing.T) {
	eachRandom(t, 200, 60, func(seed int, rng *rand.Rand, g Graph, _ *graph.Graph) {
		query, p := randomQuery(rng, g), randomParams(rng)
		p.Iterations, p.N = 150*rng.IntN(2), math.MaxInt
		whole := mustWalk(t, g, query, p).KeyMembers
		p.N = 1 + rng.IntN(10)
		if got := mustWalk(t, g, query, p).KeyMembers; !slices.Equal(got, whole[:min(p.N, len(whole))]) {
			t.Fatalf("seed %d: the best %d are %v, of %v", seed, p.N, got, whole)
		}
	})
}

// Twins have the same probability, though its terms are summed in another order.
func TestTwinsRankInIDOrder(t *testing.T) {
	eachRandom(t, 200, 60, func(seed int, rng *rand.Rand, g Graph, plain *graph.Graph) {
		query, p := randomQuery(rng, g), randomParams(rng)
		p.Iterations, p.N = 150, math.MaxInt
		ranking := mustWalk(t, g, query, p).KeyMembers
		without := func(u, v uint32) []uint32 {
			return slices.DeleteFunc(slices.Clone(plain.Neighbors(u)), func(w uint32) bool { return w == v })
		}
		for i, u := range ranking {
			for _, v := range ranking[:i] {
				twins := slices.Contains(query, u) == slices.Contains(query, v) && slices.Equal(without(u, v), without(v, u))
				if twins && g.Order(u) < g.Order(v) {
					t.Fatalf("seed %d: node %d ranks before its twin %d", seed, g.Order(v), g.Order(u))
				}
			}
		}
	})
}

func TestRefinementCountsNeighbors(t *testing.T) {
	eachRandom(t, 200, 60, func(seed int, rng *rand.Rand, g Graph, plain *graph.Graph) {
		query, p := randomQuery(rng, g), randomParams(rng)
		p.N = 1 + rng.IntN(10)
		want := mustWalk(t, g, query, p).KeyMembers
		for p.Refine = 1; p.Refine <= 4; p.Refine++ {
			count, pool := make([]int, g.Nodes()), slices.Clone(want)
			for _, u := range want {
				for _, v := range plain.Neighbors(u) {
					count[v]++
					pool = append(pool, v)
				}
			}
			slices.SortFunc(pool, func(u, v uint32) int { return cmp.Or(count[v]-count[u], cmp.Compare(g.Order(u), g.Order(v))) })
			pool = slices.Compact(pool)
			want = pool[:min(p.N, len(pool))]
			if got := mustWalk(t, g, query, p).KeyMembers; !slices.Equal(got, want) {
				t.Fatalf("seed %d, round %d: got %v, want %v", seed, p.Refine, got, want)
			}
		}
	})
}

func TestPeelingChoosesTheTopTrussInReach(t *testing.T) {
	eachRandom(t, 200, 40, func(seed int, rng *rand.Rand, g Graph, plain *graph.Graph) {
		query, p := randomQuery(rng, g), randomParams(rng)
		c := mustChain(t, g, query, p)
		var edges []graph.Edge
		for _, u := range c.Nodes() {
			for _, v := range c.Nodes() {
				if c.Transition(u, v) > 0 {
					edges = append(edges, graph.Edge{U: u, V: v})
				}
			}
		}
		ref, top := indextest.NewReference(graph.FromEdges(plain.Nodes(), edges)), 0
		for _, e := range edges {
			top = max(top, ref.Trussness(e.U, e.V))
		}
		var want []uint32
		for _, e := range edges {
			if ref.Trussness(e.U, e.V) == top {
				want = append(want, e.U)
			}
		}
		if got, want := sorted(mustWalk(t, g, query, p).KeyMembers), slices.Compact(sorted(want)); !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	})
}

// expiring is a context that is cancelled after it has been asked a few times.
type expiring struct {
	context.Context
	looks int
}

func (c *expiring) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestPaperStopsWhenCancelled(t *testing.T) {
	g, _, _ := build(t, graph.FromEdges(300, clique(0, 299)))
	p := Params{Method: TrussBound, Hops: 2, Iterations: math.MaxInt}
	for looks := range 20 {
		if _, err := Paper(&expiring{t.Context(), looks}, g, []uint32{0}, p); !errors.Is(err, context.Canceled) {
			t.Fatalf("after %d looks: got %v", looks, err)
		}
	}
}
