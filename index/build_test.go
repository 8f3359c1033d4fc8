package index_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/index/indextest"
)

func build(t *testing.T, g *graph.Graph, opts index.Options) *index.Index {
	t.Helper()
	idx, err := index.Build(t.Context(), g, opts)
	if err != nil {
		t.Fatal(err)
	}
	idx.Times = index.Times{}
	return idx
}

// eachIndex runs a test on the indexes of seeded random graphs.
func eachIndex(t *testing.T, graphs uint64, maxNodes int, test func(*index.Index)) {
	t.Helper()
	if testing.Short() {
		graphs /= 8
	}
	for seed := range graphs {
		rng := rand.New(rand.NewPCG(seed, 2))
		test(build(t, indextest.Random(rng, maxNodes), index.Options{Threads: 1 + rng.IntN(3)}))
		if t.Failed() {
			t.Fatalf("with seed %d", seed)
		}
	}
}

// trussnessOf returns the trussness of the edge uv, or 0 if there is none.
func trussnessOf(idx *index.Index, u, v uint32) int {
	i, ok := slices.BinarySearch(idx.Graph.Neighbors(u), v)
	if !ok {
		return 0
	}
	return int(idx.Trussness[idx.Graph.EdgeOf[int(idx.Graph.Offsets[u])+i]])
}

// A forest is maximum if its links are real and their weights are those that Prim's algorithm picks.
func TestForestsAreMaximumSpanningForests(t *testing.T) {
	eachIndex(t, 200, 200, func(idx *index.Index) {
		for x := range uint32(idx.Graph.Nodes()) {
			list, from := idx.Graph.Neighbors(x), idx.Graph.Offsets[x]
			weigh := func(y, z int) int {
				return min(trussnessOf(idx, x, list[y]), trussnessOf(idx, x, list[z]), trussnessOf(idx, list[y], list[z]))
			}
			parent := idx.Forests.Parent[from:]
			var got []int
			for y := range list {
				w := int(idx.Forests.Weight[int(from)+y])
				if w != weigh(y, int(parent[y])) || (w == 0) != (int(parent[y]) == y) {
					t.Errorf("forest %d: the link from %d to %d weighs %d", x, y, parent[y], w)
				}
				root := uint32(y)
				for range list {
					root = parent[root]
				}
				if parent[root] != root {
					t.Errorf("forest %d has a cycle", x)
				}
				got = append(got, w)
			}
			if slices.Sort(got); !slices.Equal(got, primWeights(len(list), weigh)) {
				t.Errorf("forest %d has the weights %v, want %v", x, got, primWeights(len(list), weigh))
			}
		}
	})
}

// primWeights returns the sorted weights by which n nodes join a maximum spanning forest, 0 for a root.
func primWeights(n int, weigh func(y, z int) int) []int {
	var weights []int
	best := make([]int, n)
	for range n {
		y := slices.Index(best, slices.Max(best))
		weights, best[y] = append(weights, best[y]), -1
		for z := range best {
			if best[z] >= 0 {
				best[z] = max(best[z], weigh(y, z))
			}
		}
	}
	slices.Sort(weights)
	return weights
}

func distinct(nodes []uint32) []uint32 { return slices.Compact(slices.Sorted(slices.Values(nodes))) }

// lookUp answers for one node from a tree, and checks the sizes that it passes.
func lookUp(t *testing.T, tree *hierarchy.Tree, u uint32) (a indextest.Answer) {
	t.Helper()
	members := func(c uint32) []uint32 { return tree.Members[tree.MemberStart[c]:tree.MemberStart[tree.End[c]]] }
	homes := tree.Homes[tree.HomeStart[u]:tree.HomeStart[u+1]]
	for _, home := range homes {
		a.K = max(a.K, int(tree.K[home]))
		for c := home; c != hierarchy.None; c = tree.Parent[c] {
			if want := len(distinct(members(c))); int(tree.Size[c]) != want {
				t.Errorf("class %d has size %d, want %d", c, tree.Size[c], want)
			}
		}
	}
	homes = slices.DeleteFunc(slices.Clone(homes), func(c uint32) bool { return int(tree.K[c]) < a.K })
	for _, c := range homes {
		a.KeyK, a.Community = max(a.KeyK, int(tree.KeyK[c])), distinct(append(a.Community, members(c)...))
	}
	for _, c := range homes {
		for _, leaf := range tree.Leaves[tree.KeyStart[c]:tree.KeyEnd[c]] {
			if int(tree.KeyK[c]) == a.KeyK {
				a.KeyMembers = distinct(append(a.KeyMembers, members(leaf)...))
			}
		}
	}
	return a
}

func TestTreesAnswerAsTheDefinitions(t *testing.T) {
	eachIndex(t, 400, 40, func(idx *index.Index) {
		reference := indextest.NewReference(&idx.Graph.Graph)
		for byTriangles, tree := range map[bool]*hierarchy.Tree{false: idx.EdgeTree, true: idx.TriangleTree} {
			for u := range uint32(idx.Graph.Nodes()) {
				if got, want := lookUp(t, tree, u), reference.Search([]uint32{u}, byTriangles); !reflect.DeepEqual(got, want) {
					t.Errorf("node %d, by triangles %v:\ngot  %v\nwant %v", u, byTriangles, got, want)
				}
			}
		}
	})
}

func TestIndexIsTheSameAtAnyThreadCount(t *testing.T) {
	for seed := range uint64(6) {
		g := indextest.Random(rand.New(rand.NewPCG(seed, 3)), 700)
		want := build(t, g, index.Options{Threads: 1})
		for _, threads := range []int{2, 7} {
			if got := build(t, g, index.Options{Threads: threads}); !reflect.DeepEqual(got, want) {
				t.Errorf("seed %d: %d threads differ from 1", seed, threads)
			}
		}
		bounds := build(t, g, index.Options{Level: index.Bounds})
		if !reflect.DeepEqual(bounds.Features, want.Features) || bounds.Trussness != nil {
			t.Errorf("seed %d: the bounds level has other features, or trussness", seed)
		}
	}
}

func TestBuildStopsInEveryPhase(t *testing.T) {
	g := indextest.Random(rand.New(rand.NewPCG(1, 3)), 300)
	for _, stopAt := range []index.Phase{index.PhaseSupports, index.PhaseBounds, index.PhaseTrussness, index.PhaseForests, index.PhaseTrees} {
		ctx, cancel := context.WithCancel(t.Context())
		var last index.Phase
		_, err := index.Build(ctx, g, index.Options{Progress: func(phase index.Phase, _, _ int64) {
			if last = phase; phase == stopAt {
				cancel()
			}
		}})
		cancel()
		if !errors.Is(err, context.Canceled) || last != stopAt {
			t.Errorf("cancelled in %s: stopped in %s with %v", stopAt, last, err)
		}
	}
}

func TestBuildRefusesAnUnknownLevel(t *testing.T) {
	if _, err := index.Build(t.Context(), graph.FromEdges(1, nil), index.Options{Level: "all"}); err == nil {
		t.Error("no error")
	}
}

func TestBuildRefusesAMalformedGraph(t *testing.T) {
	for name, g := range map[string]*graph.Graph{
		"nil":                  nil,
		"zero":                 {},
		"offsets that fall":    {Offsets: []uint32{0, 2, 1, 2}, Targets: []uint32{1, 0}},
		"a node out of range":  {Offsets: []uint32{0, 1, 2}, Targets: []uint32{7, 0}},
		"a self-loop":          {Offsets: []uint32{0, 1, 2}, Targets: []uint32{0, 1}},
		"an unsorted list":     {Offsets: []uint32{0, 2, 3, 4}, Targets: []uint32{2, 1, 0, 0}},
		"edges of a direction": {Offsets: []uint32{0, 1, 2, 3, 4}, Targets: []uint32{1, 2, 3, 0}},
	} {
		if _, err := index.Build(t.Context(), g, index.Options{}); err == nil {
			t.Errorf("Build of %s: no error", name)
		}
		if _, err := index.BuildTree(t.Context(), g, false); err == nil {
			t.Errorf("BuildTree of %s: no error", name)
		}
	}
}
