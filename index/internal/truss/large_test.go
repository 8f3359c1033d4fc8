package truss

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/parallel"
)

// patchy returns a graph with enough edges to fill many shards: overlapping
// patches of any density, on nodes that are drawn with a skew.
func patchy(rng *rand.Rand) *graph.Graph {
	n := 500 + rng.IntN(20_000)
	node := func() uint32 { return uint32(float64(n) * math.Pow(rng.Float64(), 3)) }
	var edges []graph.Edge
	for len(edges) < 40_000 {
		members, density := make([]uint32, 2+rng.IntN(1<<rng.IntN(8))), 1.2*rng.Float64()
		for j := range members {
			members[j] = node()
			for _, u := range members[:j] {
				if rng.Float64() < density {
					edges = append(edges, graph.Edge{U: u, V: members[j]})
				}
			}
		}
		for range 50 {
			edges = append(edges, graph.Edge{U: node(), V: node()})
		}
	}
	return graph.FromEdges(n, edges)
}

// plainly returns the supports and trussness of r's edges, by storing every
// triangle and removing one edge at a time.
func plainly(r *Graph) (support []uint32, trussness []uint16) {
	others := make([][][2]uint32, r.Edges())
	for c := range uint32(r.Nodes()) {
		uppers := r.UpperList(c)
		for j, b := range uppers {
			for i, a := range uppers[:j] {
				if at, ok := slices.BinarySearch(r.UpperList(b), a); ok {
					ab, ca, cb := r.FirstEdge[b]+uint32(at), r.FirstEdge[c]+uint32(i), r.FirstEdge[c]+uint32(j)
					others[ab] = append(others[ab], [2]uint32{ca, cb})
					others[ca] = append(others[ca], [2]uint32{ab, cb})
					others[cb] = append(others[cb], [2]uint32{ab, ca})
				}
			}
		}
	}
	for _, triangles := range others {
		support = append(support, uint32(len(triangles)))
	}
	trussness = make([]uint16, r.Edges())
	left := slices.Clone(support)
	for level := uint32(0); slices.Contains(trussness, 0); level++ {
		var stack []uint32
		for e, s := range left {
			if s <= level && trussness[e] == 0 {
				stack = append(stack, uint32(e))
			}
		}
		for len(stack) > 0 {
			e := stack[len(stack)-1]
			stack, trussness[e] = stack[:len(stack)-1], uint16(level+2)
			for _, pair := range others[e] {
				if trussness[pair[0]] != 0 || trussness[pair[1]] != 0 {
					continue
				}
				for _, other := range pair {
					if left[other]--; left[other] == level {
						stack = append(stack, other)
					}
				}
			}
		}
	}
	return support, trussness
}

func TestManyShardsMatchPlainPeeling(t *testing.T) {
	graphs := uint64(8)
	if testing.Short() {
		graphs = 2
	}
	for seed := range graphs {
		rng := rand.New(rand.NewPCG(seed, 2))
		g := patchy(rng)
		one := must(Rank(parallel.Pool{Ctx: t.Context(), Threads: 1}, g, false))(t)
		wantSupport, want := plainly(one)
		for _, tune := range []tuning{tuned, randomTuning(rng)} {
			pool := parallel.Pool{Ctx: t.Context(), Threads: 2 + rng.IntN(1<<rng.IntN(6))}
			tune.batch = max(tune.batch, 5000) // or hand-overs take the time
			r := must(Rank(pool, g, false))(t)
			if !slices.Equal(r.Targets, one.Targets) || !slices.Equal(r.lowerEdges, one.lowerEdges) {
				t.Fatalf("seed %d: %d threads rank otherwise than one", seed, pool.Threads)
			}
			if rng.IntN(2) == 0 {
				r.Shed()
			}
			support := must(tune.supports(pool, r))(t)
			if !slices.Equal(support, wantSupport) {
				t.Fatalf("seed %d, %+v: wrong supports", seed, tune)
			}
			opts := PeelOptions{Consume: rng.IntN(2) == 0, Lean: rng.IntN(2) == 0}
			if !slices.Equal(must(tune.peel(pool, r, support, opts))(t), want) {
				t.Fatalf("seed %d, %+v, %+v: wrong trussness", seed, tune, opts)
			}
			if !slices.Equal(r.Targets, one.Targets) || !slices.Equal(r.Offsets, one.Offsets) || !slices.Equal(r.FirstEdge, one.FirstEdge) ||
				!opts.Consume && !slices.Equal(support, wantSupport) {
				t.Fatalf("seed %d, %+v: peeling changed its input", seed, opts)
			}
		}
	}
}

func TestSpreadGivesEachEntryItsEdgesValue(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	pool := parallel.Pool{Ctx: t.Context(), Threads: 4}
	r := must(Rank(pool, clique(300), false))(t)
	values := make([]uint32, r.Edges())
	for e := range values {
		values[e] = rng.Uint32N(2 * math.MaxUint16)
	}
	for range 2 {
		whole, capped := must(Spread(pool, r, values))(t), must(SpreadSupports(pool, r, values))(t)
		for v := range uint32(r.Nodes()) {
			for i := range r.Degree(v) {
				if want, at := values[r.EdgeAt(v, i)], r.Offsets[v]+i; whole[at] != want || uint32(capped[at]) != min(want, math.MaxUint16) {
					t.Fatalf("entry %d of node %d: got %d and %d for %d", i, v, whole[at], capped[at], want)
				}
			}
		}
		r.Shed()
	}
}

func clique(n uint32) *graph.Graph {
	var edges []graph.Edge
	for v := range n {
		for u := range v {
			edges = append(edges, graph.Edge{U: u, V: v})
		}
	}
	return graph.FromEdges(int(n), edges)
}

// Three joined hubs with many common neighbours have supports, and lists, that do not fit 16 bits.
func TestHubsPastSixteenBits(t *testing.T) {
	const leaves = 70_000
	edges := []graph.Edge{{U: 0, V: 1}, {U: 0, V: 2}, {U: 1, V: 2}}
	for v := uint32(3); v < leaves+3; v++ {
		for hub := range 2 + v%2 {
			edges = append(edges, graph.Edge{U: hub, V: v})
		}
		if v%1000 == 0 {
			edges = append(edges, graph.Edge{U: v - 1, V: v}, graph.Edge{U: v - 1, V: v - 3})
		}
	}
	pool := parallel.Pool{Ctx: t.Context(), Threads: 2}
	r := must(Rank(pool, graph.FromEdges(leaves+3, edges), false))(t)
	wantSupport, want := plainly(r)
	support := must(Supports(pool, r))(t)
	f := must(NewFeatures(pool, r, support, must(SpreadSupports(pool, r, support))(t)))(t)
	sum := uint64(0)
	for i := range r.Degree(0) {
		sum += uint64(wantSupport[r.EdgeAt(0, i)])
	}
	if support[0] != leaves+1 || !slices.Equal(support, wantSupport) || f.SupportSum[0] != sum {
		t.Errorf("the hubs' support is %d, and their sum %d, want %d", support[0], f.SupportSum[0], sum)
	}
	if !slices.Equal(must(Peel(pool, r, support, PeelOptions{}))(t), want) {
		t.Error("wrong trussness")
	}
}

func TestAFallenEdgeKeepsAnyLevel(t *testing.T) {
	for k := uint64(2); k*(k-1)/2 <= graph.MaxEdges; k++ {
		level := uint32(k - 2)
		low, high := fallenBase(level), fallenBase(level)+level
		if low < fallenBit || high < low || uint64(trussnessOf(low)) != k || uint64(trussnessOf(high)) != k {
			t.Fatalf("trussness %d reads back as %d and %d", k, trussnessOf(low), trussnessOf(high))
		}
	}
}

func TestEveryStepStopsWhenCancelled(t *testing.T) {
	g := patchy(rand.New(rand.NewPCG(5, 6)))
	pool := parallel.Pool{Ctx: t.Context(), Threads: 2}
	r := must(Rank(pool, g, false))(t)
	support := must(Supports(pool, r))(t)
	for name, step := range map[string]func(parallel.Pool) error{
		"supports": func(p parallel.Pool) error { _, err := Supports(p, r); return err },
		"peel":     func(p parallel.Pool) error { _, err := Peel(p, r, support, PeelOptions{}); return err },
	} {
		ctx, cancel := context.WithCancel(t.Context())
		if err := step(parallel.Pool{Ctx: ctx, Threads: 2, Progress: func(_, _ int64) { cancel() }}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", name, err)
		}
		cancel()
	}
}

// BenchmarkTiny is the size of graph that a query solves.
func BenchmarkTiny(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	var edges []graph.Edge
	for range 500 {
		edges = append(edges, graph.Edge{U: rng.Uint32N(50), V: rng.Uint32N(50)})
	}
	g, pool := graph.FromEdges(50, edges), parallel.Pool{Ctx: b.Context(), Threads: 1}
	b.ReportAllocs()
	for b.Loop() {
		r := must(Rank(pool, g, false))(b)
		must(Peel(pool, r, must(Supports(pool, r))(b), PeelOptions{Consume: true}))(b)
	}
}

// Cliques that overlap a little fall whole, with few edges left standing.
func TestCliquesOfManySizes(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	var edges []graph.Edge
	first := uint32(0)
	for _, size := range []uint32{40, 130, 70, 100, 100, 55, 120} {
		for v := first; v < first+size; v++ {
			for u := first; u < v; u++ {
				if size != 100 || rng.IntN(50) > 0 {
					edges = append(edges, graph.Edge{U: u, V: v})
				}
			}
		}
		first += size - rng.Uint32N(6)
	}
	g := graph.FromEdges(int(first+6), edges)
	for threads := 1; threads <= 3; threads++ {
		pool := parallel.Pool{Ctx: t.Context(), Threads: threads}
		r := must(Rank(pool, g, false))(t)
		support, want := plainly(r)
		if !slices.Equal(must(Peel(pool, r, support, PeelOptions{}))(t), want) {
			t.Errorf("%d threads: wrong trussness", threads)
		}
	}
}
